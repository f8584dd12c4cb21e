using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// (zI − A)⁻¹ on the complex Schur form of A, so that each vector costs O(n²) at any point. Its errors are a few
/// roundings of the balanced norm of A. Vectors are <see cref="ComplexRows"/>.
/// </summary>
internal sealed class SchurResolvent
{
    /// <summary>How many roundings of the norm an eigenvalue of fair condition may be off.</summary>
    private const double NearRoundings = 1e3;

    /// <summary>From this many vectors on, a substitution runs across them rather than along each.</summary>
    private const int ManyVectors = 16;

    /// <summary>The states that are substituted between two products.</summary>
    private const int Panel = 8;

    private readonly Dense _realTriangle;
    private readonly Dense _triangle;
    private readonly Dense _basis;
    private readonly double[] _scales;

    public SchurResolvent(SchurForm form)
    {
        _realTriangle = Dense.Copy(form.T);
        _basis = Dense.Copy(form.Z);
        _scales = form.Scales.ToArray();
        _triangle = ComplexRows.FromReal(_realTriangle);
        _triangle.Block.ScaleByPowerOfTwo(form.Exponent);
        ComplexSchur.Triangularize(form.T, ComplexRows.View(_triangle), ComplexRows.View(new Dense(2 * Order, 0)));
        Norm = Math.ScaleB(form.Norm, form.Exponent);
    }

    /// <summary>The Frobenius norm of the triangle.</summary>
    public double Norm { get; }

    private int Order => _basis.Rows;

    public Complex NearestEigenvalue(Complex point)
    {
        ComplexBlock t = ComplexRows.View(_triangle);
        (Complex nearest, double least) = (double.PositiveInfinity, double.PositiveInfinity);
        for (int i = 0; i < Order; i++)
        {
            double distance = Math.Abs(point.Real - t.Real[i, i]) + Math.Abs(point.Imaginary - t.Imaginary[i, i]);
            if (distance < least)
            {
                (nearest, least) = (t[i, i], distance);
            }
        }

        return nearest;
    }

    /// <summary>
    /// Whether the point is so near an eigenvalue that a solution from this form may have no correct digit.
    /// </summary>
    public bool IsNearEigenvalue(Complex point) =>
        (point - NearestEigenvalue(point)).Magnitude <= NearRoundings * Precision.Epsilon * (Norm + point.Magnitude);

    public Dense Solve(Complex point, Dense rows) => FromTriangleBasis(Substitute(point, ToTriangleBasis(rows)));

    public Dense ToTriangleBasis(Dense rows) => Rotate(rows.ScaleColumns(Vectorized.Reciprocals(_scales)));

    /// <summary>The complex conjugates of the rows of C in the triangle's basis.</summary>
    public Dense OutputsInTriangleBasis(Dense c) => Rotate(ComplexRows.FromReal(c.ScaleColumns(_scales)));

    /// <summary>Solves (zI − T)x = b for each row b.</summary>
    public Dense Substitute(Complex point, Dense rows)
    {
        if (rows.Rows >= 2 * ManyVectors)
        {
            return SubstituteAcross(point, rows);
        }

        Dense solution = rows.Clone();
        ComplexBlock t = ComplexRows.View(_triangle),
            x = ComplexRows.View(solution);
        for (int i = Order - 1; i >= 0; i--)
        {
            Complex inverseGap = 1 / (point - t[i, i]);
            for (int r = 0; r < x.Real.Rows; r++)
            {
                x[r, i] =
                    (x[r, i] + ComplexBlock.Dot(t, i, x, r, i + 1, Order - i - 1, conjugateSecond: false)) * inverseGap;
            }
        }

        return solution;
    }

    /// <summary>With the vectors as columns, what the later states add to a panel of states is a matrix product.</summary>
    [MethodImpl(Jit.Hot)]
    private Dense SubstituteAcross(Complex point, Dense rows)
    {
        Dense columns = rows.Transpose();
        int count = rows.Rows / 2;
        ComplexBlock t = ComplexRows.View(_triangle),
            x = new(columns.Block.ColumnRange(0, count), columns.Block.ColumnRange(count, count));
        for (int end = Order; end > 0; end -= Panel)
        {
            (int start, int size, int later) = (Math.Max(end - Panel, 0), Math.Min(Panel, end), Order - end);
            if (later > 0)
            {
                Block real = t.Real.Slice(start, end, size, later),
                    imaginary = t.Imaginary.Slice(start, end, size, later);
                Product.Add(columns.Block.RowRange(start, size), real, columns.Block.RowRange(end, later));
                Product.Add(x.Real.RowRange(start, size), imaginary, x.Imaginary.RowRange(end, later), -1);
                Product.Add(x.Imaginary.RowRange(start, size), imaginary, x.Real.RowRange(end, later));
            }

            for (int i = end - 1; i >= start; i--)
            {
                for (int j = i + 1; j < end; j++)
                {
                    x.AddScaledRow(i, t[i, j], x, j);
                }

                // A plane rotation by any cosine and sine is a complex multiplication.
                Complex inverseGap = 1 / (point - t[i, i]);
                Vectorized.Rotate(x.Imaginary.Row(i), x.Real.Row(i), inverseGap.Real, inverseGap.Imaginary);
            }
        }

        return columns.Transpose();
    }

    private Dense Rotate(Dense rows)
    {
        Dense rotated = Dense.Multiply(rows, _basis.Transposed);
        ComplexSchur.RotateVectors(_realTriangle, ComplexRows.View(rotated), toRealBasis: false);
        return rotated;
    }

    private Dense FromTriangleBasis(Dense rows)
    {
        ComplexSchur.RotateVectors(_realTriangle, ComplexRows.View(rows), toRealBasis: true);
        return (rows * _basis).ScaleColumns(_scales);
    }
}
