using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>The reductions of a balanced 1D system, each tested against its own error bound.</summary>
internal sealed class BalancedReduction
{
    /// <summary>
    /// An error of the balanced system below this fraction of the peak gain is rounding, and does not count in a bound.
    /// </summary>
    private const double NegligibleError = 1e-12;

    /// <summary>The error is measured at a few points, and may be larger between them.</summary>
    private const double SafetyFactor = 4;

    private readonly SquareRootBalance _balance;
    private readonly ResultCheck _check;
    private readonly Stability _region;
    private readonly double _balancingError;

    public BalancedReduction(SquareRootBalance balance, ResultCheck check, Stability region, in Work work)
    {
        _balance = balance;
        _check = check;
        _region = region;
        TransferCheck reference = check.Against(work);
        _balancingError = Math.Max(
            0,
            (SafetyFactor * reference.LargestError(check.Respond(balance.System, work), work))
                - (NegligibleError * reference.Peak)
        );
    }

    private Realization Balanced => _balance.System;

    /// <summary>The least order whose bound is within the one asked for, or the minimal order if none is.</summary>
    public int OrderWithin(double errorBound) =>
        Enumerable.Range(0, Balanced.Order).FirstOrDefault(order => ErrorBound(order) <= errorBound, Balanced.Order);

    /// <exception cref="AccuracyException">The reduced system is not stable, or breaks its bound.</exception>
    public (Realization System, double ErrorBound) To(int order, ReductionMethod method, Work work)
    {
        order = Math.Min(order, Balanced.Order);
        double bound = ErrorBound(order);
        Realization reduced = method == ReductionMethod.Truncation ? Balanced.Truncate(order) : Perturb(order);
        string doubt =
            $"The reduction to order {order} does not keep its stability and its error bound, as where it splits equal Hankel values; choose another order";
        return (
            TransferCheck.FirstPassing(
                [reduced],
                result =>
                    _check.IsStable(result, _region, work)
                        ? _check.MissOfReduced(_check.Respond(result, work), bound, work)
                        : double.PositiveInfinity,
                doubt
            ),
            bound
        );
    }

    /// <summary>
    /// Twice the sum of the dropped values (Glover; Enns), and what the balanced system is itself off by.
    /// </summary>
    private double ErrorBound(int order) => (2 * _balance.Values.Skip(order).Reverse().Sum()) + _balancingError;

    /// <summary>
    /// Singular perturbation (Liu and Anderson): the dropped states are (s₀I − A₂₂)⁻¹(A₂₁x₁ + B₂u), at the steady-state
    /// point s₀.
    /// </summary>
    private Realization Perturb(int order)
    {
        int dropped = Balanced.Order - order;
        Dense shifted = -Balanced.A.Slice(order, order, dropped, dropped);
        shifted.Block.AddToDiagonal(_region.Origin());
        Dense steady = Lu.Solve(
            shifted,
            Dense.Beside(Balanced.A.Slice(order, 0, dropped, order), Balanced.B.RowRange(order, dropped))
        )
            ?? throw Failure.Singular(
                nameof(order),
                $"The dropped states have no steady state, since order {order} splits equal Hankel values; choose another order"
            );
        Dense fromState = steady.ColumnRange(0, order),
            fromInput = steady.ColumnRange(order, Balanced.B.Columns);
        Dense coupling = Balanced.A.Slice(0, order, order, dropped),
            seen = Balanced.C.ColumnRange(order, dropped);
        Realization kept = Balanced.Truncate(order);
        return new(
            [kept.A + (coupling * fromState)],
            kept.B + (coupling * fromInput),
            kept.C + (seen * fromState),
            kept.D + (seen * fromInput)
        );
    }
}
