using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers;

/// <summary>
/// The part of a project that may use Typed, found from names alone, so that the rest is never bound for the analyzers'
/// sake. A declaration belongs to it if it mentions a type of a library that uses Typed, or a declaration that belongs.
/// </summary>
internal sealed class TypedCode
{
    public const string Library = "Typed.Core";

    /// <summary>The longest chain of mentions: from an attribute, by a dimension and a field, through the wrappers that are followed.</summary>
    private const int Rounds = 3 + Contracts.CallGraph.MostWrappers;

    private static readonly ConditionalWeakTable<Compilation, TypedCode> Known = new();

    private readonly HashSet<SyntaxNode> _declarations = [];

    private TypedCode(Compilation compilation, CancellationToken cancellation)
    {
        Files =
        [
            .. compilation
                .SyntaxTrees.Where(tree => !GeneratedCode.Is(tree, compilation, cancellation))
                .Select(tree => NameIndex.Of(tree, cancellation)),
        ];
        HashSet<string> names =
        [
            .. compilation
                .SourceModule.ReferencedAssemblySymbols.Where(UsesTyped)
                .SelectMany(library => TypeNames(library.GlobalNamespace)),
            NameIndex.DeclaredUnit,
        ];
        string[] newest = [.. names];
        for (int round = 0; round < Rounds && newest.Length > 0; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            newest =
            [
                .. Files
                    .SelectMany(file => newest.SelectMany(file.UsersOf))
                    .SelectMany(Include)
                    .SelectMany(NamesOf)
                    .Where(names.Add),
            ];
        }
    }

    /// <summary>The files that a user wrote.</summary>
    public IReadOnlyList<NameIndex> Files { get; }

    public static TypedCode Of(Compilation compilation, CancellationToken cancellation)
    {
        if (Known.TryGetValue(compilation, out TypedCode? known))
        {
            return known;
        }

        // All the analyzers ask at once.
        lock (Known)
        {
            return Known.GetValue(compilation, key => new(key, cancellation));
        }
    }

    public static SyntaxNode DeclarationAround(SyntaxNode node) =>
        node.AncestorsAndSelf().First(NameIndex.IsDeclaration);

    /// <summary>Calls a check on the operations of some kinds, in the code that may use Typed.</summary>
    public static void OnOperations(
        AnalysisContext context,
        params (OperationKind Kind, Action<OperationSite> Check)[] checks
    )
    {
        ILookup<OperationKind, Action<OperationSite>> byKind = checks.ToLookup(
            entry => entry.Kind,
            entry => entry.Check
        );
        context.RegisterCodeBlockAction(block =>
        {
            foreach (IOperation operation in RootOf(block)?.DescendantsAndSelf() ?? [])
            {
                foreach (Action<OperationSite> check in byKind[operation.Kind])
                {
                    check(new(operation, block.ReportDiagnostic, block.CancellationToken));
                }
            }
        });
    }

    /// <summary>The code of a member or of an initializer, bound; or null if it has none that may use Typed.</summary>
    public static IOperation? RootOf(CodeBlockAnalysisContext block)
    {
        SyntaxNode? code = block.CodeBlock switch
        {
            _ when block.OwningSymbol is IFieldSymbol { DeclaringSyntaxReferences: [var field] } => (
                field.GetSyntax(block.CancellationToken) as VariableDeclaratorSyntax
            )?.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            _ => block.OwningSymbol is IMethodSymbol ? block.CodeBlock : null,
        };
        return code is not null && Of(block.SemanticModel.Compilation, block.CancellationToken).Holds(code)
            ? block.SemanticModel.GetOperation(code, block.CancellationToken)
            : null;
    }

    public bool Holds(SyntaxNode code) => _declarations.Contains(DeclarationAround(code));

    public static bool UsesTyped(IAssemblySymbol library) =>
        library.Name == Library
        || library.Modules.Any(module => module.ReferencedAssemblies.Any(used => used.Name == Library));

    /// <summary>Typed's own internal types are out of a user's reach, but another library may lend its own.</summary>
    private static IEnumerable<string> TypeNames(INamespaceSymbol space) =>
        space
            .GetTypeMembers()
            .Where(type =>
                type.DeclaredAccessibility == Accessibility.Public || type.ContainingAssembly.Name != Library
            )
            .SelectMany(type =>
                type.Name == "UnitAttribute" ? [] : (string[])[type.Name, type.Name.Replace(nameof(Attribute), "")]
            )
            .Concat(space.GetNamespaceMembers().SelectMany(TypeNames));

    /// <summary>The names by which other code reaches a declaration.</summary>
    private static IEnumerable<string> NamesOf(SyntaxNode declaration)
    {
        // An indexer or an operator has no name, and is reached through the type that it belongs to, or extends.
        IEnumerable<SyntaxToken> owner = declaration.Parent switch
        {
            ExtensionBlockDeclarationSyntax { ParameterList.Parameters: [{ Type: { } extended }] } => extended
                .DescendantTokens()
                .Where(token => token.IsKind(SyntaxKind.IdentifierToken)),
            BaseTypeDeclarationSyntax type => [type.Identifier],
            _ => [],
        };
        IEnumerable<SyntaxToken> names = declaration switch
        {
            MethodDeclarationSyntax method => [method.Identifier],
            PropertyDeclarationSyntax { Initializer: null } property => [property.Identifier],
            PropertyDeclarationSyntax property => owner.Append(property.Identifier),
            BaseFieldDeclarationSyntax field => field
                .Declaration.Variables.Select(variable => variable.Identifier)
                .Concat(field.Modifiers.Any(SyntaxKind.StaticKeyword) ? [] : owner),
            TypeDeclarationSyntax heading =>
            [
                heading.Identifier,
                .. heading.ParameterList?.Parameters.Select(parameter => parameter.Identifier) ?? [],
            ],
            DelegateDeclarationSyntax function => [function.Identifier],
            UsingDirectiveSyntax { Alias: { } alias } => [alias.Name.Identifier],
            _ => owner,
        };
        return names.Select(name => name.ValueText);
    }

    /// <summary>
    /// Takes in a declaration, and returns what is new. A type's members can use its base and its parameters without naming
    /// them, as a file can the members of a static import.
    /// </summary>
    private IEnumerable<SyntaxNode> Include(SyntaxNode declaration)
    {
        static IEnumerable<SyntaxNode> Within(SyntaxNode whole) =>
            whole
                .DescendantNodesAndSelf(node =>
                    node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax
                )
                .Where(NameIndex.IsDeclaration);
        IEnumerable<SyntaxNode> reached = declaration switch
        {
            TypeDeclarationSyntax => Within(declaration),
            UsingDirectiveSyntax { StaticKeyword.RawKind: not 0, GlobalKeyword.RawKind: not 0 } => Files.SelectMany(
                file => Within(file.Root)
            ),
            UsingDirectiveSyntax { StaticKeyword.RawKind: not 0, Parent: { } scope } => Within(scope),
            _ => [declaration],
        };
        return reached.Where(_declarations.Add);
    }
}

/// <summary>One operation to check, and where to report.</summary>
internal readonly record struct OperationSite(
    IOperation Operation,
    Action<Diagnostic> ReportDiagnostic,
    CancellationToken CancellationToken
);
