using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Typed.Kernels.InlineEntries;

namespace Typed.Kernels;

/// <summary>
/// A product of up to six rows and seven columns, whose whole result fits in registers. Its columns are summed in the
/// pieces of <see cref="InlineEntries"/>. Each width has its own copy of the loop, since a generic one would use up the
/// calls that can be inlined.
/// </summary>
internal static unsafe class OneTile<TRows, TInner, TCols>
    where TRows : unmanaged
    where TInner : unmanaged
    where TCols : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TResult Multiply<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        Unsafe.SkipInit(out TResult result);
        ref double target = ref Unsafe.As<TResult, double>(ref result);
        if (sizeof(TCols) >= 4 * Entry)
        {
            Fours(ref left, ref right, ref target);
        }

        if (sizeof(TCols) % (4 * Entry) >= 2 * Entry)
        {
            Twos(
                ref left,
                ref Unsafe.AddByteOffset(ref right, (sizeof(TCols) / (4 * Entry) * 4) * Entry),
                ref Unsafe.AddByteOffset(ref target, (sizeof(TCols) / (4 * Entry) * 4) * Entry)
            );
        }

        if (sizeof(TCols) % (2 * Entry) != 0)
        {
            Ones(
                ref left,
                ref Unsafe.AddByteOffset(ref right, sizeof(TCols) - Entry),
                ref Unsafe.AddByteOffset(ref target, sizeof(TCols) - Entry)
            );
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fours(ref double left, ref double right, ref double target)
    {
        Vector256<double> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default,
            s5 = default;
        for (nint k = 0; k < sizeof(TInner) / Entry; k++)
        {
            Vector256<double> piece = Unsafe.As<double, Vector256<double>>(
                ref Unsafe.AddByteOffset(ref right, k * sizeof(TCols))
            );
            s0 = Vector256.MultiplyAddEstimate(piece, Vector256.Create(Unsafe.AddByteOffset(ref left, k * Entry)), s0);
            s1 =
                sizeof(TRows) <= 1 * Entry
                    ? s1
                    : Vector256.MultiplyAddEstimate(
                        piece,
                        Vector256.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (1 * sizeof(TInner)))),
                        s1
                    );
            s2 =
                sizeof(TRows) <= 2 * Entry
                    ? s2
                    : Vector256.MultiplyAddEstimate(
                        piece,
                        Vector256.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (2 * sizeof(TInner)))),
                        s2
                    );
            s3 =
                sizeof(TRows) <= 3 * Entry
                    ? s3
                    : Vector256.MultiplyAddEstimate(
                        piece,
                        Vector256.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (3 * sizeof(TInner)))),
                        s3
                    );
            s4 =
                sizeof(TRows) <= 4 * Entry
                    ? s4
                    : Vector256.MultiplyAddEstimate(
                        piece,
                        Vector256.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (4 * sizeof(TInner)))),
                        s4
                    );
            s5 =
                sizeof(TRows) <= 5 * Entry
                    ? s5
                    : Vector256.MultiplyAddEstimate(
                        piece,
                        Vector256.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (5 * sizeof(TInner)))),
                        s5
                    );
        }

        Unsafe.As<double, Vector256<double>>(ref target) = s0;
        if (sizeof(TRows) > 1 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, sizeof(TCols))) = s1;
        }

        if (sizeof(TRows) > 2 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, 2 * sizeof(TCols))) = s2;
        }

        if (sizeof(TRows) > 3 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, 3 * sizeof(TCols))) = s3;
        }

        if (sizeof(TRows) > 4 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, 4 * sizeof(TCols))) = s4;
        }

        if (sizeof(TRows) > 5 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, 5 * sizeof(TCols))) = s5;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Twos(ref double left, ref double right, ref double target)
    {
        Vector128<double> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default,
            s5 = default;
        for (nint k = 0; k < sizeof(TInner) / Entry; k++)
        {
            Vector128<double> piece = Unsafe.As<double, Vector128<double>>(
                ref Unsafe.AddByteOffset(ref right, k * sizeof(TCols))
            );
            s0 = Vector128.MultiplyAddEstimate(piece, Vector128.Create(Unsafe.AddByteOffset(ref left, k * Entry)), s0);
            s1 =
                sizeof(TRows) <= 1 * Entry
                    ? s1
                    : Vector128.MultiplyAddEstimate(
                        piece,
                        Vector128.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (1 * sizeof(TInner)))),
                        s1
                    );
            s2 =
                sizeof(TRows) <= 2 * Entry
                    ? s2
                    : Vector128.MultiplyAddEstimate(
                        piece,
                        Vector128.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (2 * sizeof(TInner)))),
                        s2
                    );
            s3 =
                sizeof(TRows) <= 3 * Entry
                    ? s3
                    : Vector128.MultiplyAddEstimate(
                        piece,
                        Vector128.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (3 * sizeof(TInner)))),
                        s3
                    );
            s4 =
                sizeof(TRows) <= 4 * Entry
                    ? s4
                    : Vector128.MultiplyAddEstimate(
                        piece,
                        Vector128.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (4 * sizeof(TInner)))),
                        s4
                    );
            s5 =
                sizeof(TRows) <= 5 * Entry
                    ? s5
                    : Vector128.MultiplyAddEstimate(
                        piece,
                        Vector128.Create(Unsafe.AddByteOffset(ref left, (k * Entry) + (5 * sizeof(TInner)))),
                        s5
                    );
        }

        Unsafe.As<double, Vector128<double>>(ref target) = s0;
        if (sizeof(TRows) > 1 * Entry)
        {
            Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref target, sizeof(TCols))) = s1;
        }

        if (sizeof(TRows) > 2 * Entry)
        {
            Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref target, 2 * sizeof(TCols))) = s2;
        }

        if (sizeof(TRows) > 3 * Entry)
        {
            Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref target, 3 * sizeof(TCols))) = s3;
        }

        if (sizeof(TRows) > 4 * Entry)
        {
            Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref target, 4 * sizeof(TCols))) = s4;
        }

        if (sizeof(TRows) > 5 * Entry)
        {
            Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref target, 5 * sizeof(TCols))) = s5;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Ones(ref double left, ref double right, ref double target)
    {
        double s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default,
            s5 = default;
        for (nint k = 0; k < sizeof(TInner) / Entry; k++)
        {
            double piece = Unsafe.AddByteOffset(ref right, k * sizeof(TCols));
            s0 = double.MultiplyAddEstimate(piece, Unsafe.AddByteOffset(ref left, k * Entry), s0);
            s1 =
                sizeof(TRows) <= 1 * Entry
                    ? s1
                    : double.MultiplyAddEstimate(
                        piece,
                        Unsafe.AddByteOffset(ref left, (k * Entry) + (1 * sizeof(TInner))),
                        s1
                    );
            s2 =
                sizeof(TRows) <= 2 * Entry
                    ? s2
                    : double.MultiplyAddEstimate(
                        piece,
                        Unsafe.AddByteOffset(ref left, (k * Entry) + (2 * sizeof(TInner))),
                        s2
                    );
            s3 =
                sizeof(TRows) <= 3 * Entry
                    ? s3
                    : double.MultiplyAddEstimate(
                        piece,
                        Unsafe.AddByteOffset(ref left, (k * Entry) + (3 * sizeof(TInner))),
                        s3
                    );
            s4 =
                sizeof(TRows) <= 4 * Entry
                    ? s4
                    : double.MultiplyAddEstimate(
                        piece,
                        Unsafe.AddByteOffset(ref left, (k * Entry) + (4 * sizeof(TInner))),
                        s4
                    );
            s5 =
                sizeof(TRows) <= 5 * Entry
                    ? s5
                    : double.MultiplyAddEstimate(
                        piece,
                        Unsafe.AddByteOffset(ref left, (k * Entry) + (5 * sizeof(TInner))),
                        s5
                    );
        }

        target = s0;
        if (sizeof(TRows) > 1 * Entry)
        {
            Unsafe.AddByteOffset(ref target, sizeof(TCols)) = s1;
        }

        if (sizeof(TRows) > 2 * Entry)
        {
            Unsafe.AddByteOffset(ref target, 2 * sizeof(TCols)) = s2;
        }

        if (sizeof(TRows) > 3 * Entry)
        {
            Unsafe.AddByteOffset(ref target, 3 * sizeof(TCols)) = s3;
        }

        if (sizeof(TRows) > 4 * Entry)
        {
            Unsafe.AddByteOffset(ref target, 4 * sizeof(TCols)) = s4;
        }

        if (sizeof(TRows) > 5 * Entry)
        {
            Unsafe.AddByteOffset(ref target, 5 * sizeof(TCols)) = s5;
        }
    }
}
