using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>Powers of two for the rows and columns of a matrix, so that units do not choose its pivots.</summary>
internal sealed record Equilibration(double[] Rows, double[] Columns)
{
    /// <summary>Each sweep halves the spread, in bits, of the rows' and columns' sizes.</summary>
    private const int MostSweeps = 12;

    /// <summary>Brings the largest entry of each row and column near 1 (Ruiz, 2001). It overwrites the magnitudes.</summary>
    public static Equilibration Of(Dense magnitudes)
    {
        double[] rows = [.. Enumerable.Repeat(1.0, magnitudes.Rows)],
            columns = [.. rows];
        var turned = new Dense(magnitudes.Rows, magnitudes.Rows);
        bool isSettled = false;
        for (int sweep = 0; sweep < MostSweeps && !isSettled; sweep++)
        {
            isSettled = ScaleRows(magnitudes, rows);
            magnitudes.Block.TransposeTo(turned);
            isSettled &= ScaleRows(turned, columns);
            turned.Block.TransposeTo(magnitudes);
        }

        return new(rows, columns);
    }

    /// <summary>For a pencil, whose two matrices count alike whatever the unit of time.</summary>
    public static Equilibration Of(Dense e, Dense a)
    {
        Dense sum = (0.5 * Precision.Normalizer(a.MaxMagnitude())) * a.Magnitudes();
        sum.Block.AddScaled(0.5 * Precision.Normalizer(e.MaxMagnitude()), e.Magnitudes());
        return Of(sum);
    }

    public Dense Apply(Dense matrix)
    {
        Dense scaled = matrix.ScaleColumns(Columns);
        for (int i = 0; i < Rows.Length; i++)
        {
            Vectorized.Scale(scaled.Row(i), Rows[i]);
        }

        return scaled;
    }

    /// <summary>Takes each row half of the way, and returns whether none had to move.</summary>
    private static bool ScaleRows(Dense magnitudes, double[] scales)
    {
        bool isSettled = true;
        for (int i = 0; i < magnitudes.Rows; i++)
        {
            double factor = Precision.Normalizer(Math.Sqrt(Vectorized.MaxMagnitude(magnitudes.Row(i))));
            Vectorized.Scale(magnitudes.Row(i), factor);
            scales[i] *= factor;
            isSettled &= factor == 1;
        }

        return isSettled;
    }
}
