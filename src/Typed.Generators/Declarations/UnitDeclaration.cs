using System.Collections.Immutable;
using Microsoft.CodeAnalysis;

namespace Typed.Declarations;

/// <summary>Reads a <c>[Unit]</c> attribute, for the generator and the analyzers alike.</summary>
internal static class UnitDeclaration
{
    public static AttributeData? Find(ImmutableArray<AttributeData> attributes) =>
        attributes.FirstOrDefault(attribute => DimensionDeclaration.IsNamed(attribute, "UnitAttribute"));

    /// <summary>An attribute's list of texts, or null while it is half typed.</summary>
    public static string[]? Texts(AttributeData attribute) =>
        attribute.ConstructorArguments.FirstOrDefault() is { Kind: TypedConstantKind.Array, IsNull: false } list
        && list.Values.All(text => text.Kind == TypedConstantKind.Primitive)
            ? [.. list.Values.Select(text => text.Value as string ?? "")]
            : null;
}
