using Typed.Contracts;
using Typed.Kernels;

namespace Typed;

public sealed partial class DescriptorSystem<TState, TInput, TOutput>
{
    /// <summary>
    /// diag(Σ A₁ᵏB₁B₁ᵀ(A₁ᵀ)ᵏ, −Σ NᵏB₂B₂ᵀ(Nᵀ)ᵏ), in the coordinates of <see cref="Form"/> (Bru, Coll and Thome, 2004,
    /// Definition 2).
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public Matrix<Dynamic, Dynamic> ReachabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(_model.Gramian(dual: false, new Work(progress, cancellationToken)));

    /// <summary>diag(Σ (A₁ᵀ)ᵏC₁ᵀC₁A₁ᵏ, −Σ (Nᵀ)ᵏC₂ᵀC₂Nᵏ), in the coordinates of <see cref="Form"/>.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public Matrix<Dynamic, Dynamic> ObservabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(_model.Gramian(dual: true, new Work(progress, cancellationToken)));

    /// <summary>
    /// The Cholesky factors of the two blocks of the reachability Gramian, computed without forming it.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public DescriptorGramianFactor ReachabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Factor(dual: false, new Work(progress, cancellationToken));

    /// <summary>
    /// The Cholesky factors of the two blocks of the observability Gramian, computed without forming it.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public DescriptorGramianFactor ObservabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Factor(dual: true, new Work(progress, cancellationToken));

    /// <summary>One Hankel singular value for each state of each part.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public DescriptorHankelValues HankelSingularValues(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.HankelValues(new Work(progress, cancellationToken));

    /// <summary>
    /// The root of the energy of the impulse response, with the samples that come before the impulse.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public double H2Norm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        SystemAnalysis.H2Norm(this, progress, cancellationToken);

    /// <summary>
    /// The balanced minimal realization, in forward-backward form. The diagonal of its Gramians is negative on the
    /// backward part.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public BalancedRealization<DescriptorSystem<Dynamic, TInput, TOutput>, TState> Balance(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        _model.Balance<DescriptorSystem<Dynamic, TInput, TOutput>, TState>(Wrap, new Work(progress, cancellationToken));

    /// <summary>
    /// The balanced reduction of the forward part to an order, or to its minimal order if that is lower. The backward
    /// part loses only states that no input reaches or no output sees, so its polynomial is kept exactly.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public ReducedModel<DescriptorSystem<Dynamic, TInput, TOutput>> Reduce(
        int forwardOrder,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Reduce(forwardOrder, method, Wrap, new Work(progress, cancellationToken));

    /// <summary>
    /// The reduction of least forward order whose error bound is within the one given, or the minimal system if none
    /// is.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public ReducedModel<DescriptorSystem<Dynamic, TInput, TOutput>> ReduceWithin(
        double errorBound,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.ReduceWithin(errorBound, method, Wrap, new Work(progress, cancellationToken));

    /// <summary>
    /// Keeps every finite mode that is not stable, integrators included, and reduces the rest as <see cref="Reduce"/> does.
    /// </summary>
    /// <exception cref="TypedException">The order is below the number of modes that are not stable.</exception>
    public ReducedModel<DescriptorSystem<Dynamic, TInput, TOutput>> ReduceKeepingUnstable(
        int forwardOrder,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => _model.ReduceKeepingUnstable(forwardOrder, method, Wrap, work), progress, cancellationToken);
}
