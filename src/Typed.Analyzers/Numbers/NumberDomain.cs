using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Declarations;

namespace Typed.Analyzers.Numbers;

/// <summary>Numbers, matrices and systems, each known to within the run time's rounding, and the contracts on them.</summary>
internal sealed class NumberDomain(Interpreter run) : IDomain
{
    private readonly LibraryCalls _library = new(run);
    private readonly ContractChecks _contracts = new(run);

    public Value Constant(IOperation constant) => Causes.OfConstant(constant);

    public Value Unary(IUnaryOperation operation, Value operand) =>
        Causes.Keep(Scalars.Unary(operation.OperatorKind, operand, operation.Type), operand);

    public Value Binary(IOperation operation, BinaryOperatorKind kind, Operand left, Operand right) =>
        Causes.OfBinary(Scalars.Binary(kind, left.Value, right.Value, operation.Type), operation, kind, left, right);

    public Value Convert(Value operand, ITypeSymbol? type) => Causes.Keep(Scalars.Convert(operand, type), operand);

    public Value? Literal(ICollectionExpressionOperation literal) =>
        MatrixType.Of(literal.Type) is { } shape ? _library.MatrixLiteral(literal, shape) : null;

    public Value? Static(ISymbol member) => ComplexFunctions.Constant(member);

    public Value? Invoke(Invocation call) =>
        call.Member is IMethodSymbol method && MathFunctions.Knows(method)
            ? MathFunctions.Apply(method, [.. call.Operands.Select(operand => operand.Value)])
            : _library.InvokeLibrary(call) ?? ComplexFunctions.Invoke(call);

    public void CheckCall(Invocation call) => _contracts.CheckContracts(call);

    public void CheckStore(ISimpleAssignmentOperation assignment, Place target, Value value) =>
        _contracts.CheckStore(assignment, target, value);

    public void CheckReturn(Value value, IOperation returned) => _contracts.CheckReturn(value, returned);
}
