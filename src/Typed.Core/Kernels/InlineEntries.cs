using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>Gives the entries of a result, a few neighbours at a time, by their place in it.</summary>
internal interface IEntrySource
{
    /// <summary>One entry.</summary>
    static abstract double One(ref double left, ref double right, double factor, nint at);

    static abstract Vector128<double> Two(ref double left, ref double right, double factor, nint at);

    static abstract Vector256<double> Four(ref double left, ref double right, double factor, nint at);
}

/// <summary>
/// Writes small inline results without a loop, so that they stay in registers. A load that spans several recent stores
/// stalls, so every operation writes and reads in the same pieces: fours, and then a two and a one. They run over the
/// whole of a vector or a column, and over each row of a matrix. The JIT compiler inlines only so many calls into one
/// method, so these kernels make few. It keeps a value in registers only if each offset into it is a constant number of
/// bytes.
/// </summary>
internal static unsafe class InlineEntries
{
    public const int Entry = sizeof(double);

    /// <summary>The most entries that are written as one run.</summary>
    public const int LongestRun = 16;

    /// <summary>The most rows and columns of a matrix that is written row by row.</summary>
    public const int MostRows = 6;
    public const int MostColumns = 8;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>A result of any size, each of whose entries comes from the same place in the operands.</summary>
    [MethodImpl(Inline)]
    public static T Map<T, TRow, TSource>(ref double left, ref double right, double factor)
        where T : unmanaged
        where TRow : unmanaged
        where TSource : IEntrySource =>
        sizeof(T) <= LongestRun * Entry && (sizeof(TRow) == Entry || sizeof(T) == sizeof(TRow))
            ? Whole<T, TSource>(ref left, ref right, factor)
        : sizeof(T) <= MostRows * sizeof(TRow) && sizeof(TRow) <= MostColumns * Entry
            ? ByRows<T, TRow, TSource>(ref left, ref right, factor)
        : Large<T, TSource>(ref left, ref right, factor);

    /// <summary>
    /// The loop writes to the caller's own variable, since returning a large value would copy it once more.
    /// </summary>
    [MethodImpl(Inline)]
    private static T Large<T, TSource>(ref double left, ref double right, double factor)
        where T : unmanaged
        where TSource : IEntrySource
    {
        InLoop<T, TSource>(out T result, ref left, ref right, factor);
        return result;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void InLoop<T, TSource>(out T result, ref double left, ref double right, double factor)
        where T : unmanaged
        where TSource : IEntrySource
    {
        Unsafe.SkipInit(out result);
        ref double target = ref Unsafe.As<T, double>(ref result);
        nint at = 0;
        for (; at <= (sizeof(T) / Entry) - 4; at += 4)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, at * Entry)) = TSource.Four(
                ref left,
                ref right,
                factor,
                at
            );
        }

        for (; at < sizeof(T) / Entry; at++)
        {
            Unsafe.AddByteOffset(ref target, at * Entry) = TSource.One(ref left, ref right, factor, at);
        }
    }

    [MethodImpl(Inline)]
    public static T Whole<T, TSource>(ref double left, ref double right, double factor)
        where T : unmanaged
        where TSource : IEntrySource
    {
        Unsafe.SkipInit(out T result);
        Run<T, TSource>(ref Unsafe.As<T, double>(ref result), ref left, ref right, factor, 0);
        return result;
    }

    [MethodImpl(Inline)]
    public static T ByRows<T, TRow, TSource>(ref double left, ref double right, double factor)
        where T : unmanaged
        where TRow : unmanaged
        where TSource : IEntrySource
    {
        Unsafe.SkipInit(out T result);
        ref double target = ref Unsafe.As<T, double>(ref result);
        Run<TRow, TSource>(ref target, ref left, ref right, factor, 0);
        if (sizeof(T) > 1 * sizeof(TRow))
        {
            Run<TRow, TSource>(ref target, ref left, ref right, factor, 1 * sizeof(TRow) / Entry);
        }

        if (sizeof(T) > 2 * sizeof(TRow))
        {
            Run<TRow, TSource>(ref target, ref left, ref right, factor, 2 * sizeof(TRow) / Entry);
        }

        if (sizeof(T) > 3 * sizeof(TRow))
        {
            Run<TRow, TSource>(ref target, ref left, ref right, factor, 3 * sizeof(TRow) / Entry);
        }

        if (sizeof(T) > 4 * sizeof(TRow))
        {
            Run<TRow, TSource>(ref target, ref left, ref right, factor, 4 * sizeof(TRow) / Entry);
        }

        if (sizeof(T) > 5 * sizeof(TRow))
        {
            Run<TRow, TSource>(ref target, ref left, ref right, factor, 5 * sizeof(TRow) / Entry);
        }

        return result;
    }

    [MethodImpl(Inline)]
    private static void Run<TRun, TSource>(ref double target, ref double left, ref double right, double factor, nint at)
        where TRun : unmanaged
        where TSource : IEntrySource
    {
        if (sizeof(TRun) >= 4 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, at * Entry)) = TSource.Four(
                ref left,
                ref right,
                factor,
                at
            );
        }

        if (sizeof(TRun) >= 8 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, (at + 4) * Entry)) = TSource.Four(
                ref left,
                ref right,
                factor,
                at + 4
            );
        }

        if (sizeof(TRun) >= 12 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, (at + 8) * Entry)) = TSource.Four(
                ref left,
                ref right,
                factor,
                at + 8
            );
        }

        if (sizeof(TRun) >= 16 * Entry)
        {
            Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref target, (at + 12) * Entry)) =
                TSource.Four(ref left, ref right, factor, at + 12);
        }

        if (sizeof(TRun) % (4 * Entry) >= 2 * Entry)
        {
            Unsafe.As<double, Vector128<double>>(
                ref Unsafe.AddByteOffset(ref target, (at + (sizeof(TRun) / (4 * Entry) * 4)) * Entry)
            ) = TSource.Two(ref left, ref right, factor, at + (sizeof(TRun) / (4 * Entry) * 4));
        }

        if (sizeof(TRun) % (2 * Entry) != 0)
        {
            Unsafe.AddByteOffset(ref target, (at + (sizeof(TRun) / Entry) - 1) * Entry) = TSource.One(
                ref left,
                ref right,
                factor,
                at + (sizeof(TRun) / Entry) - 1
            );
        }
    }

    /// <summary>A value that is one piece. A cast would pass it through memory.</summary>
    [MethodImpl(Inline)]
    public static T From<T, TPiece>(TPiece piece)
        where T : unmanaged
    {
        Unsafe.SkipInit(out T result);
        Unsafe.As<T, TPiece>(ref result) = piece;
        return result;
    }

    /// <summary>
    /// One entry of a row. A row of two is read whole, as it was written, which keeps it in its register.
    /// </summary>
    [MethodImpl(Inline)]
    public static double EntryOf<TRow>(ref double row, nint column)
        where TRow : unmanaged =>
        sizeof(TRow) == 2 * Entry
            ? Unsafe.As<double, Vector128<double>>(ref row).GetElement((int)column)
            : Unsafe.AddByteOffset(ref row, column * Entry);
}
