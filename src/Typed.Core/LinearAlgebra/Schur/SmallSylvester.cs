using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>AX + XBᵀ = C, or AXBᵀ − X = C, where A and B have order 1 or 2: at most four linear equations.</summary>
internal static class SmallSylvester
{
    /// <summary>
    /// Overwrites C with X. Singular equations give entries that are not finite, which callers test for.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Solve(in Block a, in Block b, in Block c, bool discrete)
    {
        int m = a.Rows,
            n = b.Rows,
            count = m * n;
        if (count == 1)
        {
            c[0, 0] /= discrete ? Vectorized.MultiplyAdd(a[0, 0], b[0, 0], -1) : a[0, 0] + b[0, 0];
            return;
        }

        // Row i·n + j holds the equation for entry (i, j), with its right side in the last column.
        Unsafe.SkipInit(out Storage storage);
        var system = new Block(ref storage[0], 4, 5, 5);
        for (int row = 0; row < count; row++)
        {
            int i = row >> (n - 1),
                j = row & (n - 1);
            for (int column = 0; column < count; column++)
            {
                int k = column >> (n - 1),
                    l = column & (n - 1);
                system[row, column] = discrete
                    ? Vectorized.MultiplyAdd(a[i, k], b[j, l], row == column ? -1 : 0)
                    : (j == l ? a[i, k] : 0) + (i == k ? b[j, l] : 0);
            }

            system[row, count] = c[i, j];
        }

        Eliminate(system, count);
        for (int row = count - 1; row >= 0; row--)
        {
            double sum = system[row, count];
            for (int column = row + 1; column < count; column++)
            {
                sum -= system[row, column] * system[column, count];
            }

            c[row >> (n - 1), row & (n - 1)] = system[row, count] = sum * system[row, row];
        }
    }

    /// <summary>
    /// Gaussian elimination with partial pivoting. Leaves the reciprocals of the pivots on the diagonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Eliminate(Block system, int count)
    {
        for (int k = 0; k < count; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < count; i++)
            {
                pivot = Math.Abs(system[i, k]) > Math.Abs(system[pivot, k]) ? i : pivot;
            }

            for (int j = k; pivot != k && j <= count; j++)
            {
                (system[k, j], system[pivot, j]) = (system[pivot, j], system[k, j]);
            }

            double inverse = system[k, k] = 1 / system[k, k];
            for (int i = k + 1; i < count; i++)
            {
                double multiplier = system[i, k] * inverse;
                for (int j = k + 1; j <= count; j++)
                {
                    system[i, j] -= multiplier * system[k, j];
                }
            }
        }
    }

    [InlineArray(20)]
    private struct Storage
    {
        private double _first;
    }
}
