using System.Runtime.CompilerServices;
using Typed.Errors;

namespace Typed.Systems;

/// <summary>The checks of a running block on what it is given. They allocate nothing unless they fail.</summary>
internal static class Signal
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<double> Checked(ReadOnlySpan<double> entries, int length, string name)
    {
        double zero = 0;
        foreach (double entry in entries)
        {
            zero += entry - entry;
        }

        if (entries.Length != length || zero != 0)
        {
            Refuse(entries, length, name);
        }

        return entries;
    }

    /// <summary>The same, but an empty signal, as a default <see cref="Dynamic"/> is, stands for zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<double> OrZero(ReadOnlySpan<double> entries, int length, string name) =>
        entries.IsEmpty ? entries : Checked(entries, length, name);

    /// <summary>Copies a signal that may be empty.</summary>
    public static void Copy(ReadOnlySpan<double> entries, Span<double> target)
    {
        entries.CopyTo(target);
        target[entries.Length..].Clear();
    }

    private static void Refuse(ReadOnlySpan<double> entries, int length, string name)
    {
        Guard.Length(entries.Length, length, name);
        Guard.Finite(entries, name);
    }
}
