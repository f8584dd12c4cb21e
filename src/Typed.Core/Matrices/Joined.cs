using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;

namespace Typed;

/// <summary>
/// Two dimensions end to end, and the vector of both: the state of a closed loop, or of a plant with an integrator. It
/// is inline if both parts are. With several <see cref="Dynamic"/> parts, it can be taken apart if it was made from its
/// parts or by a connected system, and not if it was made from a list of numbers.
/// </summary>
/// <typeparam name="TFirst">The dimension of the leading components.</typeparam>
/// <typeparam name="TSecond">The dimension of the rest.</typeparam>
[CollectionBuilder(typeof(MatrixBuilder), nameof(MatrixBuilder.CreateJoined))]
[DebuggerDisplay("{ToString(),nq}")]
[JsonConverter(typeof(TypedJsonConverterFactory))]
[StructLayout(LayoutKind.Sequential)]
public readonly struct Joined<TFirst, TSecond>
    : IDimension<Joined<TFirst, TSecond>>,
        IEquatable<Joined<TFirst, TSecond>>,
        IFormattable,
        IJoinedDimension,
        IPartedVector<Joined<TFirst, TSecond>>,
        IJsonConvertible
    where TFirst : struct, IDimension<TFirst>
    where TSecond : struct, IDimension<TSecond>
{
    // The components must be contiguous. Inline parts are so already; otherwise a dynamic part holds them all.
    private readonly TFirst _first;
    private readonly TSecond _second;

    /// <summary>The vector with these parts.</summary>
    [Computes(Operation.Above)]
    public Joined(TFirst first, TSecond second)
    {
        if (IsInline)
        {
            _first = first;
            _second = second;
        }
        else
        {
            this = new Joined<TFirst, TSecond>([.. first.AsSpan(), .. second.AsSpan()]).With(
                MatrixParts.Joined(Parts<TFirst>.Of(first), Parts<TSecond>.Of(second))
            );
        }
    }

    private Joined(scoped ReadOnlySpan<double> entries)
    {
        if (IsInline)
        {
            _first = TFirst.FromSpan(entries[..TFirst.Size]);
            _second = TSecond.FromSpan(entries[TFirst.Size..]);
        }
        else if (TFirst.Size == 0)
        {
            _first = TFirst.FromSpan(entries);
        }
        else
        {
            _second = TSecond.FromSpan(entries);
        }
    }

    private Joined(in Joined<TFirst, TSecond> vector, int[]? parts)
    {
        if (TFirst.Size == 0)
        {
            _first = ((IPartedVector<TFirst>)vector._first).With(parts);
        }
        else
        {
            _second = ((IPartedVector<TSecond>)vector._second).With(parts);
        }
    }

    static int IDimension<Joined<TFirst, TSecond>>.Size => IsInline ? TFirst.Size + TSecond.Size : 0;

    static IReadOnlyList<string> IDimension<Joined<TFirst, TSecond>>.ComponentNames =>
        Dimensions<Joined<TFirst, TSecond>>.Axis.Components;

    static IReadOnlyList<string> IDimension<Joined<TFirst, TSecond>>.ComponentUnits =>
        Dimensions<Joined<TFirst, TSecond>>.Axis.Units;

    /// <summary>The leading components.</summary>
    /// <exception cref="TypedException">It is not known where two dynamic parts meet.</exception>
    [Computes(Operation.Top)]
    public TFirst First =>
        IsInline ? _first
        : AsSpan().IsEmpty ? default
        : Leading();

    /// <summary>The rest.</summary>
    /// <exception cref="TypedException">It is not known where two dynamic parts meet.</exception>
    [Computes(Operation.Bottom)]
    public TSecond Second =>
        IsInline ? _second
        : AsSpan().IsEmpty ? default
        : Trailing();

    Axis IJoinedDimension.Axis => Axis.Join(Dimensions<TFirst>.Axis, Dimensions<TSecond>.Axis);

    (int Declared, int Count) IJoinedDimension.Shape =>
        (Parts<TFirst>.Declared + Parts<TSecond>.Declared, Parts<TFirst>.Count + Parts<TSecond>.Count);

    int[]? IPartedVector<Joined<TFirst, TSecond>>.Parts => Carried;

    private int[]? Carried =>
        IsInline ? null
        : TFirst.Size == 0 ? ((IPartedVector<TFirst>)_first).Parts
        : ((IPartedVector<TSecond>)_second).Parts;

    private static bool IsInline => TFirst.Size > 0 && TSecond.Size > 0;

    /// <inheritdoc/>
    [Computes(Operation.Entry)]
    public double this[int index] =>
        AsSpan()[MatrixOperations.Index<Joined<TFirst, TSecond>>(index, AsSpan().Length, nameof(index))];

    /// <summary>The sum.</summary>
    [Computes(Operation.Sum)]
    public static Joined<TFirst, TSecond> operator +(Joined<TFirst, TSecond> left, Joined<TFirst, TSecond> right) =>
        left.PlusScaled(1, in right);

    /// <summary>The difference.</summary>
    [Computes(Operation.Difference)]
    public static Joined<TFirst, TSecond> operator -(Joined<TFirst, TSecond> left, Joined<TFirst, TSecond> right) =>
        left.PlusScaled(-1, in right);

    /// <summary>The negative.</summary>
    [Computes(Operation.Negation)]
    public static Joined<TFirst, TSecond> operator -(Joined<TFirst, TSecond> vector) => -1 * vector;

    /// <summary>Multiplies each component by a number.</summary>
    [Computes(Operation.Scaling)]
    public static Joined<TFirst, TSecond> operator *(double factor, Joined<TFirst, TSecond> vector)
    {
        using var scratch = Scratch.Open();
        Span<double> entries = vector.CopyTo(scratch);
        Vectorized.Scale(entries, factor);
        return Vectors.Result<Joined<TFirst, TSecond>>(entries, "The product", vector.Carried);
    }

    /// <summary>Multiplies each component by a number.</summary>
    [Computes(Operation.Scaling)]
    public static Joined<TFirst, TSecond> operator *(Joined<TFirst, TSecond> vector, double factor) => factor * vector;

    /// <summary>Divides each component by a number.</summary>
    [Computes(Operation.Division)]
    public static Joined<TFirst, TSecond> operator /(Joined<TFirst, TSecond> vector, double divisor)
    {
        using var scratch = Scratch.Open();
        Span<double> entries = vector.CopyTo(scratch);
        Vectorized.Divide(entries, divisor);
        return Vectors.Result<Joined<TFirst, TSecond>>(entries, "The quotient", vector.Carried);
    }

    /// <summary>Whether the lengths and all components are equal.</summary>
    public static bool operator ==(Joined<TFirst, TSecond> left, Joined<TFirst, TSecond> right) => left.Equals(right);

    /// <summary>Whether the lengths or any components differ.</summary>
    public static bool operator !=(Joined<TFirst, TSecond> left, Joined<TFirst, TSecond> right) => !left.Equals(right);

    /// <inheritdoc/>
    [Computes(Operation.Entries)]
    public static Joined<TFirst, TSecond> FromSpan(scoped ReadOnlySpan<double> entries)
    {
        Axis axis = Dimensions<Joined<TFirst, TSecond>>.Axis;
        if (!axis.Admits(entries.Length))
        {
            throw Failure.WrongLength(nameof(entries), Wording.WrongEntryCount(axis, entries.Length));
        }

        return new(entries);
    }

    /// <inheritdoc/>
    [UnscopedRef]
    public ReadOnlySpan<double> AsSpan() =>
        IsInline ? MemoryMarshal.CreateReadOnlySpan(in Vectors.Span(in _first)[0], TFirst.Size + TSecond.Size)
        : TFirst.Size == 0 ? Vectors.Span(in _first)
        : Vectors.Span(in _second);

    /// <summary>Enumerates the components.</summary>
    [UnscopedRef]
    public ReadOnlySpan<double>.Enumerator GetEnumerator() => AsSpan().GetEnumerator();

    /// <summary>The dot product.</summary>
    [Computes(Operation.InnerProduct)]
    public double Dot(Joined<TFirst, TSecond> other) =>
        Vectorized.Dot(AsSpan(), Vectors.Checked(in other, AsSpan().Length, nameof(other)));

    /// <summary>A norm, by default the length.</summary>
    public double Norm(NormKind kind = NormKind.Frobenius) =>
        MatrixOperations.Norm(new Block(AsSpan(), AsSpan().Length, 1), kind);

    /// <inheritdoc cref="Dynamic.IsApproximately"/>
    public bool IsApproximately(Joined<TFirst, TSecond> other, double tolerance = 1e-12) =>
        MatrixOperations.AreClose(AsSpan(), other.AsSpan(), tolerance);

    /// <inheritdoc/>
    public bool Equals(Joined<TFirst, TSecond> other) => MatrixOperations.AreEqual(AsSpan(), other.AsSpan());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Joined<TFirst, TSecond> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => MatrixOperations.Hash(AsSpan());

    /// <inheritdoc cref="Dynamic.ToString()"/>
    public override string ToString() => ToString(null, System.Globalization.CultureInfo.InvariantCulture);

    /// <inheritdoc cref="Dynamic.ToString(string, IFormatProvider)"/>
    public string ToString(string? format, IFormatProvider? formatProvider = null) =>
        MatrixDisplay.Vector(AsSpan(), format, formatProvider);

    JsonConverter IJsonConvertible.CreateConverter() => TextSupport.VectorConverter<Joined<TFirst, TSecond>>();

    Joined<TFirst, TSecond> IPartedVector<Joined<TFirst, TSecond>>.With(int[]? parts) => With(parts);

    /// <summary>How many of so many components belong to the first part, and the sizes of the dynamic parts within each.</summary>
    internal static (int Boundary, int[]? First, int[]? Second) Divide(int total, int[]? carried)
    {
        Axis axis = Dimensions<Joined<TFirst, TSecond>>.Axis;
        int least = Parts<Joined<TFirst, TSecond>>.Declared;
        if (total < least)
        {
            throw Failure.WrongLength(
                nameof(Dynamic),
                $"'{axis.Name}' needs at least {Wording.Entries(least)}, but this has {total}"
            );
        }

        int[]? sizes = Parts<Joined<TFirst, TSecond>>.Of(total, carried),
            first = sizes?[..Parts<TFirst>.Count];
        int boundary =
            TFirst.Size > 0 ? TFirst.Size
            : TSecond.Size > 0 ? total - TSecond.Size
            : Parts<TFirst>.Declared + first?.Sum()
                ?? throw Failure.Shape(
                    nameof(Dynamic),
                    $"'{axis.Name}' cannot be taken apart, since neither part has a declared size and this value does not know where they meet"
                );
        return (boundary, first, sizes?[Parts<TFirst>.Count..]);
    }

    private Joined<TFirst, TSecond> With(int[]? parts) => new(in this, parts);

    private TFirst Leading()
    {
        (int boundary, int[]? parts, _) = Divide(AsSpan().Length, Carried);
        return Parts<TFirst>.Attach(TFirst.FromSpan(AsSpan()[..boundary]), parts);
    }

    private TSecond Trailing()
    {
        (int boundary, _, int[]? parts) = Divide(AsSpan().Length, Carried);
        return Parts<TSecond>.Attach(TSecond.FromSpan(AsSpan()[boundary..]), parts);
    }

    private Span<double> CopyTo(Scratch scratch)
    {
        Span<double> entries = scratch.Take(AsSpan().Length);
        AsSpan().CopyTo(entries);
        return entries;
    }

    private Joined<TFirst, TSecond> PlusScaled(double factor, in Joined<TFirst, TSecond> right)
    {
        using var scratch = Scratch.Open();
        Span<double> entries = CopyTo(scratch);
        Vectorized.AddScaled(entries, factor, Vectors.Checked(in right, entries.Length, nameof(right)));
        return Vectors.Result<Joined<TFirst, TSecond>>(entries, "The sum", Carried ?? right.Carried);
    }
}
