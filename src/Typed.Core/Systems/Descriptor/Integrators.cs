using Typed.Arrays;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

/// <summary>
/// Keeps a pole at 0 exactly there. A loop of inductors has one, and the split's rounding would leave a tiny pole of
/// either sign in its place. Each round moves the null space of the remaining drift to the front, and clears its
/// columns.
/// </summary>
internal static class Integrators
{
    /// <summary>The part in a basis whose first states are the integrators, and the change of basis.</summary>
    public static (SizedRealization Part, Extended To, Extended From) Deflate(SizedRealization part)
    {
        int n = part.Order;
        Extended to = Dense.Identity(n),
            from = to;
        for (int first = 0; first < n; )
        {
            int rest = n - first,
                start = first;
            (Extended trailing, int nullity) = NullSpaceFirst(
                Uncertain.RowsOf(
                    part.Values.Drifts[0].Slice(first, first, rest, rest),
                    part.Sizes.A.Slice(first, first, rest, rest)
                )
            );
            var basis = Extended.Generate(n, n, (i, j) =>
                i < start || j < start ? (i == j ? 1 : 0) : trailing[i - start, j - start]
            );
            if (nullity == 0 || Lu.SolveExtended(basis, Dense.Identity(n)) is not { } inverse)
            {
                break;
            }

            part = part.Project(inverse, basis);
            part = part with
            {
                Values = part.Values with
                {
                    Drifts =
                    [
                        part.Values.Drifts[0].WithZeros((i, j) => j >= start && j < start + nullity && i >= start),
                    ],
                },
            };
            (to, from) = (inverse * to, from * basis);
            first += nullity;
        }

        return (part, to, from);
    }

    /// <summary>
    /// Gauss–Jordan elimination, with the largest entry that is not noise for each pivot. The basis is the null
    /// vectors, and then the unit vectors of the pivots' columns.
    /// </summary>
    private static (Extended Basis, int Nullity) NullSpaceFirst(Uncertain[][] rows)
    {
        int n = rows.Length;
        List<int> free = [.. Enumerable.Range(0, n)],
            fixedColumns = [];
        while (Pivot(rows, fixedColumns.Count, free) is var (row, column))
        {
            int k = fixedColumns.Count;
            (rows[k], rows[row]) = (rows[row], rows[k]);
            free.Remove(column);
            fixedColumns.Add(column);
            free.ForEach(j => rows[k][j] /= rows[k][column]);
            foreach (Uncertain[] other in rows.Where(other => other != rows[k] && other[column] != default))
            {
                foreach (int j in free)
                {
                    other[j] -= other[column] * rows[k][j];
                }
            }
        }

        int[] order = [.. free, .. fixedColumns];
        Doubled Entry(int i, int j) =>
            i == order[j] ? 1
            : j < free.Count && fixedColumns.IndexOf(i) is >= 0 and var k ? -rows[k][order[j]].Value
            : 0;
        return (Extended.Generate(n, n, Entry), free.Count);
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
