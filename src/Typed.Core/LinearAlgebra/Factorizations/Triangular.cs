using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>Triangular systems, solved in place.</summary>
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
}
