using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.LinearAlgebra;

/// <summary>
/// Inverses of order 2 to 4 as the adjugate over the determinant. That is accurate only where the determinant suffers
/// little cancellation, so each method declines unless |det| is within a factor of 128 of the largest that entries of
/// this size allow, and those are of moderate scale. Elimination then takes over.
/// </summary>
internal static class Cofactors
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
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
    public static bool TryInvert2(ref double a, ref double inverse)
    {
        // The lanes hold ad, bc, bc and ad, and then the determinant with the sign of each cofactor.
        var entries = Vector256.LoadUnsafe(ref a);
        Vector256<double> terms = entries * Vector256.Shuffle(entries, Vector256.Create(3L, 2, 1, 0));
        Vector256<double> determinants = terms - Vector256.Shuffle(terms, Vector256.Create(1L, 0, 3, 2));
        Unsafe.As<double, Vector256<double>>(ref inverse) =
            Vector256.Shuffle(entries, Vector256.Create(3L, 1, 2, 0)) / determinants;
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
            a01 = Unsafe.Add(ref a, 1),
            a02 = Unsafe.Add(ref a, 2);
        double a10 = Unsafe.Add(ref a, 3),
            a11 = Unsafe.Add(ref a, 4),
            a12 = Unsafe.Add(ref a, 5);
        double a20 = Unsafe.Add(ref a, 6),
            a21 = Unsafe.Add(ref a, 7),
            a22 = Unsafe.Add(ref a, 8);
        double c0 = Minor(a11, a12, a21, a22),
            c1 = Minor(a12, a10, a22, a20),
            c2 = Minor(a10, a11, a20, a21);
        double determinant = double.MultiplyAddEstimate(a02, c2, double.MultiplyAddEstimate(a01, c1, a00 * c0)),
            scale = 1 / determinant;
        Unsafe.As<double, Vector256<double>>(ref inverse) =
            Vector256.Create(c0, Minor(a02, a01, a22, a21), Minor(a01, a02, a11, a12), c1) * scale;
        Unsafe.As<double, Vector256<double>>(ref Unsafe.Add(ref inverse, 4)) =
            Vector256.Create(Minor(a00, a02, a20, a22), Minor(a02, a00, a12, a10), c2, Minor(a01, a00, a21, a20))
            * scale;
        Unsafe.Add(ref inverse, 8) = Minor(a00, a01, a10, a11) * scale;
        Vector256<double> first = Vector256.LoadUnsafe(ref a),
            second = Vector256.LoadUnsafe(ref a, 4);
        double squares = double.MultiplyAddEstimate(
            a22,
            a22,
            Vector256.Sum(Vector256.MultiplyAddEstimate(first, first, second * second))
        );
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
    private static double Minor(double a, double b, double c, double d) => (a * d) - (b * c);

    [MethodImpl(Inline)]
    private static Vector256<double> Column(ref double a, int j) =>
        Vector256.Create(
            Unsafe.Add(ref a, j),
            Unsafe.Add(ref a, j + 4),
            Unsafe.Add(ref a, j + 8),
            Unsafe.Add(ref a, j + 12)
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
