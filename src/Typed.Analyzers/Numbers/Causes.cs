using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Numbers;

/// <summary>Why a number is zero or infinite, in the program's own words, for a message to end with.</summary>
internal static class Causes
{
    private const int LongestQuote = 40;

    public static Value OfConstant(IOperation constant)
    {
        Value value = Value.OfConstant(constant.ConstantValue.Value);
        while (constant is IConversionOperation conversion)
        {
            constant = conversion.Operand;
        }

        static Operand Known(IOperation operand) => new(OfConstant(operand), operand);
        return constant is IBinaryOperation binary && IsSuspect(value)
            ? OfBinary(value, binary, binary.OperatorKind, Known(binary.LeftOperand), Known(binary.RightOperand))
            : value;
    }

    public static Value OfBinary(
        Value result,
        IOperation operation,
        BinaryOperatorKind kind,
        Operand left,
        Operand right
    )
    {
        if (kind != BinaryOperatorKind.Divide || result is not Scalar scalar || !IsSuspect(result))
        {
            return Keep(result, left.Value, right.Value);
        }

        string? cause =
            left.Value is Integer { Known: not 0 } && right.Value is Integer && Quote(operation) is { } quotient
                ? $"{quotient} is 0, since it divides integers"
            : right.Value.AsNumber().IsExactlyZero
            && right.Value is Scalar { Cause: null }
            && Quote(ZeroFactor(right.Expression)) is { } divisor
                ? $"{divisor} is 0"
            : null;
        return cause is null ? Keep(result, left.Value, right.Value) : scalar with { Cause = cause };
    }

    /// <summary>Passes an operand's cause on to a result that is still zero or infinite.</summary>
    public static Value Keep(Value result, Value first, Value? second = null) =>
        ((first as Scalar)?.Cause ?? (second as Scalar)?.Cause) is { } cause
        && result is Scalar scalar
        && IsSuspect(result)
            ? scalar with
            {
                Cause = cause,
            }
            : result;

    public static string Told(string sentence, Value value) =>
        value is Scalar { Cause: { } cause } ? $"{sentence} ({cause})" : sentence;

    private static bool IsSuspect(Value value) =>
        value.AsNumber() is { Radius: 0 } number && (number.Value == 0 || !number.IsFinite);

    private static IOperation? ZeroFactor(IOperation divisor) =>
        divisor switch
        {
            IConversionOperation conversion => ZeroFactor(conversion.Operand),
            ILiteralOperation => null,
            _ => divisor,
        };

    private static string? Quote(IOperation? operation) =>
        operation?.Syntax is { Span.Length: <= LongestQuote } syntax
        && syntax.ToString() is var text
        && !text.Contains('\n')
            ? $"'{text}'"
            : null;
}
