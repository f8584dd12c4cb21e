using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Typed.Kernels.InlineEntries;

namespace Typed.Kernels;

/// <summary>left + right.</summary>
internal readonly struct Sums : IEntrySource
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double One(ref double left, ref double right, double factor, nint at) =>
        Unsafe.AddByteOffset(ref left, at * Entry) + Unsafe.AddByteOffset(ref right, at * Entry);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Two(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry))
        + Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref right, at * Entry));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Four(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry))
        + Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref right, at * Entry));
}

/// <summary>left − right.</summary>
internal readonly struct Differences : IEntrySource
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double One(ref double left, ref double right, double factor, nint at) =>
        Unsafe.AddByteOffset(ref left, at * Entry) - Unsafe.AddByteOffset(ref right, at * Entry);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Two(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry))
        - Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref right, at * Entry));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Four(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry))
        - Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref right, at * Entry));
}

/// <summary>left · factor.</summary>
internal readonly struct Multiples : IEntrySource
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double One(ref double left, ref double right, double factor, nint at) =>
        Unsafe.AddByteOffset(ref left, at * Entry) * factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Two(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry)) * factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Four(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry)) * factor;
}

/// <summary>left / factor.</summary>
internal readonly struct Quotients : IEntrySource
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double One(ref double left, ref double right, double factor, nint at) =>
        Unsafe.AddByteOffset(ref left, at * Entry) / factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Two(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry)) / factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Four(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry)) / factor;
}

/// <summary>The transpose of a left matrix with these rows and columns.</summary>
internal readonly unsafe struct Transposed<TRows, TCols> : IEntrySource
    where TRows : unmanaged
    where TCols : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double One(ref double left, ref double right, double factor, nint at) =>
        EntryOf<TCols>(
            ref Unsafe.AddByteOffset(ref left, at % (sizeof(TRows) / Entry) * sizeof(TCols)),
            at / (sizeof(TRows) / Entry)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Two(ref double left, ref double right, double factor, nint at) =>
        Vector128.Create(One(ref left, ref right, factor, at), One(ref left, ref right, factor, at + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Four(ref double left, ref double right, double factor, nint at) =>
        Vector256.Create(Two(ref left, ref right, factor, at), Two(ref left, ref right, factor, at + 2));
}

/// <summary>left as it is.</summary>
internal readonly struct Copies : IEntrySource
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double One(ref double left, ref double right, double factor, nint at) =>
        Unsafe.AddByteOffset(ref left, at * Entry);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Two(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector128<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Four(ref double left, ref double right, double factor, nint at) =>
        Unsafe.As<double, Vector256<double>>(ref Unsafe.AddByteOffset(ref left, at * Entry));
}
