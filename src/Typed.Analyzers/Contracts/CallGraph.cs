using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Interpretation;
using Typed.Declarations;

namespace Typed.Analyzers.Contracts;

/// <summary>
/// Decides which members are worth running, and which one reports a fault that several of them reach. One instance
/// serves a compilation.
/// </summary>
internal sealed class CallGraph(Sources sources)
{
    /// <summary>How many calls away from any matrix a member that passes numbers on is still run.</summary>
    public const int MostWrappers = 4;

    /// <summary>How many members are asked whether they catch a fault, or keep it from running.</summary>
    private const int MostCallers = 64;

    private readonly ConcurrentDictionary<(SyntaxNode, int), bool> _isRelevant = new();
    private readonly ConcurrentDictionary<SyntaxNode, Outcome> _outcomes = new();
    private readonly ConcurrentDictionary<ISymbol, Body[]> _callers = new(SymbolEqualityComparer.Default);

    /// <summary>
    /// Whether a member handles a matrix or a system, or gives arguments to one of the project's that does.
    /// </summary>
    public bool IsRelevant(Body body, CancellationToken cancellation, int wrappers = MostWrappers)
    {
        var callees = new HashSet<IMethodSymbol>(SymbolEqualityComparer.Default);
        foreach (IOperation operation in body.Root.Descendants())
        {
            (ISymbol? member, IOperation? instance, var arguments) = Calls.Parts(operation);
            if (MatrixType.Of(operation.Type) is not null || (member is not null && sources.HasContracts(member)))
            {
                return true;
            }

            if (
                (member as IMethodSymbol ?? (member as IPropertySymbol)?.GetMethod) is { } method
                && sources.Declares(method)
                && (instance is not (null or IInstanceReferenceOperation) || !arguments.IsEmpty)
            )
            {
                callees.Add(method.OriginalDefinition);
            }
        }

        return wrappers > 0
            && callees
                .SelectMany(method => BodiesRunBy(method, cancellation))
                .Any(callee =>
                    _isRelevant.GetOrAdd((callee.Syntax, wrappers), _ => IsRelevant(callee, cancellation, wrappers - 1))
                );
    }

    /// <summary>
    /// Whether a member reports a fault that it has reached. It does not if a helper on the way finds the same without
    /// its numbers; nor if the member is called in the project, but only ever where the fault is caught or kept from
    /// running.
    /// </summary>
    public bool Reports(Body body, Finding finding, CancellationToken cancellation) =>
        !finding.Helpers.Any(helper =>
            IsRelevant(helper, cancellation)
            && OutcomeOf(helper, cancellation)
                .Findings.Any(other => other.IsSameFault(finding) && other.Fault.Sentence == finding.Fault.Sentence)
        ) && IsReached(body, finding, [body.Syntax], cancellation);

    private IEnumerable<Body> BodiesRunBy(IMethodSymbol method, CancellationToken cancellation) =>
        (method.MethodKind == MethodKind.Constructor ? Members.Stored(method.ContainingType) : [])
            .Select(member => sources.InitializerOf(member, cancellation))
            .Prepend(sources.BodyOf(method, cancellation))
            .OfType<Body>();

    public Outcome OutcomeOf(Body body, CancellationToken cancellation) =>
        _outcomes.GetOrAdd(body.Syntax, _ => Interpreter.Analyze(body, sources, cancellation));

    private bool IsReached(Body body, Finding finding, HashSet<SyntaxNode> asked, CancellationToken cancellation)
    {
        if (body.Owner is not IMethodSymbol method)
        {
            return !IsOnlyUsedInTrials(body.Owner.ContainingType, cancellation);
        }

        ISymbol member = (method.AssociatedSymbol ?? method.PartialDefinitionPart ?? method).OriginalDefinition;
        bool isCalled = false;
        foreach (
            Body caller in _callers
                .GetOrAdd(member, _ => [.. Callers(member, cancellation).Distinct()])
                .Where(caller => caller.Syntax != body.Syntax)
        )
        {
            isCalled = true;
            if (
                asked.Count < MostCallers
                && asked.Add(caller.Syntax)
                && OutcomeOf(caller, cancellation) is var outcome
                && (
                    outcome.Findings.Any(finding.IsSameFault)
                    || outcome.Unfollowed.Contains(member, SymbolEqualityComparer.Default)
                )
                && IsReached(caller, finding, asked, cancellation)
            )
            {
                return true;
            }
        }

        return !isCalled && !(MayRunUnnamed(method) && IsOnlyUsedInTrials(method.ContainingType, cancellation));
    }

    /// <summary>
    /// Whether the language or the framework calls a method without its name being written, as it does an operator or
    /// <c>Dispose</c>.
    /// </summary>
    private static bool MayRunUnnamed(IMethodSymbol method) =>
        method.MethodKind is not (MethodKind.Ordinary or MethodKind.PropertyGet or MethodKind.PropertySet)
        || method.IsOverride
        || method.AssociatedSymbol is IPropertySymbol { IsIndexer: true }
        || method.Name is "Deconstruct" or "GetEnumerator" or "GetAwaiter" or "Add"
        || !method.ContainingType.AllInterfaces.IsEmpty;

    /// <summary>
    /// Whether a type, with those derived from it, is used by other code, and all of that code expects an exception
    /// somewhere.
    /// </summary>
    private bool IsOnlyUsedInTrials(INamedTypeSymbol type, CancellationToken cancellation)
    {
        IEnumerable<SyntaxNode> MentionsOf(ISymbol named) =>
            sources
                .Mentions(named.Name, cancellation)
                .Where(name =>
                    sources.Model(name.SyntaxTree).GetSymbolInfo(name, cancellation).Symbol is { } symbol
                    && SymbolEqualityComparer.Default.Equals(symbol.OriginalDefinition, named)
                )
                .Take(MostCallers);
        IEnumerable<ISymbol> derived = MentionsOf(type)
            .Select(name => name.FirstAncestorOrSelf<BaseListSyntax>()?.Parent)
            .OfType<SyntaxNode>()
            .Select(heir => sources.Model(heir.SyntaxTree).GetDeclaredSymbol(heir, cancellation))
            .OfType<ISymbol>();
        Body[] users =
        [
            .. derived
                .Prepend(type)
                .SelectMany(MentionsOf)
                .Select(name => sources.BodyAt(name, cancellation))
                .OfType<Body>()
                .Where(user => !SymbolEqualityComparer.Default.Equals(user.Owner.ContainingType, type)),
        ];
        return users.Length > 0 && users.All(user => user.Root.Descendants().Any(Expectations.IsExpectedToThrow));
    }

    /// <summary>
    /// The members that mention one, or a member that it overrides or implements. They are looked for only once there
    /// is a fault.
    /// </summary>
    private IEnumerable<Body> Callers(ISymbol member, CancellationToken cancellation)
    {
        IEnumerable<SyntaxNode> candidates = member is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? sources
                .Mentions(member.ContainingType.Name, cancellation)
                .Select(name => name.Ancestors().FirstOrDefault(node => node is not TypeSyntax))
                .OfType<ObjectCreationExpressionSyntax>()
                .Concat(sources.Mentions(NameIndex.TargetTypedNew, cancellation))
            : sources
                .Mentions(member.Name, cancellation)
                .Where(name =>
                    !name.Ancestors()
                        .OfType<InvocationExpressionSyntax>()
                        .Any(call => call.Expression is IdentifierNameSyntax { Identifier.Text: "nameof" })
                );
        return from node in candidates
            let mentioned = sources.Model(node.SyntaxTree).GetSymbolInfo(node, cancellation).Symbol
            where mentioned is not null && MayReach((mentioned as IMethodSymbol)?.ReducedFrom ?? mentioned, member)
            let caller = sources.BodyAt(node, cancellation)
            where caller is not null
            select caller;
    }

    private static bool MayReach(ISymbol mentioned, ISymbol member) =>
        SymbolEqualityComparer.Default.Equals(mentioned.OriginalDefinition, member)
        || (
            Members.IsOverridable(mentioned)
            && SymbolEqualityComparer.Default.Equals(
                Members.Dispatch(mentioned, member.ContainingType)?.OriginalDefinition,
                member
            )
        );
}
