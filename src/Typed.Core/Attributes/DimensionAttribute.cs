namespace Typed;

/// <summary>
/// Turns a partial struct into a dimension: a vector of a fixed size, with a nested <c>By&lt;TCols&gt;</c> for the
/// matrices that have it as their rows.
/// </summary>
[AttributeUsage(AttributeTargets.Struct)]
public sealed class DimensionAttribute : Attribute
{
    /// <summary>Declares a dimension whose components are numbered.</summary>
    /// <param name="size">The number of components, from 1 to 8,192.</param>
    public DimensionAttribute(int size)
    {
        Size = size;
        Names = [];
    }

    /// <summary>Declares a dimension whose components have names. Each becomes a property of the vector.</summary>
    /// <param name="names">One C# identifier for each component.</param>
    public DimensionAttribute(params string[] names)
    {
        Names = names ?? [];
        Size = Names.Count;
    }

    /// <summary>The number of components.</summary>
    public int Size { get; }

    /// <summary>The components' names, or none.</summary>
    public IReadOnlyList<string> Names { get; }
}
