using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Evaluation;

/// <summary>C#'s built-in operators and conversions on known numbers, truths and texts.</summary>
internal static class Scalars
{
    /// <summary>The gap between 1 and the next <c>float</c>.</summary>
    public const double SingleEpsilon = 1.1920928955078125e-7;

    public static Value Binary(BinaryOperatorKind kind, Value left, Value right, ITypeSymbol? resultType)
    {
        Value? result = kind switch
        {
            >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan => Compare(kind, left, right)
                is { } truth
                ? new Truth(truth)
                : null,
            _ => (Underlying(resultType), left, right) switch
            {
                (SpecialType.System_Double or SpecialType.System_Single, _, _) => Real(
                    kind,
                    left.AsNumber(),
                    right.AsNumber()
                )
                    is { IsKnown: true } number
                    ? Convert(new Number(number), resultType)
                    : null,
                (SpecialType.System_Int32 or SpecialType.System_Int64, Integer x, Integer y) => Whole(
                    Whole(kind, x.Known, y.Known),
                    resultType
                ),
                (SpecialType.System_Boolean, _, _) => Logical(kind, left, right),
                (SpecialType.System_String, KnownText x, KnownText y)
                    when x.Known.Length + y.Known.Length <= KnownMatrix.MostEntries => new KnownText(x.Known + y.Known),
                _ => null,
            },
        };
        return result ?? Value.Combining(left, right);
    }

    public static Value Unary(UnaryOperatorKind kind, Value operand, ITypeSymbol? resultType) =>
        (kind, operand) switch
        {
            (UnaryOperatorKind.Not, Truth truth) => new Truth(!truth.Known),
            (UnaryOperatorKind.Plus, Number or Integer) => operand,
            (UnaryOperatorKind.Minus, Number number) => new Number(-number.Known),
            (UnaryOperatorKind.Minus, Integer) => Binary(
                BinaryOperatorKind.Subtract,
                new Integer(0),
                operand,
                resultType
            ),
            _ => Value.Combining(operand),
        };

    /// <summary>
    /// A numeric conversion. Those to other types round or wrap in their own ways, and are not followed.
    /// </summary>
    public static Value Convert(Value operand, ITypeSymbol? type) =>
        (Underlying(type), operand) switch
        {
            (SpecialType.System_Double, Number or Integer) => Value.Of(operand.AsNumber()),
            (SpecialType.System_Single, Number or Integer) => Value.Of(ToSingle(operand.AsNumber())),
            (_, Integer integer) => Whole(integer.Known, type) ?? Value.Derived,
            (_, Number { Known: { Radius: 0, Value: > int.MinValue and < int.MaxValue } number }) => Whole(
                (long)number.Value,
                type
            ) ?? Value.Derived,
            _ => Value.Combining(operand),
        };

    /// <summary>A comparison, or null if it is not decided across the numbers' radii.</summary>
    public static bool? Compare(BinaryOperatorKind kind, Value left, Value right)
    {
        if (Order(left, right) is not { } order)
        {
            return null;
        }

        return kind switch
        {
            BinaryOperatorKind.Equals => order == 0,
            BinaryOperatorKind.NotEquals => order != 0,
            _ when left is not (Number or Integer) || right is not (Number or Integer) => null,
            BinaryOperatorKind.LessThan => order < 0,
            BinaryOperatorKind.LessThanOrEqual => order <= 0,
            BinaryOperatorKind.GreaterThan => order > 0,
            BinaryOperatorKind.GreaterThanOrEqual => order >= 0,
            _ => null,
        };
    }

    /// <summary>A double has over twice the digits, so rounding its result again gives that of <c>float</c> arithmetic.</summary>
    private static KnownNumber ToSingle(KnownNumber number) =>
        number.Radius == 0 ? KnownNumber.Exact((float)number.Value)
        : Math.Abs(number.Value) + number.Radius < float.MaxValue
            ? new(number.Value, number.Widened(SingleEpsilon).Radius + float.Epsilon)
        : KnownNumber.Unknown;

    private static int? Order(Value left, Value right) =>
        (left, right) switch
        {
            (Unknown, _) or (_, Unknown) => null,
            (Null, _) or (_, Null) or (Truth, Truth) or (KnownText, KnownText) => left == right ? 0 : 1,
            (Integer x, Integer y) => x.Known.CompareTo(y.Known),
            (Number or Integer, Number or Integer) => left.AsNumber().CompareTo(right.AsNumber()),
            _ => null,
        };

    private static SpecialType Underlying(ITypeSymbol? type) =>
        type switch
        {
            INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable => Underlying(
                nullable.TypeArguments[0]
            ),
            INamedTypeSymbol { EnumUnderlyingType: { } whole } => whole.SpecialType,
            _ => type?.SpecialType ?? SpecialType.None,
        };

    private static KnownNumber Real(BinaryOperatorKind kind, KnownNumber x, KnownNumber y) =>
        kind switch
        {
            BinaryOperatorKind.Add => x + y,
            BinaryOperatorKind.Subtract => x - y,
            BinaryOperatorKind.Multiply => x * y,
            BinaryOperatorKind.Divide => x / y,
            _ => KnownNumber.Unknown,
        };

    /// <summary>Operands within the range of an <c>int</c> cannot overflow a <c>long</c>.</summary>
    private static long? Whole(BinaryOperatorKind kind, long x, long y) =>
        (int)x != x || (int)y != y
            ? null
            : kind switch
            {
                BinaryOperatorKind.Add => x + y,
                BinaryOperatorKind.Subtract => x - y,
                BinaryOperatorKind.Multiply => x * y,
                BinaryOperatorKind.Divide when y != 0 => x / y,
                BinaryOperatorKind.Remainder when y != 0 => x % y,
                BinaryOperatorKind.And => x & y,
                BinaryOperatorKind.Or => x | y,
                BinaryOperatorKind.ExclusiveOr => x ^ y,
                BinaryOperatorKind.LeftShift when y is >= 0 and < 32 => x << (int)y,
                BinaryOperatorKind.RightShift when y is >= 0 and < 32 => x >> (int)y,
                _ => null,
            };

    /// <summary>A result that its type holds without wrapping or throwing.</summary>
    private static Integer? Whole(long? value, ITypeSymbol? type) =>
        value is { } whole
        && (
            Underlying(type) == SpecialType.System_Int64
            || (Underlying(type) == SpecialType.System_Int32 && (int)whole == whole)
        )
            ? new(whole)
            : null;

    private static Truth? Logical(BinaryOperatorKind kind, Value left, Value right) =>
        (kind, (left as Truth)?.Known, (right as Truth)?.Known) switch
        {
            (BinaryOperatorKind.And, var x, var y) when (x & y) is { } both => new(both),
            (BinaryOperatorKind.Or, var x, var y) when (x | y) is { } either => new(either),
            (BinaryOperatorKind.ExclusiveOr, { } x, { } y) => new(x ^ y),
            _ => null,
        };
}
