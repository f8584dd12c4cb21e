using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Generators.Model;

namespace Typed.Generators.Discovery;

/// <summary>
/// Finds the dimensions that a project names together, as in <c>State.By&lt;Input&gt;</c> or
/// <c>Matrix&lt;State, Input&gt;</c>.
/// </summary>
internal static class PairDiscovery
{
    public static EquatableArray<(string, string)> Find(Compilation compilation, CancellationToken cancellation)
    {
        var pairs = new HashSet<(string First, string Second)>();
        foreach (SyntaxTree tree in compilation.SyntaxTrees)
        {
            // Within one type a name means one thing, and looking it up costs far more than reading it.
            SemanticModel? model = null;
            var meanings = new Dictionary<(SyntaxNode?, string), string?>();
            string? Meaning(ExpressionSyntax name)
            {
                (SyntaxNode?, string) key = (name.FirstAncestorOrSelf<TypeDeclarationSyntax>(), name.ToString());
                return meanings.TryGetValue(key, out string? meaning)
                    ? meaning
                    : meanings[key] = Resolve(name, model ??= compilation.GetSemanticModel(tree));
            }

            foreach (GenericNameSyntax generic in GenericNames(tree, cancellation))
            {
                string[] together =
                [
                    .. Named(generic)
                        .Select(Meaning)
                        .OfType<string>()
                        .Where(name => name != Neighbourhoods.Any || generic.Identifier.ValueText == "By")
                        .Distinct(),
                ];
                pairs.UnionWith(
                    together.SelectMany((first, k) => together.Skip(k + 1).Select(second => (first, second)))
                );
            }
        }

        return new(
            pairs
                .OrderBy(pair => pair.First, StringComparer.Ordinal)
                .ThenBy(pair => pair.Second, StringComparer.Ordinal)
        );
    }

    /// <summary>
    /// The text is searched, since a walk of the tree would build a node for every entry of every literal.
    /// </summary>
    private static IEnumerable<GenericNameSyntax> GenericNames(SyntaxTree tree, CancellationToken cancellation)
    {
        string text = tree.GetText(cancellation).ToString();
        SyntaxNode root = tree.GetRoot(cancellation);
        for (int position = text.IndexOf('<'); position >= 0; position = text.IndexOf('<', position + 1))
        {
            if (root.FindToken(position).Parent is TypeArgumentListSyntax { Parent: GenericNameSyntax generic })
            {
                yield return generic;
            }
        }
    }

    private static IEnumerable<ExpressionSyntax> Named(GenericNameSyntax generic)
    {
        SeparatedSyntaxList<TypeSyntax> arguments = generic.TypeArgumentList.Arguments;
        ExpressionSyntax? rows =
            generic.Identifier.ValueText != "By"
                ? null
                : generic.Parent switch
                {
                    QualifiedNameSyntax qualified when qualified.Right == generic => qualified.Left,
                    MemberAccessExpressionSyntax access when access.Name == generic => access.Expression,
                    _ => null,
                };
        return rows is not null ? arguments.Prepend(rows)
            : arguments.Count > 1 ? arguments
            : [];
    }

    /// <summary>A speculative lookup binds only the name, and not the statement around it.</summary>
    private static string? Resolve(ExpressionSyntax name, SemanticModel model) =>
        model.GetSpeculativeTypeInfo(name.SpanStart, name, SpeculativeBindingOption.BindAsTypeOrNamespace).Type switch
        {
            ITypeParameterSymbol => Neighbourhoods.Any,
            { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None } type => Symbols.FullName(type),
            _ => null,
        };
}
