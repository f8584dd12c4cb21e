using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Kernels;

namespace Typed;

public sealed partial class ContinuousStateSpace<TState, TInput, TOutput>
{
    /// <summary>The linear-quadratic regulator: the u = −Kx that minimizes ∫ xᵀQx + uᵀRu + 2xᵀSu dt.</summary>
    /// <param name="q">The weight of the state, which is positive semidefinite.</param>
    /// <param name="r">The weight of the input, which is positive definite.</param>
    /// <param name="cross">S. The default is zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">
    /// A weight is not as required, the system is not stabilizable, or Q does not see a mode on the stability boundary.
    /// </exception>
    [NeedsStabilizable]
    [Computes(Operation.OptimalDesign)]
    public LqrDesign<TState, TInput> Lqr(
        [PositiveSemidefinite] IMatrix<TState, TState> q,
        [PositiveDefinite] IMatrix<TInput, TInput> r,
        IMatrix<TState, TInput>? cross = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Regulator(q, r, cross, work), progress, cancellationToken);

    /// <summary>
    /// The steady-state Kalman filter for ẋ = Ax + Bu + w and y = Cx + Du + v, where w and v are white noise.
    /// </summary>
    /// <param name="processNoise">
    /// The intensity of w. For noise of intensity W that enters through G, it is GWGᵀ.
    /// </param>
    /// <param name="measurementNoise">The intensity of v, which is positive definite.</param>
    /// <param name="cross">The cross intensity of w and v. The default is zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">
    /// A noise is not as required, the system is not detectable, or w does not excite a mode on the stability boundary.
    /// </exception>
    [NeedsStabilizable(Dual = true)]
    [Computes(Operation.OptimalDesign)]
    public KalmanDesign<TState, TOutput> KalmanFilter(
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        [PositiveDefinite] IMatrix<TOutput, TOutput> measurementNoise,
        IMatrix<TState, TOutput>? cross = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => Estimator(processNoise, measurementNoise, cross, work), progress, cancellationToken);

    /// <summary>The system from r to y under the feedback u = r − Kx.</summary>
    [Computes(Operation.StateFeedback)]
    public ContinuousStateSpace<TState, TInput, TOutput> StateFeedback(IMatrix<TInput, TState> gain) =>
        new(WithStateFeedback(gain));

    /// <summary>
    /// The observer-based controller, as a system from y to Kx̂. It is made for negative feedback, so
    /// <c>plant.Feedback(controller)</c> has the poles of A − BK and of A − LC.
    /// </summary>
    /// <param name="feedbackGain">K.</param>
    /// <param name="observerGain">L.</param>
    [Computes(Operation.ObserverController)]
    public ContinuousStateSpace<TState, TOutput, TInput> ObserverController(
        IMatrix<TInput, TState> feedbackGain,
        IMatrix<TState, TOutput> observerGain
    ) => new(Controller(feedbackGain, observerGain));
}
