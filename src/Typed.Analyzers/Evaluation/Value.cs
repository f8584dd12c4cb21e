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

    public static Value Of(KnownMatrix? matrix) => matrix is null ? Derived : new MatrixValue(matrix);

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

/// <summary>An integer of any type, a character or a member of an enumeration.</summary>
internal sealed record Integer(long Known) : Value;

internal sealed record Number(KnownNumber Known) : Value;

internal sealed record ComplexNumber(KnownNumber Real, KnownNumber Imaginary) : Value
{
    /// <summary>Whether it is known to within a few roundings.</summary>
    public bool IsSharp =>
        Real.IsFinite
        && Imaginary.IsFinite
        && Real.Radius + Imaginary.Radius
            <= Rules.RootRules.PairTolerance * (Math.Abs(Real.Value) + Math.Abs(Imaginary.Value));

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

internal sealed record MatrixValue(KnownMatrix Known) : Value;

/// <summary>A system.</summary>
/// <param name="Matrices">Its matrices, by the names of its factory's parameters.</param>
/// <param name="Unsampled">The continuous system that it was discretized from, if any.</param>
internal sealed record SystemValue(ImmutableDictionary<string, KnownMatrix?> Matrices, SystemValue? Unsampled = null)
    : Value
{
    public bool IsDiscrete { get; init; }

    /// <summary>
    /// Whether these are the run time's own matrices. If not, they only have its transfer function and its stability.
    /// </summary>
    public bool HasOwnBasis { get; init; } = true;

    public KnownMatrix? this[string name] => Matrices.TryGetValue(name, out KnownMatrix? matrix) ? matrix : null;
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
