using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>Cholesky's factorization, in panels, so that most of a large one is products.</summary>
internal static class Cholesky
{
    private const int PanelSize = 24;

    /// <summary>
    /// The lower triangular L with LLᵀ equal to a symmetric matrix, or null if a pivot is lost in rounding.
    /// </summary>
    public static Dense? Factor(Dense symmetric)
    {
        var lower = new Dense(symmetric.Rows, symmetric.Rows);
        return TryFactor(symmetric, lower) ? lower : null;
    }

    /// <summary>Writes that factor, and returns whether there is one.</summary>
    public static bool TryFactor(Block symmetric, Block lower)
    {
        int n = symmetric.Rows;
        symmetric.CopyTo(lower);
        lower.Symmetrize();

        // Until the end, Lᵀ stands above the diagonal blocks, where a panel is a few long rows.
        for (int first = 0; first < n; first += PanelSize)
        {
            int count = Math.Min(PanelSize, n - first),
                end = first + count;
            if (first > 0)
            {
                Product.Add(
                    lower.Slice(first, first, count, n - first),
                    lower.Slice(first, 0, count, first),
                    lower.Slice(0, first, first, n - first),
                    -1
                );
            }

            if (!TryFactorDiagonal(symmetric, lower, first, end))
            {
                return false;
            }

            if (end < n)
            {
                Block panel = lower.Slice(first, end, count, n - end);
                Triangular.SolveLower(lower.Slice(first, first, count, count), panel);
                panel.TransposeTo(lower.Slice(end, first, n - end, count));
            }
        }

        for (int i = 0; i < n - 1; i++)
        {
            lower.Row(i, i + 1, n - i - 1).Clear();
        }

        return true;
    }

    /// <summary>By columns, so that no entry's division waits for another's.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool TryFactorDiagonal(in Block symmetric, in Block lower, int first, int end)
    {
        double lost = 2 * symmetric.Rows * Precision.Epsilon;
        for (int j = first; j < end; j++)
        {
            ref double top = ref lower[j, first];
            double root = 0;
            for (int i = j; i < end; i++)
            {
                ref double row = ref lower[i, first];
                double rest = lower[i, j];
                for (nint k = 0; k < j - first; k++)
                {
                    rest = Vectorized.MultiplyAdd(-Unsafe.Add(ref row, k), Unsafe.Add(ref top, k), rest);
                }

                if (i == j && !(rest > lost * Math.Abs(symmetric[j, j])))
                {
                    return false;
                }

                lower[i, j] = i == j ? root = Math.Sqrt(rest) : rest / root;
            }
        }

        return true;
    }
}
