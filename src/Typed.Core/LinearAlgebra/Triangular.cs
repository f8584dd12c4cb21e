using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>Triangular systems, solved in place, and Cholesky's factorization.</summary>
internal static class Triangular
{
    private const int Unblocked = 16;

    public static void SolveLower(Block lower, Block right, bool unitDiagonal = false)
    {
        int n = lower.Rows;
        if (n > Unblocked)
        {
            int half = n / 2;
            SolveLower(lower.Slice(0, 0, half, half), right.RowRange(0, half), unitDiagonal);
            Product.Add(
                right.RowRange(half, n - half),
                lower.Slice(half, 0, n - half, half),
                right.RowRange(0, half),
                -1
            );
            SolveLower(lower.Slice(half, half, n - half, n - half), right.RowRange(half, n - half), unitDiagonal);
            return;
        }

        for (int i = 0; i < n; i++)
        {
            Product.AddTransposed(right.Row(i), right.RowRange(0, i), lower.Row(i, 0, i), -1);
            if (!unitDiagonal)
            {
                Vectorized.Divide(right.Row(i), lower[i, i]);
            }
        }
    }

    public static void SolveUpper(Block upper, Block right)
    {
        int n = upper.Rows;
        if (n > Unblocked)
        {
            int half = n / 2;
            SolveUpper(upper.Slice(half, half, n - half, n - half), right.RowRange(half, n - half));
            Product.Add(
                right.RowRange(0, half),
                upper.Slice(0, half, half, n - half),
                right.RowRange(half, n - half),
                -1
            );
            SolveUpper(upper.Slice(0, 0, half, half), right.RowRange(0, half));
            return;
        }

        for (int i = n - 1; i >= 0; i--)
        {
            Product.AddTransposed(right.Row(i), right.RowRange(i + 1, n - i - 1), upper.Row(i, i + 1, n - i - 1), -1);
            Vectorized.Divide(right.Row(i), upper[i, i]);
        }
    }

    /// <summary>
    /// The lower triangular L with LLᵀ equal to a symmetric matrix, or null if a pivot is lost in rounding.
    /// </summary>
    public static Dense? Cholesky(Dense symmetric)
    {
        var lower = new Dense(symmetric.Rows, symmetric.Rows);
        return TryCholesky(symmetric, lower) ? lower : null;
    }

    /// <summary>Writes that factor into a block of zeros, and returns whether there is one.</summary>
    public static bool TryCholesky(Block symmetric, Block lower)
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
