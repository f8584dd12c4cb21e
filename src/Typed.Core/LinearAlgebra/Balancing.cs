using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>An exact similarity that makes eigenvalue problems better posed (Parlett and Reinsch).</summary>
internal static class Balancing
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
    /// Balances further a matrix that is near cI, as a finely sampled drift is. There the diagonal hides the couplings,
    /// yet they alone set the eigenvalues apart. So A − cI is balanced, and that is kept if it shrinks a great deal.
    /// </summary>
    public static void ScaleAboutTheDiagonal(Block a, Span<double> scales)
    {
        int n = a.Rows;
        double lowest = double.PositiveInfinity,
            highest = double.NegativeInfinity;
        for (int i = 0; i < n; i++)
        {
            (lowest, highest) = (Math.Min(lowest, a[i, i]), Math.Max(highest, a[i, i]));
        }

        double centre = lowest > 0 ? highest : lowest;
        if (n < 3 || !(highest - lowest < 0.5 * Math.Abs(centre)))
        {
            return;
        }

        using var scratch = Scratch.Open();
        Block shifted = scratch.Copy(a);
        shifted.AddToDiagonal(-centre);
        double before = shifted.FrobeniusNorm();
        Span<double> further = scratch.Take(n);
        Scale(shifted, further);
        if (WorthwhileShrinking * shifted.FrobeniusNorm() < before)
        {
            for (int i = 0; i < n; i++)
            {
                shifted[i, i] = a[i, i];
                scales[i] *= further[i];
            }

            shifted.CopyTo(a);
        }
    }
}
