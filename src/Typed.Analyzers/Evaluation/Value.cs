using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Typed.Analyzers.Evaluation;

/// <summary>What is certain about a value at one point of one run.</summary>
internal abstract record Value
{
    /// <summary>
    /// A value that comes from outside the program, such as an argument of Main. A test of it can go either way.
    /// </summary>
    public static Value Outside { get; } = new Unknown(MayDependOnData: false);

    /// <summary>
    /// A value that may be computed from the program's own data. A test of it may be there to keep a faulty call from
    /// running.
    /// </summary>
    public static Value Derived { get; } = new Unknown(MayDependOnData: true);

    /// <summary>
    /// The result of an operator that cannot be worked out. Combining with a known number leaves an outside value free.
    /// </summary>
    public static Value Combining(params Value[] operands) =>
        operands.Contains(Outside) && !operands.Contains(Derived) ? Outside : Derived;

    public static Value Of(KnownNumber number) => number.IsKnown ? new Number(number) : Derived;

    public static Value Of(KnownMatrix? matrix) =>
        matrix is not { Rows: > 0, Columns: > 0 } ? Derived : new MatrixValue(matrix);

    public static Value OfConstant(object? constant) =>
        constant switch
        {
            null => new Null(),
            bool truth => new Truth(truth),
            string text => new KnownText(text),
            double or float => new Number(KnownNumber.Exact(Convert.ToDouble(constant, CultureInfo.InvariantCulture))),
            int or long or short or sbyte or byte or uint or ushort or char => new Integer(
                Convert.ToInt64(constant, CultureInfo.InvariantCulture)
            ),
            _ => Derived,
        };

    /// <summary>The value of <c>default</c>.</summary>
    public static Value DefaultOf(ITypeSymbol? type) =>
        type switch
        {
            null or ITypeParameterSymbol or { TypeKind: TypeKind.Error } => Derived,
            { IsReferenceType: true } or { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } =>
                new Null(),
            { SpecialType: SpecialType.System_Double or SpecialType.System_Single } => new Number(default(KnownNumber)),
            { SpecialType: SpecialType.System_Boolean } => new Truth(false),
            { SpecialType: SpecialType.System_Int32 or SpecialType.System_Int64 } or { TypeKind: TypeKind.Enum } =>
                new Integer(0),
            _ => Of(KnownMatrix.Filled(type, (_, _) => default)),
        };

    /// <summary>What it has in common with another value that differs, or null for nothing. It is itself if it loses nothing.</summary>
    public virtual Value? Join(Value other) => null;

    public KnownNumber AsNumber() =>
        this switch
        {
            Number number => number.Known,
            Integer integer => KnownNumber.Exact(integer.Known),
            _ => KnownNumber.Unknown,
        };

    /// <summary>A known index or count, or −1.</summary>
    public int AsCount() => this is Integer { Known: >= 0 and <= int.MaxValue } integer ? (int)integer.Known : -1;

    /// <summary>
    /// The matrix or vector. Of a value that is not known, it has just the shape that its type gives; or it is null.
    /// </summary>
    public KnownMatrix? AsMatrix(ITypeSymbol? type) =>
        this is MatrixValue matrix ? matrix.Known : KnownMatrix.Filled(type, (_, _) => KnownNumber.Unknown);
}

internal sealed record Unknown(bool MayDependOnData) : Value;

internal sealed record Null : Value;

internal sealed record Truth(bool Known) : Value;

internal abstract record Scalar : Value
{
    /// <summary>Why it is zero or infinite, where a division made it so.</summary>
    public string? Cause { get; init; }
}

/// <summary>An integer of any type, a character or a member of an enumeration.</summary>
internal sealed record Integer(long Known) : Scalar;

internal sealed record Number(KnownNumber Known) : Scalar;

internal sealed record ComplexNumber(KnownNumber Real, KnownNumber Imaginary) : Value
{
    /// <summary>Whether it is known to within a few roundings.</summary>
    public bool IsSharp =>
        Real.IsFinite
        && Imaginary.IsFinite
        && Real.Radius + Imaginary.Radius
            <= Rules.RootRules.PairTolerance * (Math.Abs(Real.Value) + Math.Abs(Imaginary.Value));

    public System.Numerics.Complex Middle => new(Real.Value, Imaginary.Value);

    public double Radius => Real.Radius + Imaginary.Radius;

    public static ComplexNumber operator -(ComplexNumber x) => new(-x.Real, -x.Imaginary);

    public static ComplexNumber operator +(ComplexNumber x, ComplexNumber y) =>
        new(x.Real + y.Real, x.Imaginary + y.Imaginary);

    public static ComplexNumber operator *(ComplexNumber x, ComplexNumber y) =>
        new(
            KnownNumber.Dot([(x.Real, y.Real), (-x.Imaginary, y.Imaginary)]),
            KnownNumber.Dot([(x.Real, y.Imaginary), (x.Imaginary, y.Real)])
        );

    public static ComplexNumber? From(Value value) =>
        value as ComplexNumber ?? (value.AsNumber() is { IsKnown: true } real ? new(real, default) : null);
}

internal sealed record KnownText(string Known) : Value;

internal sealed record MatrixValue(KnownMatrix Known) : Value
{
    /// <summary>For a gain that placed poles: which, and on what.</summary>
    public Placement? Places { get; init; }

    public override Value? Join(Value other) =>
        other is not MatrixValue second ? null
        : Known.Join(second.Known) is var common && common == Known && Places is null ? this
        : Of(common);
}

/// <summary>A tuple, by position, or a struct of the project, by member. A part that is missing is not known.</summary>
internal sealed record Composite(ImmutableDictionary<object, Value> Parts) : Value
{
    public static Composite Empty { get; } = new(ImmutableDictionary<object, Value>.Empty);

    public Value this[object key] => Parts.TryGetValue(key, out Value? part) ? part : Derived;

    public Composite With(object key, Value part) => new(Parts.SetItem(key, part));
}

/// <summary>The contents of an array, by rows, and its length along each dimension.</summary>
internal sealed record Elements(ImmutableArray<Value> Items, ImmutableArray<int> Lengths) : Value;
