using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Typed.Kernels.InlineEntries;

namespace Typed.Kernels;

/// <summary>The entries of a product whose inner size is at most 4. They are asked for row by row.</summary>
internal readonly unsafe struct ShortProducts<TInner, TCols> : IEntrySource
    where TInner : unmanaged
    where TCols : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double One(ref double left, ref double right, double factor, nint at)
    {
        ref double row = ref Unsafe.AddByteOffset(ref left, at / (sizeof(TCols) / Entry) * sizeof(TInner)),
            column = ref Unsafe.AddByteOffset(ref right, (at % (sizeof(TCols) / Entry)) * Entry);
        double sum = row * column;
        if (sizeof(TInner) > 1 * Entry)
        {
            sum = double.MultiplyAddEstimate(
                Unsafe.AddByteOffset(ref row, Entry),
                Unsafe.AddByteOffset(ref column, sizeof(TCols)),
                sum
            );
        }

        if (sizeof(TInner) > 2 * Entry)
        {
            sum = double.MultiplyAddEstimate(
                Unsafe.AddByteOffset(ref row, 2 * Entry),
                Unsafe.AddByteOffset(ref column, 2 * sizeof(TCols)),
                sum
            );
        }

        if (sizeof(TInner) > 3 * Entry)
        {
            sum = double.MultiplyAddEstimate(
                Unsafe.AddByteOffset(ref row, 3 * Entry),
                Unsafe.AddByteOffset(ref column, 3 * sizeof(TCols)),
                sum
            );
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Two(ref double left, ref double right, double factor, nint at)
    {
        ref double row = ref Unsafe.AddByteOffset(ref left, at / (sizeof(TCols) / Entry) * sizeof(TInner)),
            column = ref Unsafe.AddByteOffset(ref right, (at % (sizeof(TCols) / Entry)) * Entry);
        if (sizeof(TInner) == 2 * Entry && sizeof(TCols) == 2 * Entry)
        {
            // Read whole, as it was written, the row stays in its register.
            Vector128<double> pair = Unsafe.As<double, Vector128<double>>(ref row);
            return Vector128.MultiplyAddEstimate(
                Vector128.Shuffle(pair, Vector128.Create(1L)),
                Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref column, sizeof(TCols))),
                Vector128.Shuffle(pair, Vector128.Create(0L)) * Unsafe.As<double, Vector128<double>>(ref column)
            );
        }

        Vector128<double> sum = row * Unsafe.As<double, Vector128<double>>(ref column);
        if (sizeof(TInner) > 1 * Entry)
        {
            sum = Vector128.MultiplyAddEstimate(
                Vector128.Create(Unsafe.AddByteOffset(ref row, Entry)),
                Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref column, sizeof(TCols))),
                sum
            );
        }

        if (sizeof(TInner) > 2 * Entry)
        {
            sum = Vector128.MultiplyAddEstimate(
                Vector128.Create(Unsafe.AddByteOffset(ref row, 2 * Entry)),
                Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref column, 2 * sizeof(TCols))),
                sum
            );
        }

        if (sizeof(TInner) > 3 * Entry)
        {
            sum = Vector128.MultiplyAddEstimate(
                Vector128.Create(Unsafe.AddByteOffset(ref row, 3 * Entry)),
                Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref column, 3 * sizeof(TCols))),
                sum
            );
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Four(ref double left, ref double right, double factor, nint at)
    {
        ref double row = ref Unsafe.AddByteOffset(ref left, at / (sizeof(TCols) / Entry) * sizeof(TInner)),
            column = ref Unsafe.AddByteOffset(ref right, (at % (sizeof(TCols) / Entry)) * Entry);
        Vector256<double> sum = row * Unsafe.As<double, Vector256<double>>(ref column);
        if (sizeof(TInner) > 1 * Entry)
        {
            sum = Vector256.MultiplyAddEstimate(
                Vector256.Create(Unsafe.AddByteOffset(ref row, Entry)),
                Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref column, sizeof(TCols))),
                sum
            );
        }

        if (sizeof(TInner) > 2 * Entry)
        {
            sum = Vector256.MultiplyAddEstimate(
                Vector256.Create(Unsafe.AddByteOffset(ref row, 2 * Entry)),
                Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref column, 2 * sizeof(TCols))),
                sum
            );
        }

        if (sizeof(TInner) > 3 * Entry)
        {
            sum = Vector256.MultiplyAddEstimate(
                Vector256.Create(Unsafe.AddByteOffset(ref row, 3 * Entry)),
                Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref column, 3 * sizeof(TCols))),
                sum
            );
        }

        return sum;
    }
}
