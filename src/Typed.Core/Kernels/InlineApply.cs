using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Typed.Kernels;

/// <summary>
/// An inline matrix times a vector. The products along each row are formed in vectors, and several rows are then summed
/// across together. The JIT compiler folds the sizes, as in <see cref="InlineProduct{TRows, TInner, TCols}"/>.
/// </summary>
internal static unsafe class InlineApply<TRows, TCols>
    where TRows : unmanaged
    where TCols : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int Entry = sizeof(double);

    [MethodImpl(Inline)]
    public static TRows Apply(ref double matrix, ref double vector)
    {
        if (sizeof(TCols) == Entry)
        {
            return InlineEntries.Map<TRows, TRows, Multiples>(ref matrix, ref matrix, vector);
        }

        if (sizeof(TRows) > 12 * Entry || sizeof(TCols) > 12 * Entry)
        {
            return ApplyByRows(ref matrix, ref vector);
        }

        // A result that fills a register stays in it: one wide load of narrower stores would stall.
        return sizeof(TRows) == Entry ? InlineEntries.From<TRows, double>(Vector128.Sum(Narrow(ref matrix, ref vector)))
            : sizeof(TRows) == 2 * Entry ? InlineEntries.From<TRows, Vector128<double>>(TwoRows(ref matrix, ref vector))
            : sizeof(TRows) == 4 * Entry
                ? InlineEntries.From<TRows, Vector256<double>>(FourRows(ref matrix, ref vector))
            : ApplyInGroups(ref matrix, ref vector);
    }

    [MethodImpl(Inline)]
    private static TRows ApplyInGroups(ref double matrix, ref double vector)
    {
        Unsafe.SkipInit(out TRows result);
        ref double target = ref Unsafe.As<TRows, double>(ref result);
        if (sizeof(TRows) >= 4 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref target) = FourRows(ref matrix, ref vector);
        }

        if (sizeof(TRows) >= 8 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, 4 * Entry)) = FourRows(
                ref Row(ref matrix, 4),
                ref vector
            );
        }

        if (sizeof(TRows) >= 12 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, 8 * Entry)) = FourRows(
                ref Row(ref matrix, 8),
                ref vector
            );
        }

        if (sizeof(TRows) % (4 * Entry) >= 2 * Entry)
        {
            Unsafe.As<double, Vector128<double>>(
                ref Unsafe.AddByteOffset(ref target, (sizeof(TRows) / (4 * Entry) * 4) * Entry)
            ) = TwoRows(ref Row(ref matrix, sizeof(TRows) / (4 * Entry) * 4), ref vector);
        }

        if (sizeof(TRows) % (2 * Entry) != 0)
        {
            Unsafe.AddByteOffset(ref target, sizeof(TRows) - Entry) = Vector128.Sum(
                Narrow(ref Row(ref matrix, (sizeof(TRows) / Entry) - 1), ref vector)
            );
        }

        return result;
    }

    private static TRows ApplyByRows(ref double matrix, ref double vector)
    {
        Unsafe.SkipInit(out TRows result);
        Product.Apply(
            MemoryMarshal.CreateSpan(ref Unsafe.As<TRows, double>(ref result), sizeof(TRows) / Entry),
            new Block(ref matrix, sizeof(TRows) / Entry, sizeof(TCols) / Entry, sizeof(TCols) / Entry),
            MemoryMarshal.CreateSpan(ref vector, sizeof(TCols) / Entry)
        );
        return result;
    }

    [MethodImpl(Inline)]
    private static ref double Row(ref double matrix, nint row) =>
        ref Unsafe.AddByteOffset(ref matrix, row * sizeof(TCols));

    [MethodImpl(Inline)]
    private static Vector256<double> FourRows(ref double matrix, ref double vector) =>
        Avx.IsSupported && sizeof(TCols) % (4 * Entry) == 0
            ? SumAcross(
                Wide(ref matrix, ref vector),
                Wide(ref Row(ref matrix, 1), ref vector),
                Wide(ref Row(ref matrix, 2), ref vector),
                Wide(ref Row(ref matrix, 3), ref vector)
            )
            : Vector256.Create(TwoRows(ref matrix, ref vector), TwoRows(ref Row(ref matrix, 2), ref vector));

    [MethodImpl(Inline)]
    private static Vector128<double> TwoRows(ref double matrix, ref double vector) =>
        SumAcross(Narrow(ref matrix, ref vector), Narrow(ref Row(ref matrix, 1), ref vector));

    /// <summary>Four partial sums of a row's products, over its whole groups of four.</summary>
    [MethodImpl(Inline)]
    private static Vector256<double> Wide(ref double row, ref double vector)
    {
        Vector256<double> sum =
            Unsafe.As<double, Vector256<double>>(ref row) * Unsafe.As<double, Vector256<double>>(ref vector);
        if (sizeof(TCols) >= 8 * Entry)
        {
            sum = Vector256.MultiplyAddEstimate(
                Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref row, 4 * Entry)),
                Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref vector, 4 * Entry)),
                sum
            );
        }

        return sizeof(TCols) >= 12 * Entry
            ? Vector256.MultiplyAddEstimate(
                Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref row, 8 * Entry)),
                Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref vector, 8 * Entry)),
                sum
            )
            : sum;
    }

    /// <summary>Two partial sums of all of a row's products.</summary>
    [MethodImpl(Inline)]
    private static Vector128<double> Narrow(ref double row, ref double vector)
    {
        Vector128<double> sum =
            sizeof(TCols) >= 4 * Entry ? Fold(Wide(ref row, ref vector))
            : sizeof(TCols) >= 2 * Entry
                ? Unsafe.As<double, Vector128<double>>(ref row) * Unsafe.As<double, Vector128<double>>(ref vector)
            : default;
        if (sizeof(TCols) > 4 * Entry && sizeof(TCols) % (4 * Entry) >= 2 * Entry)
        {
            sum = AddPair(ref row, ref vector, sizeof(TCols) / (4 * Entry) * 4, sum);
        }

        return sizeof(TCols) % (2 * Entry) == 0 ? sum : AddOne(ref row, ref vector, (sizeof(TCols) / Entry) - 1, sum);
    }

    [MethodImpl(Inline)]
    private static Vector128<double> Fold(Vector256<double> sums) => sums.GetLower() + sums.GetUpper();

    [MethodImpl(Inline)]
    private static Vector128<double> AddPair(ref double row, ref double vector, nint at, Vector128<double> sum) =>
        Vector128.MultiplyAddEstimate(
            Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref row, at * Entry)),
            Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref vector, at * Entry)),
            sum
        );

    [MethodImpl(Inline)]
    private static Vector128<double> AddOne(ref double row, ref double vector, nint at, Vector128<double> sum) =>
        Vector128.MultiplyAddEstimate(
            Vector128.CreateScalar(Unsafe.AddByteOffset(ref row, at * Entry)),
            Vector128.CreateScalar(Unsafe.AddByteOffset(ref vector, at * Entry)),
            sum
        );

    [MethodImpl(Inline)]
    private static Vector128<double> SumAcross(Vector128<double> first, Vector128<double> second) =>
        Sse2.IsSupported
            ? Sse2.UnpackLow(first, second) + Sse2.UnpackHigh(first, second)
            : Vector128.Create(Vector128.Sum(first), Vector128.Sum(second));

    [MethodImpl(Inline)]
    private static Vector256<double> SumAcross(
        Vector256<double> a,
        Vector256<double> b,
        Vector256<double> c,
        Vector256<double> d
    )
    {
        Vector256<double> first = Avx.Blend(a, b, 0b1010) + Avx.Shuffle(a, b, 0b0101),
            second = Avx.Blend(c, d, 0b1010) + Avx.Shuffle(c, d, 0b0101);
        return Avx.Blend(first, second, 0b1100) + Avx.Permute2x128(first, second, 0x21);
    }
}
