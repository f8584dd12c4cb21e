using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Systems;

namespace Typed;

/// <summary>Starts the blocks that run in a loop. Each holds its own state, and allocates nothing after its start.</summary>
[UnitRules(
    "processNoise: R C n",
    "measurementNoise: R C",
    "covariance: R C",
    "feedbackGain: R/C",
    "observerGain: R/C",
    "q: j/R/C",
    "r: j/R/C",
    "terminalWeight: j/R/C"
)]
public static partial class RunningBlocks
{
    private const double DefaultAdaptation = 0.1;

    /// <summary>A proper descriptor system as a running block, in the state of <c>ToStateSpace()</c>.</summary>
    /// <exception cref="TypedException">The system is not proper, so its output would need later inputs.</exception>
    public static RunningSystem<Dynamic, TInput, TOutput> Start<TState, TInput, TOutput>(
        this DescriptorSystem<TState, TInput, TOutput> system
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        return system.ToStateSpace().Start();
    }

    /// <summary>The system as a running block.</summary>
    /// <param name="system">The system.</param>
    /// <param name="initial">The first state. The default is zero.</param>
    public static RunningSystem<TState, TInput, TOutput> Start<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> system,
        TState initial = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(SystemAnalysis.ModelOf(system).System, in initial);

    /// <summary>The controller u = −Kx̂, as <c>ObserverController</c> has it. A reference moves it to the model's steady state for that.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="feedbackGain">K.</param>
    /// <param name="observerGain">L.</param>
    /// <param name="inputBounds">The bounds to which it clips the input.</param>
    /// <param name="initial">The first estimate. The default is zero.</param>
    public static RunningObserverController<TState, TInput, TOutput> StartObserverController<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        IMatrix<TInput, TState> feedbackGain,
        IMatrix<TState, TOutput> observerGain,
        IReadOnlyList<ComponentBound>? inputBounds = null,
        TState initial = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Realization system = SystemAnalysis.ModelOf(plant).System;
        Dense gain = Arguments.Shaped(feedbackGain, system.B.Columns, system.Order, nameof(feedbackGain)),
            observer = Arguments.Shaped(observerGain, system.Order, system.C.Rows, nameof(observerGain));
        return new(ObserverLaw.Proportional(system, gain, observer), inputBounds, in initial);
    }

    /// <summary>The time-varying Kalman filter for x(k + 1) = Ax + Bu + w and y = Cx + Du + v.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="processNoise">The covariance of w.</param>
    /// <param name="measurementNoise">The covariance of v, which is positive definite.</param>
    /// <param name="covariance">The covariance of the first estimate's error.</param>
    /// <param name="initial">The first estimate. The default is zero.</param>
    /// <exception cref="TypedException">A covariance is not as required.</exception>
    public static RunningKalmanFilter<TState, TInput, TOutput> StartKalmanFilter<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        [PositiveDefinite] IMatrix<TOutput, TOutput> measurementNoise,
        [PositiveSemidefinite] IMatrix<TState, TState> covariance,
        TState initial = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(SystemAnalysis.ModelOf(plant).System, processNoise, measurementNoise, covariance, in initial);

    /// <summary>
    /// The controller that at each step minimizes Σ xᵀQx + uᵀRu over a horizon, plus xᵀPx at its end, within bounds. When it tracks, x and
    /// u are measured from the steady state that meets the reference.
    /// </summary>
    /// <param name="plant">The plant.</param>
    /// <param name="horizon">The number of steps that it plans.</param>
    /// <param name="q">The weight of the state.</param>
    /// <param name="r">The weight of the input.</param>
    /// <param name="inputBounds">Bounds on the inputs.</param>
    /// <param name="rateBounds">Bounds on an input's change from one step to the next.</param>
    /// <param name="stateBounds">Bounds on the states after the present one.</param>
    /// <param name="outputBounds">Bounds on the outputs, likewise; or from the present step on, for an output with a feedthrough.</param>
    /// <param name="terminalWeight">P. The default is the cost of <c>Lqr(q, r)</c>, so that it is that regulator while no bound is met.</param>
    /// <param name="trackedOutputs">The outputs that are to meet a reference. By default, all.</param>
    /// <param name="adaptation">From 0 to 1: the share of each step's miss that tracking adds to its disturbances.</param>
    /// <param name="iterationLimit">The most constraints that a step adds or drops. The default is ten times the constraints and variables.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">A setting is not as required; or P is left out, and <c>Lqr</c> fails.</exception>
    public static RunningPredictiveController<TState, TInput, TOutput> StartPredictiveController<
        TState,
        TInput,
        TOutput
    >(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        [PositiveNumber] int horizon,
        [PositiveSemidefinite] IMatrix<TState, TState> q,
        [PositiveDefinite] IMatrix<TInput, TInput> r,
        IReadOnlyList<ComponentBound>? inputBounds = null,
        IReadOnlyList<ComponentBound>? rateBounds = null,
        IReadOnlyList<ComponentBound>? stateBounds = null,
        IReadOnlyList<ComponentBound>? outputBounds = null,
        [PositiveSemidefinite] IMatrix<TState, TState>? terminalWeight = null,
        IReadOnlyList<PortId>? trackedOutputs = null,
        double adaptation = DefaultAdaptation,
        int? iterationLimit = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        Realization system = SystemAnalysis.ModelOf(plant).System;
        (int n, int m, int p) = (system.Order, system.B.Columns, system.C.Rows);
        Guard.Positive(horizon, nameof(horizon));
        Guard.AtLeast(iterationLimit ?? 1, 1, nameof(iterationLimit));
        if (adaptation is not (>= 0 and <= 1))
        {
            throw Failure.Invalid(nameof(adaptation), "from 0 to 1", adaptation);
        }

        (int Index, ComponentBound Bound)[] inputs = Saturation.Resolve<TInput>(inputBounds, m, nameof(inputBounds)),
            rates = Saturation.Resolve<TInput>(rateBounds, m, nameof(rateBounds));
        Dense unit = Dense.Identity(n + (2 * m)),
            outputs = Dense.Beside(Dense.Beside(system.C, system.D), new(p, m));
        BoundedSignal[] signals =
        [
            .. inputs.Select(entry => new BoundedSignal(
                unit.RowRange(n + entry.Index, 1).Entries,
                null,
                0,
                entry.Bound
            )),
            .. rates.Select(entry => new BoundedSignal(
                (unit.RowRange(n + entry.Index, 1) - unit.RowRange(n + m + entry.Index, 1)).Entries,
                null,
                0,
                entry.Bound
            )),
            .. Saturation
                .Resolve<TState>(stateBounds, n, nameof(stateBounds))
                .Select(entry => new BoundedSignal(unit.RowRange(entry.Index, 1).Entries, null, 1, entry.Bound)),
            .. Saturation
                .Resolve<TOutput>(outputBounds, p, nameof(outputBounds))
                .Select(entry => new BoundedSignal(
                    outputs.RowRange(entry.Index, 1).Entries,
                    entry.Index,
                    system.D.Row(entry.Index).ContainsAnyExcept(0.0) ? 0 : 1,
                    entry.Bound
                )),
        ];
        signals =
        [
            .. signals.Where(signal => double.IsFinite(signal.Bound.Lower) || double.IsFinite(signal.Bound.Upper)),
        ];
        Guard.Order((int)Math.Min((long)horizon * Math.Max(m + signals.Length, 1), int.MaxValue), nameof(horizon));
        Dense ofStates = Weight.Of(q, n, nameof(q), isDefinite: false),
            ofInputs = Weight.Of(r, m, nameof(r), isDefinite: true),
            atEnd = terminalWeight is null
                ? plant.Lqr(q, r, null, null, cancellationToken).Cost.Dense
                : Weight.Of(terminalWeight, n, nameof(terminalWeight), isDefinite: false);
        Planner planner = new(
            system,
            Work.Run(
                work => new Condensed(system, ofStates, ofInputs, atEnd, horizon, signals, work),
                progress,
                cancellationToken
            ),
            Saturation.OfHard(inputs, m, nameof(inputBounds)),
            Saturation.OfHard(rates, m, nameof(rateBounds)),
            new(
                system,
                trackedOutputs is null
                    ? Indices.All(p)
                    : Terminal.Of<TOutput>(p, null).Indices(trackedOutputs, nameof(trackedOutputs)),
                adaptation
            ),
            iterationLimit
        );
        return new(planner, system.Parts);
    }
}
