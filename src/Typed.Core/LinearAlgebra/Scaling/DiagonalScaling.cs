using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>An exact similarity that makes eigenvalue problems better posed (Parlett and Reinsch).</summary>
internal static class DiagonalScaling
{
    private const int MostSweeps = 100;
    private const double WorthwhileShrinking = 4;

    /// <summary>
    /// Overwrites A with D⁻¹AD, where D holds powers of two that even out the norms of each row and column. The
    /// diagonal counts in those norms (James, Langou and Lowery), so that entries which are small beside it are not
    /// inflated. A floor counts in them too. In discrete time it is 1, since a coupling between poles at zero matters
    /// as much as any.
    /// </summary>
    public static void Scale(Block a, Span<double> scales, double floor = 0)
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
                double columnNorm = Math.Max(floor, Vectorized.Norm(column));
                double rowNorm = Math.Max(floor, Vectorized.Norm(a.Row(i)));
                if (columnNorm == 0 || rowNorm == 0 || (rowNorm < 4 * columnNorm && columnNorm < 4 * rowNorm))
                {
                    continue;
                }

                double factor = Math.ScaleB(
                    1,
                    Math.Clamp((Precision.Exponent(rowNorm) - Precision.Exponent(columnNorm)) / 2, -200, 200)
                );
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
    /// Balances further a sampled drift, whose slow states have a diagonal near 1. That diagonal hides their couplings,
    /// yet these alone set their eigenvalues apart. So A − I is balanced, and that is kept if it shrinks them a great
    /// deal.
    /// </summary>
    /// <param name="a">The balanced matrix.</param>
    /// <param name="scales">Its scales so far.</param>
    /// <param name="one">What 1 has become, in the scaling of the whole matrix.</param>
    public static void ScaleSlowStates(Block a, Span<double> scales, double one)
    {
        int n = a.Rows,
            count = 0;
        using var scratch = Scratch.Open();
        Span<int> slow = scratch.TakeIndices(n);
        for (int i = 0; i < n; i++)
        {
            slow[count] = i;
            count += Math.Abs(a[i, i] - one) < 0.9 * one ? 1 : 0;
        }

        if (count < 3)
        {
            return;
        }

        Block shifted = scratch.Copy(a);
        shifted.AddToDiagonal(-one);
        double before = Coupling(shifted, slow[..count]);
        Span<double> further = scratch.Take(n);
        Scale(shifted, further);
        if (WorthwhileShrinking * Coupling(shifted, slow[..count]) < before)
        {
            for (int i = 0; i < n; i++)
            {
                shifted[i, i] = a[i, i];
                scales[i] *= further[i];
            }

            shifted.CopyTo(a);
        }
    }

    /// <summary>The sum of the magnitudes of the entries that link some states to each other.</summary>
    private static double Coupling(Block a, ReadOnlySpan<int> states)
    {
        double sum = 0;
        foreach (int i in states)
        {
            foreach (int j in states)
            {
                sum += i == j ? 0 : Math.Abs(a[i, j]);
            }
        }

        return sum;
    }
}
