using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Reads the columns that a caller names, from a table whose others may hold dates, notes or nothing.</summary>
internal sealed class ColumnPicker(List<Cell> lines, string[] names, TextOptions options)
{
    /// <summary>How many lines of titles and comments may stand above the header.</summary>
    private const int MostTitles = 200;

    public Table Read()
    {
        (int top, char separator) = FindHeader();
        List<Cell> header = HeaderAt(top, separator);
        int[] places =
        [
            .. names.Select(name =>
                Matches(header, name) is var found && found.Count == 1
                    ? found[0]
                    : throw header[found[1]].Fault($"there are several columns '{name}'")
            ),
        ];
        List<List<Cell>> rows =
        [
            .. lines
                .Skip(top + 1)
                .Select(line => (Line: line, Cells: Cells(Comments.Strip(line), separator)))
                .Where(row => !Vocabulary.IsRule(row.Line) && !IsComment(row.Line, row.Cells, header.Count))
                .Select(row => row.Cells),
        ];
        if (
            rows.Count > 1
            && rows[0].Any(Vocabulary.IsUnit)
            && !rows[0].Any(cell => Numbers.IsNumber(cell) && !cell.Is("1"))
        )
        {
            rows.RemoveAt(0);
        }

        // A spreadsheet pads a table with empty rows.
        int end = rows.FindLastIndex(row => row.Any(cell => !cell.IsEmpty)) + 1;
        rows.RemoveRange(end, rows.Count - end);
        if (rows.Count == 0)
        {
            throw lines[top].Fault("there are no numbers after the header");
        }

        int labels = UnheadedLabels(header, rows, separator);
        rows.ForEach(row => RequireWidth(row, header.Count + labels));
        if (rows[rows.Count - 1][0] is var last && Vocabulary.IsTotal(last))
        {
            throw last.Fault($"the row {last.Quoted} looks like a sum of the others; remove it");
        }

        List<List<Cell>> picked = [.. rows.Select(row => places.Select(place => row[labels + place]).ToList())];
        char mark = options.DecimalMark ?? Separators.DecimalMark(picked.SelectMany(row => row));
        return Table.FromCells(picked, picked[0][0].Start, cell => Numbers.Read(cell, mark));
    }

    private static List<Cell> Cells(Cell line, char separator) =>
        [.. line.Split(separator).Select(cell => cell.Unquote())];

    /// <summary>A line that starts as a comment is a row if it has a row's width, and then its cells must be numbers.</summary>
    private static bool IsComment(Cell line, List<Cell> cells, int width) =>
        Comments.IsComment(line)
        && (cells.Count != width || cells[0].Length == 1 || line.Trim().Slice(1, 1).Any(Cell.IsBlank));

    /// <summary>The places of a name: as it is written, else in any case, else before a unit.</summary>
    private static List<int> Matches(List<Cell> header, string name)
    {
        static Cell Bare(Cell cell) =>
            cell.Span.IndexOfAny('(', '[', '/') is > 0 and var unit ? cell.Slice(0, unit).Trim() : cell;
        Func<Cell, bool>[] tests =
        [
            cell => cell.ToString() == name,
            cell => cell.Is(name),
            cell => Bare(cell).ToString() == name,
            cell => Bare(cell).Is(name),
        ];
        return tests
            .Select(test => Enumerable.Range(0, header.Count).Where(k => test(header[k])).ToList())
            .FirstOrDefault(found => found.Count > 0)
            ?? [];
    }

    /// <summary>R and pandas give their row numbers no heading.</summary>
    private static int UnheadedLabels(List<Cell> header, List<List<Cell>> rows, char separator) =>
        rows.All(row => row.Count == header.Count + 1 && !row[header.Count].IsEmpty)
        && (rows.All(row => row[0].WasQuoted) || (separator != ',' && Headings.AreCounting(rows.Select(row => row[0]))))
            ? 1
            : 0;

    /// <summary>With a cell too many or too few, the others may stand under the wrong names.</summary>
    private static void RequireWidth(List<Cell> row, int width)
    {
        if (row.Count < width || row.Skip(width).Any(cell => !cell.IsEmpty))
        {
            throw row[Math.Min(row.Count - 1, width)]
                .Fault($"this row has {Wording.Entries(row.Count)}, but the header has {Wording.Number(width)}");
        }
    }

    /// <summary>NumPy writes its header as a comment.</summary>
    private List<Cell> HeaderAt(int index, char separator)
    {
        Cell line = lines[index];
        List<Cell> cells = Cells(
            line.Length > 1 && line[0] is '#' or '%' && (line[1] != separator || separator == ' ')
                ? line.Slice(1).Trim()
                : line,
            separator
        );
        return cells.GetRange(0, cells.FindLastIndex(cell => !cell.IsEmpty) + 1);
    }

    /// <summary>The last line before the numbers that holds every name, since a title may mention them too.</summary>
    private (int Line, char Separator) FindHeader()
    {
        char separator = Separators.Detect([.. lines.Where(line => !Comments.IsComment(line))], options);
        char[] candidates = options.Separator is null ? [';', '\t', '|', ',', ' '] : [separator];
        (int Line, char Separator, int Found) best = (0, separator, 0);
        for (int k = 0; k < Math.Min(lines.Count, MostTitles); k++)
        {
            if (
                best.Found == names.Length
                && !Comments.IsComment(lines[k])
                && Cells(lines[k], best.Separator).Any(Numbers.IsNumber)
            )
            {
                break;
            }

            foreach (
                char candidate in Enumerable
                    .Reverse(candidates)
                    .Where(mark => mark == separator || lines[k].IndexOf(mark) >= 0)
            )
            {
                List<Cell> header = HeaderAt(k, candidate);
                int found = names.Count(name => Matches(header, name).Count > 0);
                best = found > 0 && found >= best.Found ? (k, candidate, found) : best;
            }
        }

        if (best.Found == names.Length)
        {
            return (best.Line, best.Separator);
        }

        List<Cell> nearest = HeaderAt(best.Line, best.Separator);
        throw lines[best.Line]
            .Fault(
                $"there is no column '{names.First(name => Matches(nearest, name).Count == 0)}'; this line has {string.Join(", ", nearest.Take(40).Select(cell => cell.Quoted))}"
            );
    }
}
