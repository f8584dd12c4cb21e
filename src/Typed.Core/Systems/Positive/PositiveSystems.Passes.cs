using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Passes;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.ContinuousDiscrete;
using Typed.Systems.Positive;

namespace Typed;

// A positive continuous-discrete system is stable along the pass just when A₁ is Schur stable and the drift of its limit profile,
// (I − A₁)⁻¹(A₀ + A₂), is Hurwitz. That drift is Metzler, so the problem is that of a 1D system, with more signs to keep.
public static partial class PositiveSystems
{
    /// <summary>
    /// A state feedback u(t, i) = −Kx(t, i) under which the system is positive and stable along the pass. The rate and the poles are those of
    /// its limit profile. B₁ must be zero, since the conditions are not linear in the gain otherwise.
    /// </summary>
    /// <param name="system">The system.</param>
    /// <param name="decayRate">The least rate α at which the state must die out, as exp(−αt). A discrete system with no sample time counts its steps.</param>
    /// <param name="lower">The least value of each entry of the gain, or null.</param>
    /// <param name="upper">The largest, or null.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="NoPositiveGainException">There is no such gain.</exception>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    /// <exception cref="TypedException">B₁ is not zero, or A₁, which the gain cannot change, is not nonnegative and stable.</exception>
    [NeedsStable("a1", Discrete = true)]
    public static FeedbackDesign<TState, TInput> StabilizePositively<TState, TInput>(
        this ContinuousDiscreteSystem<TState, TInput> system,
        double decayRate = 0,
        IMatrix<TInput, TState>? lower = null,
        IMatrix<TInput, TState>? upper = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
    {
        ArgumentNullException.ThrowIfNull(system);
        if (system.B1.Dense.MaxMagnitude() != 0)
        {
            throw Failure.Invalid(
                "b1",
                "A positive gain can be designed only where 'b1' is zero: feedback through the input's rate makes the conditions quadratic"
            );
        }

        var work = new Work(progress, cancellationToken);
        (Dense a0, Dense a1, Dense a2, Dense b0, Dense b2) = (
            system.A0.Dense,
            system.A1.Dense,
            system.A2.Dense,
            system.B0.Dense,
            system.B2.Dense
        );
        Dense carried = Carried(system, work);
        Realization limit = Pair(carried * (a0 + a2), carried * (b0 + b2));
        PositiveProblem problem = OfPasses(
            limit,
            carried * (a0.Magnitudes() + a2.Magnitudes()),
            decayRate,
            [a2, a0, Sum(a0, a1, a2)],
            [b2, b0, Sum(b0, a1, b2)]
        );
        Dense gain = PositiveGain.Find(Bounded(problem, lower, upper, isDual: false), Dimensions<TState>.Axis, work);
        Confirm(Sum(a0, b0, -gain), a1, Sum(a2, b2, -gain), work);
        return work.Done(
            new FeedbackDesign<TState, TInput>(new(gain), PositiveGain.Poles(limit, gain, Stability.Hurwitz, work))
        );
    }

    /// <summary>
    /// An observer's gain, on the output of the same pass, for which the error's system, with A₂ − LC, is positive and stable along the pass.
    /// The rate and the poles are those of its limit profile. A₁ must be diagonal, since the conditions are not linear otherwise.
    /// </summary>
    /// <param name="system">The system.</param>
    /// <param name="decayRate">The least rate α at which the state must die out, as exp(−αt). A discrete system with no sample time counts its steps.</param>
    /// <param name="lower">The least value of each entry of the gain, or null.</param>
    /// <param name="upper">The largest, or null.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="NoPositiveGainException">There is no such gain.</exception>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    /// <exception cref="TypedException">A₁ is not diagonal, nonnegative and stable, or A₀ has a negative entry.</exception>
    public static ObserverDesign<TState, TOutput> PositiveObserver<TState, TInput, TOutput>(
        this ContinuousDiscreteSystem<TState, TInput, TOutput> system,
        double decayRate = 0,
        IMatrix<TState, TOutput>? lower = null,
        IMatrix<TState, TOutput>? upper = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        var work = new Work(progress, cancellationToken);
        (Dense a0, Dense a1, Dense a2, Dense c) = (
            system.Dynamics.A0.Dense,
            system.Dynamics.A1.Dense,
            system.Dynamics.A2.Dense,
            system.C.Dense
        );
        Arguments.ThrowIfViolated(EntryRules.Diagonal(Arguments.ForRules<TState, TState>(a1, "a1"), 0));
        Arguments.ThrowIfViolated(EntryRules.Nonnegative(Arguments.ForRules<TState, TState>(a0, "a0"), 0));
        Dense carried = Carried(system.Dynamics, work);

        // Each row of the limit's drift is multiplied back by 1 − a₁, and each of A₀ + A₁A₂ divided by a₁, so that L enters all alike.
        int n = a1.Rows;
        Dense across = c.Transpose(),
            shift = decayRate * (Dense.Identity(n) - a1),
            product = Dense.Generate(n, n, (i, j) => a1[j, j] > 0 ? a2[j, i] + (a0[j, i] / a1[j, j]) : 0);
        RequireRate(decayRate);
        var problem = new PositiveProblem(
            (a0 + a2 + shift).Transpose(),
            across,
            Dense.Stack(Dense.Stack(a2.Transpose(), a0.Transpose()), product),
            Dense.Stack(Dense.Stack(across, 0 * across), across),
            true
        )
        {
            DriftSizes = (a0 + a2.Magnitudes() + shift).Transpose(),
            IsExempt = (row, column) => row >= 2 * n && a1[column, column] == 0,
        };
        Dense gain = PositiveGain
            .Find(Bounded(problem, lower, upper, isDual: true), Dimensions<TState>.Axis, work)
            .Transpose();
        Dense closed = Sum(a2, -gain, c);
        Confirm(a0, a1, closed, work);
        return work.Done(
            new ObserverDesign<TState, TOutput>(
                new(gain),
                Root.Sorted(new Spectrum(carried * (a0 + closed), "a").Poles(Stability.Hurwitz, work.Quiet))
            )
        );
    }

    /// <summary>(I − A₁)⁻¹, for an A₁ that allows a positive and stable system.</summary>
    private static Dense Carried<TState, TInput>(ContinuousDiscreteSystem<TState, TInput> system, in Work work)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
    {
        Dense a1 = system.A1.Dense;
        Arguments.ThrowIfViolated(EntryRules.Nonnegative(Arguments.ForRules<TState, TState>(a1, "a1"), 0));
        new Spectrum(a1, "a1", Scaling.ForUnitCircle).RequireStable(Stability.Schur, work.Quiet);
        return LimitOfPasses.Sum(a1, Dense.Identity(a1.Rows)).High;
    }

    private static Realization Pair(Dense drift, Dense input) =>
        new([drift], input, new(0, drift.Rows), new(0, input.Columns));

    private static Dense Sum(Dense start, Dense left, Dense right) =>
        (start + (left * right)).WithoutNoise(Precision.DataRounding * left.Magnitudes() * right.Magnitudes());

    private static PositiveProblem OfPasses(
        Realization limit,
        Dense sizes,
        double decayRate,
        Dense[] signed,
        Dense[] inputs
    )
    {
        RequireRate(decayRate);
        Dense shift = decayRate * Dense.Identity(limit.Order);
        return new(limit.A + shift, limit.B, signed.Aggregate(Dense.Stack), inputs.Aggregate(Dense.Stack), true)
        {
            DriftSizes = sizes + shift,
        };
    }

    /// <summary>The closed loop is judged as any other 2D system would be.</summary>
    private static void Confirm(Dense a0, Dense a1, Dense a2, in Work work)
    {
        if (!PassStability.Of(a0, a1, a2).Verdict(work.Quiet).Holds)
        {
            throw new AccuracyException(
                "Rounding the gain could leave the loop unstable along the pass",
                Precision.Epsilon,
                1
            );
        }
    }
}
