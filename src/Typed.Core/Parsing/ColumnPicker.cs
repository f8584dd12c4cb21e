using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Reads the columns that a caller names, from a table whose others may hold dates, notes or nothing.</summary>
internal sealed class ColumnPicker(List<Cell> lines, string[] names, TextOptions options)
{
    /// <summary>How many lines of titles and comments may stand above the header.</summary>
    private const int MostTitles = 200;

    private const int MostSubheadings = 2;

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
        List<List<Cell>> rows = RowsBelow(top, separator, header.Count, places);
        if (rows.Count == 0)
        {
            throw lines[top].Fault("there are no numbers after the header");
        }

        int labels = UnheadedLabels(header, rows, separator);
        if (labels > 0 && rows[0].Count <= header.Count)
        {
            throw lines[top].Fault("a heading with a blank in it cannot be told from two; save the table as CSV");
        }

        rows.ForEach(row => RequireWidth(row, header.Count + labels));
        if (rows[rows.Count - 1][0] is var last && Vocabulary.IsTotal(last))
        {
            throw last.Fault($"the row {last.Quoted} looks like a sum of the others; remove it");
        }

        List<List<Cell>> picked = [.. rows.Select(row => places.Select(place => row[labels + place]).ToList())];
        char mark = options.DecimalMark
            ?? Separators.DecimalMark(
                picked.SelectMany(row => row).Concat(rows.SelectMany(row => row).Where(HasDecimalComma))
            );
        return Table.FromCells(picked, picked[0][0].Start, cell => Numbers.Read(cell, mark));
    }

    private static List<Cell> Cells(Cell line, char separator) =>
        [.. line.Split(separator).Select(cell => cell.Unquote())];

    /// <summary>In any column, it shows that a point in another may group thousands.</summary>
    private static bool HasDecimalComma(Cell cell) =>
        cell.IndexOf(',') >= 0 && !cell.WasQuoted && Numbers.IsNumber(cell) && !Numbers.LooksGrouped(cell, ',');

    /// <summary>A row of units, or of other words about the columns.</summary>
    private static bool IsSubheading(List<Cell> row, int[] places) =>
        !row.Any(cell => Numbers.IsMeantAsNumber(cell) && !cell.Is("1"))
        && places.Any(place =>
            place < row.Count
            && Headings.IsWord(row[place])
            && !Vocabulary.IsPlaceholder(row[place])
            && !Vocabulary.IsFormula(row[place])
        );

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

    /// <summary>R and pandas give their row numbers no heading. In a printed table, the alignment shows that.</summary>
    private static int UnheadedLabels(List<Cell> header, List<List<Cell>> rows, char separator)
    {
        bool areCounting = separator != ',' && Headings.AreCounting(rows.Select(row => row[0])),
            areLonger = rows.All(row => row.Count == header.Count + 1 && !row[header.Count].IsEmpty);
        return
            (areLonger && (areCounting || rows.All(row => row[0].WasQuoted)))
            || (
                separator == ' '
                && RowLabels.Unheaded(header, rows) > 0
                && (areLonger || areCounting || Headings.IsWord(rows[0][0]))
            )
            ? 1
            : 0;
    }

    /// <summary>With a cell too many or too few, the others may stand under the wrong names.</summary>
    private static void RequireWidth(List<Cell> row, int width)
    {
        if (row.Count < width || row.Skip(width).Any(cell => !cell.IsEmpty))
        {
            throw row[Math.Min(row.Count - 1, width)]
                .Fault($"this row has {Wording.Entries(row.Count)}, but the header has {Wording.Number(width)}");
        }
    }

    private List<List<Cell>> RowsBelow(int top, char separator, int width, int[] places)
    {
        List<Cell> body = [.. lines.Skip(top + 1).Where(line => !Vocabulary.IsRule(line))];
        List<List<Cell>> rows =
        [
            .. body.Where(line => !Comments.IsComment(line))
                .Select(line => Cells(Comments.Strip(line), separator))
                .SkipWhile((row, k) => k < MostSubheadings && IsSubheading(row, places)),
        ];
        if (rows.Count > 0 && Headings.IsWord(rows[0][0]))
        {
            foreach (
                Cell line in body.Where(line =>
                    Comments.IsComment(line)
                    && Cells(line, separator) is var cells
                    && cells.Count == width
                    && cells.Any(Numbers.IsNumber)
                )
            )
            {
                throw line.Fault(
                    "this line could be a comment or a labelled row; remove it, or put its label in quotes"
                );
            }
        }

        // A spreadsheet pads a table with empty rows. So does pandas for missing values, but it writes no whole number without a point.
        int end = rows.FindLastIndex(row => row.Any(cell => !cell.IsEmpty)) + 1;
        bool isPadding = rows.Take(end)
            .Any(row => row.Any(cell => Numbers.IsNumber(cell) && !cell.Any(c => c is '.' or ',' or 'e')));
        Separators.RefuseRowsOfTabs(rows, separator);
        return isPadding ? rows.GetRange(0, end) : rows;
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
        for (int k = cells.Count - 1; k > 0 && separator == ' '; k--)
        {
            // A unit belongs to the name before it.
            if (cells[k].Length > 1 && cells[k][0] is '[' or '(')
            {
                cells[k - 1] = cells[k - 1].Through(cells[k]);
                cells.RemoveAt(k);
            }
        }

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
