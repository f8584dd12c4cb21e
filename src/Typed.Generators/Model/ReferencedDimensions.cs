namespace Typed.Generators.Model;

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
