using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Analyzers.Evaluation;

namespace Typed.Analyzers.Interpretation;

/// <summary>
/// Whether other code can fill in a member, or the object that it holds. Binders, deserializers and reflection set
/// <c>init</c> and readonly members, so those count only while the project keeps their object to itself.
/// </summary>
internal sealed class Custody(Sources sources, CancellationToken cancellation)
{
    /// <summary>Through how many locals and parameters an object is traced.</summary>
    private const int MostVariables = 32;

    private readonly HashSet<ISymbol> _traced = new(SymbolEqualityComparer.Default);

    /// <summary>Another library's attribute is there for that library to act on.</summary>
    public static bool IsMarkedForOthers(ISymbol symbol) =>
        symbol
            .GetAttributes()
            .Any(attribute =>
                attribute.AttributeClass?.ContainingNamespace.ToDisplayString() is { } space
                && space.Split('.')
                    is not (["Typed", ..] or ["System", "Diagnostics", ..] or ["System", "Runtime", "CompilerServices"])
            );

    /// <summary>Whether the objects in a readonly member's value stay with the project's own code.</summary>
    public bool Keeps(ISymbol member, Value value)
    {
        Instance[] objects = [.. ObjectsIn(value, [])];

        // A binder that is given the owner walks on through its public members.
        return objects.Length == 0
            || (
                (member.IsStatic || member.DeclaredAccessibility != Accessibility.Public)
                && !objects.Any(held => GivesItselfAway(held.Type))
                && Stays(member)
            );
    }

    private static IEnumerable<Instance> ObjectsIn(Value value, HashSet<Instance> seen) =>
        value switch
        {
            Instance { Frozen: { Count: > 0 } cells } held when seen.Add(held) => cells
                .Values.SelectMany(part => ObjectsIn(part, seen))
                .Prepend(held),
            Composite composite => composite.Parts.Values.SelectMany(part => ObjectsIn(part, seen)),
            _ => [],
        };

    private bool GivesItselfAway(INamedTypeSymbol? type) =>
        type is not null
        && sources.Declares(type)
        && (
            GivesItselfAway(type.BaseType)
            || type.DeclaringSyntaxReferences.SelectMany(part => part.GetSyntax(cancellation).DescendantNodes())
                .OfType<ThisExpressionSyntax>()
                .Any(self => !Stays(self))
        );

    private bool Stays(ISymbol variable)
    {
        if (!_traced.Add(variable))
        {
            return true;
        }

        IEnumerable<SyntaxNode> candidates = variable is ILocalSymbol or IParameterSymbol
            ? variable
                .DeclaringSyntaxReferences.Select(declaration =>
                    TypedCode.DeclarationAround(declaration.GetSyntax(cancellation))
                )
                .SelectMany(scope => scope.DescendantNodes().OfType<IdentifierNameSyntax>())
                .Where(name => name.Identifier.ValueText == variable.Name)
            : sources.Mentions(variable.Name, cancellation);
        return _traced.Count <= MostVariables
            && candidates
                .OfType<ExpressionSyntax>()
                .Where(name => SymbolEqualityComparer.Default.Equals(SymbolOf(name)?.OriginalDefinition, variable))
                .All(Stays);
    }

    /// <summary>Whether an expression's value is only read from, or passed on to where it stays too.</summary>
    private bool Stays(ExpressionSyntax use) =>
        use.Parent switch
        {
            MemberAccessExpressionSyntax access when access.Name == use => Stays(access),
            MemberAccessExpressionSyntax access => SymbolOf(access) switch
            {
                IMethodSymbol { ReducedFrom: { Parameters: [var receiver, ..] } } => IsOwnParameter(receiver)
                    && Stays(receiver),
                IMethodSymbol => true,
                { } part => Members.TypeOf(part) is not { } type
                    || !sources.Declares(type)
                    || type.IsValueType
                    || Stays(access),
                null => false,
            },
            AssignmentExpressionSyntax assignment => assignment.Left == use
                || assignment.Left is DeclarationExpressionSyntax or TupleExpressionSyntax,
            WithExpressionSyntax or IsPatternExpressionSyntax or InterpolationSyntax or NameColonSyntax => true,
            EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax declarator } => sources
                .Model(use.SyntaxTree)
                .GetDeclaredSymbol(declarator, cancellation)
                is ILocalSymbol local
                && Stays(local),
            ArgumentSyntax argument => sources.Model(use.SyntaxTree).GetOperation(argument, cancellation)
                is Microsoft.CodeAnalysis.Operations.IArgumentOperation { Parameter.OriginalDefinition: { } parameter }
                && IsOwnParameter(parameter)
                && Stays(parameter),
            _ => false,
        };

    /// <summary>A record's own parameter is stored without being mentioned, and an override may do anything.</summary>
    private bool IsOwnParameter(IParameterSymbol parameter) =>
        parameter.ContainingSymbol
            is IMethodSymbol { MethodKind: not MethodKind.DelegateInvoke, IsPartialDefinition: false } method
        && sources.Declares(method)
        && !Members.IsOverridable(method)
        && !Members.IsPrimaryConstructor(method);

    private ISymbol? SymbolOf(SyntaxNode node) =>
        sources.Model(node.SyntaxTree).GetSymbolInfo(node, cancellation).Symbol;
}
