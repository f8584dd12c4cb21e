using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>
/// Enclosures of the inverse and the exponential, wide enough for the run time's own methods and their rounding.
/// </summary>
internal static class MatrixFunctions
{
    /// <summary>Room for a system of the largest order that is judged, with as many inputs.</summary>
    private const int LargestOrder = 2 * Limits.ExactOrder;

    /// <summary>How many times its first-order error bound the run time's result is allowed to be off.</summary>
    private const double Safety = 256;

    /// <summary>
    /// With a norm of at most ½, the terms of the series past so many are below a hundredth of a rounding.
    /// </summary>
    private const int SeriesTerms = 16;

    private const int MostSquarings = 40;

    private const int BalancingSweeps = 8;

    /// <summary>By Gauss and Jordan's elimination. It is null where the matrix may be singular.</summary>
    public static KnownMatrix? Inverse(KnownMatrix? matrix)
    {
        if (Balls(matrix) is not { } a)
        {
            return null;
        }

        int n = matrix!.Rows;
        Ball[][] rows =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i =>
                    Enumerable.Range(0, 2 * n).Select(j => j < n ? a[i, j] : new Ball(j - n == i ? 1 : 0)).ToArray()
                ),
        ];
        for (int k = 0; k < n; k++)
        {
            int pivot = Enumerable.Range(k, n - k).OrderByDescending(i => Math.Abs(rows[i][k].Middle)).First();
            Ball[] unit = Array.ConvertAll(rows[pivot], entry => entry / rows[pivot][k]);
            rows[pivot] = rows[k];
            rows =
            [
                .. rows.Select(
                    (row, i) => i == k ? unit : row.Zip(unit, (own, other) => own - (row[k] * other)).ToArray()
                ),
            ];
        }

        Ball[,] inverse = Ball.Matrix(n, n, (i, j) => rows[i][n + j]);
        return Known(inverse, Norm(a) * Norm(inverse) * Norm(inverse));
    }

    /// <summary>By scaling, the Taylor series and squaring.</summary>
    public static KnownMatrix? Exponential(KnownMatrix? matrix)
    {
        if (Balls(matrix) is not { } a || !(Norm(a) < Math.Pow(2, MostSquarings)))
        {
            return null;
        }

        int n = matrix!.Rows,
            squarings = (int)Math.Max(0, Math.Ceiling(Math.Log(Math.Max(Norm(a), 0.25), 2)) + 1);
        Ball[,] sum = Ball.Matrix(n, n, (i, j) => new(i == j ? 1 : 0));
        for (int k = SeriesTerms; k >= 1; k--)
        {
            (Ball[,] product, Ball divisor) = (Product(a, sum), new(k * Math.Pow(2, squarings)));
            sum = Ball.Matrix(n, n, (i, j) => new Ball(i == j ? 1 : 0) + (product[i, j] / divisor));
        }

        Ball[,] power = Ball.Matrix(n, n, (i, j) => sum[i, j] + new Ball(0, RuleMatrix.Epsilon));
        for (int k = 0; k < squarings; k++)
        {
            power = Product(power, power);
        }

        return Known(power, (1 + Norm(a)) * Norm(power));
    }

    /// <summary>
    /// A function of a system's matrix, with its states scaled by powers of two until each row matches its column (Osborne's
    /// balancing). The run time samples in such units, and a companion form's own would swell the enclosure beyond use.
    /// </summary>
    public static KnownMatrix? InEvenUnits(Func<KnownMatrix?, KnownMatrix?> function, KnownMatrix? matrix)
    {
        if (Balls(matrix) is not { } a)
        {
            return null;
        }

        int n = matrix!.Rows;
        double[] units = [.. Enumerable.Repeat(1.0, n)];
        for (int step = 0; step < BalancingSweeps * n; step++)
        {
            int k = step % n;
            IEnumerable<int> others = Enumerable.Range(0, n).Where(j => j != k);
            double ratio = others.Sum(j => a[k, j].Most * units[j]) / others.Sum(i => a[i, k].Most / units[i]);
            units[k] = ratio is > 1e-200 and < 1e200 ? Math.Pow(2, Math.Round(Math.Log(ratio, 4))) : units[k];
        }

        KnownMatrix? Scaled(KnownMatrix? own, int power) =>
            own is null
                ? null
                : KnownMatrix.Create(n, n, (i, j) =>
                    own[i, j] * KnownNumber.Exact(Math.Pow(units[j] / units[i], power))
                );
        return Scaled(function(Scaled(matrix, 1)), -1);
    }

    private static Ball[,]? Balls(KnownMatrix? matrix) =>
        matrix is { IsKnown: true, Rows: <= LargestOrder } && matrix.Rows == matrix.Columns
            ? Ball.Matrix(matrix.Rows, matrix.Rows, (i, j) => new(matrix[i, j].Value, matrix[i, j].Radius))
            : null;

    private static Ball[,] Product(Ball[,] left, Ball[,] right)
    {
        int n = left.GetLength(0);
        return Ball.Matrix(n, n, (i, j) => Ball.Sum(n, k => left[i, k] * right[k, j]));
    }

    /// <summary>The largest sum of magnitudes in a row, or NaN.</summary>
    private static double Norm(Ball[,] matrix)
    {
        IEnumerable<int> indices = Enumerable.Range(0, matrix.GetLength(0));
        return indices.Select(i => indices.Sum(j => matrix[i, j].Most)).Aggregate(0.0, Math.Max);
    }

    private static KnownMatrix? Known(Ball[,] exact, double roundings)
    {
        int n = exact.GetLength(0);
        return KnownMatrix.Create(n, n, (i, j) =>
            new(exact[i, j].Middle, (Safety * exact[i, j].Radius) + (Safety * n * RuleMatrix.Epsilon * roundings))
        );
    }
}
