using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems.Descriptor;

internal sealed partial class DescriptorModel
{
    public override void RequireStable(in Work work, string? horizon = null)
    {
        base.RequireStable(work, horizon);
        RequireAccurateSplit();
    }

    public DescriptorGramianFactor Factor(bool dual, in Work work) =>
        WhenStable(work, step => new DescriptorGramianFactor(
            new(Forward.Factor(dual, step)),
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
            Forward.HankelValues(step),
            Backward.Factors.HankelValues(step.Quiet)
        ));

    public BalancedRealization<TSystem, TState> Balance<TSystem, TState>(
        Func<DescriptorModel, TSystem> wrap,
        in Work work
    )
        where TState : struct, IDimension<TState> => WhenStable(work, step =>
        {
            SquareRootBalance forward = Forward.Balance(step);
            (BackwardPart part, SquareRootBalance backward) = Backward.Balanced(step);
            DescriptorModel balanced = TransferCheck.FirstPassing(
                [Join(forward.System, part)],
                result => Check.MissOfBalanced(result.Transfer(step.Quiet), step),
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
        return WhenStable(work, step => Reduced(Forward.Reduce(forwardOrder, method, step), wrap, step));
    }

    public ReducedModel<TSystem> ReduceKeepingUnstable<TSystem>(
        int forwardOrder,
        ReductionMethod method,
        Func<DescriptorModel, TSystem> wrap,
        Work work
    )
    {
        Guard.AtLeast(forwardOrder, 0, nameof(forwardOrder));
        RequireAccurateSplit();
        (Realization forward, double bound) = UnstableReduction.Reduce(
            Forward,
            step => Transfer(step),
            (forwardOrder, nameof(forwardOrder)),
            method,
            work
        );
        return new(wrap(Join(forward, Backward.Minimal(0, work))), bound);
    }

    public ReducedModel<TSystem> ReduceWithin<TSystem>(
        double errorBound,
        ReductionMethod method,
        Func<DescriptorModel, TSystem> wrap,
        in Work work
    ) =>
        WhenStable(work, step =>
            Reduced(Forward.Reduce(Forward.OrderWithin(errorBound, step), method, step), wrap, step)
        );

    private ReducedModel<TSystem> Reduced<TSystem>(
        (Realization Forward, double Bound) reduced,
        Func<DescriptorModel, TSystem> wrap,
        Work work
    )
    {
        (Realization forward, double bound) = reduced;
        return new(
            wrap(WithMinimalBackward(forward, 0, result => Check.MissOfReduced(result, bound, work), work)),
            bound
        );
    }

    private T WhenStable<T>(in Work work, Func<Work, T> job)
    {
        RequireStable(work.Part(0, 0.3));
        return work.Done(job(work.Part(0.3, 1)));
    }
}
