using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Tells the titles and headers above a table from its first rows.</summary>
/// <param name="lines">The cells of each line, of which at least one is meant as a number.</param>
/// <param name="options">What the caller has stated.</param>
/// <param name="commentWidth">The number of cells in the last comment before the table.</param>
internal sealed class Headings(List<List<Cell>> lines, TextOptions options, int commentWidth)
{
    private readonly List<Cell> _last = lines.FindLast(line => line.Any(Numbers.IsMeantAsNumber))!;

    private bool IsLabelled => IsWord(_last.Find(cell => !cell.IsEmpty));

    public static bool IsWord(Cell cell) => !cell.IsEmpty && !Numbers.IsMeantAsNumber(cell);

    /// <summary>Whether the cells are 0, 1, 2 and so on, or 1, 2, 3.</summary>
    public static bool AreCounting(IEnumerable<Cell> cells) =>
        Enumerable
            .Range(0, 2)
            .Any(from => cells.Select((cell, k) => cell.Is(Wording.Number(from + k))).All(matches => matches));

    /// <summary>
    /// The number of lines before the numbers. A line that could be a faulty row of numbers is never one of them.
    /// </summary>
    public int Count()
    {
        int count = 0;
        while (options.Header != false && lines[count] != _last && IsHeading(count))
        {
            count++;
        }

        bool hasHeader =
            count > 0 && lines[count - 1].Count >= _last.Count - (IsLabelled || options.Labels == true ? 1 : 0);
        if (options.Header is null && IsLabelled && lines[count] != _last && AreYears(lines[count]))
        {
            throw lines[count]
                [1]
                .Fault("this row of years could be a header or entries; state whether there is a header");
        }

        // NumPy writes its header as a comment, and pandas numbers its columns.
        hasHeader |= commentWidth >= _last.Count && !AreCounting(lines[count]);
        if (options.Header != true || hasHeader)
        {
            return count;
        }

        return count + 1 < lines.Count
            ? count + 1
            : throw lines[count][0].Fault("there are no numbers after the header");
    }

    private static bool AreYears(List<Cell> line) =>
        line.Count > 2
        && line.Skip(1)
            .All(cell =>
                cell.Length == 4
                && (cell.StartsWith("19") || cell.StartsWith("20"))
                && !cell.Any(c => !Numbers.IsDigit(c))
            );

    private bool IsHeading(int index)
    {
        List<Cell> line = lines[index];
        int numbers = line.Count(Numbers.IsMeantAsNumber);
        if (numbers == 0)
        {
            return !IsFaultyRow(line) || (options.Header == true && index == 0);
        }

        if (
            line.Any(Vocabulary.IsUnit)
            && line.All(cell => cell.Is("1") || !Numbers.IsMeantAsNumber(cell))
            && line.Skip(IsLabelled ? 1 : 0).Any(Vocabulary.IsUnit)
        )
        {
            return true;
        }

        bool startsWithWord = line[0].Length >= 3 && char.IsLetter(line[0][0]) && IsWord(line[0]);
        bool hasFewNumbers = IsLabelled ? 2 * numbers < line.Count : numbers < _last.Count;
        return IsNumberedHeader(index)
            || IsQuotedHeader(index)
            || (line.Count != _last.Count && startsWithWord && hasFewNumbers);
    }

    /// <summary>
    /// R and pandas quote the names of columns, and no number. A number with a decimal comma needs its quotes, and shows nothing.
    /// </summary>
    private bool IsQuotedHeader(int index)
    {
        List<Cell> line = lines[index];
        bool isQuoted =
            line.Count == _last.Count
            && line.All(cell => cell.WasQuoted && cell.IndexOf(',') < 0)
            && lines.Skip(index + 1).All(row => !row[row.Count - 1].WasQuoted);
        return !isQuoted || options.Header == true || AreCounting(line)
            ? isQuoted
            : throw line[0]
                .Fault(
                    "this row alone is in quotes, so it could be a header or entries; state whether there is a header"
                );
    }

    /// <summary>
    /// A row that has the table's width, and in it a formula, or only numbers with slips and marks for what is missing.
    /// </summary>
    private bool IsFaultyRow(List<Cell> line)
    {
        static bool IsSlip(Cell cell) =>
            !cell.IsEmpty
            && !char.IsLetter(cell[0])
            && cell.Any(Numbers.IsDigit)
            && !cell.Any(Cell.IsBlank)
            && !Vocabulary.IsUnit(cell)
            && !Vocabulary.IsPosition(cell)
            && !Vocabulary.IsUnnamed(cell);
        static bool IsLost(Cell cell) => Vocabulary.IsPlaceholder(cell) || !cell.Any(c => c != '#');
        int margin = _last.FindIndex(cell => !cell.IsEmpty);
        List<Cell> entries = [.. line.Skip(margin + (IsLabelled ? 1 : 0))];

        // Where rows have labels, a line without one is a row of units.
        return line.Count == _last.Count
            && !(IsLabelled && line[margin].IsEmpty)
            && entries.Count > 0
            && (entries.All(cell => IsSlip(cell) || IsLost(cell)) || entries.Any(Vocabulary.IsFormula));
    }

    /// <summary>
    /// A data frame's columns may have numbers for names. They stand after an empty corner, or are one fewer than the
    /// cells of each row, whose first is then a label.
    /// </summary>
    private bool IsNumberedHeader(int index)
    {
        List<Cell> line = lines[index];
        int margin = _last.FindIndex(cell => !cell.IsEmpty);
        List<Cell> firsts = [.. lines.Skip(index + 1).Select(row => row[Math.Min(margin, row.Count - 1)])];
        bool hasCorner =
            line.Count == _last.Count
            && line.Count > margin + 1
            && (line[margin].IsEmpty || Vocabulary.IsUnnamed(line[margin]));
        bool isCounting = AreCounting(line.Skip(hasCorner ? margin + 1 : 0));
        bool hasWords = firsts.All(IsWord);
        return hasCorner
            ? hasWords || (isCounting && AreCounting(firsts))
            : line.Count == _last.Count - 1
                && isCounting
                && (hasWords || (AreCounting(firsts) && RowLabels.Unheaded(line, [lines[index + 1]]) == 1));
    }
}
