using Typed.Contracts;
using Typed.Kernels;

namespace Typed;

public sealed partial class AttasiSystem<TState, TInput, TOutput>
{
    /// <summary>
    /// ∬ KKᵀ over [0, T₁] × [0, T₂], with K = exp(s₁A₁τ₁) exp(s₂A₂τ₂) B. In Prepeliță and Vasilache (2020), G² is
    /// (Forward, Backward) and G³ is (Backward, Forward). A finite horizon allows any spectrum. An infinite one needs
    /// its drift to decay in its direction.
    /// </summary>
    /// <param name="direction1">The sign s₁.</param>
    /// <param name="direction2">The sign s₂.</param>
    /// <param name="horizon1">T₁, which may be infinite.</param>
    /// <param name="horizon2">T₂, which may be infinite.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">The integral diverges or overflows.</exception>
    public Matrix<TState, TState> Gramian(
        TimeDirection direction1,
        TimeDirection direction2,
        [InfiniteIfStable("a1", Direction = nameof(direction1))] double horizon1,
        [InfiniteIfStable("a2", Direction = nameof(direction2))] double horizon2,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            _gramians.Compute(
                dual: false,
                direction1,
                direction2,
                horizon1,
                horizon2,
                new Work(progress, cancellationToken)
            )
        );

    /// <summary>
    /// The <see cref="Gramian"/> with both directions forward, G¹. Its range is what can be reached from zero.
    /// </summary>
    /// <exception cref="TypedException">The integral diverges or overflows.</exception>
    public Matrix<TState, TState> ReachabilityGramian(
        [InfiniteIfStable("a1")] double horizon1 = double.PositiveInfinity,
        [InfiniteIfStable("a2")] double horizon2 = double.PositiveInfinity,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Gramian(TimeDirection.Forward, TimeDirection.Forward, horizon1, horizon2, progress, cancellationToken);

    /// <summary>
    /// The <see cref="Gramian"/> with both directions backward, C. Its range is what can be steered to zero.
    /// </summary>
    /// <exception cref="TypedException">The integral diverges or overflows.</exception>
    public Matrix<TState, TState> ControllabilityGramian(
        [InfiniteIfStable("a1", Backward = true)] double horizon1 = double.PositiveInfinity,
        [InfiniteIfStable("a2", Backward = true)] double horizon2 = double.PositiveInfinity,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Gramian(TimeDirection.Backward, TimeDirection.Backward, horizon1, horizon2, progress, cancellationToken);

    /// <summary>∬ KᵀK over [0, T₁] × [0, T₂], with K = C exp(A₁τ₁) exp(A₂τ₂).</summary>
    /// <exception cref="TypedException">The integral diverges or overflows.</exception>
    public Matrix<TState, TState> ObservabilityGramian(
        [InfiniteIfStable("a1")] double horizon1 = double.PositiveInfinity,
        [InfiniteIfStable("a2")] double horizon2 = double.PositiveInfinity,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            _gramians.Compute(
                dual: true,
                TimeDirection.Forward,
                TimeDirection.Forward,
                horizon1,
                horizon2,
                new Work(progress, cancellationToken)
            )
        );

    /// <summary>The lower triangular L for which LLᵀ is the reachability Gramian over the whole quadrant.</summary>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    [NeedsStable("a1")]
    [NeedsStable("a2")]
    public Matrix<TState, TState> ReachabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => _gramians.Factors(work).Reachability, progress, cancellationToken));

    /// <summary>The lower triangular L for which LLᵀ is the observability Gramian over the whole quadrant.</summary>
    /// <exception cref="TypedException">A drift is not stable.</exception>
    [NeedsStable("a1")]
    [NeedsStable("a2")]
    public Matrix<TState, TState> ObservabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(Work.Run(work => _gramians.Factors(work).Observability, progress, cancellationToken));

    /// <summary>
    /// Whichever <see cref="Gramian"/> converges over the whole quadrant: each drift is taken in the direction in which
    /// it decays.
    /// </summary>
    /// <exception cref="TypedException">A drift decays in neither direction.</exception>
    public ConvergentGramian<TState> ConvergentGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var work = new Work(progress, cancellationToken);
        TimeDirection first = _gramians.DecayDirection(0, work.Part(0, 0.35)),
            second = _gramians.DecayDirection(1, work.Part(0.35, 0.7));
        return new(
            new(
                _gramians.Compute(
                    dual: false,
                    first,
                    second,
                    double.PositiveInfinity,
                    double.PositiveInfinity,
                    work.Part(0.7, 1)
                )
            ),
            first,
            second
        );
    }
}
