using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Attasi;

/// <summary>
/// Reduces each factor of G = [C(s₁I − A₁)⁻¹][(s₂I − A₂)⁻¹B] by balanced truncation, weighted by the other's Gramian. A
/// least-squares coupling K joins them, and C₁(s₁I − F₁)⁻¹K(s₂I − F₂)⁻¹B₂ is realized with F₁ ⊗ I and I ⊗ F₂ᵀ, which
/// commute exactly. That takes a copy of the states for each input.
/// </summary>
internal sealed class ProductReduction
{
    /// <summary>A Hankel value below this share of the largest gives a state that is mostly rounding.</summary>
    private const double Negligible = 1e-13;

    private readonly Realization _system;
    private readonly Spectrum _firstDrift;
    private readonly Spectrum _secondDrift;
    private readonly Realization _first;
    private readonly Realization _second;

    public ProductReduction(Realization system, in Work work)
    {
        _system = system;
        (_firstDrift, _secondDrift) = (new(system.Drifts[0], "a1"), new(system.Drifts[1], "a2"));
        var gramians = new AttasiGramians(system);
        GramianFactors whole = gramians.Factors(work);
        Dense reached = gramians.AxisFactor(1, system.B, dual: false, work),
            seen = gramians.AxisFactor(0, system.C.Transpose(), dual: true, work);
        _first = Balanced(system.Drifts[0], new(whole.Reachability, seen), work);
        _second = Balanced(system.Drifts[1], new(reached, whole.Observability), work);
    }

    /// <summary>The orders of the two factors that use up as much of an order as they can.</summary>
    public IEnumerable<(int First, int Second)> Shapes(int order)
    {
        int product = order / Math.Max(_system.B.Columns, 1);
        return Enumerable
            .Range(1, Math.Min(product, _first.Order))
            .Select(first => (First: first, Second: Math.Min(product / first, _second.Order)))
            .Where(shape => shape.Second > 0)
            .GroupBy(shape => shape.Second, (_, shapes) => shapes.Last());
    }

    /// <summary>The product with factors of the given orders, or null if one of them is not stable.</summary>
    public Realization? Of((int First, int Second) shape, in Work work)
    {
        Realization first = _first.Truncate(shape.First),
            second = _second.Truncate(shape.Second);
        if (
            Projection(first.Dual(), _firstDrift, transposed: true, _system.C.Transpose(), work) is not { } left
            || Projection(second, _secondDrift, transposed: false, _system.B, work) is not { } right
        )
        {
            return null;
        }

        // The state is the matrix exp(F₁t₁) K exp(F₂t₂), row by row.
        Dense coupling = Dense.Multiply(left, right.Transposed),
            copies = Dense.Identity(_system.B.Columns);
        return new(
            [
                copies.Kronecker(first.A.Kronecker(Dense.Identity(second.Order))),
                copies.Kronecker(Dense.Identity(first.Order).Kronecker(second.A.Transpose())),
            ],
            copies.Kronecker(Dense.Column(coupling.Entries)),
            Enumerable
                .Range(0, copies.Rows)
                .Select(j => first.C.Kronecker(second.B.ColumnRange(j, 1).Transpose()))
                .Aggregate(Dense.Beside),
            _system.D
        );
    }

    /// <summary>P̂⁻¹ ∫ exp(Ft)B̂Bᵀexp(Aᵀt) dt: the best fit of a factor's response by that of its reduction.</summary>
    private static Dense? Projection(Realization reduced, Spectrum drift, bool transposed, Dense input, in Work work)
    {
        var spectrum = new Spectrum(reduced.A, "a");
        if (!spectrum.IsStable(Stability.Hurwitz, work))
        {
            return null;
        }

        Dense gramian = reduced.B.Gram(),
            cross = Dense.Multiply(reduced.B, input.Transposed);
        SchurEquations.SolveNonsingularLyapunov(spectrum.Form(), gramian, discrete: false, work);
        SchurEquations.SolveSylvester(spectrum.Form(), drift.Form(transposed, work), cross, work);
        return Lu.Solve(gramian, cross);
    }

    private Realization Balanced(Dense drift, GramianFactors factors, in Work work)
    {
        factors = factors.Trimmed();
        var svd = Svd.Of(factors.Cross(), work);
        double[] kept = [.. svd.Values.Where(value => value > Negligible * svd.Values[0])];
        (Dense left, Dense right) = SquareRootBalance.Bases(factors, svd, kept, _system.B);
        return (_system with { Drifts = [drift] }).Project(left, right);
    }
}
