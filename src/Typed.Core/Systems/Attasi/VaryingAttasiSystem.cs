using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Integration;
using Typed.Json;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Attasi;

namespace Typed;

/// <summary>
/// An Attasi 2D system whose matrices are functions of time. Each computation on a region first checks that the drifts
/// commute across it. A tolerance is the largest error allowed in an entry, relative to the largest entry.
/// </summary>
/// <inheritdoc cref="AttasiModel{TState, TInput, TOutput}" path="/typeparam"/>
[JsonConverter(typeof(TypedJsonConverterFactory))]
public sealed class VaryingAttasiSystem<TState, TInput, TOutput>
    : AttasiModel<TState, TInput, TOutput>,
        IJsonConvertible
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private const int FinestLevel = 3;

    private readonly Func<double, IMatrix<TState, TState>> _a1;
    private readonly Func<double, IMatrix<TState, TState>> _a2;
    private readonly Func<double, double, IMatrix<TState, TInput>> _b;
    private readonly Func<double, double, IMatrix<TOutput, TState>>? _c;
    private readonly Func<double, double, IMatrix<TOutput, TInput>>? _d;
    private readonly double _tolerance;

    internal VaryingAttasiSystem(
        Func<double, IMatrix<TState, TState>> a1,
        Func<double, IMatrix<TState, TState>> a2,
        Func<double, double, IMatrix<TState, TInput>> b,
        Func<double, double, IMatrix<TOutput, TState>>? c,
        Func<double, double, IMatrix<TOutput, TInput>>? d,
        double tolerance
    ) => (_a1, _a2, _b, _c, _d, _tolerance) = (a1, a2, b, c, d, tolerance);

    /// <summary>Φ₁(to, from), which carries a state along t₁ from one time to another, in either direction.</summary>
    /// <exception cref="AccuracyException">The tolerance cannot be met.</exception>
    public MatrixEstimate<TState> FundamentalMatrix1(
        double from,
        double to,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Fundamental(_a1, "a1", from, to, tolerance, new Work(progress, cancellationToken));

    /// <summary>Φ₂(to, from), which carries a state along t₂ from one time to another, in either direction.</summary>
    /// <exception cref="AccuracyException">The tolerance cannot be met.</exception>
    public MatrixEstimate<TState> FundamentalMatrix2(
        double from,
        double to,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Fundamental(_a2, "a2", from, to, tolerance, new Work(progress, cancellationToken));

    /// <summary>
    /// ∬ KKᵀ over a region, with K = Φ₁(end₁, s₁) Φ₂(end₂, s₂) B(s₁, s₂). Its range is what can be reached from zero.
    /// </summary>
    /// <exception cref="TypedException">The drifts do not commute somewhere in the region.</exception>
    /// <exception cref="AccuracyException">The tolerance cannot be met.</exception>
    public GramianEstimate<TState> ReachabilityGramian(
        Interval time1,
        Interval time2,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Gramian(time1, time2, toFarCorner: true, tolerance, new Work(progress, cancellationToken)).Gramian;

    /// <summary>
    /// ∬ KKᵀ over a region, with K = Φ₁(start₁, s₁) Φ₂(start₂, s₂) B(s₁, s₂). Its range is what can be steered to zero.
    /// </summary>
    /// <exception cref="TypedException">The drifts do not commute somewhere in the region.</exception>
    /// <exception cref="AccuracyException">The tolerance cannot be met.</exception>
    public GramianEstimate<TState> ControllabilityGramian(
        Interval time1,
        Interval time2,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Gramian(time1, time2, toFarCorner: false, tolerance, new Work(progress, cancellationToken)).Gramian;

    /// <inheritdoc cref="AttasiSystem{TState, TInput, TOutput}.MinimumEnergy" path="/*[not(self::param)]"/>
    public AttasiSteering<TInput> MinimumEnergy(
        TState target,
        Interval time1,
        Interval time2,
        TState initial = default,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var work = new Work(progress, cancellationToken);
        (GramianEstimate<TState> gramian, VaryingDynamics dynamics) = Gramian(
            time1,
            time2,
            toFarCorner: true,
            tolerance,
            work.Part(0, 0.8)
        );
        int n = dynamics.Order;
        double[] end = Vectors.OrZero(target, n, nameof(target)),
            start = Vectors.OrZero(initial, n, nameof(initial));
        (double[] multiplier, double energy) = GramianSteering.Solve(
            gramian.Value.Dense,
            gramian.Enclosure.Complement.Dense,
            end,
            start,
            dynamics.FreeState(start, time1, time2),
            work.Quiet
        );
        Piecewise first = dynamics.Flow1.ToEnd();
        Piecewise second = dynamics.Flow2.ToEnd();
        VaryingMatrices matrices = Matrices(time1, time2);
        return work.Done(new AttasiSteering<TInput>(time1, time2, energy, (t1, t2, scratch) =>
            {
                Block fundamental1 = scratch.Take(n, n),
                    fundamental2 = scratch.Take(n, n);
                first.Evaluate(t1, fundamental1.Entries);
                second.Evaluate(t2, fundamental2.Entries);
                return scratch.Multiply(
                    scratch.Multiply(scratch.Multiply(new Block(multiplier, 1, n), fundamental1), fundamental2),
                    matrices.B(t1, t2)
                );
            }));
    }

    /// <summary>The dimensions. The matrices are functions, and have no text.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(VaryingAttasiSystem<,,>),
            ("States", Display.Dimension(Dimensions<TState>.Axis)),
            ("Inputs", Display.Dimension(Dimensions<TInput>.Axis)),
            ("Outputs", Display.Dimension(Dimensions<TOutput>.Axis))
        );

    private protected override AttasiDynamics Dynamics(Interval time1, Interval time2, double tolerance, Work work) =>
        new VaryingDynamics(Matrices(time1, time2), time1, time2, new Resolution(tolerance, 0), work);

    private static Dense Checked<TRows, TCols>(IMatrix<TRows, TCols> value, int rows, int columns, string name)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        Arguments.OrZero(
            value ?? throw new ArgumentNullException(name, "The function returned null"),
            rows,
            columns,
            name
        );

    private static int OrderOf(IMatrix<TState, TState> drift, string name) =>
        Arguments.Size<TState>(name, drift?.RowCount);

    /// <summary>
    /// Refines until two successive levels agree. Their difference is the estimate, though the finer one is returned.
    /// </summary>
    private static (Dense Value, Dense Difference, double Error) Converge(
        Func<Resolution, Dense> compute,
        string what,
        double tolerance,
        in Work work
    )
    {
        Signals.Tolerance(tolerance);
        Dense coarse = compute(new Resolution(tolerance, 0));
        double best = double.PositiveInfinity;
        for (int level = 1; level <= FinestLevel; level++)
        {
            work.Report(level / (level + 1.0));
            Dense fine = compute(new Resolution(tolerance, level)),
                difference = fine - coarse;
            double error =
                (16 * Precision.Epsilon) + (difference.MaxMagnitude() / Math.Max(fine.MaxMagnitude(), Precision.Tiny));
            if (error <= tolerance)
            {
                return work.Done((fine, difference, error));
            }

            (coarse, best) = (fine, Math.Min(best, error));
        }

        throw new AccuracyException($"{what} cannot be computed closely enough", tolerance, best);
    }

    private static MatrixEstimate<TState> Fundamental(
        Func<double, IMatrix<TState, TState>> drift,
        string name,
        double from,
        double to,
        double tolerance,
        Work work
    )
    {
        Guard.Finite(from, nameof(from));
        Guard.Finite(to - from, nameof(to));
        int n = OrderOf(drift(from), name);
        var span = new Interval(Math.Min(from, to), Math.Max(from, to));
        Dense Compute(Resolution resolution) =>
            from == to
                ? Dense.Identity(n)
                : resolution
                    .Follow(time => Checked(drift(time), n, n, name), n, span, name, work.Quiet)
                    .Flow.Walk(to, from, [], null)
                    .Checked("The fundamental matrix");
        (Dense value, _, double error) = Converge(Compute, "The fundamental matrix", tolerance, work);
        return new(new(value), error);
    }

    private (GramianEstimate<TState> Gramian, VaryingDynamics Dynamics) Gramian(
        Interval time1,
        Interval time2,
        bool toFarCorner,
        double tolerance,
        Work work
    )
    {
        time1.Checked(nameof(time1));
        time2.Checked(nameof(time2));
        VaryingMatrices matrices = Matrices(time1, time2);
        VaryingDynamics? finest = null;
        (Dense value, Dense difference, double error) = Converge(
            resolution =>
                (finest = new VaryingDynamics(matrices, time1, time2, resolution, work.Quiet)).Gramian(toFarCorner),
            "The Gramian",
            tolerance,
            work
        );
        var range = VaryingRange.Find(value, difference, finest!, toFarCorner, work.Quiet);
        var subspace = SubspaceVerdict<TState>.From(range.Orthogonal, range.Dimension);
        return (
            new(new(value), error, subspace) { ConfirmedDimension = range.IsInDoubt ? range.Confirmed : null },
            finest!
        );
    }

    /// <summary>Dynamic sizes are those that the functions give at the near corner.</summary>
    private VaryingMatrices Matrices(Interval time1, Interval time2)
    {
        (double start1, double start2) = (time1.Start, time2.Start);
        int n = OrderOf(_a1(start1), "a1");
        int m = Arguments.Size<TInput>("b", _b(start1, start2)?.ColumnCount);
        int p = Arguments.Size<TOutput>(
            "c",
            _c?.Invoke(start1, start2)?.RowCount,
            _d?.Invoke(start1, start2)?.RowCount
        );
        var none = new Dense(p, n);
        return new(
            n,
            m,
            p,
            [time => Checked(_a1(time), n, n, "a1"), time => Checked(_a2(time), n, n, "a2")],
            (t1, t2) => Checked(_b(t1, t2), n, m, "b"),
            (t1, t2) => _c is null ? none : Checked(_c(t1, t2), p, n, "c"),
            _d is null ? null : (t1, t2) => Checked(_d(t1, t2), p, m, "d"),
            (first, second) =>
                ProductRules.Commute(
                    Arguments.ForRules<TState, TState>(first, "a1"),
                    Arguments.ForRules<TState, TState>(second, "a2"),
                    _tolerance
                )
        );
    }

    JsonConverter IJsonConvertible.CreateConverter() =>
        new DelegateJsonConverter<VaryingAttasiSystem<TState, TInput, TOutput>>(
            _ => throw TypedJsonConverterFactory.CannotStore(GetType()),
            (_, _) => throw TypedJsonConverterFactory.CannotStore(GetType())
        );
}
