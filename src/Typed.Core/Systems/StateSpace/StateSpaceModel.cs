using Typed.Contracts;
using Typed.Equations;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>The analysis of a 1D system in either kind of time, with the factorizations that it has needed so far.</summary>
internal sealed class StateSpaceModel(Realization system, bool discrete)
{
    private GramianFactors? _factors;
    private SquareRootBalance? _balance;
    private TransferFunction? _transfer;

    public Realization System => system;

    public Spectrum Spectrum { get; } = new(system.A, "a");

    public Stability Stability => discrete ? Stability.Schur : Stability.Hurwitz;

    /// <summary>The errors of the matrices, where they were computed.</summary>
    public Uncertainty? Errors { get; init; }

    /// <summary>The infinite-horizon Gramian of reachability, or of its dual.</summary>
    public Dense Gramian(bool dual, in Work work)
    {
        Spectrum.RequireStable(Stability, work.Part(0, 0.75));
        return WithUnitInput(dual ? system.C.Transpose() : system.B, work, (q, step) => StableGramian.Solve(Spectrum, Stability, q, dual, step.Part(0.75, 1)));
    }

    /// <summary>Solves for a Gramian from BBᵀ with B scaled to order 1, since the square may leave the range when the result does not.</summary>
    public static Dense WithUnitInput(Dense b, Work work, Action<Dense, Work> solve)
    {
        Dense unit = b.Clone();
        int exponent = unit.Block.Normalize();
        Dense gramian = unit.Gram();
        solve(gramian, work);
        gramian.Block.ScaleByPowerOfTwo(2 * exponent);
        return work.Done(gramian.Checked("The Gramian"));
    }

    public Dense Factor(bool dual, in Work work)
    {
        Spectrum.RequireStable(Stability, work.Part(0, 0.6));
        return StableGramian.Factor(Spectrum, Stability, dual ? system.C.Transpose() : system.B, dual, work.Part(0.6, 1));
    }

    public GramianFactors Factors(in Work work) => _factors ??= new(Factor(dual: false, work.Part(0, 0.7)), Factor(dual: true, work.Part(0.7, 1)));

    public double[] HankelValues(in Work work) => Factors(work.Part(0, 0.75)).HankelValues(work.Part(0.75, 1));

    public SquareRootBalance Balance(in Work work) =>
        _balance ??= SquareRootBalance.Compute(system, Factors(work.Part(0, 0.5)), Errors, work.Part(0.5, 1));

    public TransferFunction Transfer(in Work work) => _transfer ??= new TransferFunction(system, Spectrum, work);

    /// <summary>The least order whose bound is within the one asked for, or the minimal order if none is.</summary>
    public int OrderWithin(double errorBound, in Work work)
    {
        Guard.Horizon(errorBound, nameof(errorBound));
        SquareRootBalance balance = Balance(work);
        return Enumerable.Range(0, balance.System.Order).FirstOrDefault(order => balance.ErrorBound(order) <= errorBound, balance.System.Order);
    }

    public (Realization System, double ErrorBound) Reduce(int order, ReductionMethod method, in Work work)
    {
        if (!Enum.IsDefined(method))
        {
            throw Failure.Invalid(nameof(method), "one of the named methods", (int)method);
        }

        SquareRootBalance balance = Balance(work);
        order = Math.Min(order, balance.System.Order);
        return (method == ReductionMethod.Truncation ? balance.System.Truncate(order) : Perturb(balance.System, order), balance.ErrorBound(order));
    }

    /// <summary>Singular perturbation (Liu and Anderson): the dropped states are (s₀I − A₂₂)⁻¹(A₂₁x₁ + B₂u), at the steady-state point s₀.</summary>
    private Realization Perturb(Realization balanced, int order)
    {
        int dropped = balanced.Order - order;
        Dense shifted = -balanced.A.Slice(order, order, dropped, dropped);
        shifted.Block.AddToDiagonal(discrete ? 1 : 0);
        Dense steady = Lu.Solve(shifted, Dense.Beside(balanced.A.Slice(order, 0, dropped, order), balanced.B.RowRange(order, dropped)))
            ?? throw Failure.Singular(nameof(order), $"The dropped states have no steady state, since order {order} splits equal Hankel values; choose another order");
        Dense fromState = steady.ColumnRange(0, order), fromInput = steady.ColumnRange(order, balanced.B.Columns);
        Dense coupling = balanced.A.Slice(0, order, order, dropped), seen = balanced.C.ColumnRange(order, dropped);
        Realization kept = balanced.Truncate(order);
        return new([kept.A + (coupling * fromState)], kept.B + (coupling * fromInput), kept.C + (seen * fromState), kept.D + (seen * fromInput));
    }
}
