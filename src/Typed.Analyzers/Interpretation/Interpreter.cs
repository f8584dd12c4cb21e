using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Numbers;
using Typed.Analyzers.Visiting;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// One run of one member on what is known. The <see cref="Interpretation.Engine"/> walks the control-flow graph, the
/// <see cref="Visiting.Visitor"/> gives each operation its meaning in C#, and the <see cref="IDomain"/> computes values and
/// finds faults. This class joins them, and holds what they share.
/// </summary>
/// <remarks>
/// Whatever it does not model gives an unknown value, and lets the objects involved escape. So it may know too little,
/// but never too much.
/// </remarks>
internal sealed class Interpreter
{
    private readonly Interpreter? _outer;
    private readonly ISymbol? _defined;

    private Interpreter(Sources sources, Interpreter? outer, ISymbol? defined, CancellationToken cancellation)
    {
        (Sources, _outer, _defined, Cancellation) = (sources, outer, defined, cancellation);
        Nesting = outer is null ? 0 : outer.Nesting + 1;
        (Budget, Definitions) =
            Nesting > 1 ? (outer!.Budget, outer.Definitions) : (new(), new(SymbolEqualityComparer.Default));
        (Engine, Memory, Findings) = (new(this), new(this), new(this));
        (Visitor, Locator, Patterns, Invoker) = (new(this), new(this), new(this), new(this));
        (Closures, Constructors, Collections, OutsideCode) = (new(this), new(this), new(this), new(this));
        Domain = new NumberDomain(this);
    }

    public Sources Sources { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>A definition shares it with those that it reads.</summary>
    public Budget Budget { get; }

    /// <summary>The readonly members that have been read, on this budget.</summary>
    public Dictionary<ISymbol, Definition> Definitions { get; }

    /// <summary>What holds on the path that is being followed.</summary>
    public State State { get; set; } = new();

    public Frame Frame { get; set; } = null!;

    /// <summary>The member whose faults are wanted, or null in a run that only defines a value.</summary>
    public Body? Analyzed { get; private set; }

    public IDomain Domain { get; }

    public Engine Engine { get; }

    public Memory Memory { get; }

    public Findings Findings { get; }

    public Visitor Visitor { get; }

    public Locator Locator { get; }

    public Patterns Patterns { get; }

    public Invoker Invoker { get; }

    public Closures Closures { get; }

    public Constructors Constructors { get; }

    public Collections Collections { get; }

    public OutsideCode OutsideCode { get; }

    /// <summary>How many runs wait for this one to define a readonly member.</summary>
    public int Nesting { get; }

    /// <summary>
    /// The static member, or static constructor, whose initialization is running. Later ones have no value yet.
    /// </summary>
    public ISymbol? Initializing { get; private set; }

    /// <summary>Runs a member with arguments from outside.</summary>
    public static Outcome Analyze(Body body, Sources sources, CancellationToken cancellation)
    {
        var run = new Interpreter(sources, null, null, cancellation) { Analyzed = body };
        run.Protected(() =>
        {
            Frame? frame = run.RunAlone(body);
            run.Closures.RunUncalledFunctions(frame);
        });
        if (run.Budget.IsSpent)
        {
            run.Findings.NoteSpentBudget(body);
        }

        return run.Findings.Outcome;
    }

    /// <summary>The value of a member that has only one.</summary>
    public static Value FixedValue(ISymbol member, Sources sources, CancellationToken cancellation) =>
        new Interpreter(sources, null, null, cancellation).OnlyValue(member);

    public bool Defines(ISymbol symbol) =>
        SymbolEqualityComparer.Default.Equals(_defined, symbol) || _outer?.Defines(symbol) == true;

    /// <summary>A run of its own, for the value of a static member or the members of a type.</summary>
    public Interpreter Nested(ISymbol defined) => new(Sources, this, defined, Cancellation);

    /// <summary>What an initializer or a static constructor leaves in a static member.</summary>
    public Value DefineStatic(ISymbol member, Body body) =>
        Protected(() => RunAlone(body)) && State[new(member.ContainingType, member)] is { } value
            ? Memory.Freeze(value)
            : Value.Derived;

    /// <summary>What a constructor leaves in an object, whatever its arguments.</summary>
    public IReadOnlyDictionary<object, Value> DefineObject(IMethodSymbol constructor)
    {
        Value built = Value.Derived;
        bool isComplete = Protected(() =>
            built = Constructors.Construct(
                constructor,
                Constructors.Allocate(constructor.ContainingType),
                [.. constructor.Parameters.Select(_ => Value.Outside)],
                call: null
            )
        );
        return isComplete && Memory.Freeze(built) is Instance { Frozen: { } cells }
            ? cells
            : new Dictionary<object, Value>();
    }

    /// <summary>Returns whether a run came to its end.</summary>
    public bool Protected(Action run)
    {
        try
        {
            run();
        }
        catch (InsufficientExecutionStackException)
        {
            Budget.Spend(Budget.Steps + 1);
        }

        return !Budget.IsSpent && !State.IsDead;
    }

    private Frame? RunAlone(Body body)
    {
        if (body.Graph is not { } graph)
        {
            return null;
        }

        var frame = new Frame(body, graph, null, null);
        var method = body.Owner as IMethodSymbol;
        Initializing =
            body.Owner.IsStatic && method is null or { MethodKind: MethodKind.StaticConstructor } ? body.Owner : null;
        Frame = frame;
        Value[] arguments = [.. method?.Parameters.Select(_ => Value.Outside) ?? []];
        if (method is { MethodKind: MethodKind.Constructor })
        {
            Value self = Constructors.Prepare(
                method,
                Constructors.Allocate(method.ContainingType),
                arguments,
                call: null
            );
            Engine.Activate(frame, self, arguments);
            return frame;
        }

        if (method is { MethodKind: MethodKind.StaticConstructor })
        {
            Constructors.PrepareStatics(body);
        }

        Engine.Activate(frame, Value.Outside, arguments);
        return frame;
    }

    /// <summary>The value of a readonly member, or of a getter on any object.</summary>
    public Value OnlyValue(ISymbol member)
    {
        Value value = Value.Derived;
        Protected(() =>
            value =
                member is IPropertySymbol { GetMethod: { } getter }
                && !Members.IsOverridable(member)
                && Invoker.Enter(getter, null, Value.Outside, []) is (Value result, _)
                    ? result
                    : Memory.FixedValue(Members.Key(member))
        );
        return value;
    }
}
