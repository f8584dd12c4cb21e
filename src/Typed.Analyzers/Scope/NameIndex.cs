using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Typed.Analyzers;

/// <summary>
/// Which declarations of one file mention which names. It needs no binding, and lasts for as long as the file is not edited.
/// </summary>
internal sealed class NameIndex
{
    /// <summary>The name under which a construction without a type is listed.</summary>
    public const string TargetTypedNew = "new";

    private static readonly ConditionalWeakTable<SyntaxTree, NameIndex> Known = new();

    private readonly Dictionary<string, List<SyntaxNode>> _users = [];

    private NameIndex(SyntaxNode root, CancellationToken cancellation)
    {
        Root = root;
        AddWithin(root, cancellation);
    }

    public SyntaxNode Root { get; }

    public static NameIndex Of(SyntaxTree tree, CancellationToken cancellation) =>
        Known.GetValue(tree, key => new(key.GetRoot(cancellation), cancellation));

    /// <summary>The members, the headings of types and the using directives that mention a name. A file stands for its top-level statements.</summary>
    public IReadOnlyList<SyntaxNode> UsersOf(string name) =>
        _users.TryGetValue(name, out List<SyntaxNode>? users) ? users : [];

    /// <summary>Whether a node is listed by itself, and not as a part of the node around it.</summary>
    public static bool IsDeclaration(SyntaxNode node) =>
        node
            is (MemberDeclarationSyntax and not GlobalStatementSyntax)
                or UsingDirectiveSyntax
                or CompilationUnitSyntax;

    /// <summary>The names and untyped constructions in a declaration's own code.</summary>
    public static IEnumerable<(string Name, SyntaxNode Node)> MentionsIn(SyntaxNode declaration)
    {
        foreach (SyntaxNode node in declaration.DescendantNodes(inner => inner == declaration || !IsDeclaration(inner)))
        {
            if (node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax)
            {
                yield return ((node as SimpleNameSyntax)?.Identifier.ValueText ?? TargetTypedNew, node);
            }
        }
    }

    private void AddWithin(SyntaxNode declaration, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach ((string name, _) in MentionsIn(declaration))
        {
            if (!_users.TryGetValue(name, out List<SyntaxNode>? users))
            {
                _users[name] = [declaration];
            }
            else if (users[users.Count - 1] != declaration)
            {
                users.Add(declaration);
            }
        }

        foreach (SyntaxNode inner in declaration.ChildNodes().Where(IsDeclaration))
        {
            AddWithin(inner, cancellation);
        }
    }
}
