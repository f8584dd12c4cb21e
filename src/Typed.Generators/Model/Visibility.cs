using Microsoft.CodeAnalysis;

namespace Typed.Generators.Model;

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
