using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Json;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Attasi;

namespace Typed;

/// <summary>
/// An Attasi 2D system with constant, commuting drifts. It is immutable and safe to share between threads, and keeps
/// the factorizations that it has computed.
/// </summary>
/// <inheritdoc cref="AttasiModel{TState, TInput, TOutput}" path="/typeparam"/>
[JsonConverter(typeof(TypedJsonConverterFactory))]
[UnitRules(
    "A1: R/C/P",
    "A2: R/C/Q",
    "B: R/C/P/Q",
    "C: R/C",
    "D: R/C",
    "horizon1: P",
    "horizon2: Q",
    "step1: P",
    "step2: Q",
    "time1: P",
    "time2: Q"
)]
public sealed partial class AttasiSystem<TState, TInput, TOutput>
    : AttasiModel<TState, TInput, TOutput>,
        IJsonConvertible,
        IDescribed
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal const string Kind = "attasi";

    private readonly Realization _matrices;
    private readonly double _tolerance;
    private readonly AttasiGramians _gramians;
    private readonly AttasiRealizations _realizations;

    internal AttasiSystem(Realization matrices, double tolerance, string faultPrefix = "")
    {
        Guard.Tolerance(tolerance);
        if (
            ProductRules.Commute(
                Arguments.ForRules<TState, TState>(matrices.Drifts[0], "a1"),
                Arguments.ForRules<TState, TState>(matrices.Drifts[1], "a2"),
                tolerance
            ) is
            { } violation
        )
        {
            throw Failure.From(violation with { Sentence = faultPrefix + violation.Sentence });
        }

        _matrices = matrices;
        _tolerance = tolerance;
        _gramians = new(matrices);
        _realizations = new(matrices, tolerance);
    }

    /// <summary>The drift along t₁.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A1 => new(_matrices.Drifts[0]);

    /// <summary>The drift along t₂.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TState> A2 => new(_matrices.Drifts[1]);

    /// <summary>The input matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TState, TInput> B => new(_matrices.B);

    /// <summary>The output matrix.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TState> C => new(_matrices.C);

    /// <summary>The direct feedthrough.</summary>
    [Computes(Operation.SystemMatrix)]
    public Matrix<TOutput, TInput> D => new(_matrices.D);

    /// <summary>The number of states.</summary>
    public int Order => _matrices.Order;

    /// <summary>Whether both drifts are Hurwitz by more than rounding.</summary>
    public bool IsStable(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Work.Run(work => _gramians.IsStable(work), progress, cancellationToken);

    /// <summary>
    /// The span of all A₁ⁱA₂ʲB, by an orthogonal staircase. It is what inputs can reach, and steer to zero, on any
    /// region. Each column v of the complement has vᵀA₁ⁱA₂ʲB = 0.
    /// </summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public SubspaceVerdict<TState> Reachability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work => SubspaceVerdict<TState>.From(_realizations.Reachable(tolerance, work), work),
            progress,
            cancellationToken
        );

    /// <summary>The span of the rows of all CA₁ⁱA₂ʲ. Each column v of the complement has CA₁ⁱA₂ʲv = 0.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public SubspaceVerdict<TState> Observability(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
            work => SubspaceVerdict<TState>.From(_realizations.Observable(tolerance, work), work),
            progress,
            cancellationToken
        );

    /// <summary>The system without its unreachable and unobservable states. It need not be stable.</summary>
    /// <inheritdoc cref="StateSpace{TState, TInput, TOutput}.Reachability" path="/param"/>
    public AttasiSystem<Dynamic, TInput, TOutput> MinimalRealization(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Projected(
            Work.Run(work => _realizations.Minimal(tolerance, work).System.Rounded(), progress, cancellationToken),
            tolerance
        );

    /// <summary>
    /// One Hankel singular value for each state, falling: the roots of the eigenvalues of the two infinite Gramians'
    /// product.
    /// </summary>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    [NeedsStable("a1")]
    [NeedsStable("a2")]
    public IReadOnlyList<double> HankelSingularValues(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Work.Run(
                work => _gramians.Factors(work.Part(0, 0.8)).HankelValues(work.Part(0.8, 1)),
                progress,
                cancellationToken
            )
            .ToValueList();

    /// <summary>The balanced minimal realization, by the square-root method.</summary>
    /// <param name="tolerance">
    /// How far the new drifts may be from commuting, as in the factory. States with negligible Hankel values are
    /// dropped only if it allows.
    /// </param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    /// <exception cref="AccuracyException">
    /// Rounding changes the transfer function, or leaves drifts that do not commute.
    /// </exception>
    [NeedsStable("a1")]
    [NeedsStable("a2")]
    public BalancedRealization<AttasiSystem<Dynamic, TInput, TOutput>, TState> Balance(
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        SquareRootBalance balance = Work.Run(work => Balanced(tolerance, work), progress, cancellationToken);
        return new(
            Projected(balance.System, tolerance),
            balance.KeptValues,
            new(balance.ToBalanced),
            new(balance.FromBalanced)
        );
    }

    /// <summary>
    /// The balanced truncation to an order, or to the minimal order if that is lower. No error bound is known for it,
    /// and it can destroy commutativity, in which case it is refused. <see cref="Reduce"/> is never refused.
    /// </summary>
    /// <param name="order">The number of states to keep.</param>
    /// <param name="tolerance">How far the new drifts may be from commuting, as in the factory.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">A drift is not stable, or the truncated drifts do not commute.</exception>
    [NeedsStable("a1")]
    [NeedsStable("a2")]
    public AttasiSystem<Dynamic, TInput, TOutput> Truncate(
        int order,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(order, 0, nameof(order));
        Realization balanced = Work.Run(work => Balanced(tolerance, work), progress, cancellationToken).System;
        return Projected(balanced.Truncate(Math.Min(order, balanced.Order)), tolerance);
    }

    /// <summary>
    /// The input of least energy that takes the state at the near corner of a region to a target at the far corner.
    /// </summary>
    /// <param name="target">The state at the far corner. It need only be reachable itself, not every state.</param>
    /// <param name="time1">The span of t₁.</param>
    /// <param name="time2">The span of t₂.</param>
    /// <param name="initial">The state at the near corner. The default is zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="UnreachableTargetException">No input reaches the target.</exception>
    /// <exception cref="AccuracyException">The Gramian is so ill-conditioned that the input would miss.</exception>
    public AttasiSteering<TInput> MinimumEnergy(
        TState target,
        Interval time1,
        Interval time2,
        TState initial = default,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        time1.Checked(nameof(time1));
        time2.Checked(nameof(time2));
        double[] end = Vectors.OrZero(target, Order, nameof(target)),
            start = Vectors.OrZero(initial, Order, nameof(initial));
        var work = new Work(progress, cancellationToken);
        Dense a1 = _matrices.Drifts[0];
        Dense a2 = _matrices.Drifts[1];
        Dense b = _matrices.B;
        Dense gramian = _gramians.Compute(
            dual: false,
            TimeDirection.Forward,
            TimeDirection.Forward,
            time1.Length,
            time2.Length,
            work.Part(0, 0.5)
        );
        Dense complement = SubspaceVerdict<TState>
            .From(_realizations.Reachable(0, work.Part(0.5, 0.7)), work)
            .Complement.Dense;
        double[] free = Dynamics(time1, time2, tolerance: 0, work.Quiet).FreeState(start, time1, time2);
        (double[] multiplier, double energy) = GramianSteering.Solve(
            gramian,
            complement,
            end,
            start,
            free,
            work.Part(0.7, 1)
        );
        return work.Done(new AttasiSteering<TInput>(time1, time2, energy, (t1, t2, scratch) =>
            {
                Block costate = Exponential.Postmultiply(
                    new Block(multiplier, 1, multiplier.Length),
                    a1,
                    time1.End - t1,
                    scratch
                );
                return scratch.Multiply(Exponential.Postmultiply(costate, a2, time2.End - t2, scratch), b);
            }));
    }

    (string Name, object? Value)[] IDescribed.Members =>
        [(nameof(A1), A1), (nameof(A2), A2), (nameof(B), B), (nameof(C), C), (nameof(D), D)];

    /// <summary>The matrices with their components' names, shortened where they are large.</summary>
    public override string ToString() =>
        Display.Members(
            Display.Sized(nameof(AttasiSystem), Order, B.ColumnCount, C.RowCount),
            [
                .. Display.Units(Dimensions<TState>.Axis, Dimensions<TInput>.Axis, Dimensions<TOutput>.Axis),
                .. ((IDescribed)this).Members,
            ]
        );

    JsonConverter IJsonConvertible.CreateConverter() => Converter();

    internal static DelegateJsonConverter<AttasiSystem<TState, TInput, TOutput>> Converter() =>
        SystemJson.Converter<AttasiSystem<TState, TInput, TOutput>>(
            [Kind],
            ["a1", "a2", "b", "c", "d"],
            system =>
                (
                    Kind,
                    system._tolerance,
                    [.. system._matrices.Drifts, system._matrices.B, system._matrices.C, system._matrices.D]
                ),
            json =>
                AttasiSystem.Create(
                    json.Matrix<TState, TState>("a1"),
                    json.Matrix<TState, TState>("a2"),
                    json.Matrix<TState, TInput>("b"),
                    json.Matrix<TOutput, TState>("c"),
                    json.Matrix<TOutput, TInput>("d"),
                    json.Tolerance
                )
        );

    private protected override AttasiDynamics Dynamics(Interval time1, Interval time2, double tolerance, Work work) =>
        new ConstantDynamics(_matrices, tolerance, work);

    private SquareRootBalance Balanced(double tolerance, in Work work)
    {
        Guard.Tolerance(tolerance);
        return _realizations.Balance(_gramians.Factors(work.Part(0, 0.7)), tolerance, work.Part(0.7, 1));
    }

    private AttasiSystem<Dynamic, TInput, TOutput> Projected(Realization matrices, double tolerance) =>
        new(
            matrices,
            _realizations.Widened(tolerance),
            $"The projection to order {matrices.Order} is not an Attasi system; try another order or a wider tolerance. Its "
        );
}
