using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;

namespace Typed;

/// <summary>
/// The dimension whose size is known only at run time, and the immutable vector of any length. Sizes are checked
/// when an operation starts. The default value has no components.
/// </summary>
[CollectionBuilder(typeof(Dynamic), nameof(FromSpan))]
[DebuggerDisplay("{ToString(),nq}")]
[JsonConverter(typeof(TypedJsonConverterFactory))]
public readonly struct Dynamic
    : IDimension<Dynamic>,
        IEquatable<Dynamic>,
        IFormattable,
        IParsable<Dynamic>,
        IJsonConvertible,
        IPartedVector<Dynamic>
{
    private readonly double[]? _entries;

    private readonly int[]? _parts;

    internal Dynamic(double[] entries, int[]? parts = null) => (_entries, _parts) = (entries, parts);

    static int IDimension<Dynamic>.Size => 0;

    static IReadOnlyList<string> IDimension<Dynamic>.ComponentNames => [];

    /// <summary>The number of components.</summary>
    [Computes(Operation.RowCount)]
    public int Size => AsSpan().Length;

    int[]? IPartedVector<Dynamic>.Parts => _parts;

    private Dense Column => new(Size, 1, _entries ?? []);

    /// <inheritdoc/>
    [Computes(Operation.Entry)]
    public double this[int index] => AsSpan()[MatrixOperations.Index<Dynamic>(index, Size, nameof(index))];

    /// <summary>The sum of two vectors of one length.</summary>
    [Computes(Operation.Sum)]
    public static Dynamic operator +(Dynamic left, Dynamic right) =>
        new((left.Column + left.Matching(right, nameof(right)).Column).Entries);

    /// <summary>The difference of two vectors of one length.</summary>
    [Computes(Operation.Difference)]
    public static Dynamic operator -(Dynamic left, Dynamic right) =>
        new((left.Column - left.Matching(right, nameof(right)).Column).Entries);

    /// <summary>The negative.</summary>
    [Computes(Operation.Negation)]
    public static Dynamic operator -(Dynamic vector) => -1 * vector;

    /// <summary>Multiplies each component by a number.</summary>
    [Computes(Operation.Scaling)]
    public static Dynamic operator *(double factor, Dynamic vector) => new((factor * vector.Column).Entries);

    /// <summary>Multiplies each component by a number.</summary>
    [Computes(Operation.Scaling)]
    public static Dynamic operator *(Dynamic vector, double factor) => factor * vector;

    /// <summary>Divides each component by a number.</summary>
    [Computes(Operation.Division)]
    public static Dynamic operator /(Dynamic vector, double divisor) =>
        new(Array.ConvertAll(vector._entries ?? [], entry => entry / divisor));

    /// <summary>Whether the lengths and all components are equal.</summary>
    public static bool operator ==(Dynamic left, Dynamic right) => left.Equals(right);

    /// <summary>Whether the lengths or any components differ.</summary>
    public static bool operator !=(Dynamic left, Dynamic right) => !left.Equals(right);

    /// <inheritdoc/>
    [Computes(Operation.Entries)]
    public static Dynamic FromSpan(scoped ReadOnlySpan<double> entries)
    {
        Guard.Finite(entries, nameof(entries));
        return new(entries.ToArray());
    }

    /// <summary>Reads a row or a column of numbers in any supported text form. No culture affects the result.</summary>
    /// <exception cref="MatrixFormatException">The text is not such a vector.</exception>
    [Computes(Operation.Parse)]
    public static Dynamic Parse(string s, IFormatProvider? provider = null) => TextSupport.ParseVector<Dynamic>(s);

    /// <summary>Reads a vector as <see cref="Parse"/> does, and returns whether it could.</summary>
    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Dynamic result) =>
        TextSupport.TryParseVector(s, out result);

    /// <summary>Reads a vector as <see cref="Parse"/> does, and returns whether it could.</summary>
    public static bool TryParse([NotNullWhen(true)] string? s, out Dynamic result) =>
        TextSupport.TryParseVector(s, out result);

    /// <inheritdoc/>
    public ReadOnlySpan<double> AsSpan() => _entries;

    /// <summary>Enumerates the components.</summary>
    public ReadOnlySpan<double>.Enumerator GetEnumerator() => AsSpan().GetEnumerator();

    /// <summary>The dot product with a vector of the same length.</summary>
    [Computes(Operation.InnerProduct)]
    public double Dot(Dynamic other) => Vectorized.Dot(AsSpan(), Matching(other, nameof(other)).AsSpan());

    /// <summary>The outer product: this vector as a column, times the other as a row.</summary>
    [Computes(Operation.Product)]
    public Matrix<Dynamic, TCols> Outer<TCols>(in TCols other)
        where TCols : struct, IDimension<TCols>
    {
        ReadOnlySpan<double> row = Vectors.Span(in other);
        return new(Dense.Multiply(Column, new Block(row, 1, row.Length)));
    }

    /// <summary>A norm, by default the length.</summary>
    public double Norm(NormKind kind = NormKind.Frobenius) => MatrixOperations.Norm(Column, kind);

    /// <summary>
    /// Whether no components differ by more than the tolerance times the largest magnitude in either vector.
    /// </summary>
    public bool IsApproximately(Dynamic other, double tolerance = 1e-12) =>
        MatrixOperations.AreClose(AsSpan(), other.AsSpan(), tolerance);

    /// <inheritdoc/>
    public bool Equals(Dynamic other) => MatrixOperations.AreEqual(AsSpan(), other.AsSpan());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Dynamic other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => MatrixOperations.Hash(AsSpan());

    /// <summary>The components in brackets, with every digit, in the invariant culture.</summary>
    public override string ToString() => ToString(null, System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>
    /// The components in brackets, each in a numeric format. The culture is invariant unless one is given.
    /// </summary>
    public string ToString(string? format, IFormatProvider? formatProvider = null) =>
        MatrixDisplay.Vector(AsSpan(), format, formatProvider);

    JsonConverter IJsonConvertible.CreateConverter() => TextSupport.VectorConverter<Dynamic>();

    Dynamic IPartedVector<Dynamic>.With(int[]? parts) => new(_entries ?? [], parts);

    private Dynamic Matching(Dynamic other, string name)
    {
        Guard.Length(other.Size, Size, name);
        return other;
    }
}
