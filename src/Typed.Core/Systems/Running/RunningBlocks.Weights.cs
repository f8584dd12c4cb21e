using Typed.Contracts;
using static Typed.Systems.Weight;

namespace Typed;

public static partial class RunningBlocks
{
    /// <summary><c>StartKalmanFilter</c> with a number for the measurements' noise. It stands for that multiple of the identity.</summary>
    public static RunningKalmanFilter<TState, TInput, TOutput> StartKalmanFilter<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        double measurementNoise,
        [PositiveSemidefinite] IMatrix<TState, TState> covariance,
        TState initial = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        return plant.StartKalmanFilter(
            processNoise,
            Multiple<TOutput>(measurementNoise, plant.C.RowCount, nameof(measurementNoise), isDefinite: true),
            covariance,
            initial
        );
    }

    /// <summary><c>StartKalmanFilter</c> with a number for every covariance. Each stands for that multiple of the identity.</summary>
    public static RunningKalmanFilter<TState, TInput, TOutput> StartKalmanFilter<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        double processNoise,
        double measurementNoise,
        double covariance,
        TState initial = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        return plant.StartKalmanFilter(
            Multiple<TState>(processNoise, plant.Order, nameof(processNoise)),
            Multiple<TOutput>(measurementNoise, plant.C.RowCount, nameof(measurementNoise), isDefinite: true),
            Multiple<TState>(covariance, plant.Order, nameof(covariance)),
            initial
        );
    }

    /// <summary><c>StartPredictiveController</c> with a number for the input's weight. It stands for that multiple of the identity.</summary>
    public static RunningPredictiveController<TState, TInput, TOutput> StartPredictiveController<
        TState,
        TInput,
        TOutput
    >(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        [PositiveNumber] int horizon,
        [PositiveSemidefinite] IMatrix<TState, TState> q,
        double r,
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
        ArgumentNullException.ThrowIfNull(plant);
        return plant.StartPredictiveController(
            horizon,
            q,
            Multiple<TInput>(r, plant.B.ColumnCount, nameof(r), isDefinite: true),
            inputBounds,
            rateBounds,
            stateBounds,
            outputBounds,
            terminalWeight,
            trackedOutputs,
            adaptation,
            iterationLimit,
            progress,
            cancellationToken
        );
    }

    /// <summary><c>StartPredictiveController</c> with numbers for Q and R. Each stands for that multiple of the identity.</summary>
    public static RunningPredictiveController<TState, TInput, TOutput> StartPredictiveController<
        TState,
        TInput,
        TOutput
    >(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        [PositiveNumber] int horizon,
        double q,
        double r,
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
        ArgumentNullException.ThrowIfNull(plant);
        return plant.StartPredictiveController(
            horizon,
            Multiple<TState>(q, plant.Order, nameof(q)),
            Multiple<TInput>(r, plant.B.ColumnCount, nameof(r), isDefinite: true),
            inputBounds,
            rateBounds,
            stateBounds,
            outputBounds,
            terminalWeight,
            trackedOutputs,
            adaptation,
            iterationLimit,
            progress,
            cancellationToken
        );
    }
}
