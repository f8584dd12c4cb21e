using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Printing;
using Typed.Rules;

namespace Typed.Matrices;

/// <summary>What the library needs to know of one dimension.</summary>
internal static class Dimensions<TDimension>
    where TDimension : struct, IDimension<TDimension>
{
    public static Axis Axis { get; } =
        default(TDimension) is IJoinedDimension joined
            ? joined.Axis
            : new(typeof(TDimension).Name, TDimension.Size, TDimension.ComponentNames)
            {
                Units = TDimension.ComponentUnits,
            };
}

/// <summary>A dimension that is made of others, and named after them.</summary>
internal interface IJoinedDimension
{
    Axis Axis { get; }

    /// <summary>The components in its parts of declared size, and the number of its other parts.</summary>
    (int Declared, int Count) Shape { get; }
}

/// <summary>Moves numbers between vectors of any dimension and plain memory.</summary>
internal static class Vectors
{
    public static ReadOnlySpan<double> Span<TVector>(in TVector vector)
        where TVector : struct, IDimension<TVector> => Unsafe.AsRef(in vector).AsSpan();

    /// <summary>The entries of an argument, once their number and values are checked.</summary>
    public static ReadOnlySpan<double> Checked<TVector>(in TVector vector, int length, string name)
        where TVector : struct, IDimension<TVector>
    {
        ReadOnlySpan<double> entries = Span(in vector);
        Guard.Length(entries.Length, length, name);
        Guard.Finite(entries, name);
        return entries;
    }

    /// <summary>
    /// A checked copy of an argument, for which <c>default</c> means zero even in a dynamic dimension.
    /// </summary>
    public static double[] OrZero<TVector>(in TVector vector, int length, string name)
        where TVector : struct, IDimension<TVector> =>
        Span(in vector).IsEmpty ? new double[length] : Checked(in vector, length, name).ToArray();

    public static TVector[] FromRows<TVector>(Dense rows, int[]? parts = null)
        where TVector : struct, IDimension<TVector> =>
        [.. Enumerable.Range(0, rows.Rows).Select(k => Parts<TVector>.Attach(TVector.FromSpan(rows.Row(k)), parts))];

    /// <summary>Numbers as vectors of one component.</summary>
    public static TVector[] FromScalars<TVector>(IReadOnlyList<double> samples, int size, string name)
        where TVector : struct, IDimension<TVector>
    {
        ArgumentNullException.ThrowIfNull(samples, name);
        double[] numbers = [.. samples];
        Guard.Finite(numbers, name);
        return size == 1
            ? FromRows<TVector>(Dense.Column(numbers))
            : throw Failure.Shape(
                name,
                $"'{name}' has one number for each step, but the system has {Wording.Count(size, "input", "inputs")}"
            );
    }

    /// <summary>A vector with its components' names.</summary>
    public static string Labelled<TVector>(TVector vector, string? format = null)
        where TVector : struct, IDimension<TVector> =>
        Display.Vector(vector.AsSpan(), Dimensions<TVector>.Axis, format);

    /// <summary>A computed vector, once it is known not to have overflowed.</summary>
    public static TVector Result<TVector>(scoped ReadOnlySpan<double> entries, string what, int[]? parts = null)
        where TVector : struct, IDimension<TVector> =>
        Vectorized.IsFinite(entries)
            ? Parts<TVector>.Attach(TVector.FromSpan(entries), parts)
            : throw Failure.Overflow(what);
}
