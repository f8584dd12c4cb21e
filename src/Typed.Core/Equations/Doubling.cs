using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Equations;

/// <summary>
/// The structure-preserving doubling algorithm (Chu, Fan, Lin and Wang) for X = EᵀX(I + GX)⁻¹E + H. Each step squares
/// the closed loop, so the error is squared too. With an empty G it is Smith's iteration for X = EᵀXE + H, and its
/// convergence shows that E is stable.
/// </summary>
internal static class Doubling
{
    /// <summary>A pole that needs more doublings to die out is within rounding of the boundary.</summary>
    private const int MostSteps = 52;

    /// <summary>
    /// What is left of X is about the square of E. For a Riccati equation, this leaves only rounding.
    /// </summary>
    private const double SmallPower = 1e-8;

    /// <summary>The same for a linear equation, whose solution is only a correction.</summary>
    private const double SmallLinearPower = 1e-4;

    /// <summary>Overwrites H with X, and spoils E and G. Returns the number of steps, or null if it fails.</summary>
    public static int? Solve(Block e, Block g, Block h, in Work work)
    {
        int n = e.Rows;
        for (int step = 0; step <= MostSteps; step++)
        {
            work.CheckCancellation();
            double power = n * e.MaxMagnitude();
            if (power <= (g.IsEmpty ? SmallLinearPower : SmallPower))
            {
                h.Symmetrize();
                return h.IsFinite() ? step : null;
            }

            if (!double.IsFinite(power) || !TryStep(e, g, h))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>
    /// Turns AᵀX + XA − XGX + H = 0 into the form above, in place, by the Cayley transform about a rate γ (Chu, Fan and
    /// Lin). With V = (A − γ)⁻¹ and W = (A − γ + GVᵀH)⁻¹, the new matrices are I + 2γW, 2γWGVᵀ and 2γWᵀHV.
    /// </summary>
    public static bool TryMakeDiscrete(Block a, Block g, Block h, double rate)
    {
        using var scratch = Scratch.Open();
        a.AddToDiagonal(-rate);
        Block v = scratch.Identity(a.Rows);
        if (!Lu.TrySolve(a, v))
        {
            return false;
        }

        Block w = v;
        if (!g.IsEmpty)
        {
            Block gv = scratch.Multiply(g, v.Transposed);
            Product.Add(a, gv, h);
            w = scratch.Identity(a.Rows);
            if (!Lu.TrySolve(a, w))
            {
                return false;
            }

            Product.Set(g, w, gv, 2 * rate);
            g.Symmetrize();
        }

        Product.Set(h, w.Transposed, scratch.Multiply(h, v), 2 * rate);
        h.Symmetrize();
        a.SetIdentity();
        a.AddScaled(2 * rate, w);
        return true;
    }

    /// <summary>With W = (I + GH)⁻¹: E ← EWE, G ← G + EWGEᵀ and H ← H + EᵀHWE.</summary>
    private static bool TryStep(Block e, Block g, Block h)
    {
        int n = e.Rows;
        using var scratch = Scratch.Open();
        Block transposed = scratch.Transpose(e),
            we = e;
        if (!g.IsEmpty)
        {
            Block coupling = scratch.Multiply(g, h),
                solved = scratch.Take(n, 2 * n);
            coupling.AddToDiagonal(1);
            e.CopyTo(solved.ColumnRange(0, n));
            g.CopyTo(solved.ColumnRange(n, n));
            if (!Lu.TrySolve(coupling, solved))
            {
                return false;
            }

            we = solved.ColumnRange(0, n);
            Product.Add(g, scratch.Multiply(e, solved.ColumnRange(n, n)), transposed);
            g.Symmetrize();
        }

        Product.Add(h, transposed, scratch.Multiply(h, we));
        h.Symmetrize();
        scratch.Multiply(e, we).CopyTo(e);
        return true;
    }
}
