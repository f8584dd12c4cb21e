using Typed.Matrices;

namespace Typed.LinearAlgebra;

/// <summary>Exact similarities that make eigenvalue problems better posed (Parlett and Reinsch).</summary>
internal static class Balancing
{
    private const int MostSweeps = 100;

    /// <summary>
    /// Overwrites A with D⁻¹AD, where D holds powers of two that even out the norms of each row and column. The diagonal
    /// counts in those norms (James, Langou and Lowery), so that entries which are small beside it are not inflated.
    /// </summary>
    public static void Scale(Block a, Span<double> scales)
    {
        scales.Fill(1);
        using var scratch = Scratch.Open();
        Span<double> column = scratch.Take(a.Rows);
        bool changed = true;
        for (int sweep = 0; changed && sweep < MostSweeps; sweep++)
        {
            changed = false;
            for (int i = 0; i < a.Rows; i++)
            {
                a.CopyColumnTo(i, column);
                double columnNorm = Vectorized.Norm(column);
                double rowNorm = Vectorized.Norm(a.Row(i));
                if (columnNorm == 0 || rowNorm == 0 || (rowNorm < 4 * columnNorm && columnNorm < 4 * rowNorm))
                {
                    continue;
                }

                double factor = Math.ScaleB(1, Math.Clamp((Precision.Exponent(rowNorm) - Precision.Exponent(columnNorm)) / 2, -200, 200));
                if (factor != 1 && Math.Abs(Math.ILogB(scales[i] * factor)) < 400)
                {
                    Vectorized.Scale(column, factor);
                    double diagonal = a[i, i];
                    a.SetColumn(i, column);
                    Vectorized.Scale(a.Row(i), 1 / factor);
                    a[i, i] = diagonal;
                    scales[i] *= factor;
                    changed = true;
                }
            }
        }
    }

    /// <summary>
    /// Finds an order of the states that moves eigenvalues which can be read off the diagonal to the two ends.
    /// A triangular matrix in any order becomes upper triangular, and then keeps its eigenvalues exactly.
    /// </summary>
    public static void Isolate(Block a, Span<int> order)
    {
        int n = a.Rows;
        using var scratch = Scratch.Open();
        Span<int> inRow = scratch.TakeIndices(n), inColumn = scratch.TakeIndices(n), placed = scratch.TakeIndices(n);
        inRow.Clear();
        inColumn.Clear();
        placed.Clear();
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                int count = i != j && a[i, j] != 0 ? 1 : 0;
                inRow[i] += count;
                inColumn[j] += count;
            }
        }

        int front = 0, back = n - 1;
        for (bool found = true; found;)
        {
            found = false;
            for (int k = 0; k < n; k++)
            {
                if (placed[k] != 0 || (inRow[k] != 0 && inColumn[k] != 0))
                {
                    continue;
                }

                order[inColumn[k] == 0 ? front++ : back--] = k;
                placed[k] = 1;
                found = true;
                for (int j = 0; j < n; j++)
                {
                    inColumn[j] -= j != k && a[k, j] != 0 ? 1 : 0;
                    inRow[j] -= j != k && a[j, k] != 0 ? 1 : 0;
                }
            }
        }

        for (int k = 0; k < n; k++)
        {
            if (placed[k] == 0)
            {
                order[front++] = k;
            }
        }
    }
}
