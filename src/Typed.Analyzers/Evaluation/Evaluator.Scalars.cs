using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.CompilerServices;
using Typed.Declarations;

namespace Typed.Analyzers.Evaluation;

internal sealed partial class Evaluator
{
    public KnownNumber Number(Expression expression) => expression.Operation.ConstantValue is { HasValue: true, Value: var constant }
        ? constant is double or float or int or long or short or sbyte or byte or uint or ushort ? KnownNumber.Exact(Convert.ToDouble(constant, CultureInfo.InvariantCulture)) : KnownNumber.Unknown
        : Within(() => ComputeNumber(expression), KnownNumber.Unknown);

    public string? Text(Expression expression) => Origin(expression).Operation.ConstantValue is { HasValue: true, Value: string text } ? text : null;

    /// <summary>A known index, or −1.</summary>
    private int Index(Expression expression) => expression.Operation is not null && Number(expression) is { Radius: 0, Value: >= 0 and < int.MaxValue } index ? (int)index.Value : -1;

    private KnownNumber ComputeNumber(Expression expression)
    {
        KnownNumber Of(IOperation operand) => Number(expression.With(operand));

        // Arithmetic in any other type rounds or wraps in its own way.
        bool isDouble = expression.Operation.Type?.SpecialType == SpecialType.System_Double;
        return expression.Operation switch
        {
            IConversionOperation { OperatorMethod: null, Conversion.IsNumeric: true } or IConversionOperation { Conversion.IsIdentity: true } when isDouble =>
                Of(((IConversionOperation)expression.Operation).Operand),
            IUnaryOperation { OperatorMethod: null, OperatorKind: UnaryOperatorKind.Minus } unary when isDouble => -Of(unary.Operand),
            IUnaryOperation { OperatorMethod: null, OperatorKind: UnaryOperatorKind.Plus } unary when isDouble => Of(unary.Operand),
            IBinaryOperation { OperatorMethod: null } binary when isDouble => binary.OperatorKind switch
            {
                BinaryOperatorKind.Add => Of(binary.LeftOperand) + Of(binary.RightOperand),
                BinaryOperatorKind.Subtract => Of(binary.LeftOperand) - Of(binary.RightOperand),
                BinaryOperatorKind.Multiply => Of(binary.LeftOperand) * Of(binary.RightOperand),
                BinaryOperatorKind.Divide => Of(binary.LeftOperand) / Of(binary.RightOperand),
                _ => KnownNumber.Unknown,
            },
            IInvocationOperation call when MathFunctions.Knows(call.TargetMethod) && call.Arguments.Length == call.TargetMethod.Parameters.Length =>
                MathFunctions.Apply(call.TargetMethod.Name, [.. Operands(null, call.Arguments).Select(Of)]),
            IPropertyReferenceOperation { Instance: { } instance } entry when Attributes.Computes(entry.Property) == Operation.Entry => Entry(entry, expression.With(instance)),
            _ => definitions.Follow(expression, cancellation) is { } definition ? Number(definition) : KnownNumber.Unknown,
        };
    }

    /// <summary>An indexer of a matrix or vector, or a named component.</summary>
    private KnownNumber Entry(IPropertyReferenceOperation entry, Expression instance)
    {
        int[] indices = [.. Operands(null, entry.Arguments).Select(index => Index(instance.With(index)))];
        int row = indices.Length > 0 ? indices[0] : DimensionDeclaration.AxisOf(entry.Property.ContainingType)?.Components.ToList().IndexOf(entry.Property.Name) ?? -1;
        int column = indices.Length > 1 ? indices[1] : 0;
        return Matrix(instance) is { } matrix && row >= 0 && row < matrix.Rows && column >= 0 && column < matrix.Columns ? matrix[row, column] : KnownNumber.Unknown;
    }
}
