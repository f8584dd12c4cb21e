using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>
/// Products of inline matrices. Every size here is the size of a type, which the JIT compiler folds as it reads the
/// code, so each test below costs nothing and leaves straight-line code.
/// </summary>
internal static class InlineProduct<TRows, TInner, TCols>
    where TRows : unmanaged
    where TInner : unmanaged
    where TCols : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static unsafe TResult Multiply<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        if (
            sizeof(TRows) > 4 * sizeof(double)
            || sizeof(TInner) > 4 * sizeof(double)
            || sizeof(TCols) > 4 * sizeof(double)
        )
        {
            return MultiplyInTiles<TResult>(ref left, ref right);
        }

        // A result is copied out in whole vectors, and a load that spans several recent stores stalls. So the square
        // shapes are put together in registers, as whole vectors.
        return !Vector256.IsHardwareAccelerated || sizeof(TRows) != sizeof(TCols)
                ? MultiplyByRows<TResult>(ref left, ref right)
            : sizeof(TRows) == 2 * sizeof(double)
                ? Unsafe.BitCast<Vector256<double>, TResult>(TwoByTwo(ref left, ref right))
            : sizeof(TRows) == 3 * sizeof(double) ? ThreeByThree<TResult>(ref left, ref right)
            : sizeof(TRows) == 4 * sizeof(double) ? FourByFour<TResult>(ref left, ref right)
            : MultiplyByRows<TResult>(ref left, ref right);
    }

    [MethodImpl(Inline)]
    private static unsafe TResult FourByFour<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        Unsafe.SkipInit(out TResult result);
        ref Vector256<double> rows = ref Unsafe.As<TResult, Vector256<double>>(ref result);
        rows = ShortSum<Vector256<double>, Lanes4>(ref left, ref right);
        Unsafe.Add(ref rows, 1) = ShortSum<Vector256<double>, Lanes4>(
            ref Unsafe.AddByteOffset(ref left, sizeof(TInner)),
            ref right
        );
        Unsafe.Add(ref rows, 2) = ShortSum<Vector256<double>, Lanes4>(
            ref Unsafe.AddByteOffset(ref left, 2 * sizeof(TInner)),
            ref right
        );
        Unsafe.Add(ref rows, 3) = ShortSum<Vector256<double>, Lanes4>(
            ref Unsafe.AddByteOffset(ref left, 3 * sizeof(TInner)),
            ref right
        );
        return result;
    }

    [MethodImpl(Inline)]
    private static unsafe Vector256<double> TwoByTwo(ref double left, ref double right) =>
        Vector256.Create(
            ShortSum<Vector128<double>, Lanes2>(ref left, ref right),
            ShortSum<Vector128<double>, Lanes2>(ref Unsafe.AddByteOffset(ref left, sizeof(TInner)), ref right)
        );

    [MethodImpl(Inline)]
    private static unsafe TResult ThreeByThree<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        ref double second = ref Unsafe.AddByteOffset(ref left, sizeof(TInner)),
            third = ref Unsafe.AddByteOffset(ref left, 2 * sizeof(TInner));
        Unsafe.SkipInit(out TResult result);
        ref Vector256<double> quads = ref Unsafe.As<TResult, Vector256<double>>(ref result);
        quads = Vector256.Create(
            ShortSum<Vector128<double>, Lanes2>(ref left, ref right),
            Vector128.Create(
                ShortSum<double, Lanes1>(ref left, ref Unsafe.Add(ref right, 2)),
                ShortSum<double, Lanes1>(ref second, ref right)
            )
        );
        Unsafe.Add(ref quads, 1) = Vector256.Create(
            ShortSum<Vector128<double>, Lanes2>(ref second, ref Unsafe.Add(ref right, 1)),
            ShortSum<Vector128<double>, Lanes2>(ref third, ref right)
        );
        Unsafe.As<Vector256<double>, double>(ref Unsafe.Add(ref quads, 2)) = ShortSum<double, Lanes1>(
            ref third,
            ref Unsafe.Add(ref right, 2)
        );
        return result;
    }

    [MethodImpl(Inline)]
    private static unsafe TResult MultiplyByRows<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        Unsafe.SkipInit(out TResult result);
        ref TCols rows = ref Unsafe.As<TResult, TCols>(ref result);
        rows = ShortRow(ref left, ref right);
        if (sizeof(TRows) > 1 * sizeof(double))
        {
            Unsafe.Add(ref rows, 1) = ShortRow(ref Unsafe.AddByteOffset(ref left, sizeof(TInner)), ref right);
        }

        if (sizeof(TRows) > 2 * sizeof(double))
        {
            Unsafe.Add(ref rows, 2) = ShortRow(ref Unsafe.AddByteOffset(ref left, 2 * sizeof(TInner)), ref right);
        }

        if (sizeof(TRows) > 3 * sizeof(double))
        {
            Unsafe.Add(ref rows, 3) = ShortRow(ref Unsafe.AddByteOffset(ref left, 3 * sizeof(TInner)), ref right);
        }

        return result;
    }

    [MethodImpl(Inline)]
    private static unsafe TCols ShortRow(ref double left, ref double right)
    {
        if (sizeof(TCols) == 4 * sizeof(double) && Vector256.IsHardwareAccelerated)
        {
            return Unsafe.BitCast<Vector256<double>, TCols>(ShortSum<Vector256<double>, Lanes4>(ref left, ref right));
        }

        Unsafe.SkipInit(out TCols row);
        if (sizeof(TCols) >= 2 * sizeof(double))
        {
            Unsafe.As<TCols, Vector128<double>>(ref row) = ShortSum<Vector128<double>, Lanes2>(ref left, ref right);
        }

        if (sizeof(TCols) == 4 * sizeof(double))
        {
            Unsafe.Add(ref Unsafe.As<TCols, Vector128<double>>(ref row), 1) = ShortSum<Vector128<double>, Lanes2>(
                ref left,
                ref Unsafe.Add(ref right, 2)
            );
        }
        else if (sizeof(TCols) != 2 * sizeof(double))
        {
            Unsafe.AddByteOffset(ref Unsafe.As<TCols, double>(ref row), sizeof(TCols) - sizeof(double)) = ShortSum<
                double,
                Lanes1
            >(ref left, ref Unsafe.AddByteOffset(ref right, sizeof(TCols) - sizeof(double)));
        }

        return row;
    }

    [MethodImpl(Inline)]
    private static unsafe TVector ShortSum<TVector, TLanes>(ref double left, ref double right)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        TVector sum = TLanes.Multiply(TLanes.Broadcast(left), TLanes.Load(ref right, 0));
        if (sizeof(TInner) > 1 * sizeof(double))
        {
            sum = Term<TVector, TLanes>(ref left, ref right, 1, sum);
        }

        if (sizeof(TInner) > 2 * sizeof(double))
        {
            sum = Term<TVector, TLanes>(ref left, ref right, 2, sum);
        }

        return sizeof(TInner) > 3 * sizeof(double) ? Term<TVector, TLanes>(ref left, ref right, 3, sum) : sum;
    }

    [MethodImpl(Inline)]
    private static unsafe TVector Term<TVector, TLanes>(ref double left, ref double right, nint k, TVector sum)
        where TVector : struct
        where TLanes : ILanes<TVector> =>
        TLanes.MultiplyAdd(
            TLanes.Broadcast(Unsafe.Add(ref left, k)),
            TLanes.Load(ref right, k * (sizeof(TCols) / sizeof(double))),
            sum
        );

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe TResult MultiplyInTiles<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        Unsafe.SkipInit(out TResult result);
        ref double target = ref Unsafe.As<TResult, double>(ref result);
        int column = 0;
        if (Vector512.IsHardwareAccelerated && sizeof(TCols) >= 8 * sizeof(double))
        {
            column = Strips<Vector512<double>, Lanes8>(ref left, ref right, ref target, column);
        }
        else if (Vector256.IsHardwareAccelerated && sizeof(TCols) >= 8 * sizeof(double))
        {
            column = Strips<LanePair<Vector256<double>>, Lanes4And<Vector256<double>, Lanes4>>(
                ref left,
                ref right,
                ref target,
                column
            );
        }

        if (
            !Vector256.IsHardwareAccelerated
            || sizeof(TCols) % (8 * sizeof(double)) is 2 * sizeof(double) or 3 * sizeof(double)
        )
        {
            column = Strips<Vector128<double>, Lanes2>(ref left, ref right, ref target, column);
        }
        else if (sizeof(TCols) % (8 * sizeof(double)) >= 6 * sizeof(double))
        {
            column = Strips<LanePair<Vector128<double>>, Lanes4And<Vector128<double>, Lanes2>>(
                ref left,
                ref right,
                ref target,
                column
            );
        }
        else if (sizeof(TCols) % (8 * sizeof(double)) >= 4 * sizeof(double))
        {
            column = Strips<Vector256<double>, Lanes4>(ref left, ref right, ref target, column);
        }

        if (sizeof(TCols) % (2 * sizeof(double)) != 0)
        {
            Strips<double, Lanes1>(ref left, ref right, ref target, column);
        }

        return result;
    }

    /// <summary>
    /// Computes as many whole strips as fit from a column on, in tiles of up to six rows, and returns the first column
    /// left over.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | Jit.Hot)]
    private static unsafe int Strips<TVector, TLanes>(ref double left, ref double right, ref double result, int column)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        int rows = sizeof(TRows) / sizeof(double),
            depth = sizeof(TInner) / sizeof(double),
            columns = sizeof(TCols) / sizeof(double);
        int height =
            rows < 6 ? rows
            : rows % 6 != 0 && rows % 4 == 0 ? 4
            : 6;
        for (; column <= columns - TLanes.Count; column += TLanes.Count)
        {
            for (int next = 0; next < rows; next += height)
            {
                // The last tile moves up to fit, and computes some rows twice.
                nint row = Math.Min(next, rows - height);
                ref double a = ref Unsafe.Add(ref left, row * depth);
                ref double b = ref Unsafe.Add(ref right, column);
                TVector s0 = default,
                    s1 = default,
                    s2 = default,
                    s3 = default,
                    s4 = default,
                    s5 = default;
                for (nint k = 0; k < depth; k++)
                {
                    TVector strip = TLanes.Load(ref b, k * columns);
                    s0 = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a, k)), strip, s0);
                    s1 =
                        height > 1 ? TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a, k + depth)), strip, s1) : s1;
                    s2 =
                        height > 2
                            ? TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a, k + (2 * depth))), strip, s2)
                            : s2;
                    s3 =
                        height > 3
                            ? TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a, k + (3 * depth))), strip, s3)
                            : s3;
                    s4 =
                        height > 4
                            ? TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a, k + (4 * depth))), strip, s4)
                            : s4;
                    s5 =
                        height > 5
                            ? TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a, k + (5 * depth))), strip, s5)
                            : s5;
                }

                // Rows that the tile lacks land on its first, which is stored last.
                ref double c = ref Unsafe.Add(ref result, (row * columns) + column);
                TLanes.Store(s5, ref c, height > 5 ? 5 * columns : 0);
                TLanes.Store(s4, ref c, height > 4 ? 4 * columns : 0);
                TLanes.Store(s3, ref c, height > 3 ? 3 * columns : 0);
                TLanes.Store(s2, ref c, height > 2 ? 2 * columns : 0);
                TLanes.Store(s1, ref c, height > 1 ? columns : 0);
                TLanes.Store(s0, ref c, 0);
            }
        }

        return column;
    }
}
