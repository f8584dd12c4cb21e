using System.Numerics;
using Typed.Arrays;

namespace Typed.LinearAlgebra;

/// <summary>
/// Complex row vectors held as one real matrix: the rows of real parts, and under them the rows of imaginary parts. A
/// real matrix then multiplies them from the right in one plain product.
/// </summary>
internal static class ComplexRows
{
    public static Dense FromReal(Dense rows) => Dense.Stack(rows, new Dense(rows.Rows, rows.Columns));

    public static ComplexBlock View(Dense rows) =>
        new(rows.Block.RowRange(0, rows.Rows / 2), rows.Block.RowRange(rows.Rows / 2, rows.Rows / 2));

    public static Dense Magnitudes(Dense rows) =>
        Dense.Generate(rows.Rows / 2, rows.Columns, (i, j) =>
            Householder.Hypotenuse(rows[i, j], rows[i + (rows.Rows / 2), j])
        );

    /// <summary>The real matrix that multiplies so many rows by a number, from the left.</summary>
    public static Dense Multiplier(Complex factor, int count)
    {
        Dense real = factor.Real * Dense.Identity(count),
            imaginary = factor.Imaginary * Dense.Identity(count);
        return Dense.Stack(Dense.Beside(real, -imaginary), Dense.Beside(imaginary, real));
    }
}
