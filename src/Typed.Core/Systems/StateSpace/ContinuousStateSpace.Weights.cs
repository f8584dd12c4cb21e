using Typed.CompilerServices;
using Typed.Contracts;
using static Typed.Systems.Weight;

namespace Typed;

public sealed partial class ContinuousStateSpace<TState, TInput, TOutput>
{
    /// <summary><c>Lqr</c> with a number for the second weight. It stands for that multiple of the identity.</summary>
    [NeedsStabilizable]
    [Computes(Operation.OptimalDesign)]
    public LqrDesign<TState, TInput> Lqr(
        [PositiveSemidefinite] IMatrix<TState, TState> q,
        [PositiveNumber] double r,
        IMatrix<TState, TInput>? cross = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Lqr(q, Multiple<TInput>(r, B.ColumnCount, nameof(r), isDefinite: true), cross, progress, cancellationToken);

    /// <summary><c>Lqr</c> with numbers for both weights. Each stands for that multiple of the identity.</summary>
    [NeedsStabilizable]
    [Computes(Operation.OptimalDesign)]
    public LqrDesign<TState, TInput> Lqr(
        double q,
        [PositiveNumber] double r,
        IMatrix<TState, TInput>? cross = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Lqr(
            Multiple<TState>(q, Order, nameof(q)),
            Multiple<TInput>(r, B.ColumnCount, nameof(r), isDefinite: true),
            cross,
            progress,
            cancellationToken
        );

    /// <summary><c>KalmanFilter</c> with a number for the second noise. It stands for that multiple of the identity.</summary>
    [NeedsStabilizable(Dual = true)]
    [Computes(Operation.OptimalDesign)]
    public KalmanDesign<TState, TOutput> KalmanFilter(
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        [PositiveNumber] double measurementNoise,
        IMatrix<TState, TOutput>? cross = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        KalmanFilter(
            processNoise,
            Multiple<TOutput>(measurementNoise, C.RowCount, nameof(measurementNoise), isDefinite: true),
            cross,
            progress,
            cancellationToken
        );

    /// <summary><c>KalmanFilter</c> with numbers for both noises. Each stands for that multiple of the identity.</summary>
    [NeedsStabilizable(Dual = true)]
    [Computes(Operation.OptimalDesign)]
    public KalmanDesign<TState, TOutput> KalmanFilter(
        double processNoise,
        [PositiveNumber] double measurementNoise,
        IMatrix<TState, TOutput>? cross = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        KalmanFilter(
            Multiple<TState>(processNoise, Order, nameof(processNoise)),
            Multiple<TOutput>(measurementNoise, C.RowCount, nameof(measurementNoise), isDefinite: true),
            cross,
            progress,
            cancellationToken
        );
}
