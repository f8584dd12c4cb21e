using Typed.Parsing;

namespace Typed.Generators.Model;

/// <summary>A dimension's size and names, comparable by value.</summary>
internal sealed record AxisModel(string Name, int Size, EquatableArray<string> Components);

/// <summary>A <c>[MatrixFile]</c> property.</summary>
/// <param name="Placement">The types around it.</param>
/// <param name="Modifiers">Its modifiers as written.</param>
/// <param name="Type">Its type, fully qualified.</param>
/// <param name="Name">Its name.</param>
/// <param name="Path">The path in the attribute.</param>
/// <param name="Options">What else the attribute states.</param>
/// <param name="Rows">The rows of its type, or null if that is no matrix or vector.</param>
/// <param name="Columns">The columns of its type, or null for a vector.</param>
internal sealed record MatrixFileModel(
    Placement Placement,
    string Modifiers,
    string Type,
    string Name,
    string Path,
    TextOptions Options,
    AxisModel? Rows,
    AxisModel? Columns
);
