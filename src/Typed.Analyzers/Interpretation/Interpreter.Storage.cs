using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

// Variables, members and elements, and what becomes of them when code that is not followed can reach them.
internal sealed partial class Interpreter
{
    /// <summary>The variables that may change at any time.</summary>
    private readonly HashSet<Cell> _volatile = [];

    /// <summary>
    /// The variables that a delegate which has escaped can read, so that whatever is put in them escapes too.
    /// </summary>
    private readonly HashSet<Cell> _exposed = [];

    private int _escapes;

    private Place Locate(IOperation operation)
    {
        Place place = operation switch
        {
            ILocalReferenceOperation local => VariableOf(local.Local),
            IParameterReferenceOperation parameter => ParameterOf(parameter.Parameter),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => Self,
            IFlowCaptureReferenceOperation capture => Indirect(new(_frame, capture.Id)),
            IDeclarationExpressionOperation declaration => Locate(declaration.Expression),
            IFieldReferenceOperation field => StorageOf(
                field.Field,
                field.Instance is null ? null : ReceiverOf(field.Instance)
            ),
            IPropertyReferenceOperation property => PropertyOf(property),
            IArrayElementReferenceOperation element => new ElementPlace(
                Evaluate(element.ArrayReference),
                [.. element.Indices.Select(Evaluate)]
            ),
            IDiscardOperation => new VariablePlace(new(_frame, operation.Kind)),
            IInstanceReferenceOperation => new UnknownPlace(Value.Derived),
            _ => new UnknownPlace(Evaluate(operation)),
        };
        if (
            place is not UnknownPlace
            && operation is not IFlowCaptureReferenceOperation
            && Variables.IsTakenByReference(operation)
        )
        {
            Alias(place);
        }

        return place;
    }

    private Place Self => new VariablePlace(new(_frame.Outermost, Frame.This));

    private Place VariableOf(ISymbol variable) =>
        _frame.Body.Variables.IsAliased(variable) && variable is ILocalSymbol
            ? new UnknownPlace(Value.Derived)
            : Indirect(_frame.CellOf(variable));

    private Place ParameterOf(IParameterSymbol parameter)
    {
        if (parameter.ContainingSymbol is INamedTypeSymbol { IsExtension: true })
        {
            return Self;
        }

        // An initializer that is analyzed alone runs for any arguments.
        return !Members.IsPrimaryConstructor(parameter.ContainingSymbol) ? VariableOf(parameter)
            : _frame.Body.Owner is not IMethodSymbol && Load(Self) == Value.Outside ? new UnknownPlace(Value.Outside)
            : StorageOf(parameter, new(Load(Self), _frame.Body.Root, Place: Self));
    }

    private Place Indirect(Cell cell) => _state[cell] as Place ?? new VariablePlace(cell);

    /// <summary>A receiver, with its place if it is a struct that the member may change.</summary>
    private Operand ReceiverOf(IOperation instance)
    {
        Place place = Locate(instance);
        Value value = Load(place);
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
                SymbolEqualityComparer.Default.Equals(key, Initializing)
                || _state[new(key.ContainingType, key)] is not null;
            return isBeingSet ? new VariablePlace(new(key.ContainingType, key)) : new UnknownPlace(FixedValue(key));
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
            ? Forget(owner.Place)
            : new PartPlace(owner.Place ?? new UnknownPlace(owner.Value), part);
    }

    private Place PropertyOf(IPropertyReferenceOperation reference)
    {
        Operand? receiver = reference.Instance is null ? null : ReceiverOf(reference.Instance);
        IPropertySymbol? property = IsBase(reference.Instance)
            ? reference.Property
            : Members.Dispatch(reference.Property, (receiver?.Value as Instance)?.Type);

        // Without a setter, an assignment in a constructor or an initializer goes to the property's own field.
        bool isOwnField =
            reference.Parent is ISimpleAssignmentOperation { IsImplicit: true } initializer
                && initializer.Target == reference
                && _frame.Body.Root is IPropertyInitializerOperation
            || (
                reference.Property.SetMethod is null
                && !reference.Property.ReturnsByRef
                && reference.Parent is IAssignmentOperation assignment
                && assignment.Target == reference
            );
        return isOwnField ? StorageOf(reference.Property, receiver)
            : property is not null && _sources.Declares(property) && Members.IsAutomatic(property.OriginalDefinition)
                ? StorageOf(property, receiver)
            : new PropertyPlace(
                reference,
                new(reference, property ?? reference.Property, receiver, ArgumentsOf(reference.Arguments))
            );
    }

    private Value Load(Place place) =>
        place switch
        {
            VariablePlace variable => _volatile.Contains(variable.Cell)
                ? Value.Derived
                : _state[variable.Cell] ?? Value.Derived,
            MemberPlace member => ReadMember(member.Owner, member.Member),
            PartPlace part => Load(part.Whole) is var whole && whole is Composite composite
                ? composite[part.Key]
                : Value.Combining(whole),
            ElementPlace element => ReadElement(element),
            PropertyPlace property => Invoke(property.Call),
            _ => ((UnknownPlace)place).Content,
        };

    private void Store(Place place, Value value)
    {
        switch (place)
        {
            case VariablePlace variable:
                Write(
                    variable.Cell,
                    _volatile.Contains(variable.Cell) || _exposed.Contains(variable.Cell) ? Lose(value, value) : value
                );
                break;
            case MemberPlace { Owner: Instance { Frozen: null } owner } member
                when _state[new(owner, member.Member)] is not null:
                Write(new(owner, member.Member), owner.HasEscaped ? Lose(value, value) : value);
                break;
            case PartPlace part:
                Store(part.Whole, (Load(part.Whole) as Composite ?? Composite.Empty).With(part.Key, value));
                break;
            case ElementPlace element:
                WriteElement(element, value);
                break;
            case PropertyPlace property:
                InvokeSetter(property, value);
                break;
            default:
                Escape(value);
                break;
        }
    }

    private void Write(Cell cell, Value value)
    {
        _state.Set(cell, value);
        if (_hasMetHandler)
        {
            // A handler starts from the state before its try, and cannot know what the cell held since.
            _writes.Add(cell);
            Escape(value is Reference && cell.Key is not CaptureId && _state.Doubts.Count > 0 ? value : Value.Derived);
        }
    }

    private Value ReadMember(Value owner, ISymbol member)
    {
        ISymbol key = Members.Key(member);
        return owner switch
        {
            Composite composite => composite[key],
            Instance { HasEscaped: true } when !Members.IsImmutable(key) => Value.Derived,
            Instance { Frozen: { } cells } => cells.TryGetValue(key, out Value? frozen) ? frozen : Value.Derived,
            Instance instance => _state[new(instance, key)] ?? Value.Derived,
            _ => _sources.Declares(key) ? FixedValue(key) : Value.Combining(owner),
        };
    }

    private Value FixedValue(ISymbol member) =>
        member is IPropertySymbol property
        && _sources.Files.Read(property, _sources.Compilation.Assembly, Cancellation) is { } file
            ? Value.Of(file.Value)
            : _sources.Fixed.ValueOf(member, this);

    /// <summary>Makes a place unknown now, as a call that is not followed may have written to it.</summary>
    private UnknownPlace Forget(Place? place)
    {
        if (place is not (null or PropertyPlace))
        {
            Escape(Load(place));
            Store(place, Value.Derived);
        }

        return new(Value.Derived);
    }

    /// <summary>Makes a place unknown for good, as a reference to it now exists.</summary>
    private void Alias(Place place)
    {
        switch (place)
        {
            case VariablePlace variable:
                Escape(Load(place));
                _volatile.Add(variable.Cell);
                break;
            case PartPlace part:
                Alias(part.Whole);
                break;
            case MemberPlace member:
                Forget(member);
                Escape(member.Owner);
                break;
            case ElementPlace element:
                Escape(element.Array);
                break;
        }
    }

    /// <summary>Lets one value escape, and gives another in its stead.</summary>
    private Value Lose(Value lost, Value instead)
    {
        Escape(lost);
        return instead;
    }

    private void Escape(Value value) => Escape(value, _state);

    private void Escape(Value value, State state)
    {
        if (value is Closure { IsOnlyRun: true } again)
        {
            again.IsOnlyRun = false;
        }

        if (value is not (Composite or Elements or Place or Reference { HasEscaped: false }))
        {
            return;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (value is Reference reference)
        {
            reference.HasEscaped = true;
            _escapes++;
        }

        IEnumerable<Value?> reachable = value switch
        {
            Composite composite => composite.Parts.Values,
            Elements elements => elements.Items,
            Instance instance => instance.Keys.Select(key => state[new(instance, key)]),
            Closure closure => Expose(closure.Scope).Select(cell => state[cell]).Append(closure.Receiver),
            _ => [],
        };
        foreach (Value? inner in reachable.ToList())
        {
            Escape(inner ?? Value.Derived, state);
        }

        if (value is Place place)
        {
            Alias(place);
        }
    }

    /// <summary>
    /// The cells that a delegate over a frame can read. Those that it may write become unknown for good.
    /// </summary>
    private List<Cell> Expose(Frame? scope)
    {
        if (scope is null || scope.HasEscaped)
        {
            return [];
        }

        scope.HasEscaped = true;
        Variables variables = scope.Body.Variables;
        List<Cell> cells = [.. variables.Captured.Select(scope.CellOf), new(scope.Outermost, Frame.This)];
        _exposed.UnionWith(cells);
        _volatile.UnionWith(variables.Captured.Where(variables.IsChangedByFunction).Select(scope.CellOf));
        return cells;
    }

    /// <summary>
    /// Makes a value fit to be shared between runs: its objects take their cells with them, and only the readonly ones
    /// count.
    /// </summary>
    private Value Freeze(Value value)
    {
        switch (value)
        {
            case Instance { Frozen: null } instance:
                var cells = new Dictionary<object, Value>();
                (instance.Frozen, instance.HasEscaped) = (cells, true);
                foreach (object key in instance.Keys.Where(Members.IsImmutable))
                {
                    cells[key] = Freeze(_state[new(instance, key)] ?? Value.Derived);
                }

                return instance;
            case Composite composite:
                return new Composite(
                    composite.Parts.SetItems(
                        composite.Parts.Select(part => new KeyValuePair<object, Value>(part.Key, Freeze(part.Value)))
                    )
                );
            default:
                return value is Closure or Unknown ? Value.Derived : value;
        }
    }
}
