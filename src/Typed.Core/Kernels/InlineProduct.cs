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
    private const int Entry = sizeof(double);

    [MethodImpl(Inline)]
    public static unsafe TResult Multiply<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        // One column is laid out as a vector is.
        return sizeof(TCols) == Entry ? Column<TResult>(ref left, ref right)
            : sizeof(TRows) <= 4 * Entry && sizeof(TInner) <= 4 * Entry && sizeof(TCols) <= 4 * Entry
                ? InlineEntries.ByRows<TResult, TCols, ShortProducts<TInner, TCols>>(ref left, ref right, 0)
            : sizeof(TRows) <= InlineEntries.MostRows * Entry
            && sizeof(TCols) < 8 * Entry
            && Vector256.IsHardwareAccelerated
                ? OneTile<TRows, TInner, TCols>.Multiply<TResult>(ref left, ref right)
            : MultiplyInTiles<TResult>(ref left, ref right);
    }

    [MethodImpl(Inline)]
    private static TResult Column<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        TRows column = InlineApply<TRows, TInner>.Apply(ref left, ref right);
        return InlineEntries.Map<TResult, TResult, Copies>(ref Unsafe.As<TRows, double>(ref column), ref right, 0);
    }

    /// <summary>
    /// The tiles go to the caller's own variable, since returning a large value would copy it once more.
    /// </summary>
    [MethodImpl(Inline)]
    private static TResult MultiplyInTiles<TResult>(ref double left, ref double right)
        where TResult : unmanaged
    {
        Unsafe.SkipInit(out TResult result);
        WriteTiles(ref left, ref right, ref Unsafe.As<TResult, double>(ref result));
        return result;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe void WriteTiles(ref double left, ref double right, ref double target)
    {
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
        int tiles = (rows + 5) / 6,
            height = (rows + tiles - 1) / tiles;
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
