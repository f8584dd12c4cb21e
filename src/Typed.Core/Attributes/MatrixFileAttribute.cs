namespace Typed;

/// <summary>
/// On a static partial get-only property of a matrix or vector type: embeds a file's numbers at compile time, where the
/// analyzers check them. The project must list the file under <c>AdditionalFiles</c>.
/// </summary>
/// <param name="path">The file's path, relative to the project's folder.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class MatrixFileAttribute(string path) : Attribute
{
    /// <summary>The file's path, relative to the project's folder.</summary>
    public string Path => path;

    /// <summary>The variable to read, from a file in Octave's text format.</summary>
    public string? Variable { get; set; }

    /// <summary>
    /// Whether a row of column names comes before the numbers. If it is not set, the text shows that.
    /// </summary>
    public bool Header { get; set; }

    /// <summary>Whether the first column holds labels. If it is not set, the text shows that.</summary>
    public bool Labels { get; set; }

    /// <summary>
    /// What separates cells, where a space stands for any run of blanks. If it is not set, the text shows that.
    /// </summary>
    public char Separator { get; set; }

    /// <summary>The columns to read, by the names in the table's header. If it is not set, all are read.</summary>
    public string[]? Columns { get; set; }

    /// <summary>A point or a comma. If it is not set, the text shows that.</summary>
    public char DecimalMark { get; set; }
}
