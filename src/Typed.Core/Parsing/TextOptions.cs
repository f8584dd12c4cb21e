namespace Typed.Parsing;

/// <summary>What the caller has stated about a text. Whatever is null is worked out from the text itself.</summary>
/// <param name="Variable">The variable to read, from a file that names its variables.</param>
/// <param name="Header">Whether a row of column names comes before the numbers.</param>
/// <param name="Labels">Whether the first column holds labels.</param>
/// <param name="Separator">What separates cells. A space stands for any run of blanks.</param>
/// <param name="DecimalMark">A point or a comma.</param>
internal readonly record struct TextOptions(
    string? Variable = null,
    bool? Header = null,
    bool? Labels = null,
    char? Separator = null,
    char? DecimalMark = null
)
{
    /// <summary>The names of the columns to read, with a line break between them, so that options compare by value.</summary>
    public string? Columns { get; init; }

    /// <summary>Whether names on one side of a square matrix order that side alone, as they do for <c>Parse</c>.</summary>
    public bool MayOrderOneSide { get; init; }

    /// <summary>The argument that cannot be used and why, or null.</summary>
    public (string Argument, string Cause)? Fault =>
        DecimalMark is not (null or '.' or ',') ? ("decimalMark", "the decimal mark must be a point or a comma")
        : Separator is { } c && (char.IsLetterOrDigit(c) || Cell.IsLineEnd(c) || c is '.' or '+' or '-' or '"')
            ? ("separator", "the separator cannot be a quote, a line end or a part of a number")
        : Columns?.Split('\n').Any(string.IsNullOrWhiteSpace) == true
            ? ("columns", "it must hold at least one name, and none that is blank")
        : null;
}
