using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>Cholesky's factorization.</summary>
internal static class Cholesky
{
    /// <summary>
    /// The lower triangular L with LLᵀ equal to a symmetric matrix, or null if a pivot is lost in rounding.
    /// </summary>
    public static Dense? Factor(Dense symmetric)
    {
        var lower = new Dense(symmetric.Rows, symmetric.Rows);
        return TryFactor(symmetric, lower) ? lower : null;
    }

    /// <summary>Writes that factor into a block of zeros, and returns whether there is one.</summary>
    public static bool TryFactor(Block symmetric, Block lower)
    {
        int n = symmetric.Rows;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest =
                    (0.5 * symmetric[i, j])
                    + (0.5 * symmetric[j, i])
                    - Vectorized.Dot(lower.Row(i)[..j], lower.Row(j)[..j]);
                if (i == j && !(rest > 2 * n * Precision.Epsilon * Math.Abs(symmetric[i, i])))
                {
                    return false;
                }

                lower[i, j] = i == j ? Math.Sqrt(rest) : rest / lower[j, j];
            }
        }

        return true;
    }
}
