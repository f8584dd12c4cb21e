using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.CompilerServices;

/// <summary>
/// What generated vectors and matrices do entry by entry. For generated code: each <c>T</c> is a struct that holds
/// nothing but doubles.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class InlineVector
{
    /// <summary>The entries, without copying.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<double> AsSpan<T>(in T value)
        where T : unmanaged => Writable(ref Unsafe.AsRef(in value));

    /// <summary>A vector from the right number of finite entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FromSpan<T>(scoped ReadOnlySpan<double> entries)
        where T : unmanaged, IDimension<T>
    {
        if (entries.Length != Count<T>())
        {
            throw Failure.WrongLength(nameof(entries), Wording.WrongEntryCount(Dimensions<T>.Axis, entries.Length));
        }

        Guard.Finite(entries, nameof(entries));
        return Read<T>(entries);
    }

    /// <summary>One component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Entry<T>(in T vector, int index)
        where T : unmanaged => AsSpan(in vector)[MatrixOperations.Index<T>(index, Count<T>(), nameof(index))];

    /// <summary>left + sign · right, for a sign of 1 or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Add<T>(in T left, double sign, in T right)
        where T : unmanaged => sign > 0 ? Sum<T, T>(in left, in right) : Difference<T, T>(in left, in right);

    /// <summary>factor · value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Scale<T>(T value, double factor)
        where T : unmanaged => Multiple<T, T>(in value, factor);

    /// <summary>value / divisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Divide<T>(T value, double divisor)
        where T : unmanaged => Quotient<T, T>(in value, divisor);

    /// <summary>left + right, for a value whose rows are of a given type. A vector is its own row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sum<T, TRow>(in T left, in T right)
        where T : unmanaged
        where TRow : unmanaged => InlineEntries.Map<T, TRow, Sums>(ref First(in left), ref First(in right), 0);

    /// <summary>left − right, for a value whose rows are of a given type. A vector is its own row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Difference<T, TRow>(in T left, in T right)
        where T : unmanaged
        where TRow : unmanaged => InlineEntries.Map<T, TRow, Differences>(ref First(in left), ref First(in right), 0);

    /// <summary>factor · value, for a value whose rows are of a given type. A vector is its own row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Multiple<T, TRow>(in T value, double factor)
        where T : unmanaged
        where TRow : unmanaged =>
        InlineEntries.Map<T, TRow, Multiples>(ref First(in value), ref First(in value), factor);

    /// <summary>value / divisor, for a value whose rows are of a given type. A vector is its own row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Quotient<T, TRow>(in T value, double divisor)
        where T : unmanaged
        where TRow : unmanaged =>
        InlineEntries.Map<T, TRow, Quotients>(ref First(in value), ref First(in value), divisor);

    /// <summary>The dot product.</summary>
    public static double Dot<T>(in T left, in T right)
        where T : unmanaged => Vectorized.Dot(AsSpan(in left), AsSpan(in right));

    /// <summary>A norm of a vector.</summary>
    public static double Norm<T>(in T vector, NormKind kind)
        where T : unmanaged => MatrixOperations.Norm(new Block(AsSpan(in vector), Count<T>(), 1), kind);

    /// <summary>Whether all entries are equal.</summary>
    public static bool AreEqual<T>(in T left, in T right)
        where T : unmanaged => MatrixOperations.AreEqual(AsSpan(in left), AsSpan(in right));

    /// <summary>Whether all entries are within a tolerance, relative to the largest.</summary>
    public static bool AreClose<T>(in T left, in T right, double tolerance)
        where T : unmanaged => MatrixOperations.AreClose(AsSpan(in left), AsSpan(in right), tolerance);

    /// <summary>A hash code that agrees with <see cref="AreEqual"/>.</summary>
    public static int Hash<T>(in T value)
        where T : unmanaged => MatrixOperations.Hash(AsSpan(in value));

    /// <summary>A vector as text.</summary>
    public static string Format<T>(in T vector, string? format, IFormatProvider? provider)
        where T : unmanaged => MatrixDisplay.Vector(AsSpan(in vector), format, provider);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int Count<T>() => Unsafe.SizeOf<T>() / sizeof(double);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Span<double> Writable<T>(ref T value) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref value), Count<T>());

    /// <summary>Copies entries whose number the caller has checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Read<T>(scoped ReadOnlySpan<double> entries) =>
        Unsafe.As<double, T>(ref MemoryMarshal.GetReference(entries));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ref double First<T>(in T value) => ref Unsafe.As<T, double>(ref Unsafe.AsRef(in value));
}
