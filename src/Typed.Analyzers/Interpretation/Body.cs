using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// The code of one method, accessor, constructor or initializer, with the facts about it that hold on every run.
/// </summary>
internal sealed class Body(IOperation root, ISymbol owner)
{
    private readonly ConcurrentDictionary<ControlFlowGraph, GraphFacts> _facts = new();
    private readonly Lazy<ControlFlowGraph?> _graph = new(() => Build(root), LazyThreadSafetyMode.PublicationOnly);
    private readonly Lazy<Variables> _variables = new(() => new(root), LazyThreadSafetyMode.PublicationOnly);

    public IOperation Root => root;

    public SyntaxNode Syntax => root.Syntax;

    /// <summary>The method, or the field or property that is initialized.</summary>
    public ISymbol Owner => owner;

    /// <summary>The control-flow graph, or null for code that is too broken to have one.</summary>
    public ControlFlowGraph? Graph => _graph.Value;

    public Variables Variables => _variables.Value;

    public GraphFacts FactsOf(ControlFlowGraph graph) => _facts.GetOrAdd(graph, key => new(key));

    /// <summary>Roslyn's builder of graphs is not proof against every half-typed program.</summary>
    public static ControlFlowGraph? TryBuild(Func<ControlFlowGraph?> build)
    {
        try
        {
            return build();
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return null;
        }
    }

    private static ControlFlowGraph? Build(IOperation root) =>
        TryBuild(() =>
            root switch
            {
                IMethodBodyOperation method => ControlFlowGraph.Create(method),
                IConstructorBodyOperation constructor => ControlFlowGraph.Create(constructor),
                IBlockOperation block => ControlFlowGraph.Create(block),
                IFieldInitializerOperation field => ControlFlowGraph.Create(field),
                IPropertyInitializerOperation property => ControlFlowGraph.Create(property),
                _ => null,
            }
        );
}
