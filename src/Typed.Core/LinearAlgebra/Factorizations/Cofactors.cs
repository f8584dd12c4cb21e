using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.LinearAlgebra;

/// <summary>
/// Inverses of order 1 to 4 as the adjugate over the determinant. That is accurate only where the determinant suffers
/// little cancellation, so each method declines unless |det| is within a factor of 128 of the largest that entries of
/// this size allow, and those are of moderate scale. Elimination then takes over.
/// </summary>
internal static class Cofactors
{
    public const int LargestOrder = 4;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int Entry = sizeof(double);
    private const double Least = 1.0 / 128;

    /// <summary>
    /// At order 2, squares of entries within this range leave the determinant far from overflow and underflow.
    /// </summary>
    private const double WidestSquare = 1e200;

    /// <summary>
    /// At orders 3 and 4 the test takes up to the cube of the sum of squares, which must stay in range.
    /// </summary>
    private const double WidestSumOfSquares = 1e80;

    [MethodImpl(Inline)]
    public static bool TryInvert1(ref double a, ref double inverse)
    {
        inverse = 1 / a;
        return Math.Abs(a) is > 1 / WidestSquare and < WidestSquare;
    }

    [MethodImpl(Inline)]
    public static bool TryInvert2(ref double a, ref double inverse)
    {
        // The lanes hold ad, bc, bc and ad, and then the determinant with the sign of each cofactor.
        var entries = Vector256.Create(
            Unsafe.As<double, Vector128<double>>(ref a),
            Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref a, 2 * Entry))
        );
        Vector256<double> terms = entries * Vector256.Shuffle(entries, Vector256.Create(3L, 2, 1, 0));
        Vector256<double> determinants = terms - Vector256.Shuffle(terms, Vector256.Create(1L, 0, 3, 2));
        Vector256<double> quotients = Vector256.Shuffle(entries, Vector256.Create(3L, 1, 2, 0)) / determinants;
        Unsafe.As<double, Vector128<double>>(ref inverse) = quotients.GetLower();
        Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref inverse, 2 * Entry)) = quotients.GetUpper();
        Vector256<double> least = Vector256.MultiplyAddEstimate(
            entries * entries,
            Vector256.Create(Least),
            Vector256.Create(1 / WidestSquare)
        );
        return Vector256.GreaterThanAll(Vector256.Abs(determinants), least)
            && Vector256.LessThanAll(least, Vector256.Create(WidestSquare));
    }

    [MethodImpl(Inline)]
    public static bool TryInvert3(ref double a, ref double inverse)
    {
        double a00 = a,
            a01 = Unsafe.AddByteOffset(ref a, Entry),
            a02 = Unsafe.AddByteOffset(ref a, 2 * Entry);
        double a10 = Unsafe.AddByteOffset(ref a, 3 * Entry),
            a11 = Unsafe.AddByteOffset(ref a, 4 * Entry),
            a12 = Unsafe.AddByteOffset(ref a, 5 * Entry);
        double a20 = Unsafe.AddByteOffset(ref a, 6 * Entry),
            a21 = Unsafe.AddByteOffset(ref a, 7 * Entry),
            a22 = Unsafe.AddByteOffset(ref a, 8 * Entry);
        double c0 = (a11 * a22) - (a12 * a21),
            c1 = (a12 * a20) - (a10 * a22),
            c2 = (a10 * a21) - (a11 * a20);
        double determinant = double.MultiplyAddEstimate(a02, c2, double.MultiplyAddEstimate(a01, c1, a00 * c0)),
            scale = 1 / determinant;
        Unsafe.As<double, Vector128<double>>(ref inverse) = Vector128.Create(c0, (a02 * a21) - (a01 * a22)) * scale;
        Unsafe.AddByteOffset(ref inverse, 2 * Entry) = ((a01 * a12) - (a02 * a11)) * scale;
        Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref inverse, 3 * Entry)) =
            Vector128.Create(c1, (a00 * a22) - (a02 * a20)) * scale;
        Unsafe.AddByteOffset(ref inverse, 5 * Entry) = ((a02 * a10) - (a00 * a12)) * scale;
        Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref inverse, 6 * Entry)) =
            Vector128.Create(c2, (a01 * a20) - (a00 * a21)) * scale;
        Unsafe.AddByteOffset(ref inverse, 8 * Entry) = ((a00 * a11) - (a01 * a10)) * scale;
        double squares =
            ((a00 * a00) + (a01 * a01) + (a02 * a02))
            + ((a10 * a10) + (a11 * a11) + (a12 * a12))
            + ((a20 * a20) + (a21 * a21) + (a22 * a22));
        return determinant * determinant > Least * Least / 27 * squares * squares * squares
            && squares is > 1 / WidestSumOfSquares and < WidestSumOfSquares;
    }

    /// <summary>
    /// Column j of the adjugate is the cross product of the other three rows, built from the minors of two of them.
    /// </summary>
    [MethodImpl(Inline)]
    public static bool TryInvert4(ref double a, ref double inverse)
    {
        // Columns are gathered, so that their cross products are the rows of the inverse.
        Vector256<double> c0 = Column(ref a, 0),
            c1 = Column(ref a, 1),
            c2 = Column(ref a, 2),
            c3 = Column(ref a, 3);
        Vector256<double> r0 = Cross(c1, c2, c3),
            r1 = Cross(c0, c2, c3),
            r2 = Cross(c3, c0, c1),
            r3 = Cross(c2, c0, c1);
        Vector256<double> signs = Vector256.Create(1.0, -1, 1, -1);
        double determinant = Vector256.Sum(c0 * signs * r0);
        Vector256<double> scale = signs / determinant;
        ref Vector256<double> rows = ref Unsafe.As<double, Vector256<double>>(ref inverse);
        rows = r0 * scale;
        Unsafe.Add(ref rows, 1) = r1 * -scale;
        Unsafe.Add(ref rows, 2) = r2 * scale;
        Unsafe.Add(ref rows, 3) = r3 * -scale;
        double squares = Vector256.Sum(
            Vector256.MultiplyAddEstimate(c0, c0, c1 * c1) + Vector256.MultiplyAddEstimate(c2, c2, c3 * c3)
        );
        return Math.Abs(determinant) > Least / 16 * squares * squares
            && squares is > 1 / WidestSumOfSquares and < WidestSumOfSquares;
    }

    [MethodImpl(Inline)]
    private static Vector256<double> Column(ref double a, int j) =>
        Vector256.Create(
            Unsafe.AddByteOffset(ref a, j * Entry),
            Unsafe.AddByteOffset(ref a, (j + 4) * Entry),
            Unsafe.AddByteOffset(ref a, (j + 8) * Entry),
            Unsafe.AddByteOffset(ref a, (j + 12) * Entry)
        );

    /// <summary>Lane i is the determinant of the three vectors without their entry i.</summary>
    [MethodImpl(Inline)]
    private static Vector256<double> Cross(Vector256<double> x, Vector256<double> y, Vector256<double> z)
    {
        Vector256<double> y1 = First(y),
            y2 = Second(y),
            y3 = Third(y),
            z1 = First(z),
            z2 = Second(z),
            z3 = Third(z);
        return Vector256.MultiplyAddEstimate(
            Third(x),
            (y1 * z2) - (y2 * z1),
            Vector256.MultiplyAddEstimate(Second(x), (y3 * z1) - (y1 * z3), First(x) * ((y2 * z3) - (y3 * z2)))
        );
    }

    [MethodImpl(Inline)]
    private static Vector256<double> First(Vector256<double> v) => Vector256.Shuffle(v, Vector256.Create(1L, 0, 0, 0));

    [MethodImpl(Inline)]
    private static Vector256<double> Second(Vector256<double> v) => Vector256.Shuffle(v, Vector256.Create(2L, 2, 1, 1));

    [MethodImpl(Inline)]
    private static Vector256<double> Third(Vector256<double> v) => Vector256.Shuffle(v, Vector256.Create(3L, 3, 3, 2));
}
