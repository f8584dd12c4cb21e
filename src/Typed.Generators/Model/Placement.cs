namespace Typed.Generators.Model;

/// <summary>Where generated members go.</summary>
/// <param name="Namespace">The namespace, or null for the global one.</param>
/// <param name="Containers">The headers of the partial types to open, outermost first.</param>
/// <param name="FileName">A name for the generated file, unique even where case is ignored.</param>
internal sealed record Placement(string? Namespace, EquatableArray<string> Containers, string FileName);
