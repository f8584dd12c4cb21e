using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>Enclosures of determinants. They use no division, so what the pattern of zeros makes zero is exactly so.</summary>
internal static class Determinants
{
    /// <summary>The work of a pencil's determinant doubles with each row.</summary>
    public const int LargestPencil = 8;

    /// <summary>Whether a square matrix is surely singular.</summary>
    public static bool IsZero(KnownMatrix matrix)
    {
        IEnumerable<int> all = Enumerable.Range(0, matrix.Rows);
        return all.Any(i => all.All(j => matrix[i, j].IsExactlyZero) || all.All(j => matrix[j, i].IsExactlyZero))
            || (
                ExactMatrix.From(matrix.ForRules("a", Axis.Dynamic, Axis.Dynamic)) is { } exact
                    ? ExactMatrix.Determinant(exact.Rows).IsZero
                    : Characteristic(matrix)?.Last().IsZero == true
            );
    }

    /// <summary>The coefficients of det(zI − A), highest power first, or null past the largest order.</summary>
    public static Ball[]? Characteristic(KnownMatrix matrix, double origin = 0) =>
        matrix is { IsKnown: true, Rows: <= Limits.ExactOrder }
            ? Characteristic(matrix.Rows, (i, j) => Ball.Of(matrix[i, j]) - new Ball(i == j ? origin : 0))
            : null;

    /// <summary>The same by Berkowitz's recurrence over the leading blocks.</summary>
    public static Ball[] Characteristic(int order, Func<int, int, Ball> entry)
    {
        Ball[,] a = Ball.Matrix(order, order, entry);
        Ball[] polynomial = [new(1)];
        for (int k = 0; k < order; k++)
        {
            // With the next block [M c; r d], the new polynomial is the old one times 1, −d, −rc, −rMc, …
            List<Ball> factor = [new(1), -a[k, k]];
            Ball[] column = [.. Enumerable.Range(0, k).Select(i => a[i, k])],
                previous = polynomial;
            for (int power = 0; power < k; power++)
            {
                Ball[] current = column;
                factor.Add(-Ball.Sum(k, j => a[k, j] * current[j]));
                column = [.. Enumerable.Range(0, k).Select(i => Ball.Sum(k, j => a[i, j] * current[j]))];
            }

            polynomial =
            [
                .. Enumerable
                    .Range(0, k + 2)
                    .Select(i => Ball.Sum(Math.Min(i, k) + 1, j => factor[i - j] * previous[j])),
            ];
        }

        return polynomial;
    }

    /// <summary>The coefficients of det(μE − (A − origin · E)), highest power first, from the minors of its leading rows.</summary>
    public static Ball[]? OfPencil(KnownMatrix e, KnownMatrix a, double origin)
    {
        int n = a.Rows;
        if (n > LargestPencil || !e.IsKnown || !a.IsKnown)
        {
            return null;
        }

        // Each minor is indexed by the bits of its columns, and has its lowest power first.
        Ball[][] minors = [.. Enumerable.Range(0, 1 << n).Select(_ => new Ball[n + 1])];
        minors[0][0] = new(1);
        for (int columns = 1; columns < minors.Length; columns++)
        {
            int[] taken = [.. Enumerable.Range(0, n).Where(j => (columns & (1 << j)) != 0)];
            int row = taken.Length - 1;
            for (int place = 0; place <= row; place++)
            {
                int j = taken[place];
                Ball sign = new((row + place) % 2 == 0 ? 1 : -1),
                    slope = sign * Ball.Of(e[row, j]),
                    constant = (new Ball(origin) * slope) - (sign * Ball.Of(a[row, j]));
                Ball[] smaller = minors[columns ^ (1 << j)];
                for (int power = 0; power <= row; power++)
                {
                    minors[columns][power] += constant * smaller[power];
                    minors[columns][power + 1] += slope * smaller[power];
                }
            }
        }

        return [.. Enumerable.Reverse(minors[minors.Length - 1]).SkipWhile(coefficient => coefficient.IsZero)];
    }
}
