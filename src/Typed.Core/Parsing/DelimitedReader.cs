using Typed.Rules;

namespace Typed.Parsing;

/// <summary>CSV, TSV and numbers between spaces, with or without titles, a header row and a column of labels.</summary>
internal sealed class DelimitedReader
{
    private readonly char _separator;
    private readonly int _powerOfTen;
    private readonly List<List<Cell>> _lines;

    public DelimitedReader(List<Cell> lines, int powerOfTen)
    {
        _separator = Separators.Detect(lines);
        _powerOfTen = powerOfTen;
        _lines = [.. lines.Select(Cells).Where(cells => cells.Count > 0)];
        if (!_lines.Any(line => line.Any(Numbers.IsMeantAsNumber)))
        {
            throw lines[lines.Count - 1]
                .Fault($"{lines[lines.Count - 1].Quoted} is not a number, and there are no numbers before it");
        }
    }

    public Table Read(List<Cell> comments, Axis rows, Axis? columns)
    {
        int headings = CountHeadings();
        List<List<Cell>> data = _lines.GetRange(headings, _lines.Count - headings);
        List<List<Cell>> headers = _lines.GetRange(0, headings);
        RefuseEmptyLastColumn(headers.LastOrDefault(), data);
        int margin = data.Min(line => line.FindIndex(cell => !cell.IsEmpty));
        data.ForEach(line => line.RemoveRange(0, margin));
        headers.ForEach(line => line.RemoveRange(0, Math.Min(margin, line.FindIndex(cell => !cell.IsEmpty))));

        List<Cell> labels = HasRowLabels(data, headers.LastOrDefault(), rows, columns)
            ? [.. data.Select(line => line[0])]
            : [];
        data.ForEach(line => line.RemoveRange(0, labels.Count > 0 ? 1 : 0));
        if (
            labels.Count > 1
            && labels[labels.Count - 1] is var last
            && (last.Is("total") || last.Is("totals") || last.Is("sum"))
            && Labels.Find(last, rows) < 0
        )
        {
            throw last.Fault(
                $"the row {last.Quoted} looks like a sum of the others; remove it, or give it another label"
            );
        }

        Axis across = columns ?? rows;
        if (_separator == ',')
        {
            Separators.RefuseDoubtfulCommas(data, across.IsFixed || headers.Any(line => line.Count > 1));
        }

        char mark = Separators.DecimalMark(data.SelectMany(line => line));
        var table = Table.FromCells(data, data[0].Count > 0 ? data[0][0].Start : labels[0].End, cell =>
            Numbers.Read(cell, mark, _powerOfTen)
        );

        // NumPy's savetxt writes its header as a comment.
        List<Cell>? header = headers
            .Concat(comments.Select(Cells))
            .Where(line => line.Count == table.Columns || (labels.Count > 0 && line.Count == table.Columns + 1))
            .Select(line => line.GetRange(line.Count - table.Columns, table.Columns))
            .FirstOrDefault(line => line.Any(cell => Labels.Find(cell, across) >= 0));
        RefuseMisalignedHeader(headers, header, across, table.Columns);
        return table with { RowLabels = labels, ColumnLabels = header ?? [] };
    }

    private static bool IsWord(Cell cell) => !cell.IsEmpty && !Numbers.IsMeantAsNumber(cell);

    private static bool Counts(IEnumerable<Cell> cells, int from) =>
        cells.Select((cell, k) => cell.Is(Wording.Number(from + k))).All(matches => matches);

    private static void RefuseMisalignedHeader(List<List<Cell>> headers, List<Cell>? chosen, Axis axis, int width)
    {
        List<Cell>? names = headers.Find(line => line.Count > 1 && line.All(cell => Labels.Find(cell, axis) >= 0));
        if (chosen is null && names is not null)
        {
            throw new TextFault(
                names[0].Start,
                $"the header has {Wording.Entries(names.Count)}, but the rows have {Wording.Number(width)}",
                DiagnosticIds.WrongLength
            );
        }
    }

    /// <summary>
    /// A separator at the end of each row means nothing, unless the header has a name for the column after it.
    /// </summary>
    private void RefuseEmptyLastColumn(List<Cell>? header, List<List<Cell>> data)
    {
        Cell last = data[0][data[0].Count - 1];
        if (
            _separator != ' '
            && header?.Count > data.Max(line => line.Count)
            && last.End < last.Source.Length
            && last.Source[last.End] == _separator
        )
        {
            throw new TextFault(
                last.End + 1,
                $"the cell under {header[data[0].Count].Quoted} is empty; write 0 for a zero"
            );
        }
    }

    private List<Cell> Cells(Cell line)
    {
        List<Cell> cells = [.. line.Split(_separator).Select(cell => cell.Unquote())];
        int end = cells.FindLastIndex(cell => !cell.IsEmpty) + 1;
        cells.RemoveRange(end, cells.Count - end);
        return cells;
    }

    /// <summary>
    /// The number of lines before the numbers. A line that could be a faulty row of numbers is never one of them.
    /// </summary>
    private int CountHeadings()
    {
        List<Cell> last = _lines.FindLast(line => line.Any(Numbers.IsMeantAsNumber))!;
        bool labelled = IsWord(last.Find(cell => !cell.IsEmpty));
        int count = 0;
        for (; _lines[count] != last; count++)
        {
            List<Cell> line = _lines[count];
            int numbers = line.Count(Numbers.IsMeantAsNumber);
            bool sameWidth = line.Count == last.Count;
            bool isMistypedRow =
                sameWidth
                && line.All(cell =>
                    !cell.IsEmpty && !char.IsLetter(cell[0]) && cell.Any(Numbers.IsDigit) && !cell.Any(Cell.IsBlank)
                );
            bool startsWithWord = line[0].Length >= 3 && char.IsLetter(line[0][0]) && IsWord(line[0]);
            bool hasFewNumbers = labelled ? 2 * numbers < line.Count : numbers < last.Count;
            bool isTitle = !sameWidth && startsWithWord && hasFewNumbers;
            bool isHeading = numbers == 0 ? !isMistypedRow : IsNumberedHeader(count) || isTitle;
            if (!isHeading)
            {
                break;
            }
        }

        return count;
    }

    /// <summary>
    /// A data frame without names is saved with an empty corner, and its columns and rows numbered from 0.
    /// </summary>
    private bool IsNumberedHeader(int index) =>
        _lines[index][0].IsEmpty
        && Counts(_lines[index].Skip(1), 0)
        && Counts(_lines.Skip(index + 1).Select(line => line[0]), 0);

    private static bool HasRowLabels(List<List<Cell>> data, List<Cell>? header, Axis rows, Axis? columns)
    {
        IEnumerable<Cell> firsts = data.Select(line => line[0]);
        bool hasCorner = header is not null && header.Count == data[0].Count && header[0].IsEmpty;
        if (hasCorner && (Counts(firsts, 0) || Counts(firsts, 1)))
        {
            return true;
        }

        if (hasCorner && firsts.All(Numbers.IsNumber))
        {
            throw header![0].Fault("this column has no heading, so its numbers could be labels or entries");
        }

        // One word before one row of numbers may be a faulty cell, unless something else shows it to be a label.
        bool confirmed =
            data.Count > 1
            || hasCorner
            || header?.Count == data[0].Count - 1
            || Labels.Find(data[0][0], rows) >= 0
            || (header is not null && (columns ?? rows).Size == data[0].Count - 1);
        return confirmed
            && firsts.All(cell => IsWord(cell) && !Numbers.StartsAsNumber(cell))
            && data.Any(line => line.Count > 1);
    }
}
