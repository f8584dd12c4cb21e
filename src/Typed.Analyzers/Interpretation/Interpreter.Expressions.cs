using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Declarations;

namespace Typed.Analyzers.Interpretation;

// The operations within a block. The graph has already turned every &&, ?:, ?? and switch into branches.
internal sealed partial class Interpreter
{
    private Value Evaluate(IOperation operation)
    {
        if (operation.ConstantValue is { HasValue: true } constant)
        {
            return Value.OfConstant(constant.Value);
        }

        _budget.Spend(1);
        if (_budget.IsSpent || _state.IsDead)
        {
            _state.IsDead = true;
            return Value.Derived;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        return operation switch
        {
            IExpressionStatementOperation statement => Evaluate(statement.Operation),
            ILocalReferenceOperation
            or IParameterReferenceOperation
            or IFieldReferenceOperation
            or IPropertyReferenceOperation
            or IArrayElementReferenceOperation
            or IFlowCaptureReferenceOperation
            or IInstanceReferenceOperation => Load(Locate(operation)),
            IFlowCaptureOperation capture => Capture(capture),
            ISimpleAssignmentOperation { IsRef: false } assignment => Assign(assignment),
            ICompoundAssignmentOperation compound => Update(compound),
            IIncrementOrDecrementOperation step => Step(step),
            IDeconstructionAssignmentOperation deconstruction => Deconstruct(deconstruction),
            IConversionOperation conversion => Convert(conversion),
            IBinaryOperation binary => Binary(
                binary,
                binary.OperatorKind,
                binary.OperatorMethod,
                OperandOf(binary.LeftOperand),
                OperandOf(binary.RightOperand)
            ),
            IUnaryOperation { OperatorMethod: { } method, IsLifted: false } unary => Invoke(
                new(unary, method, null, [OperandOf(unary.Operand) with { Parameter = method.Parameters[0] }])
            ),
            IUnaryOperation { OperatorMethod: null } unary => Scalars.Unary(
                unary.OperatorKind,
                Evaluate(unary.Operand),
                unary.Type
            ),
            IIsNullOperation test => Scalars.Binary(
                BinaryOperatorKind.Equals,
                Evaluate(test.Operand),
                new Null(),
                null
            ),
            IIsPatternOperation test => Evaluate(test.Value) is var input && Match(test.Pattern, input) is { } matches
                ? new Truth(matches)
                : Value.Combining(input),
            IInvocationOperation call => Call(call),
            IObjectCreationOperation { Constructor: not null } creation => Create(creation),
            IDelegateCreationOperation creation => MakeDelegate(creation),
            ICollectionExpressionOperation literal => MatrixType.Of(literal.Type) is { } shape
                ? MatrixLiteral(literal, shape)
                : CollectionLiteral(literal),
            IArrayCreationOperation creation => CreateArray(creation),
            ITupleOperation tuple => new Composite(
                tuple
                    .Elements.Select((element, k) => (Key: (object)k, Part: Evaluate(element)))
                    .ToImmutableDictionary(pair => pair.Key, pair => pair.Part)
            ),
            IDefaultValueOperation => DefaultOf(operation.Type),
            IEventAssignmentOperation subscription => Subscribe(subscription),
            _ => Unmodelled(operation),
        };
    }

    /// <summary>Runs the parts of an operation for their effects, and gives up on all that it could touch.</summary>
    private Value Unmodelled(IOperation operation)
    {
        bool mayWrite =
            operation
            is IInvalidOperation
                or IDynamicInvocationOperation
                or IDynamicObjectCreationOperation
                or IAssignmentOperation
                or IAddressOfOperation;
        var parts = new List<Value>();
        foreach (IOperation child in operation.ChildOperations)
        {
            Place? place =
                mayWrite
                && child
                    is ILocalReferenceOperation
                        or IParameterReferenceOperation
                        or IFieldReferenceOperation
                        or IArrayElementReferenceOperation
                        or IFlowCaptureReferenceOperation
                    ? Locate(child)
                    : null;
            parts.Add(
                child is IFlowAnonymousFunctionOperation lambda ? MakeLambda(lambda)
                : place is null ? Evaluate(child)
                : Load(place)
            );
            Escape(parts[parts.Count - 1]);
            Forget(place);
        }

        return operation is IInvalidOperation ? Value.Derived : Value.Combining([.. parts]);
    }

    private Operand OperandOf(IOperation expression) => new(Evaluate(expression), expression);

    private Value Capture(IFlowCaptureOperation capture)
    {
        // A new object, or the copy that "with" makes, is no variable: its initializers change the temporary itself.
        bool isPlace =
            capture.Value
                is ILocalReferenceOperation
                    or IParameterReferenceOperation
                    or IMemberReferenceOperation
                    or IArrayElementReferenceOperation
                    or IFlowCaptureReferenceOperation
                    or IInstanceReferenceOperation
            && capture
                .Value.Syntax.AncestorsAndSelf()
                .SkipWhile(node => node == capture.Value.Syntax || node.IsKind(SyntaxKind.ParenthesizedExpression))
                .FirstOrDefault()
                ?.IsKind(SyntaxKind.WithExpression) != true
            && _frame.Body.FactsOf(_frame.Graph).HoldsPlace(capture.Id);
        Value value = isPlace ? Locate(capture.Value) : Evaluate(capture.Value);
        Write(new(_frame, capture.Id), value);
        return value;
    }

    private Value Assign(ISimpleAssignmentOperation assignment)
    {
        Place target = Locate(assignment.Target);
        Value value = Evaluate(assignment.Value);
        Store(target, value);
        CheckStore(assignment, target, value);
        return value;
    }

    private Value Update(ICompoundAssignmentOperation compound)
    {
        Place target = Locate(compound.Target);
        var before = new Operand(Load(target), compound.Target);
        Operand change = OperandOf(compound.Value);
        if (
            compound.OperatorMethod is { IsStatic: false }
            || compound.InConversion.IsUserDefined
            || !compound.OutConversion.IsIdentity
        )
        {
            Array.ForEach([before.Value, change.Value], Escape);
            Store(target, Value.Derived);
            return Value.Derived;
        }

        Value value = Binary(compound, compound.OperatorKind, compound.OperatorMethod, before, change);
        Store(target, value);
        return value;
    }

    private Value Step(IIncrementOrDecrementOperation step)
    {
        Place target = Locate(step.Target);
        Value before = Load(target);
        Escape(before);
        Value after = Scalars.Binary(
            step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract,
            before,
            new Integer(1),
            step.Type
        );
        Store(target, after);
        return step.IsPostfix ? before : after;
    }

    private Value Binary(
        IOperation operation,
        BinaryOperatorKind kind,
        IMethodSymbol? method,
        Operand left,
        Operand right
    )
    {
        if (
            method is { Parameters.Length: 2, ContainingType.SpecialType: SpecialType.None }
            && operation is not (IBinaryOperation { IsLifted: true } or ICompoundAssignmentOperation { IsLifted: true })
        )
        {
            return Invoke(
                new(
                    operation,
                    method,
                    null,
                    [left with { Parameter = method.Parameters[0] }, right with { Parameter = method.Parameters[1] }]
                )
            );
        }

        // Delegates combine, and objects are compared by identity, which boxing changes.
        Escape(left.Value as Closure ?? Value.Derived);
        Escape(right.Value as Closure ?? Value.Derived);
        bool comparesBoxes =
            left.Expression.Type?.SpecialType == SpecialType.System_Object
            && left.Value is not Null
            && right.Value is not Null;
        return comparesBoxes
            ? Value.Combining(left.Value, right.Value)
            : Scalars.Binary(kind, left.Value, right.Value, operation.Type);
    }

    private Value Convert(IConversionOperation conversion)
    {
        Operand operand = OperandOf(conversion.Operand);
        Conversion kind = conversion.GetConversion();
        if (
            conversion.OperatorMethod is { Parameters: [var parameter] } method
            && (operand.Value is not Null || parameter.Type.IsReferenceType)
        )
        {
            return Invoke(new(conversion, method, null, [operand with { Parameter = parameter }]));
        }

        if (kind.IsNumeric || kind.IsEnumeration || (kind.IsNullable && operand.Value is Number or Integer))
        {
            return Scalars.Convert(operand.Value, conversion.Type);
        }

        // A boxed struct can be changed through its interface, and a span writes to its array.
        bool keepsValue =
            kind.IsIdentity
            || kind.IsNullable
            || kind.IsCollectionExpression
            || kind.IsObjectCreation
            || kind.IsDefaultLiteral
            || kind.IsNullLiteral
            || kind.IsConditionalExpression
            || kind.IsSwitchExpression
            || kind.IsTupleLiteralConversion
            || (
                (kind.IsUnboxing || ((kind.IsReference || kind.IsBoxing) && operand.Value is not Composite))
                && !conversion.IsTryCast
            )
            || (kind.IsSpan && conversion.Type?.Name == "ReadOnlySpan" && operand.Value is Instance);
        if (kind.Exists && keepsValue && !kind.IsUserDefined)
        {
            return operand.Value;
        }

        Escape(operand.Value);
        return Value.Combining(operand.Value);
    }
}
