using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

internal sealed partial class DescriptorModel
{
    public DescriptorGramianFactor Factor(bool dual, in Work work) =>
        WhenStable(work, step => new DescriptorGramianFactor(
            new(_forward.Factor(dual, step)),
            new(dual ? Backward.Factors.Observability : Backward.Factors.Reachability)
        ));

    /// <summary>diag(forward, −backward).</summary>
    public Dense Gramian(bool dual, in Work work)
    {
        DescriptorGramianFactor factor = Factor(dual, work);
        return Dense.BlockDiagonal(factor.Forward.Dense.Gram(), -factor.Backward.Dense.Gram()).Checked("The Gramian");
    }

    public DescriptorHankelValues HankelValues(in Work work) =>
        WhenStable(work, step => new DescriptorHankelValues(
            _forward.HankelValues(step),
            Backward.Factors.HankelValues(step.Quiet)
        ));

    /// <summary>
    /// The polynomial part adds one sample of the impulse response for each coefficient. In continuous time those are
    /// impulses, whose energy is infinite.
    /// </summary>
    public double H2Norm(in Work work)
    {
        double forward = WhenStable(work, step => _forward.H2NormWithoutFeedthrough(step));
        double polynomial = Vectorized.Norm([
            .. Backward.Polynomial(System.D).Select(coefficient => coefficient.Norm()),
        ]);
        return polynomial == 0 || Region == Stability.Schur
            ? Guard.NoOverflow(double.Hypot(forward, polynomial), "The H2 norm")
            : double.PositiveInfinity;
    }

    public BalancedRealization<TSystem, TState> Balance<TSystem, TState>(
        Func<DescriptorModel, TSystem> wrap,
        in Work work
    )
        where TState : struct, IDimension<TState> => WhenStable(work, step =>
        {
            SquareRootBalance forward = _forward.Balance(step);
            (BackwardPart part, SquareRootBalance backward) = Backward.Balanced(step);
            DescriptorModel balanced = TransferCheck.FirstPassing(
                [Join(forward.System, part)],
                result => _check.MissOfBalanced(result.Transfer(step.Quiet), step),
                SquareRootBalance.Doubt
            );
            return new BalancedRealization<TSystem, TState>(
                wrap(balanced),
                new DescriptorHankelValues(forward.KeptValues, backward.KeptValues).WithSigns,
                new(Dense.BlockDiagonal(forward.ToBalanced, backward.ToBalanced) * Split.RightInverse),
                new(Split.Right * Dense.BlockDiagonal(forward.FromBalanced, backward.FromBalanced))
            );
        });

    public ReducedModel<TSystem> Reduce<TSystem>(
        int forwardOrder,
        ReductionMethod method,
        Func<DescriptorModel, TSystem> wrap,
        in Work work
    )
    {
        Guard.AtLeast(forwardOrder, 0, nameof(forwardOrder));
        return WhenStable(work, step => Reduced(forwardOrder, method, wrap, step));
    }

    public ReducedModel<TSystem> ReduceWithin<TSystem>(
        double errorBound,
        ReductionMethod method,
        Func<DescriptorModel, TSystem> wrap,
        in Work work
    ) => WhenStable(work, step => Reduced(_forward.OrderWithin(errorBound, step), method, wrap, step));

    private ReducedModel<TSystem> Reduced<TSystem>(
        int order,
        ReductionMethod method,
        Func<DescriptorModel, TSystem> wrap,
        Work work
    )
    {
        (Realization forward, double bound) = _forward.Reduce(order, method, work);
        return new(
            wrap(WithMinimalBackward(forward, 0, result => _check.MissOfReduced(result, bound, work), work)),
            bound
        );
    }

    private T WhenStable<T>(in Work work, Func<Work, T> job)
    {
        work.CheckCancellation();
        if (Split.Spectrum.Unstable(Region, work.Part(0, 0.3)) is { } instability)
        {
            string fault =
                Region == Stability.Schur ? "that is not inside the unit circle" : "whose real part is not negative";
            throw instability.Refusal("a", $"The system must be stable, but it has a pole {fault}");
        }

        RequireAccurateSplit();
        return work.Done(job(work.Part(0.3, 1)));
    }
}
