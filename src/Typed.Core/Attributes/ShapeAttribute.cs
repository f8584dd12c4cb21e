namespace Typed;

/// <summary>
/// Gives letters to the dimensions of a generic matrix parameter. Within one call, the same letter must be the same
/// dimension (TYP102). On a method or property, it describes the matrix that the member belongs to.
/// </summary>
/// <param name="rows">The letter for the rows.</param>
/// <param name="columns">The letter for the columns.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Method | AttributeTargets.Property)]
public sealed class ShapeAttribute(string rows, string columns) : Attribute
{
    /// <summary>The letter for the rows.</summary>
    public string Rows => rows;

    /// <summary>The letter for the columns.</summary>
    public string Columns => columns;
}
