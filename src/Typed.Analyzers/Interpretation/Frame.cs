using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;

namespace Typed.Analyzers.Interpretation;

/// <summary>One activation of a member, a lambda or a local function.</summary>
/// <param name="body">The member whose code it is.</param>
/// <param name="graph">Its own part of that code.</param>
/// <param name="function">The lambda or local function, or null for the member itself.</param>
/// <param name="scope">The frame around a lambda or local function.</param>
internal sealed class Frame(Body body, ControlFlowGraph graph, IMethodSymbol? function, Frame? scope)
{
    public const string This = "this";
    public const string Result = "result";

    public Body Body => body;

    public ControlFlowGraph Graph => graph;

    public GraphFacts Facts => field ??= body.FactsOf(graph);

    public IMethodSymbol? Function => function;

    public Frame? Scope => scope;

    public Frame? Caller { get; init; }

    public int Depth { get; init; }

    /// <summary>
    /// The call in the analyzed member that led here and supplied the numbers, or null within that member's own code.
    /// </summary>
    public IOperation? Entry { get; init; }

    /// <summary>How many times a loop has gone round.</summary>
    public int Turn { get; set; }

    /// <summary>Whether a delegate may still see its variables after it has returned.</summary>
    public bool IsCaptured { get; set; }

    /// <summary>Whether such a delegate may run at any time.</summary>
    public bool HasEscaped { get; set; }

    /// <summary>The frame of the member itself.</summary>
    public Frame Outermost => scope?.Outermost ?? this;

    public IEnumerable<Frame> Scopes => scope is null ? [this] : scope.Scopes.Prepend(this);

    public IEnumerable<Frame> Callers => Caller is null ? [this] : Caller.Callers.Prepend(this);

    /// <summary>
    /// The cell of a local or a parameter. A parameter goes by its position, since each accessor has symbols of its
    /// own.
    /// </summary>
    public Cell CellOf(ISymbol variable)
    {
        Frame owner = this;
        while (
            owner.Scope is not null && !SymbolEqualityComparer.Default.Equals(owner.Function, variable.ContainingSymbol)
        )
        {
            owner = owner.Scope;
        }

        return new(owner, variable is IParameterSymbol parameter ? parameter.Ordinal : variable);
    }
}
