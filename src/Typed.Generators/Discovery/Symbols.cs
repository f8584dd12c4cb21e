using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Generators.Model;

namespace Typed.Generators.Discovery;

/// <summary>Turns symbols into the plain values that the model holds.</summary>
internal static class Symbols
{
    public static string FullName(ISymbol symbol) => symbol.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None
        || SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None
            ? "@" + name
            : name;

    /// <summary>The place of a member or nested type.</summary>
    public static Placement PlacementOf(ISymbol symbol)
    {
        var containers = new List<string>();
        string path = symbol.MetadataName;
        for (INamedTypeSymbol? type = symbol.ContainingType; type is not null; type = type.ContainingType)
        {
            containers.Insert(0, Header(type));
            path = $"{type.MetadataName}.{path}";
        }

        string? containingNamespace = symbol.ContainingNamespace.IsGlobalNamespace
            ? null
            : symbol.ContainingNamespace.ToDisplayString();
        return new(
            containingNamespace,
            new(containers),
            SafeName(containingNamespace is null ? path : $"{containingNamespace}.{path}", '.')
        );
    }

    /// <summary>
    /// Letters and digits of a name, and a hash of all of it, so that names which differ only in case or punctuation
    /// stay apart.
    /// </summary>
    public static string SafeName(string name, char filler)
    {
        uint hash = name.Aggregate(2166136261, (sum, c) => unchecked((sum ^ c) * 16777619));
        return string.Concat(name.Select(c => c < 128 && char.IsLetterOrDigit(c) ? c : filler))
            + filler
            + hash.ToString("x8", CultureInfo.InvariantCulture);
    }

    public static Visibility VisibilityOf(INamedTypeSymbol dimension)
    {
        bool isPublic = true;
        for (INamedTypeSymbol? type = dimension; type is not null; type = type.ContainingType)
        {
            Accessibility access = type.DeclaredAccessibility;
            if (type.ContainingType is { } container && access is not (Accessibility.Public or Accessibility.Internal))
            {
                return new(FullName(container) + ".", false, access == Accessibility.Private ? null : access);
            }

            isPublic &= access == Accessibility.Public;
        }

        return new("", isPublic, null);
    }

    private static string Header(INamedTypeSymbol type)
    {
        string kind = type switch
        {
            { IsRecord: true, IsValueType: true } => "record struct",
            { IsRecord: true } => "record",
            { IsUnion: true }
                when type.DeclaringSyntaxReferences.Any(part => part.GetSyntax() is UnionDeclarationSyntax) => "union",
            { TypeKind: TypeKind.Interface } => "interface",
            { IsValueType: true } => "struct",
            _ => "class",
        };
        static string Parameter(ITypeParameterSymbol parameter) =>
            (
                parameter.Variance == VarianceKind.In ? "in "
                : parameter.Variance == VarianceKind.Out ? "out "
                : ""
            ) + Escape(parameter.Name);
        return $"partial {kind} {Escape(type.Name)}{(type.Arity == 0 ? "" : $"<{string.Join(", ", type.TypeParameters.Select(Parameter))}>")}";
    }
}
