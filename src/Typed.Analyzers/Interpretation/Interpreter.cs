using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Rules;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// Runs one member on what is known, over Roslyn's control-flow graph. It decides the tests that it can, follows both
/// ways of the others and keeps what they have in common, and enters the project's own code. An instance serves one
/// run.
/// </summary>
/// <remarks>
/// Whatever it does not model gives an unknown value, and lets the objects involved escape. So it may know too little,
/// but never too much.
/// </remarks>
internal sealed partial class Interpreter
{
    private readonly Sources _sources;
    private readonly Interpreter? _outer;
    private readonly ISymbol? _defined;
    private readonly Budget _budget = new();
    private readonly List<Finding> _findings = [];
    private readonly List<Fault> _leftToRunTime = [];
    private readonly HashSet<ISymbol> _unfollowed = new(SymbolEqualityComparer.Default);
    private State _state = new();
    private Frame _frame = null!;
    private Body? _analyzed;

    private Interpreter(Sources sources, Interpreter? outer, ISymbol? defined, CancellationToken cancellation)
    {
        _sources = sources;
        _outer = outer;
        _defined = defined;
        Cancellation = cancellation;
        Nesting = outer is null ? 0 : outer.Nesting + 1;
    }

    public CancellationToken Cancellation { get; }

    /// <summary>How many runs wait for this one to define a readonly member.</summary>
    public int Nesting { get; }

    /// <summary>
    /// The static member, or static constructor, whose initialization is running. Later ones have no value yet.
    /// </summary>
    public ISymbol? Initializing { get; private set; }

    /// <summary>Runs a member with arguments from outside.</summary>
    public static Outcome Analyze(Body body, Sources sources, CancellationToken cancellation)
    {
        var run = new Interpreter(sources, null, null, cancellation) { _analyzed = body };
        run.Protected(() =>
        {
            Frame? frame = run.RunAlone(body);
            run.RunUncalledFunctions(frame);
        });
        if (run._budget.IsSpent)
        {
            run._leftToRunTime.Add(
                new(
                    DiagnosticIds.LeftToRunTime,
                    "The compiler's work budget ends within this member, so its other contracts are left to the run-time checks",
                    body.Syntax,
                    []
                )
            );
        }

        return new(run._findings, run._leftToRunTime, run._unfollowed);
    }

    /// <summary>The value of a member that has only one.</summary>
    public static Value FixedValue(ISymbol member, Sources sources, CancellationToken cancellation) =>
        new Interpreter(sources, null, null, cancellation).OnlyValue(member);

    public bool Defines(ISymbol symbol) =>
        SymbolEqualityComparer.Default.Equals(_defined, symbol) || _outer?.Defines(symbol) == true;

    /// <summary>A run of its own, for the value of a static member or the members of a type.</summary>
    public Interpreter Nested(ISymbol defined) => new(_sources, this, defined, Cancellation);

    /// <summary>What an initializer or a static constructor leaves in a static member.</summary>
    public Value DefineStatic(ISymbol member, Body body) =>
        Protected(() => RunAlone(body)) && _state[new(member.ContainingType, member)] is { } value
            ? Freeze(value)
            : Value.Derived;

    /// <summary>What a constructor leaves in an object, whatever its arguments.</summary>
    public IReadOnlyDictionary<object, Value> DefineObject(IMethodSymbol constructor)
    {
        Value built = Value.Derived;
        bool isComplete = Protected(() =>
            built = Construct(
                constructor,
                Allocate(constructor.ContainingType),
                [.. constructor.Parameters.Select(_ => Value.Outside)],
                call: null
            )
        );
        return isComplete && Freeze(built) is Instance { Frozen: { } cells } ? cells : new Dictionary<object, Value>();
    }

    /// <summary>Returns whether a run came to its end.</summary>
    private bool Protected(Action run)
    {
        try
        {
            run();
        }
        catch (InsufficientExecutionStackException)
        {
            _budget.Spend(Budget.Steps + 1);
        }

        return !_budget.IsSpent && !_state.IsDead;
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
        _frame = frame;
        Value[] arguments = [.. method?.Parameters.Select(_ => Value.Outside) ?? []];
        if (method is { MethodKind: MethodKind.Constructor })
        {
            Value self = Prepare(method, Allocate(method.ContainingType), arguments, call: null);
            Activate(frame, self, arguments);
            return frame;
        }

        if (method is { MethodKind: MethodKind.StaticConstructor })
        {
            PrepareStatics(body);
        }

        Activate(frame, Value.Outside, arguments);
        return frame;
    }

    /// <summary>
    /// Lambdas and local functions that no followed call has reached are still read, with the variables that never
    /// change. One that went to other code may be expected to throw there, so its faults are not reported.
    /// </summary>
    private void RunUncalledFunctions(Frame? root)
    {
        foreach (IMethodSymbol function in root?.Graph.LocalFunctions ?? [])
        {
            if (
                !_called.Contains(function)
                && !_closures.Any(made => SymbolEqualityComparer.Default.Equals(made.Closure.Method, function))
            )
            {
                bool isMentioned = root!
                    .Body.Root.Descendants()
                    .OfType<IInvocationOperation>()
                    .Any(call => SymbolEqualityComparer.Default.Equals(call.TargetMethod.OriginalDefinition, function));
                _closures.Add(
                    (new(function, LocalGraph(root, function), root, null) { HasEscaped = isMentioned }, new State())
                );
            }
        }

        for (int k = 0; k < _closures.Count && !_budget.IsSpent; k++)
        {
            (Closure closure, State made) = _closures[k];
            if (closure is { Graph: { } graph, Scope: { } scope } && _called.Add(closure.Method))
            {
                (_state, _frame) = (made, scope);
                _state.Doubts = closure is { HasEscaped: true, IsOnlyRun: false } ? [Doubt.Lasting()] : _state.Doubts;
                Array.ForEach([.. _state.Cells.Select(cell => _state[cell]!)], Escape);
                Activate(
                    new(scope.Body, graph, closure.Method, scope),
                    null,
                    [.. closure.Method.Parameters.Select(_ => Value.Derived)]
                );
            }
        }
    }

    /// <summary>Records a fault if the run surely reaches it and nothing catches it. Returns whether it did.</summary>
    private bool Report(Fault fault, IOperation site)
    {
        if (_analyzed is null || _state.IsDead || !_state.Doubts.IsEmpty)
        {
            return false;
        }

        // A method that guards its own contract would repeat what its call has been told.
        bool isTold = _findings.Any(found => found.Site == _frame.Entry?.Syntax && found.Fault.Id == fault.Id);
        if (
            !isTold
            && !_findings.Any(found =>
                found.Site == site.Syntax
                && found.Entry == _frame.Entry?.Syntax
                && (found.Fault.Id, found.Fault.Argument) == (fault.Id, fault.Argument)
                && found.Fault.Entries.SequenceEqual(fault.Entries)
            )
        )
        {
            _findings.Add(
                new(
                    fault,
                    site.Syntax,
                    _frame.Entry?.Syntax,
                    [
                        .. _frame
                            .Callers.Select(frame => frame.Body)
                            .Where(body => body.Syntax != _analyzed.Syntax)
                            .Distinct(),
                    ]
                )
            );
        }

        return true;
    }

    private void LeaveToRunTime(Fault note)
    {
        if (
            _frame.Body.Syntax == _analyzed?.Syntax
            && !_state.IsDead
            && !_leftToRunTime.Any(other => (other.Argument, other.Sentence) == (note.Argument, note.Sentence))
        )
        {
            _leftToRunTime.Add(note);
        }
    }

    private ControlFlowGraph? LocalGraph(Frame scope, IMethodSymbol function) =>
        Body.TryBuild(() => scope.Graph.GetLocalFunctionControlFlowGraph(function, Cancellation));
}
