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

    /// <summary>The name under which a <c>[Unit]</c> is listed, as an attribute or as a comment. Many a project has a type called Unit.</summary>
    public const string DeclaredUnit = "[Unit]";

    private static readonly ConditionalWeakTable<SyntaxTree, NameIndex> Known = new();

    private readonly Dictionary<string, List<SyntaxNode>> _users = [];
    private readonly List<SyntaxNode> _units = [];

    private NameIndex(SyntaxNode root, CancellationToken cancellation)
    {
        Root = root;
        var open = new Stack<(SyntaxNode Node, SyntaxNode Declaration)>([(root, root)]);
        while (open.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            (SyntaxNode node, SyntaxNode declaration) = open.Pop();
            if (NameOf(node) is { } name)
            {
                Add(name, declaration);
                if (name == DeclaredUnit)
                {
                    _units.Add(node);
                }
            }

            foreach (SyntaxNodeOrToken child in node.ChildNodesAndTokens().Reverse())
            {
                if (child.AsNode() is { } inner)
                {
                    open.Push((inner, IsDeclaration(inner) ? inner : declaration));
                }
            }
        }
    }

    public SyntaxNode Root { get; }

    /// <summary>The attributes that may declare a unit, and the declarations of locals whose comments do.</summary>
    public IReadOnlyList<SyntaxNode> UnitDeclarations => _units;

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

    /// <summary>The places at which a name is written, whatever it means there.</summary>
    public IEnumerable<SyntaxNode> MentionsOf(string name) =>
        UsersOf(name)
            .Distinct()
            .SelectMany(user => user.DescendantNodes(inner => inner == user || !IsDeclaration(inner)))
            .Where(node => NameOf(node) == name);

    private static string? NameOf(SyntaxNode node) =>
        node switch
        {
            SimpleNameSyntax name => name.Identifier.ValueText,
            ImplicitObjectCreationExpressionSyntax => TargetTypedNew,
            AttributeSyntax attribute when attribute.Name.GetLastToken().ValueText is "Unit" or "UnitAttribute" =>
                DeclaredUnit,
            LocalDeclarationStatementSyntax locals when Units.UnitComment.IsOn(locals) => DeclaredUnit,
            _ => null,
        };

    private void Add(string name, SyntaxNode declaration)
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
}
