namespace Typed;

/// <summary>
/// Gives the physical unit of a number, or of each component of a dimension or a vector. The compiler follows units
/// through the code, and warns where they do not fit (TYP401). No number is converted.
/// </summary>
/// <remarks>C# allows no attribute on a local, so write it there as a comment: <c>double mass = 2; // [Unit("kg")]</c>.</remarks>
/// <param name="units">One for a number, or one for each component, such as "m/s^2", "N s/m", "mg/h" or "deg".</param>
[AttributeUsage(
    AttributeTargets.Struct
        | AttributeTargets.Field
        | AttributeTargets.Property
        | AttributeTargets.Parameter
        | AttributeTargets.ReturnValue
        | AttributeTargets.Method
)]
public sealed class UnitAttribute(params string[] units) : Attribute
{
    /// <summary>The units, as they were written.</summary>
    public IReadOnlyList<string> Units { get; } = units ?? [];
}
