using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Equations;

/// <summary>
/// A short cut for small Lyapunov equations with a comfortably stable A, where a few products cost far less than a
/// Schur form. The Cayley transform E = (A − p)⁻¹(A + p) turns AX + XAᵀ + Q = 0 into X = EXEᵀ + 2p(A − p)⁻¹Q(A − p)⁻ᵀ,
/// whose series Smith's iteration sums by doubling. Its result stands only if the residual is as small as Bartels and
/// Stewart's would be.
/// </summary>
internal static class SmithIteration
{
    private const int LargestOrder = 64;

    /// <summary>Convergence within so many doublings shows that no eigenvalue is near the imaginary axis.</summary>
    private const int MostDoublings = 10;

    /// <summary>The iteration does not scale its data, so products of three such numbers must stay in range.</summary>
    private const double WidestScale = 1e100;

    /// <summary>Powers of E that grow beyond this would cost more digits than the residual test allows.</summary>
    private const double MostGrowth = 1e3;

    /// <summary>
    /// The next doubling squares E, so its term is smaller than this one by the square of this, or more.
    /// </summary>
    private const double SmallPower = 1e-4;

    /// <summary>A term of this relative size leaves a next one below rounding.</summary>
    private const double SmallTerm = 1e-10;

    /// <summary>Overwrites Q with X; or leaves it and returns false.</summary>
    public static bool TrySolve(Block a, Block q)
    {
        int n = a.Rows;
        double shift = -MatrixOperations.Trace(a) / n,
            size = q.MaxMagnitude();
        if (
            n > LargestOrder
            || !(shift is > 1 / WidestScale and < WidestScale)
            || !(size is > 1 / WidestScale and < WidestScale)
        )
        {
            return false;
        }

        using var scratch = Scratch.Open();
        Block shifted = scratch.Copy(a),
            e = scratch.Take(n, n),
            x = scratch.Take(n, n);
        shifted.AddToDiagonal(-shift);
        e.SetIdentity();
        if (!Lu.TrySolve(shifted, e))
        {
            return false;
        }

        Product.Set(x, scratch.Multiply(e, q), scratch.Transpose(e), 2 * shift);
        e.Scale(2 * shift);
        e.AddToDiagonal(1);
        if (!TrySum(e, x))
        {
            return false;
        }

        if (q.IsSymmetric())
        {
            x.Symmetrize();
        }

        Block residual = scratch.Copy(q);
        Product.Add(residual, a, x);
        Product.Add(residual, x, a.Transposed);
        if (!(residual.FrobeniusNorm() <= 2 * Precision.Epsilon * a.FrobeniusNorm() * x.FrobeniusNorm()))
        {
            return false;
        }

        x.CopyTo(q);
        return true;
    }

    /// <summary>X ← Σ EᵏX(Eᵀ)ᵏ.</summary>
    private static bool TrySum(Block e, Block x)
    {
        int n = e.Rows;
        using var scratch = Scratch.Open();
        Block half = scratch.Take(n, n),
            transposed = scratch.Take(n, n),
            term = scratch.Take(n, n),
            spare = scratch.Take(n, n);
        for (int doubling = 0; doubling < MostDoublings; doubling++)
        {
            e.TransposeTo(transposed);
            Product.Set(half, e, x);
            Product.Set(term, half, transposed);
            x.AddScaled(1, term);
            double power = e.MaxMagnitude();
            if (!(power < MostGrowth))
            {
                // Unstable, far from normal, or in very mixed units: all are the Schur form's business.
                return false;
            }

            if (n * power < SmallPower && IsNearlyDone(term, x))
            {
                return true;
            }

            Product.Set(spare, e, e);
            Block squared = spare;
            spare = e;
            e = squared;
        }

        return false;
    }

    /// <summary>
    /// The next term is about the square of this one. Each diagonal entry is judged alone, since the states' units may
    /// differ.
    /// </summary>
    private static bool IsNearlyDone(Block term, Block x)
    {
        for (int i = 0; i < x.Rows; i++)
        {
            if (Math.Abs(term[i, i]) > SmallTerm * Math.Abs(x[i, i]))
            {
                return false;
            }
        }

        return true;
    }
}
