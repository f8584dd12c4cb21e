using Typed.Contracts;
using static Typed.Systems.Weight;

namespace Typed;

public static partial class IntegralControl
{
    /// <summary><c>Lqg</c> with numbers for the matrices of the inputs and outputs. Each stands for that multiple of the identity.</summary>
    [NeedsStabilizable]
    public static ContinuousLqgDesign<TState, TInput, TOutput> Lqg<TState, TInput, TOutput>(
        this ContinuousStateSpace<TState, TInput, TOutput> plant,
        [PositiveSemidefinite] IMatrix<TState, TState> q,
        double r,
        double integralWeight,
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        double measurementNoise,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        return plant.Lqg(
            q,
            Multiple<TInput>(r, plant.B.ColumnCount, nameof(r), isDefinite: true),
            Multiple<TOutput>(integralWeight, plant.C.RowCount, nameof(integralWeight)),
            processNoise,
            Multiple<TOutput>(measurementNoise, plant.C.RowCount, nameof(measurementNoise), isDefinite: true),
            progress,
            cancellationToken
        );
    }

    /// <summary><c>Lqg</c> with a number for every weight and noise. Each stands for that multiple of the identity.</summary>
    [NeedsStabilizable]
    public static ContinuousLqgDesign<TState, TInput, TOutput> Lqg<TState, TInput, TOutput>(
        this ContinuousStateSpace<TState, TInput, TOutput> plant,
        double q,
        double r,
        double integralWeight,
        double processNoise,
        double measurementNoise,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        return plant.Lqg(
            Multiple<TState>(q, plant.Order, nameof(q)),
            Multiple<TInput>(r, plant.B.ColumnCount, nameof(r), isDefinite: true),
            Multiple<TOutput>(integralWeight, plant.C.RowCount, nameof(integralWeight)),
            Multiple<TState>(processNoise, plant.Order, nameof(processNoise)),
            Multiple<TOutput>(measurementNoise, plant.C.RowCount, nameof(measurementNoise), isDefinite: true),
            progress,
            cancellationToken
        );
    }

    /// <summary><c>Lqg</c> with numbers for the matrices of the inputs and outputs. Each stands for that multiple of the identity.</summary>
    [NeedsStabilizable]
    public static DiscreteLqgDesign<TState, TInput, TOutput> Lqg<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        [PositiveSemidefinite] IMatrix<TState, TState> q,
        double r,
        double integralWeight,
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        double measurementNoise,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        return plant.Lqg(
            q,
            Multiple<TInput>(r, plant.B.ColumnCount, nameof(r)),
            Multiple<TOutput>(integralWeight, plant.C.RowCount, nameof(integralWeight)),
            processNoise,
            Multiple<TOutput>(measurementNoise, plant.C.RowCount, nameof(measurementNoise)),
            progress,
            cancellationToken
        );
    }

    /// <summary><c>Lqg</c> with a number for every weight and noise. Each stands for that multiple of the identity.</summary>
    [NeedsStabilizable]
    public static DiscreteLqgDesign<TState, TInput, TOutput> Lqg<TState, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> plant,
        double q,
        double r,
        double integralWeight,
        double processNoise,
        double measurementNoise,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(plant);
        return plant.Lqg(
            Multiple<TState>(q, plant.Order, nameof(q)),
            Multiple<TInput>(r, plant.B.ColumnCount, nameof(r)),
            Multiple<TOutput>(integralWeight, plant.C.RowCount, nameof(integralWeight)),
            Multiple<TState>(processNoise, plant.Order, nameof(processNoise)),
            Multiple<TOutput>(measurementNoise, plant.C.RowCount, nameof(measurementNoise)),
            progress,
            cancellationToken
        );
    }
}
