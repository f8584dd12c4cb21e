using Typed.Arrays;

namespace Typed.LinearAlgebra;

/// <summary>
/// Gauss–Jordan elimination, in which each pivot is the largest entry that is not noise. So the rank is the one that
/// the data fixes, whatever its units.
/// </summary>
internal static class GaussJordan
{
    /// <summary>
    /// Reduces the leading square of some rows in place, and the columns after it alike. Returns the pivot's column for
    /// each leading row. The square's part of the other rows is noise.
    /// </summary>
    public static List<int> Reduce(Uncertain[][] rows, int mostPivots = int.MaxValue)
    {
        List<int> pivots = [],
            free = [.. Enumerable.Range(0, rows.Length)];
        while (pivots.Count < mostPivots && Pivot(rows, pivots.Count, free) is var (row, column))
        {
            int k = pivots.Count;
            (rows[k], rows[row]) = (rows[row], rows[k]);
            free.Remove(column);
            pivots.Add(column);
            int[] coupled =
            [
                .. free.Concat(Enumerable.Range(rows.Length, rows[k].Length - rows.Length))
                    .Where(j => rows[k][j] != default),
            ];
            Array.ForEach(coupled, j => rows[k][j] /= rows[k][column]);
            foreach (Uncertain[] other in rows.Where(other => other != rows[k] && other[column] != default))
            {
                foreach (int j in coupled)
                {
                    other[j] -= other[column] * rows[k][j];
                }
            }
        }

        return pivots;
    }

    private static (int Row, int Column)? Pivot(Uncertain[][] rows, int firstRow, List<int> columns)
    {
        (int, int)? pivot = null;
        double largest = 0;
        for (int i = firstRow; i < rows.Length; i++)
        {
            foreach (int j in columns)
            {
                if (rows[i][j].Value.Magnitude > largest && !rows[i][j].IsNoise)
                {
                    (pivot, largest) = ((i, j), rows[i][j].Value.Magnitude);
                }
            }
        }

        return pivot;
    }
}
