namespace Typed.Generators.Model;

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
    EquatableArray<string> Units,
    Placement Placement
);
