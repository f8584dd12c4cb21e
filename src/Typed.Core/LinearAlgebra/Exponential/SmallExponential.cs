using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The method of <see cref="Exponential"/> and <see cref="SplitPower"/> for orders up to 4 and moderate norms, with
/// each row in one register. A smaller matrix is padded with zeros, since exp(diag(A, 0)) is diag(exp A, I).
/// </summary>
internal static class SmallExponential
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Beyond this, the general method may save squarings, and must watch for overflow.</summary>
    private const int MostSquarings = 6;

    [MethodImpl(Jit.Hot)]
    public static bool TryCompute(in Block a, double time, in Block result)
    {
        if (a.Rows is < 2 or > 4 || !Vector256.IsHardwareAccelerated)
        {
            return false;
        }

        Quad x = new Quad(Load(in a, 0), Load(in a, 1), Load(in a, 2), Load(in a, 3)).Times(time);
        double norm = Math.Max(Math.Max(RowSum(x.R0), RowSum(x.R1)), Math.Max(RowSum(x.R2), RowSum(x.R3)));
        if (!(norm < Exponential.Radius * (1 << MostSquarings)))
        {
            return false;
        }

        int squarings = 32 - int.LeadingZeroCount((int)(norm * (1 / Exponential.Radius)));
        Quad rest = Increment(x.Times(1.0 / (1 << squarings)));
        Vector256<double> ones = Vector256<double>.One;
        for (; squarings > 0; squarings--)
        {
            Vector256<double> kept =
                Vector256.GreaterThan(rest.Diagonal + ones, Vector256.Create(0.5)) & Vector256<double>.One;
            rest = rest.PlusDiagonal(ones - kept);
            ones = kept;
            var weighted = new Quad(
                rest.R0 * (Lane(ones, 0) + ones),
                rest.R1 * (Lane(ones, 1) + ones),
                rest.R2 * (Lane(ones, 2) + ones),
                rest.R3 * (Lane(ones, 3) + ones)
            );
            rest = weighted.PlusProduct(rest, rest);
        }

        rest = rest.PlusDiagonal(ones);
        Store(rest.R0, in result, 0);
        Store(rest.R1, in result, 1);
        Store(rest.R2, in result, 2);
        Store(rest.R3, in result, 3);
        return true;
    }

    /// <summary>The Taylor polynomial of degree 16, less the identity, by Horner's rule in X⁴.</summary>
    [MethodImpl(Jit.Hot)]
    private static Quad Increment(in Quad x)
    {
        ReadOnlySpan<double> c = Exponential.InverseFactorials;
        Quad x2 = default(Quad).PlusProduct(x, x),
            x3 = default(Quad).PlusProduct(x, x2),
            x4 = default(Quad).PlusProduct(x2, x2),
            sum = default;
        for (int k = 12; k >= 0; k -= 4)
        {
            Quad terms = x4.Times(c[k + 4]).Plus(c[k + 3], x3).Plus(c[k + 2], x2).Plus(c[k + 1], x);
            sum = k == 12 ? terms : terms.PlusProduct(x4, sum);
        }

        return sum;
    }

    [MethodImpl(Inline)]
    private static Vector256<double> Load(in Block a, int row) =>
        row >= a.Rows ? default
        : a.Rows == 4 ? Vector256.LoadUnsafe(ref a[row, 0])
        : Vector256.Create(Vector128.LoadUnsafe(ref a[row, 0]), Vector128.CreateScalar(a.Rows == 3 ? a[row, 2] : 0));

    [MethodImpl(Inline)]
    private static void Store(Vector256<double> values, in Block result, int row)
    {
        if (result.Rows == 4)
        {
            values.StoreUnsafe(ref result[row, 0]);
        }
        else if (row < result.Rows)
        {
            result[row, result.Rows - 1] = values[2];
            values.GetLower().StoreUnsafe(ref result[row, 0]);
        }
    }

    [MethodImpl(Inline)]
    private static double RowSum(Vector256<double> row) => Vector256.Sum(Vector256.Abs(row));

    [MethodImpl(Inline)]
    private static Vector256<double> Lane(Vector256<double> vector, long lane) =>
        Vector256.Shuffle(vector, Vector256.Create(lane));

    private readonly record struct Quad(
        Vector256<double> R0,
        Vector256<double> R1,
        Vector256<double> R2,
        Vector256<double> R3
    )
    {
        public Vector256<double> Diagonal
        {
            [MethodImpl(Inline)]
            get => (R0 & Mask(0)) | (R1 & Mask(1)) | (R2 & Mask(2)) | (R3 & Mask(3));
        }

        [MethodImpl(Inline)]
        public Quad Times(double factor) => new(R0 * factor, R1 * factor, R2 * factor, R3 * factor);

        [MethodImpl(Inline)]
        public Quad Plus(double factor, Quad other)
        {
            var f = Vector256.Create(factor);
            return new(
                Lanes4.MultiplyAdd(f, other.R0, R0),
                Lanes4.MultiplyAdd(f, other.R1, R1),
                Lanes4.MultiplyAdd(f, other.R2, R2),
                Lanes4.MultiplyAdd(f, other.R3, R3)
            );
        }

        [MethodImpl(Inline)]
        public Quad PlusDiagonal(Vector256<double> d) =>
            new(R0 + (d & Mask(0)), R1 + (d & Mask(1)), R2 + (d & Mask(2)), R3 + (d & Mask(3)));

        [MethodImpl(Inline)]
        public Quad PlusProduct(Quad left, Quad right) =>
            new(
                R0 + right.Combine(left.R0),
                R1 + right.Combine(left.R1),
                R2 + right.Combine(left.R2),
                R3 + right.Combine(left.R3)
            );

        [MethodImpl(Inline)]
        private static Vector256<double> Mask(long lane) =>
            Vector256.Equals(Vector256<long>.Indices, Vector256.Create(lane)).AsDouble();

        [MethodImpl(Inline)]
        private Vector256<double> Combine(Vector256<double> weights) =>
            Lanes4.MultiplyAdd(
                Lane(weights, 3),
                R3,
                Lanes4.MultiplyAdd(
                    Lane(weights, 2),
                    R2,
                    Lanes4.MultiplyAdd(Lane(weights, 1), R1, Lane(weights, 0) * R0)
                )
            );
    }
}
