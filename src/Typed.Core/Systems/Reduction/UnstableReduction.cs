using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>
/// Reduces the stable part of a system, and adds the other part back. The sum answers to the whole system's check.
/// </summary>
internal static class UnstableReduction
{
    public static (Realization System, double ErrorBound) Reduce(
        ForwardPart model,
        Func<Work, TransferFunction> whole,
        (int Value, string Name) order,
        ReductionMethod method,
        Work work
    )
    {
        Stability region = model.Stability;
        if (model.Spectrum.IsStable(region, work.Part(0, 0.1)))
        {
            return model.Reduce(order.Value, method, work.Part(0.1, 1));
        }

        // With nothing to drop, a sum of two parts would only lose the digits that cancel between them.
        if (order.Value >= model.System.Order && Enum.IsDefined(method))
        {
            return (model.Minimal(0, work.Part(0.1, 1)), 0);
        }

        (Realization kept, SizedRealization stable) = StableSplit.Of(model, work.Quiet);
        if (order.Value < kept.Order)
        {
            throw Failure.Invalid(
                order.Name,
                $"at least {Wording.Number(kept.Order)}, the number of modes that are not stable",
                order.Value
            );
        }

        var spectrum = new Spectrum(stable.Values.Drifts[0].High, "a", region.Scaling());
        if (!spectrum.IsStable(region, work.Quiet))
        {
            throw new AccuracyException("The stable poles cannot be told from the others", Precision.Epsilon, 1);
        }

        // Beside a pole that is kept on the boundary, any rounding is the whole value. So the points span the stable
        // ones.
        var check = new ResultCheck(
            step => new(whole(step), spectrum, region, step, onlyDetermined: true),
            (part, step) => model.Check.Respond(Connection.Parallel(kept, part), step),
            model.Check.BalancedFloor
        );
        (Realization reduced, double bound) = new ForwardPart(stable, spectrum, region, check, isComputed: true).Reduce(
            order.Value - kept.Order,
            method,
            work.Part(0.1, 1)
        );
        return (Connection.Parallel(kept, reduced), bound);
    }
}
