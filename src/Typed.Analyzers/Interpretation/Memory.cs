using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// Variables, members and elements, and what becomes of them when code that is not followed can reach them.
/// </summary>
internal sealed class Memory(Interpreter run)
{
    /// <summary>The variables that may change at any time.</summary>
    private readonly HashSet<Cell> _volatile = [];

    /// <summary>
    /// The variables that a delegate which has escaped can read, so that whatever is put in them escapes too.
    /// </summary>
    private readonly HashSet<Cell> _exposed = [];

    public int Escapes { get; private set; }

    public Value Load(Place place) =>
        place switch
        {
            VariablePlace variable => _volatile.Contains(variable.Cell)
                ? Value.Derived
                : run.State[variable.Cell] ?? Value.Derived,
            MemberPlace member => ReadMember(member.Owner, member.Member),
            PartPlace part => Load(part.Whole) is var whole && whole is Composite composite
                ? composite[part.Key]
                : Value.Combining(whole),
            ElementPlace element => run.Collections.ReadElement(element),
            PropertyPlace property => run.Invoker.Invoke(property.Call),
            _ => ((UnknownPlace)place).Content,
        };

    public void Store(Place place, Value value)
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
                when run.State[new(owner, member.Member)] is not null:
                Write(new(owner, member.Member), owner.HasEscaped ? Lose(value, value) : value);
                break;
            case PartPlace part:
                Store(part.Whole, (Load(part.Whole) as Composite ?? Composite.Empty).With(part.Key, value));
                break;
            case ElementPlace element:
                run.Collections.WriteElement(element, value);
                break;
            case PropertyPlace property:
                run.Invoker.InvokeSetter(property, value);
                break;
            default:
                Escape(value);
                break;
        }
    }

    public void Write(Cell cell, Value value)
    {
        run.State.Set(cell, value);
        if (run.Engine.HasMetHandler)
        {
            // A handler starts from the state before its try, and cannot know what the cell held since.
            run.Engine.Writes.Add(cell);
            Escape(
                value is Reference && cell.Key is not CaptureId && run.State.Doubts.Count > 0 ? value : Value.Derived
            );
        }
    }

    public Value ReadMember(Value owner, ISymbol member)
    {
        ISymbol key = Members.Key(member);
        return owner switch
        {
            Composite composite => composite[key],
            Instance { Frozen: { } cells } => cells.TryGetValue(key, out Value? frozen) ? frozen : Value.Derived,

            // Binders and deserializers set members that C# calls readonly.
            Instance { HasEscaped: true } => Value.Derived,
            Instance instance => run.State[new(instance, key)] ?? Value.Derived,
            _ => owner == Value.Outside && run.Sources.Declares(key) ? FixedValue(key) : Value.Combining(owner),
        };
    }

    public Value FixedValue(ISymbol member) =>
        member is IPropertySymbol property
        && run.Sources.Files.Read(property, run.Sources.Compilation.Assembly, run.Cancellation) is { } file
            ? Value.Of(file.Value)
            : run.Sources.Fixed.ValueOf(member, run);

    /// <summary>Makes a place unknown now, as a call that is not followed may have written to it.</summary>
    public UnknownPlace Forget(Place? place)
    {
        if (place is not (null or PropertyPlace))
        {
            Escape(Load(place));
            Store(place, Value.Derived);
        }

        return new(Value.Derived);
    }

    /// <summary>Makes a place unknown for good, as a reference to it now exists.</summary>
    public void Alias(Place place)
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
    public Value Lose(Value lost, Value instead)
    {
        Escape(lost);
        return instead;
    }

    public void Escape(Value value) => Escape(value, run.State);

    public void Escape(Value value, State state)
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
            Escapes++;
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
    public Value Freeze(Value value)
    {
        switch (value)
        {
            case Instance { Frozen: null } instance:
                var cells = new Dictionary<object, Value>();
                IEnumerable<object> kept = instance.HasEscaped ? [] : instance.Keys.Where(Members.IsImmutable);
                (instance.Frozen, instance.HasEscaped) = (cells, true);
                foreach (object key in kept)
                {
                    cells[key] = Freeze(run.State[new(instance, key)] ?? Value.Derived);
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
