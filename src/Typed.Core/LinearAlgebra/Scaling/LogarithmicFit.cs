using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Ward's scaling of a descriptor system: the exponents that minimize Σ (log₂|entry| + row exponent + column exponent)²
/// over its nonzero entries. The unknowns are the rows, the columns, the inputs, the outputs and a weight of E against
/// A.
/// </summary>
internal sealed class LogarithmicFit
{
    /// <summary>
    /// The squared gradient at which the exponents are right to far less than the bit that they are rounded to.
    /// </summary>
    private const double Converged = 1e-8;

    private readonly int _order;
    private readonly Part[] _parts;
    private readonly double[] _exponents;

    public LogarithmicFit(Dense e, Dense a, Dense b, Dense c)
    {
        int n = _order = e.Rows;
        _parts =
        [
            new(e, 0, n, true),
            new(a, 0, n, false),
            new(b, 0, 2 * n, false),
            new(c, (2 * n) + b.Columns, n, false),
        ];
        _exponents = new double[(2 * n) + b.Columns + c.Rows + 1];
        LargestMisfit = Minimize();
    }

    public double[] RowExponents => _exponents[.._order];

    public double[] ColumnExponents => _exponents[_order..(2 * _order)];

    public double WeightExponent => _exponents[^1];

    /// <summary>The most bits by which a scaled entry differs from 1.</summary>
    public double LargestMisfit { get; }

    /// <summary>Conjugate gradients on the normal equations.</summary>
    private double Minimize()
    {
        double[] residual = Gradient(_exponents, withData: true, out _),
            direction = [.. residual];
        double squares = Vectorized.Dot(residual, residual);
        for (int step = 0; step < (2 * _exponents.Length) + 20 && squares > Converged; step++)
        {
            double[] image = Gradient(direction, withData: false, out _);
            double length = squares / Vectorized.Dot(direction, image),
                previous = squares;
            Vectorized.AddScaled(_exponents, -length, direction);
            Vectorized.AddScaled(residual, -length, image);
            squares = Vectorized.Dot(residual, residual);
            Vectorized.Scale(direction, squares / previous);
            Vectorized.AddScaled(direction, 1, residual);
        }

        Gradient(_exponents, withData: true, out double largestMisfit);
        return largestMisfit;
    }

    private double[] Gradient(double[] exponents, bool withData, out double largestMisfit)
    {
        double[] sums = new double[exponents.Length];
        largestMisfit = 0;
        foreach (Part part in _parts)
        {
            double weight = part.IsWeighted ? exponents[^1] : 0;
            foreach (int place in part.Nonzeros)
            {
                (int row, int column) = Math.DivRem(place, part.Matrix.Columns);
                double misfit =
                    exponents[part.FirstRow + row]
                    + exponents[part.FirstColumn + column]
                    + weight
                    + (withData ? Math.Log2(Math.Abs(part.Matrix.Entries[place])) : 0);
                sums[part.FirstRow + row] += misfit;
                sums[part.FirstColumn + column] += misfit;
                sums[^1] += part.IsWeighted ? misfit : 0;
                largestMisfit = Math.Max(largestMisfit, Math.Abs(misfit));
            }
        }

        return sums;
    }

    /// <summary>One matrix, and the unknowns that scale its rows and columns.</summary>
    private sealed record Part(Dense Matrix, int FirstRow, int FirstColumn, bool IsWeighted)
    {
        public int[] Nonzeros { get; } =
        [.. Enumerable.Range(0, Matrix.Entries.Length).Where(place => Matrix.Entries[place] != 0)];
    }
}
