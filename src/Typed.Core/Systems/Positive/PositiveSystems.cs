using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;
using Typed.Systems;
using Typed.Systems.Positive;

namespace Typed;

/// <summary>The gains of positive systems, and the feedback that makes a loop positive and stable.</summary>
[UnitRules("decayRate: 1/T", "StabilizePositively.lower: R/C", "StabilizePositively.upper: R/C")]
public static partial class PositiveSystems
{
    /// <summary>The largest ratio of the output to the input, each summed over its components and over time: the largest column sum of the DC gain.</summary>
    /// <exception cref="TypedException">The system is not positive, or not stable.</exception>
    [NeedsStable("a")]
    public static double L1Gain<TState, TInput, TOutput>(this StateSpace<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => LargestRowSum(SteadyGain(system).Transpose());

    /// <summary>The largest ratio of the peak of any output to that of any input: the largest row sum of the DC gain.</summary>
    /// <exception cref="TypedException">The system is not positive, or not stable.</exception>
    [NeedsStable("a")]
    public static double LInfinityGain<TState, TInput, TOutput>(this StateSpace<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => LargestRowSum(SteadyGain(system));

    /// <summary>
    /// A state feedback u = −Kx under which the state stays nonnegative and dies out: A − BK is Metzler, or in discrete time nonnegative,
    /// and stable. The system itself need not be positive. The gain is a small one, and zero if that will do.
    /// </summary>
    /// <param name="system">The system.</param>
    /// <param name="decayRate">The least rate α at which the state must die out, as exp(−αt). A discrete system with no sample time counts its steps.</param>
    /// <param name="lower">The least value of each entry of the gain, or null.</param>
    /// <param name="upper">The largest, or null.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="NoPositiveGainException">There is no such gain.</exception>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public static FeedbackDesign<TState, TInput> StabilizePositively<TState, TInput, TOutput>(
        this StateSpace<TState, TInput, TOutput> system,
        double decayRate = 0,
        IMatrix<TInput, TState>? lower = null,
        IMatrix<TInput, TState>? upper = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        var work = new Work(progress, cancellationToken);
        Realization own = system.Matrices;
        PositiveProblem problem = Bounded(Problem(own, system.Model.Time, decayRate), lower, upper, isDual: false);
        Dense gain = PositiveGain.Find(problem, Dimensions<TState>.Axis, work);
        return work.Done(
            new FeedbackDesign<TState, TInput>(new(gain), PositiveGain.Poles(own, gain, system.Model.Region, work))
        );
    }

    /// <summary>
    /// An observer's gain for which A − LC is positive and stable, so that an estimate which starts below the state stays below it, and
    /// one above stays above. With zero for <paramref name="lower"/>, the estimate of a positive system stays nonnegative too.
    /// </summary>
    /// <param name="system">The system.</param>
    /// <param name="decayRate">The least rate α at which the state must die out, as exp(−αt). A discrete system with no sample time counts its steps.</param>
    /// <param name="lower">The least value of each entry of the gain, or null.</param>
    /// <param name="upper">The largest, or null.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="NoPositiveGainException">There is no such gain.</exception>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public static ObserverDesign<TState, TOutput> PositiveObserver<TState, TInput, TOutput>(
        this StateSpace<TState, TInput, TOutput> system,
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
        Realization dual = system.Matrices.Dual();
        PositiveProblem problem = Bounded(Problem(dual, system.Model.Time, decayRate), lower, upper, isDual: true);
        Dense gain = PositiveGain.Find(problem, Dimensions<TState>.Axis, work);
        return work.Done(
            new ObserverDesign<TState, TOutput>(
                new(gain.Transpose()),
                PositiveGain.Poles(dual, gain, system.Model.Region, work)
            )
        );
    }

    private static Dense SteadyGain<TState, TInput, TOutput>(
        StateSpace<TState, TInput, TOutput> system,
        [CallerMemberName] string member = ""
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        Arguments.ThrowIfViolated(system.PositivityViolations());
        system.Model.RequireStable(new Work(null, default, member));
        return system.DcGain().Dense;
    }

    private static double LargestRowSum(Dense gain) =>
        Guard.NoOverflow(
            Indices.All(gain.Rows).Select(i => Vectorized.SumOfMagnitudes(gain.Row(i))).DefaultIfEmpty().Max(),
            "The gain"
        );

    private static PositiveProblem Problem(Realization system, TimeBase time, double decayRate)
    {
        RequireRate(decayRate);
        Dense shift =
            (time.IsDiscrete ? -Math.Exp(-decayRate * time.TimeUnit) : decayRate) * Dense.Identity(system.Order);
        return new(system.A + shift, system.B, system.A, system.B, !time.IsDiscrete)
        {
            DriftSizes = system.A.Magnitudes() + shift.Magnitudes(),
        };
    }

    private static void RequireRate(double decayRate)
    {
        Guard.Finite(decayRate, nameof(decayRate));
        Guard.ZeroToInfinity(decayRate, nameof(decayRate));
    }

    private static PositiveProblem Bounded<TRows, TCols>(
        PositiveProblem problem,
        IMatrix<TRows, TCols>? lower,
        IMatrix<TRows, TCols>? upper,
        bool isDual
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        Dense? Read(IMatrix<TRows, TCols>? bounds, string name) =>
            bounds is null ? null
            : isDual ? Arguments.Shaped(bounds, problem.Order, problem.Inputs, name).Transpose()
            : Arguments.Shaped(bounds, problem.Inputs, problem.Order, name);
        (Dense? least, Dense? most) = (Read(lower, nameof(lower)), Read(upper, nameof(upper)));
        foreach ((double low, double high) in least is null || most is null ? [] : least.Entries.Zip(most.Entries))
        {
            Arguments.ThrowIfViolated(SystemRules.Bounds(nameof(lower), low, high));
        }

        return problem with
        {
            Lower = least,
            Upper = most,
        };
    }
}
