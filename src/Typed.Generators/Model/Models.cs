using Microsoft.CodeAnalysis;

namespace Typed.Generators.Model;

/// <summary>Where generated members go.</summary>
/// <param name="Namespace">The namespace, or null for the global one.</param>
/// <param name="Containers">The headers of the partial types to open, outermost first.</param>
/// <param name="FileName">A name for the generated file, unique even where case is ignored.</param>
internal sealed record Placement(string? Namespace, EquatableArray<string> Containers, string FileName);

/// <summary>Where a type can be named.</summary>
/// <param name="Scope">
/// The innermost type to which it is confined, with a dot at the end; or empty if the whole assembly sees it.
/// </param>
/// <param name="IsPublic">Whether other assemblies see it.</param>
/// <param name="Protection">The accessibility by which derived types see it too, beyond its scope; or null.</param>
internal sealed record Visibility(string Scope, bool IsPublic, Accessibility? Protection)
{
    public bool IsAssemblyWide => Scope.Length == 0;

    /// <summary>Whether this type can be named wherever the other can.</summary>
    public bool Covers(Visibility other) =>
        IsPublic
        || (!other.IsPublic && other.Protection is null && other.Scope.StartsWith(Scope, StringComparison.Ordinal))
        || this == other;
}

/// <summary>A dimension, as the factor of a product needs it.</summary>
/// <param name="Type">Its fully qualified name.</param>
/// <param name="Size">Its size.</param>
/// <param name="Visibility">Where it can be named.</param>
internal sealed record DimensionReference(string Type, int Size, Visibility Visibility);

/// <summary>A dimension declared in this compilation.</summary>
internal sealed record DimensionModel(
    DimensionReference Self,
    string Identifier,
    EquatableArray<string> Components,
    Placement Placement
);

/// <summary>
/// The dimensions of referenced assemblies, and the operations among them that those assemblies already offer.
/// </summary>
/// <param name="Dimensions">The dimensions that this compilation can name.</param>
/// <param name="Products">The pairs of left and inner dimension that have an operator.</param>
/// <param name="Transposes">The pairs of row and column dimension that have a transpose.</param>
internal sealed record ReferencedDimensions(
    EquatableArray<DimensionReference> Dimensions,
    Offers Products,
    Offers Transposes
);

/// <summary>The pairs of dimensions for which referenced assemblies offer an operation.</summary>
/// <param name="Usable">Those for which C# finds one best member.</param>
/// <param name="Contested">Those for which it finds several that are equally good.</param>
internal sealed record Offers(EquatableArray<(string, string)> Usable, EquatableArray<(string, string)> Contested);

/// <summary>A dimension's size and names, comparable by value.</summary>
internal sealed record AxisModel(string Name, int Size, EquatableArray<string> Components);

/// <summary>A <c>[MatrixFile]</c> property.</summary>
/// <param name="Placement">The types around it.</param>
/// <param name="Modifiers">Its modifiers as written.</param>
/// <param name="Type">Its type, fully qualified.</param>
/// <param name="Name">Its name.</param>
/// <param name="Path">The path in the attribute.</param>
/// <param name="Rows">The rows of its type, or null if that is no matrix or vector.</param>
/// <param name="Columns">The columns of its type, or null for a vector.</param>
internal sealed record MatrixFileModel(
    Placement Placement,
    string Modifiers,
    string Type,
    string Name,
    string Path,
    AxisModel? Rows,
    AxisModel? Columns
);
