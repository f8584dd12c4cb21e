using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems.Attasi;

/// <summary>
/// The best of the reductions that keep the drifts commuting, each tried on the system and on its dual. The methods
/// only propose: every result is tested for stability and commutativity, and its error is computed from the caller's
/// matrices. An instance serves one thread.
/// </summary>
internal sealed class AttasiReduction
{
    private readonly Realization _system;
    private readonly AttasiRealizations _realizations;
    private readonly Work _work;
    private readonly Candidate _empty;
    private readonly Candidate _whole;
    private readonly bool _isProductDual;
    private readonly ProductReduction _product;
    private readonly KroneckerReduction? _plate;
    private readonly PortFit _fit;
    private readonly ModalReduction _modes;
    private readonly ModalReduction _dualModes;
    private readonly Dictionary<(int, int), Candidate?> _products = [];

    public AttasiReduction(Realization system, AttasiGramians gramians, AttasiRealizations realizations, Work work)
    {
        GramianFactors factors = gramians.Factors(work.Part(0, 0.2));
        (_system, _realizations, _work) = (system, realizations, work.Quiet);
        _empty = new(system.Truncate(0), (system.C * factors.Reachability).Norm());
        _whole =
            Tested(() => realizations.Minimal(0, _work).System.Rounded()) is { } minimal
            && minimal.System.Order < system.Order
                ? minimal
                : new(system, 0);
        _isProductDual = system.C.Rows < system.B.Columns;
        _product = new(_isProductDual ? system.Dual() : system, _work);
        _plate = KroneckerReduction.Of(system, factors, _work);
        _fit = new(system);
        _modes = new(system, factors.Observability, _work);
        _dualModes = new(system.Dual(), factors.Reachability, _work);
    }

    public Candidate To(int order)
    {
        if (order >= _whole.System.Order)
        {
            return _whole;
        }

        Candidate?[] candidates =
        [
            _empty,
            Tested(() => _modes.Of(order, _work)),
            Tested(() => _dualModes.Of(order, _work)?.Dual()),
            .. _product.Shapes(order).Select(Product),
            .. (_plate?.Within(order) ?? []).Select(truncated => Tested(() => _fit.Of(truncated, _work))),
        ];
        return candidates.OfType<Candidate>().MinBy(candidate => candidate.Error)!;
    }

    /// <summary>The error nearly always falls with the order, so the order is doubled and then bisected.</summary>
    public Candidate Within(double errorBound)
    {
        Candidate best = _whole.Error <= errorBound ? _whole : new(_system, 0);
        for (int tooLow = -1; best.System.Order - tooLow > 1; )
        {
            int order = Math.Min(2 * (tooLow + 1), (tooLow + best.System.Order + 1) / 2);
            Candidate candidate = To(order);
            (best, tooLow) = candidate.Error <= errorBound ? (candidate, tooLow) : (best, order);
        }

        return best;
    }

    private Candidate? Product((int, int) shape) =>
        _products.TryGetValue(shape, out Candidate? known)
            ? known
            : _products[shape] = Tested(() =>
                _isProductDual ? _product.Of(shape, _work)?.Dual() : _product.Of(shape, _work)
            );

    private Candidate? Tested(Func<Realization?> propose)
    {
        try
        {
            return
                propose() is { } reduced
                && _realizations.Commutes(reduced, 0)
                && new AttasiGramians(reduced).IsStable(_work)
                ? new(reduced, Error(reduced))
                : null;
        }
        catch (TypedException)
        {
            // One proposal that is lost in rounding leaves the others.
            return null;
        }
    }

    /// <summary>
    /// From the factor of the difference's Gramian, which keeps twice the digits that the Gramian would.
    /// </summary>
    private double Error(Realization reduced) =>
        new AttasiGramians(
            new(
                [.. _system.Drifts.Zip(reduced.Drifts, Dense.BlockDiagonal)],
                Dense.Stack(_system.B, reduced.B),
                Dense.Beside(_system.C, -reduced.C),
                _system.D
            )
        ).H2NormWithoutFeedthrough(_work);

    internal sealed record Candidate(Realization System, double Error);
}
