using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Systems;
using Typed.Systems.Descriptor;

namespace Typed;

public sealed partial class DescriptorSystem<TState, TInput, TOutput>
{
    /// <summary>
    /// diag(Σ A₁ᵏB₁B₁ᵀ(A₁ᵀ)ᵏ, −Σ NᵏB₂B₂ᵀ(Nᵀ)ᵏ), in the coordinates of <see cref="Form"/> (Bru, Coll and Thome, 2004,
    /// Definition 2).
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    public Matrix<Dynamic, Dynamic> ReachabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Signed(ReachabilityGramianFactor(progress, cancellationToken));

    /// <summary>diag(Σ (A₁ᵀ)ᵏC₁ᵀC₁A₁ᵏ, −Σ (Nᵀ)ᵏC₂ᵀC₂Nᵏ), in the coordinates of <see cref="Form"/>.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    public Matrix<Dynamic, Dynamic> ObservabilityGramian(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => Signed(ObservabilityGramianFactor(progress, cancellationToken));

    /// <summary>
    /// The Cholesky factors of the two blocks of the reachability Gramian, computed without forming it.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    public DescriptorGramianFactor ReachabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        WhenStable(
            (forward, work) =>
                new DescriptorGramianFactor(
                    new(forward.Factor(dual: false, work)),
                    new(_backward.Factors.Reachability)
                ),
            progress,
            cancellationToken
        );

    /// <summary>
    /// The Cholesky factors of the two blocks of the observability Gramian, computed without forming it.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    public DescriptorGramianFactor ObservabilityGramianFactor(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        WhenStable(
            (forward, work) =>
                new DescriptorGramianFactor(
                    new(forward.Factor(dual: true, work)),
                    new(_backward.Factors.Observability)
                ),
            progress,
            cancellationToken
        );

    /// <summary>One Hankel singular value for each state of each part.</summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    public DescriptorHankelValues HankelSingularValues(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        WhenStable(
            (forward, work) =>
                new DescriptorHankelValues(forward.HankelValues(work), _backward.Factors.HankelValues(work.Quiet)),
            progress,
            cancellationToken
        );

    /// <summary>
    /// The balanced minimal realization, in forward-backward form. The diagonal of its Gramians is negative on the
    /// backward part.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    public BalancedRealization<DescriptorSystem<Dynamic, TInput, TOutput>, TState> Balance(
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        WhenStable(
            (model, work) =>
            {
                SquareRootBalance forward = model.Balance(work);
                (BackwardPart part, SquareRootBalance backward) = _backward.Balanced(work);
                DescriptorSystem<Dynamic, TInput, TOutput> balanced = TransferCheck.FirstPassing(
                    [Join(forward.System, part)],
                    result => _check.MissOfBalanced(result.TransferFunction(work.Quiet), work),
                    SquareRootBalance.Doubt
                );
                return new BalancedRealization<DescriptorSystem<Dynamic, TInput, TOutput>, TState>(
                    balanced,
                    new DescriptorHankelValues(forward.KeptValues, backward.KeptValues).WithSigns,
                    new(Dense.BlockDiagonal(forward.ToBalanced, backward.ToBalanced) * _split.RightInverse),
                    new(_split.Right * Dense.BlockDiagonal(forward.FromBalanced, backward.FromBalanced))
                );
            },
            progress,
            cancellationToken
        );

    /// <summary>
    /// The balanced reduction of the forward part to an order, or to its minimal order if that is lower. The backward
    /// part loses only states that no input reaches or no output sees, so its polynomial is kept exactly.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    public ReducedModel<DescriptorSystem<Dynamic, TInput, TOutput>> Reduce(
        int forwardOrder,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(forwardOrder, 0, nameof(forwardOrder));
        return WhenStable(
            (forward, work) => Reduced(forward.Reduce(forwardOrder, method, work), work),
            progress,
            cancellationToken
        );
    }

    /// <summary>
    /// The reduction of least forward order whose error bound is within the one given, or the minimal system if none
    /// is.
    /// </summary>
    /// <exception cref="TypedException">The system is not stable.</exception>
    public ReducedModel<DescriptorSystem<Dynamic, TInput, TOutput>> ReduceWithin(
        double errorBound,
        ReductionMethod method = ReductionMethod.Truncation,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        WhenStable(
            (forward, work) => Reduced(forward.Reduce(forward.OrderWithin(errorBound, work), method, work), work),
            progress,
            cancellationToken
        );

    private static Matrix<Dynamic, Dynamic> Signed(DescriptorGramianFactor factor) =>
        new(Dense.BlockDiagonal(factor.Forward.Dense.Gram(), -factor.Backward.Dense.Gram()).Checked("The Gramian"));

    private ReducedModel<DescriptorSystem<Dynamic, TInput, TOutput>> Reduced(
        (Realization System, double ErrorBound) forward,
        Work work
    ) =>
        new(
            WithMinimalBackward(
                forward.System,
                0,
                result => _check.MissOfReduced(result, forward.ErrorBound, work),
                work
            ),
            forward.ErrorBound
        );

    private T WhenStable<T>(
        Func<StateSpaceModel, Work, T> job,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    ) =>
        Work.Run(
            work =>
            {
                if (_split.Spectrum.Unstable(Stability.Schur, work.Part(0, 0.3)) is { } instability)
                {
                    throw instability.Refusal(
                        "a",
                        "The system must be stable, but it has a pole that is not inside the unit circle"
                    );
                }

                if (_split.Miss is { } miss)
                {
                    throw TransferCheck.Refusal(SplitSearch.Doubt, miss);
                }

                return job(_forward, work.Part(0.3, 1));
            },
            progress,
            cancellationToken
        );
}
