using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.CompilerServices;

namespace Typed.Analyzers.Units;

/// <summary>An argument with its units, and the parameter that takes it.</summary>
internal sealed record Argument(IParameterSymbol Parameter, Measured Operand);

/// <summary>Gives each expression its units, by the rule for its kind.</summary>
internal sealed class Expressions(Inference inference)
{
    private readonly DeclaredUnits _declared = inference.Project.Declared;
    private readonly NumberRules _numbers = new(inference.Judge);
    private readonly MatrixRules _matrices = new(inference.Judge, inference.Project.Declared);
    private readonly Literals _literals = new(inference.Judge, inference.Project.Declared);

    private Storage Storage => inference.Storage;

    public Measured Measure(IOperation operation) => new(operation, Visit(operation));

    public Quantity? Visit(IOperation operation)
    {
        inference.Step();
        switch (operation)
        {
            case { Kind: OperationKind.Literal }:
                return DeclaredUnits.IsNumber(operation.Type) ? Quantity.Bare : null;
            case IConversionOperation conversion:
                return Conversion(conversion);
            case INameOfOperation:
                return null;
            case IDefaultValueOperation:
                return _matrices.Compute(Operation.Zero, "", operation.Type, []);
            case ILocalReferenceOperation or IParameterReferenceOperation:
                return Storage.Read(Storage.SlotOf(operation)!.Value);
            case IFieldReferenceOperation field:
                return Field(field);
            case IArrayElementReferenceOperation element:
                return Item(Measure(element.ArrayReference), [.. element.Indices.Select(Measure)], element.Type);
            case IImplicitIndexerReferenceOperation element:
                return Item(Measure(element.Instance), [Measure(element.Argument)], element.Type);
            case IUnaryOperation { OperatorMethod: { } method } unary:
                return Operator(unary, method, [Measure(unary.Operand)]);
            case IUnaryOperation unary:
                return
                    Visit(unary.Operand) is var operand
                    && unary.OperatorKind is UnaryOperatorKind.Minus or UnaryOperatorKind.Plus
                    ? operand
                    : null;
            case IBinaryOperation binary:
                return Binary(
                    binary,
                    binary.OperatorKind,
                    binary.OperatorMethod,
                    Measure(binary.LeftOperand),
                    Measure(binary.RightOperand)
                );
            case IAssignmentOperation assignment:
                return Assignment(assignment);
            case IConditionalOperation choice:
                Visit(choice.Condition);
                return inference.Statements.Branches([choice.WhenTrue, choice.WhenFalse]);
            case ISwitchExpressionOperation choice:
                Visit(choice.Value);
                return inference.Statements.Branches([.. choice.Arms]);
            case ISwitchExpressionArmOperation arm:
                return arm.ChildOperations.Select(Visit).Last();
            case ICoalesceOperation choice:
                return inference.Statements.Branches([choice.Value, choice.WhenNull]);
            case ITupleOperation tuple:
                return new Parts([.. tuple.Elements.Select(Visit).Select(Quantity.Kept)]);
            case ICollectionExpressionOperation list:
                return Collection(list);
            case IArrayCreationOperation { Initializer: { } items, DimensionSizes.Length: 1 }:
                return new Listed([.. items.ElementValues.Select(Measure)]);
            case IDelegateCreationOperation creation:
                return inference.Calls.Delegate(creation.Target);
            case IInvocationOperation or IObjectCreationOperation or IPropertyReferenceOperation:
                return Call(operation);
            default:
                inference.Statements.Walk(operation);
                return null;
        }
    }

    private static IOperation Unconverted(IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null } conversion
            ? Unconverted(conversion.Operand)
            : operation;

    private static bool IsWrittenOut(ICollectionExpressionOperation list) =>
        Analyzers.Calls.StartsEmpty(list) && !list.Elements.Any(item => item is ISpreadOperation);

    private Quantity? Field(IFieldReferenceOperation field)
    {
        Quantity? owner = field.Instance is null ? null : Visit(field.Instance);
        if (field.Field is { ContainingType.IsTupleType: true, CorrespondingTupleField: { } item })
        {
            int index = field
                .Field.ContainingType.TupleElements.Select(element => element.CorrespondingTupleField?.Name)
                .ToList()
                .IndexOf(item.Name);
            return (owner as Parts)?.Items.ElementAtOrDefault(index);
        }

        return Storage.Read(Storage.SlotOf(field)!.Value);
    }

    private Quantity? Item(Measured list, Measured[] indices, ITypeSymbol? type) =>
        list.Value is Sequence sequence && indices.All(index => index.Expression.Type?.Name != "Range")
            ? sequence.Item
            : Storage.Unknown(type);

    private Quantity? Conversion(IConversionOperation conversion)
    {
        Measured operand = Measure(conversion.Operand);
        return conversion.OperatorMethod is not { } method || method.ContainingAssembly?.Name == TypedCode.Library
            ? operand.Value
            : Operator(conversion, method, [operand]);
    }

    private Quantity? Binary(
        IOperation operation,
        BinaryOperatorKind kind,
        IMethodSymbol? method,
        Measured left,
        Measured right
    ) =>
        method is not null ? Operator(operation, method, [left, right])
        : DeclaredUnits.IsNumber(left.Expression.Type) ? _numbers.Binary(kind, left, right)
        : null;

    private Quantity? Operator(IOperation operation, IMethodSymbol method, Measured[] operands) =>
        Member(
            operation,
            method,
            null,
            [.. method.Parameters.Zip(operands, (parameter, operand) => new Argument(parameter, operand))]
        );

    private Quantity? Assignment(IAssignmentOperation assignment)
    {
        Measured value = assignment is ICompoundAssignmentOperation compound
            ? new(
                compound,
                Binary(
                    compound,
                    compound.OperatorKind,
                    compound.OperatorMethod,
                    Measure(compound.Target),
                    Measure(compound.Value)
                )
            )
            : Measure(assignment.Value);
        Assign(assignment.Target, assignment is ICoalesceAssignmentOperation ? value with { Value = null } : value);
        return value.Value;
    }

    private void Assign(IOperation target, Measured value)
    {
        if (
            (target is IDeclarationExpressionOperation declaration ? declaration.Expression : target)
            is ITupleOperation targets
        )
        {
            var written = Unconverted(value.Expression) as ITupleOperation;
            foreach ((IOperation each, int k) in targets.Elements.Select((each, k) => (each, k)))
            {
                Assign(
                    each,
                    new(
                        written?.Elements.ElementAtOrDefault(k) ?? value.Expression,
                        (value.Value as Parts)?.Items.ElementAtOrDefault(k)
                    )
                );
            }
        }
        else if (target is IFieldReferenceOperation { Field.ContainingType.IsTupleType: true, Instance: { } tuple })
        {
            Assign(tuple, value with { Value = null });
        }
        else if (Storage.SlotOf(target) is { } slot)
        {
            Storage.Write(
                slot,
                value,
                _declared.Of(slot.Symbol) is not null
                    && value.Expression.DescendantsAndSelf().Any(use => Storage.SlotOf(use) == slot)
            );
        }
        else if (target.ChildOperations.Select(Measure).ToArray() is [{ Value: Sequence list } owner, ..])
        {
            inference.Judge.Require(value, list.Item, $"An item of {Sentences.Quote(owner.Expression.Syntax)}");
        }
    }

    private Quantity? Collection(ICollectionExpressionOperation list)
    {
        ITypeSymbol? type = list.Type;
        Measured[] Entries(IOperation row)
        {
            if (Unconverted(row) is ICollectionExpressionOperation entries && IsWrittenOut(entries))
            {
                return [.. entries.Elements.Select(Measure)];
            }

            Visit(row);
            return [];
        }

        if (!IsWrittenOut(list))
        {
            inference.Statements.Walk(list);
            return Storage.Unknown(type);
        }

        return _declared.ShapeOf(type) switch
        {
            null => new Listed([.. list.Elements.Select(Measure)]),
            { Columns: null } => _literals.Vector(list, Entries(list)),
            _ => _literals.Matrix(type, [.. list.Elements.Select(Entries)]),
        };
    }

    private Quantity? Call(IOperation operation)
    {
        (ISymbol? member, IOperation? instance, var written) = Analyzers.Calls.Parts(operation);
        Measured? receiver = instance is null ? null : Measure(instance);
        Argument[] arguments =
        [
            .. written
                .Where(argument => argument is { ArgumentKind: not ArgumentKind.DefaultValue, Parameter: not null })
                .Select(argument => new Argument(argument.Parameter!, Measure(argument.Value)))
                .OrderBy(argument => argument.Parameter.Ordinal),
        ];
        Quantity? result = member?.ContainingType is null ? null : Member(operation, member, receiver, arguments);
        foreach (
            Argument changed in arguments.Where(argument => argument.Parameter.RefKind is RefKind.Ref or RefKind.Out)
        )
        {
            Assign(changed.Operand.Expression, changed.Operand with { Value = _declared.Of(changed.Parameter) });
        }

        if (operation is IObjectCreationOperation { Initializer: { } initializer })
        {
            Visit(initializer);
        }

        return result;
    }

    private Quantity? Member(IOperation operation, ISymbol member, Measured? receiver, Argument[] arguments)
    {
        Measured[] operands =
        [
            .. receiver is { } self ? [self] : Array.Empty<Measured>(),
            .. arguments.Select(argument => argument.Operand),
        ];
        if (
            inference.Project.Library.Computes(member) is { } computed
            && !operands.Any(operand => operand.Value is Model)
            && !LibraryRules.IsModel(operation.Type)
        )
        {
            return
                computed == Operation.Entries
                && operands is [{ Value: Listed list }]
                && _declared.ShapeOf(operation.Type) is { Columns: null }
                ? _literals.Vector(operation, list.Items)
                : _matrices.Compute(computed, member.Name, operation.Type, operands)
                    ?? (computed is Operation.Top or Operation.Bottom ? Storage.Unknown(operation.Type) : null);
        }

        if (NumberRules.Covers(member))
        {
            return _numbers.Call(member, operands);
        }

        if (member.ContainingAssembly?.Name == TypedCode.Library)
        {
            return new LibraryCall(inference, member, operation.Type).Evaluate(receiver, arguments)
                ?? Storage.Unknown(operation.Type);
        }

        return (member, receiver) switch
        {
            (
                { ContainingType.OriginalDefinition.SpecialType: SpecialType.System_Nullable_T, Name: "Value" },
                { } wrapped
            ) => wrapped.Value,
            (IPropertySymbol { IsIndexer: true, ContainingType.IsExtension: false }, { Value: Sequence } sequence) =>
                Item(sequence, [.. operands.Skip(1)], operation.Type),
            _ => inference.Calls.Call(operation, member, receiver, arguments)
                ?? (operation is IPropertyReferenceOperation ? null : Storage.Unknown(operation.Type)),
        };
    }
}
