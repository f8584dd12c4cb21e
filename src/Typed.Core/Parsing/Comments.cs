namespace Typed.Parsing;

/// <summary>Tells comments from the rows and cells that only start as one does.</summary>
internal static class Comments
{
    /// <summary>
    /// A Markdown fence counts as one. A spreadsheet's error value, such as #N/A, is a faulty cell and not a comment.
    /// </summary>
    public static bool IsComment(Cell line)
    {
        Cell text = line.Trim();
        return text[0] == '%'
            || text.StartsWith("```")
            || (text[0] == '#' && !Vocabulary.IsSpreadsheetError(FirstWord(text)));
    }

    /// <summary>
    /// Whether a line that starts as a comment is a row of the table: a header over row numbers, or numbers after a
    /// first cell that is no number.
    /// </summary>
    /// <param name="line">The line.</param>
    /// <param name="cells">Its cells.</param>
    /// <param name="row">Those of the table's last row.</param>
    /// <param name="separator">The separator.</param>
    /// <param name="options">What the caller has stated.</param>
    /// <exception cref="TextFault">It could be a labelled row, or one that is commented out.</exception>
    public static bool IsRow(Cell line, List<Cell> cells, List<Cell> row, char separator, TextOptions options)
    {
        if (row.Count < 2 || cells.Count < row.Count || (separator != ' ' && cells.Count > row.Count))
        {
            return false;
        }

        bool isLabelled = options.Labels ?? Headings.IsWord(row[0]),
            hasNumbers = cells.Skip(cells.Count - row.Count + 1).All(Numbers.IsNumber);
        if (!hasNumbers)
        {
            return separator != ' ' && cells[0].Is("#");
        }

        if (isLabelled && options.Labels is null)
        {
            throw line.Fault(
                "this line could be a comment or a labelled row; remove it, or state that there are labels"
            );
        }

        bool isOverflow = cells[0].Length > 2 && !cells[0].Any(c => c != '#') && cells.Count == row.Count;
        bool isUnknownError =
            separator != ' '
            && cells[0].Length > 1
            && char.IsUpper(cells[0][1])
            && !cells[0].Any(c => char.IsLower(c) || Cell.IsBlank(c));
        return isLabelled || isOverflow || isUnknownError;
    }

    /// <summary>The line without a comment after its last number. The sign of 5 % starts none.</summary>
    public static Cell Strip(Cell line)
    {
        int start = line.Span.IndexOfAny('%', '#');
        if (start < 2 || !Cell.IsBlank(line[start - 1]) || line.Slice(0, start).Trim() is not { IsEmpty: false } before)
        {
            return line;
        }

        Cell comment = line.Slice(start),
            words = comment.Slice(1).Trim();
        bool followsNumber =
            Numbers.IsDigit(before[before.Length - 1]) || before[before.Length - 1] is '.' or ';' or ',';
        bool isCell =
            words.IsEmpty
            || words[0] is ',' or ';' or '|' or '#'
            || Vocabulary.IsSpreadsheetError(FirstWord(comment))
            || (comment[0] == '%' && !words.Any(char.IsLetter));
        return followsNumber && !isCell ? line.Slice(0, before.End - line.Start) : line;
    }

    private static Cell FirstWord(Cell text) =>
        text.Span.IndexOfAny(",;| \t".AsSpan()) is >= 0 and var end ? text.Slice(0, end) : text;
}
