using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Visiting;

/// <summary>Finds the place that a variable, a member or an element stands for.</summary>
internal sealed class Locator(Interpreter run)
{
    public Place Locate(IOperation operation)
    {
        Place place = operation switch
        {
            ILocalReferenceOperation local => VariableOf(local.Local),
            IParameterReferenceOperation parameter => ParameterOf(parameter.Parameter),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => Self,
            IFlowCaptureReferenceOperation capture => Indirect(new(run.Frame, capture.Id)),
            IDeclarationExpressionOperation declaration => Locate(declaration.Expression),
            IFieldReferenceOperation field => StorageOf(
                field.Field,
                field.Instance is null ? null : ReceiverOf(field.Instance)
            ),
            IPropertyReferenceOperation property => PropertyOf(property),
            IArrayElementReferenceOperation element => new ElementPlace(
                run.Visitor.Evaluate(element.ArrayReference),
                [.. element.Indices.Select(run.Visitor.Evaluate)]
            ),
            IDiscardOperation => new VariablePlace(new(run.Frame, operation.Kind)),
            IInstanceReferenceOperation => new UnknownPlace(Value.Derived),
            _ => new UnknownPlace(run.Visitor.Evaluate(operation)),
        };
        if (
            place is not UnknownPlace
            && operation is not IFlowCaptureReferenceOperation
            && Variables.IsTakenByReference(operation)
        )
        {
            run.Memory.Alias(place);
        }

        return place;
    }

    private Place Self => new VariablePlace(new(run.Frame.Outermost, Frame.This));

    public Place VariableOf(ISymbol variable) =>
        run.Frame.Body.Variables.IsAliased(variable) && variable is ILocalSymbol
            ? new UnknownPlace(Value.Derived)
            : Indirect(run.Frame.CellOf(variable));

    private Place ParameterOf(IParameterSymbol parameter)
    {
        if (parameter.ContainingSymbol is INamedTypeSymbol { IsExtension: true })
        {
            return Self;
        }

        // An initializer that is analyzed alone runs for any arguments.
        return !Members.IsPrimaryConstructor(parameter.ContainingSymbol) ? VariableOf(parameter)
            : run.Frame.Body.Owner is not IMethodSymbol && run.Memory.Load(Self) == Value.Outside
                ? new UnknownPlace(Value.Outside)
            : StorageOf(parameter, new(run.Memory.Load(Self), run.Frame.Body.Root, Place: Self));
    }

    private Place Indirect(Cell cell) => run.State[cell] as Place ?? new VariablePlace(cell);

    /// <summary>A receiver, with its place if it is a struct that the member may change.</summary>
    public Operand ReceiverOf(IOperation instance)
    {
        Place place = Locate(instance);
        Value value = run.Memory.Load(place);
        return new(
            value,
            instance,
            Place: instance.Type is { IsReferenceType: false } && place is not PropertyPlace ? place : null
        );
    }

    private Place StorageOf(ISymbol member, Operand? owner)
    {
        if (owner is null)
        {
            ISymbol key = Members.Key(member);
            bool isBeingSet =
                SymbolEqualityComparer.Default.Equals(key, run.Initializing)
                || run.State[new(key.ContainingType, key)] is not null;
            return isBeingSet
                ? new VariablePlace(new(key.ContainingType, key))
                : new UnknownPlace(run.Domain.Static(key) ?? run.Memory.FixedValue(key));
        }

        if (member.ContainingType is not { IsValueType: true })
        {
            return new MemberPlace(owner.Value, Members.Key(member));
        }

        object part = member is IFieldSymbol { ContainingType.IsTupleType: true } element
            ? element
                .ContainingType.TupleElements.Select(other => other.CorrespondingTupleField)
                .ToList()
                .IndexOf(element.CorrespondingTupleField)
            : Members.Key(member);
        return part is -1 || member is IFieldSymbol { RefKind: not RefKind.None }
            ? run.Memory.Forget(owner.Place)
            : new PartPlace(owner.Place ?? new UnknownPlace(owner.Value), part);
    }

    private Place PropertyOf(IPropertyReferenceOperation reference)
    {
        Operand? receiver = reference.Instance is null ? null : ReceiverOf(reference.Instance);
        IPropertySymbol? property = Invoker.IsBase(reference.Instance)
            ? reference.Property
            : Members.Dispatch(reference.Property, (receiver?.Value as Instance)?.Type);

        // Without a setter, an assignment in a constructor or an initializer goes to the property's own field.
        bool isOwnField =
            reference.Parent is ISimpleAssignmentOperation { IsImplicit: true } initializer
                && initializer.Target == reference
                && run.Frame.Body.Root is IPropertyInitializerOperation
            || (
                reference.Property.SetMethod is null
                && !reference.Property.ReturnsByRef
                && reference.Parent is IAssignmentOperation assignment
                && assignment.Target == reference
            );
        return isOwnField ? StorageOf(reference.Property, receiver)
            : property is not null && run.Sources.Declares(property) && Members.IsAutomatic(property.OriginalDefinition)
                ? StorageOf(property, receiver)
            : new PropertyPlace(
                reference,
                new(reference, property ?? reference.Property, receiver, run.Invoker.ArgumentsOf(reference.Arguments))
            );
    }
}
