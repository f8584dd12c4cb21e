using Typed.Contracts;
using Typed.Kernels;

namespace Typed;

public sealed partial class ContinuousDescriptorSystem<TState, TInput, TOutput>
{
    /// <summary>
    /// diag(∫ exp(A₁t)B₁B₁ᵀexp(A₁ᵀt) dt, −Σ NᵏB₂B₂ᵀ(Nᵀ)ᵏ), in the coordinates of <see cref="Form"/>. The blocks are the
    /// proper and improper Gramians of Stykel (Math. Control Signals Systems 16, 2004).
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public Matrix<Dynamic, Dynamic> ReachabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(_model.Gramian(dual: false, new Work(progress, cancellationToken)));

    /// <summary>diag(∫ exp(A₁ᵀt)C₁ᵀC₁exp(A₁t) dt, −Σ (Nᵀ)ᵏC₂ᵀC₂Nᵏ), in the coordinates of <see cref="Form"/>.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public Matrix<Dynamic, Dynamic> ObservabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => new(_model.Gramian(dual: true, new Work(progress, cancellationToken)));

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.ReachabilityGramianFactor"/>
    [NeedsStable("a")]
    public DescriptorGramianFactor ReachabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Factor(dual: false, new Work(progress, cancellationToken));

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.ObservabilityGramianFactor"/>
    [NeedsStable("a")]
    public DescriptorGramianFactor ObservabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Factor(dual: true, new Work(progress, cancellationToken));

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.HankelSingularValues"/>
    [NeedsStable("a")]
    public DescriptorHankelValues HankelSingularValues(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.HankelValues(new Work(progress, cancellationToken));

    /// <summary>
    /// The root of the energy of the impulse response. It is infinite unless the transfer function falls to zero as s
    /// grows.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    [NeedsStable("a")]
    public double H2Norm(IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        SystemAnalysis.H2Norm(this, progress, cancellationToken);

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.Balance"/>
    [NeedsStable("a")]
    public BalancedRealization<ContinuousDescriptorSystem<Dynamic, TInput, TOutput>, TState> Balance(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        _model.Balance<ContinuousDescriptorSystem<Dynamic, TInput, TOutput>, TState>(
            Wrap,
            new Work(progress, cancellationToken)
        );

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.Reduce"/>
    [NeedsStable("a")]
    public ReducedModel<ContinuousDescriptorSystem<Dynamic, TInput, TOutput>> Reduce(
        int forwardOrder,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.Reduce(forwardOrder, method, Wrap, new Work(progress, cancellationToken));

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.ReduceWithin"/>
    [NeedsStable("a")]
    public ReducedModel<ContinuousDescriptorSystem<Dynamic, TInput, TOutput>> ReduceWithin(
        double errorBound,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => _model.ReduceWithin(errorBound, method, Wrap, new Work(progress, cancellationToken));

    /// <inheritdoc cref="DescriptorSystem{TState, TInput, TOutput}.ReduceKeepingUnstable"/>
    public ReducedModel<ContinuousDescriptorSystem<Dynamic, TInput, TOutput>> ReduceKeepingUnstable(
        int forwardOrder,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Work.Run(work => _model.ReduceKeepingUnstable(forwardOrder, method, Wrap, work), progress, cancellationToken);
}
