using Typed.Matrices;

namespace Typed.LinearAlgebra;

/// <summary>Powers of two for the rows and columns of a pencil, which take the units out of its rank decisions.</summary>
internal static class Equilibration
{
    private const int MostSweeps = 60;

    /// <summary>
    /// An entry this many bits below its neighbours could sway a rank decision. It is put down to units only if some
    /// scaling brings every entry within as many bits of 1.
    /// </summary>
    private const int FitBits = 12;

    /// <summary>
    /// Equal norms of rows and columns settle a dense pencil. A triangular one can have equal norms and still hide a
    /// coupling in a tiny entry; there Ward's least-squares fit of the logarithms finds the units.
    /// </summary>
    public static (double[] Rows, double[] Columns) Find(Dense e, Dense a, Dense b, Dense c)
    {
        int n = e.Rows;
        double[] rows = [.. Enumerable.Repeat(1.0, n)], columns = [.. rows];
        EqualizeNorms(e, a, rows, columns);
        Dense inputs = b.ScaleRows(rows), outputs = c.ScaleColumns(columns);
        IEnumerable<double[]> groups = Enumerable.Range(0, b.Columns).Select(inputs.ColumnAt).Concat(Enumerable.Range(0, c.Rows).Select(i => outputs.Row(i).ToArray()))
            .Concat(new[] { e, a }.Select(matrix => matrix.ScaleRows(rows).ScaleColumns(columns).Entries));
        if (groups.Any(HasTinyEntry) && FitLogarithms(e, a, b, c) is { } exponents)
        {
            rows = [.. exponents.Take(n).Select(exponent => Math.ScaleB(1, (int)Math.Round(exponent)))];
            columns = [.. exponents.Skip(n).Take(n).Select(exponent => Math.ScaleB(1, (int)Math.Round(exponent)))];
            EqualizeNorms(e, a, rows, columns);
        }

        return (rows, columns);
    }

    /// <summary>Sinkhorn's iteration on E² + A² (Lemonnier and Van Dooren).</summary>
    private static void EqualizeNorms(Dense e, Dense a, double[] rows, double[] columns)
    {
        Dense[] pair = [e.ScaleRows(rows).ScaleColumns(columns), a.ScaleRows(rows).ScaleColumns(columns)];
        for (int sweep = 0, quiet = 0; sweep < MostSweeps && quiet < 2; sweep++)
        {
            double[] scales = sweep % 2 == 0 ? rows : columns;
            Array.ForEach(pair, matrix => matrix.Block.Normalize());
            double[] norms = [.. Enumerable.Range(0, e.Rows).Select(i => double.Hypot(Vectorized.Norm(pair[0].Row(i)), Vectorized.Norm(pair[1].Row(i))))];
            double largest = Vectorized.MaxMagnitude(norms);
            double[] factors = [.. norms.Select((norm, i) => norm == 0 || 4 * norm > largest || scales[i] > 1e140 ? 1 : Math.Min(1e140, largest / norm))];
            factors = Array.ConvertAll(factors, factor => 1 / Precision.Normalizer(factor));
            quiet = factors.All(factor => factor == 1) ? quiet + 1 : 0;
            for (int i = 0; i < factors.Length; i++)
            {
                scales[i] *= factors[i];
            }

            pair = Array.ConvertAll(pair, matrix => matrix.ScaleRows(factors).Transpose());
        }
    }

    private static bool HasTinyEntry(double[] entries)
    {
        double tiny = Math.ScaleB(Vectorized.MaxMagnitude(entries), -FitBits);
        return entries.Any(entry => entry != 0 && Math.Abs(entry) < tiny);
    }

    /// <summary>
    /// Minimizes Σ (log₂|entry| + row exponent + column exponent)² over the system's nonzero entries, by conjugate
    /// gradients. The unknowns are the rows, the columns, the inputs, the outputs and a factor between E and A.
    /// </summary>
    private static double[]? FitLogarithms(Dense e, Dense a, Dense b, Dense c)
    {
        int n = e.Rows, count = (2 * n) + b.Columns + c.Rows + 1;
        (Dense Matrix, int Row, int Column)[] parts = [(e, 0, n), (a, 0, n), (b, 0, 2 * n), (c, (2 * n) + b.Columns, n)];
        if (parts.Sum(part => part.Matrix.Entries.Count(entry => entry != 0)) > 1 << 20)
        {
            return null;
        }

        (int Row, int Column, int Weight, double Logarithm)[] terms =
        [
            .. parts.SelectMany((part, index) => Enumerable.Range(0, part.Matrix.Entries.Length).Where(k => part.Matrix.Entries[k] != 0).Select(k =>
                (part.Row + (k / part.Matrix.Columns), part.Column + (k % part.Matrix.Columns), index == 0 ? 1 : 0, Math.Log2(Math.Abs(part.Matrix.Entries[k]))))),
        ];
        double[] Gradient(double[] x, double withData)
        {
            double[] sums = new double[count];
            foreach ((int row, int column, int weight, double logarithm) in terms)
            {
                double misfit = x[row] + x[column] + (weight * x[^1]) + (withData * logarithm);
                (sums[row], sums[column], sums[^1]) = (sums[row] + misfit, sums[column] + misfit, sums[^1] + (weight * misfit));
            }

            return sums;
        }

        double[] exponents = new double[count];
        double[] residual = Gradient(exponents, 1), direction = [.. residual];
        double squares = Vectorized.Dot(residual, residual);
        for (int step = 0; step < (2 * count) + 20 && squares > 1e-8; step++)
        {
            double[] image = Gradient(direction, 0);
            double length = squares / Vectorized.Dot(direction, image);
            Vectorized.AddScaled(exponents, -length, direction);
            Vectorized.AddScaled(residual, -length, image);
            (double previous, squares) = (squares, Vectorized.Dot(residual, residual));
            Vectorized.Scale(direction, squares / previous);
            Vectorized.AddScaled(direction, 1, residual);
        }

        bool fits = terms.All(term => Math.Abs(exponents[term.Row] + exponents[term.Column] + (term.Weight * exponents[^1]) + term.Logarithm) <= FitBits);
        return fits && Vectorized.MaxMagnitude(exponents) < 400 ? exponents : null;
    }
}
