using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Visiting;

/// <summary>
/// The operations within a block. The graph has already turned each conditional operator and switch into branches.
/// </summary>
internal sealed class Visitor(Interpreter run)
{
    public Value Evaluate(IOperation operation)
    {
        if (operation.ConstantValue is { HasValue: true })
        {
            return run.Domain.Constant(operation);
        }

        run.Budget.Spend(1);
        if (run.Budget.IsSpent || run.State.IsDead)
        {
            run.State.IsDead = true;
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
            or IInstanceReferenceOperation => run.Memory.Load(run.Locator.Locate(operation)),
            IFlowCaptureOperation capture => Capture(capture),
            ISimpleAssignmentOperation { IsRef: false } assignment => Assign(assignment),
            ICompoundAssignmentOperation compound => Update(compound),
            IIncrementOrDecrementOperation step => Step(step),
            IDeconstructionAssignmentOperation deconstruction => run.Patterns.Deconstruct(deconstruction),
            IConversionOperation conversion => Convert(conversion),
            IBinaryOperation binary => Binary(
                binary,
                binary.OperatorKind,
                binary.OperatorMethod,
                OperandOf(binary.LeftOperand),
                OperandOf(binary.RightOperand)
            ),
            IUnaryOperation { OperatorMethod: { } method, IsLifted: false } unary => run.Invoker.Invoke(
                new(unary, method, null, [OperandOf(unary.Operand) with { Parameter = method.Parameters[0] }])
            ),
            IUnaryOperation { OperatorMethod: null } unary => run.Domain.Unary(unary, Evaluate(unary.Operand)),
            IIsNullOperation test => Scalars.Binary(
                BinaryOperatorKind.Equals,
                Evaluate(test.Operand),
                new Null(),
                null
            ),
            IIsPatternOperation test => Evaluate(test.Value) is var input
            && run.Patterns.Match(test.Pattern, input) is { } matches
                ? new Truth(matches)
                : Value.Combining(input),
            IInvocationOperation call => run.Invoker.Call(call),
            IObjectCreationOperation { Constructor: not null } creation => run.Constructors.Create(creation),
            IDelegateCreationOperation creation => run.Closures.MakeDelegate(creation),
            ICollectionExpressionOperation literal => run.Domain.Literal(literal)
                ?? run.Collections.CollectionLiteral(literal),
            IArrayCreationOperation creation => run.Collections.CreateArray(creation),
            ITupleOperation tuple => new Composite(
                tuple
                    .Elements.Select((element, k) => (Key: (object)k, Part: Evaluate(element)))
                    .ToImmutableDictionary(pair => pair.Key, pair => pair.Part)
            ),
            IDefaultValueOperation => run.Constructors.DefaultOf(operation.Type),
            IEventAssignmentOperation subscription => run.Closures.Subscribe(subscription),
            _ => Unmodelled(operation),
        };
    }

    /// <summary>Runs the parts of an operation for their effects, and gives up on all that it could touch.</summary>
    public Value Unmodelled(IOperation operation)
    {
        bool mayWrite =
            operation
            is IInvalidOperation
                or IDynamicInvocationOperation
                or IDynamicObjectCreationOperation
                or IAssignmentOperation
                or IAddressOfOperation
                or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out };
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
                    ? run.Locator.Locate(child)
                    : null;
            parts.Add(
                child is IFlowAnonymousFunctionOperation lambda ? run.Closures.MakeLambda(lambda)
                : place is null ? Evaluate(child)
                : run.Memory.Load(place)
            );
            run.Memory.Escape(parts[parts.Count - 1]);
            run.Memory.Forget(place);
        }

        return operation is IInvalidOperation ? Value.Derived : Value.Combining([.. parts]);
    }

    public Operand OperandOf(IOperation expression) => new(Evaluate(expression), expression);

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
            && run.Frame.Facts.HoldsPlace(capture.Id);
        Value value = isPlace ? run.Locator.Locate(capture.Value) : Evaluate(capture.Value);
        run.Memory.Write(new(run.Frame, capture.Id), value);
        return value;
    }

    private Value Assign(ISimpleAssignmentOperation assignment)
    {
        Place target = run.Locator.Locate(assignment.Target);
        Value value = Evaluate(assignment.Value);
        run.Memory.Store(target, value);
        run.Domain.CheckStore(assignment, target, value);
        return value;
    }

    private Value Update(ICompoundAssignmentOperation compound)
    {
        Place target = run.Locator.Locate(compound.Target);
        var before = new Operand(run.Memory.Load(target), compound.Target);
        Operand change = OperandOf(compound.Value);
        if (
            compound.OperatorMethod is { IsStatic: false }
            || compound.InConversion.IsUserDefined
            || !compound.OutConversion.IsIdentity
        )
        {
            Array.ForEach([before.Value, change.Value], run.Memory.Escape);
            run.Memory.Store(target, Value.Derived);
            return Value.Derived;
        }

        Value value = Binary(compound, compound.OperatorKind, compound.OperatorMethod, before, change);
        run.Memory.Store(target, value);
        return value;
    }

    private Value Step(IIncrementOrDecrementOperation step)
    {
        Place target = run.Locator.Locate(step.Target);
        Value before = run.Memory.Load(target);
        run.Memory.Escape(before);
        Value after = run.Domain.Binary(
            step,
            step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract,
            new(before, step.Target),
            new(new Integer(1), step)
        );
        run.Memory.Store(target, after);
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
            return run.Invoker.Invoke(
                new(
                    operation,
                    method,
                    null,
                    [left with { Parameter = method.Parameters[0] }, right with { Parameter = method.Parameters[1] }]
                )
            );
        }

        // Delegates combine, and objects are compared by identity, which boxing changes.
        run.Memory.Escape(left.Value as Closure ?? Value.Derived);
        run.Memory.Escape(right.Value as Closure ?? Value.Derived);
        bool comparesBoxes =
            left.Expression.Type?.SpecialType == SpecialType.System_Object
            && left.Value is not Null
            && right.Value is not Null;
        return comparesBoxes
            ? Value.Combining(left.Value, right.Value)
            : run.Domain.Binary(operation, kind, left, right);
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
            return run.Invoker.Invoke(new(conversion, method, null, [operand with { Parameter = parameter }]));
        }

        if (kind.IsNumeric || kind.IsEnumeration || (kind.IsNullable && operand.Value is Number or Integer))
        {
            return run.Domain.Convert(operand.Value, conversion.Type);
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

        run.Memory.Escape(operand.Value);
        return Value.Combining(operand.Value);
    }
}
