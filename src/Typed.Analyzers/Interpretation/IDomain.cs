using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// What a run knows of values, and the faults that it looks for. The visitor hands it each operation that computes, with
/// the operands evaluated. A method that returns null leaves the operation to the visitor. Its values say how they join.
/// </summary>
internal interface IDomain
{
    Value Constant(IOperation constant);

    Value Unary(IUnaryOperation operation, Value operand);

    Value Binary(IOperation operation, BinaryOperatorKind kind, Operand left, Operand right);

    Value Convert(Value operand, ITypeSymbol? type);

    Value? Literal(ICollectionExpressionOperation literal);

    /// <summary>A static member of another assembly.</summary>
    Value? Static(ISymbol member);

    /// <summary>A call, a construction, an operator or a getter, before the visitor would enter it.</summary>
    Value? Invoke(Invocation call);

    void CheckCall(Invocation call);

    void CheckStore(ISimpleAssignmentOperation assignment, Place target, Value value);

    void CheckReturn(Value value, IOperation returned);
}
