using Typed.Rules;

namespace Typed.Parsing;

/// <summary>
/// CSV, TSV and numbers between spaces, with or without titles, a header row and a column of labels. A line or a cell
/// is left out only if it is known to be one of those. All else is data, or a fault.
/// </summary>
internal sealed class DelimitedReader
{
    private readonly TextOptions _options;
    private readonly Axis _rows;
    private readonly Axis _across;
    private readonly bool _isVector;
    private readonly char _separator;
    private readonly List<Cell> _comments = [];
    private readonly List<Cell> _emptyRows = [];
    private readonly List<List<Cell>> _headings;
    private readonly List<List<Cell>> _data;

    public DelimitedReader(List<Cell> lines, Axis rows, Axis? columns, TextOptions options)
    {
        (_options, _rows, _across, _isVector) = (options, rows, columns ?? rows, columns is null);
        List<Cell> body =
        [
            .. lines.Where(line => !Comments.IsComment(line) && !Vocabulary.IsRule(line)).Select(Comments.Strip),
        ];
        int count = body.Count;
        _separator = Separators.Detect(body, options);
        List<List<Cell>> filled = Fill(lines.Skip(count - body.Count), body);
        if (!filled.Any(line => line.Any(Numbers.IsMeantAsNumber)))
        {
            throw lines[lines.Count - 1]
                .Fault($"{lines[lines.Count - 1].Quoted} is not a number, and there are no numbers before it");
        }

        NumberLikeNames.Mark(filled, _rows, _across);
        int headings = new Headings(
            filled,
            IsRuledHeader(lines) ? options with { Header = options.Header ?? true } : options,
            _comments.Count > 0 ? Cells(_comments[_comments.Count - 1]).Count : 0
        ).Count();
        _headings = filled.GetRange(0, headings);
        _data = filled.GetRange(headings, filled.Count - headings);
    }

    private List<Cell>? Header => _headings.LastOrDefault();

    public Table Read(int powerOfTen)
    {
        RefuseEmptyLastColumn();
        RemoveMargin();
        RefuseEmptyRows();
        List<Cell> labels =
            (_options.Labels ?? RowLabels.ArePresent(_data, _headings, _separator, _rows, _across))
                ? [.. _data.Select(line => line[0])]
                : [];
        int start = _data[0][0].End;
        _data.ForEach(line => line.RemoveRange(0, labels.Count > 0 ? 1 : 0));
        RefuseExtras(labels);
        char mark = DecimalMark();
        var table = Table.FromCells(_data, _data[0].Count > 0 ? _data[0][0].Start : start, cell =>
            Numbers.Read(cell, mark, powerOfTen)
        );
        return table with
        {
            RowLabels = labels,
            ColumnLabels = ColumnLabels(table.Columns, labels.Count > 0),
            Marks = powerOfTen == 0 ? (_separator, mark) : null,
        };
    }

    /// <summary>In Markdown, the line above the rule is the header, whatever it holds.</summary>
    private bool IsRuledHeader(List<Cell> lines) =>
        _separator == '|'
        && lines.Count > 2
        && !Vocabulary.IsRule(lines[0])
        && lines[0].Any(char.IsLetterOrDigit)
        && Vocabulary.IsRule(lines[1]);

    private List<Cell> Cells(Cell line)
    {
        List<Cell> cells = [.. line.Split(_separator).Select(cell => cell.Unquote())];
        int end = cells.FindLastIndex(cell => !cell.IsEmpty) + 1;
        cells.RemoveRange(end, cells.Count - end);
        return cells;
    }

    /// <summary>
    /// The cells of each line that has any. The comments before them, and the empty rows, are set aside.
    /// </summary>
    private List<List<Cell>> Fill(IEnumerable<Cell> lines, List<Cell> body)
    {
        List<Cell> last = body.Where(line => line.Any(Numbers.IsDigit)).Reverse().Select(Cells).FirstOrDefault() ?? [];
        var filled = new List<List<Cell>>();
        foreach (Cell line in lines)
        {
            if (Comments.IsComment(line) && !Comments.IsRow(line, Cells(line), last, _separator, _options))
            {
                _comments.AddRange(
                    filled.Count > 0 && filled[filled.Count - 1].Any(Numbers.IsNumber) ? [] : [line.Trim().Slice(1)]
                );
            }
            else if (
                Vocabulary.IsRule(line)
                && (
                    _separator == '|' || line.Split(' ').Count == 1 || !filled.Any(cells => cells.Any(Numbers.IsNumber))
                )
            )
            {
                continue;
            }
            else if (Cells(Comments.Strip(line)) is { Count: > 0 } cells)
            {
                filled.Add(cells);
            }
            else
            {
                _emptyRows.Add(line);
            }
        }

        return filled;
    }

    /// <summary>
    /// A separator at the end of each row means nothing, unless the header has a name for the column after it.
    /// </summary>
    private void RefuseEmptyLastColumn()
    {
        Cell last = _data[0][_data[0].Count - 1];
        int width = _data.Max(line => line.Count);
        if (
            _separator != ' '
            && _headings.FindLast(line => line.Count > width) is { } header
            && last.End < last.Source.Length
            && last.Source[last.End] == _separator
        )
        {
            throw new TextFault(
                last.End + 1,
                $"the cell under {header[_data[0].Count].Quoted} is empty; write 0 for a zero"
            );
        }
    }

    /// <summary>Columns that are empty on the left are a margin, unless the header names them.</summary>
    private void RemoveMargin()
    {
        static int Margin(List<Cell> line) => line.FindIndex(cell => !cell.IsEmpty);
        int margin = _options.Labels == true && _separator != '|' ? 0 : _data.Min(Margin);
        if (Header is { } header && header.Count == _data[0].Count && Margin(header) < margin)
        {
            throw _data[0]
                [Margin(header)]
                .Fault($"the cell under {header[Margin(header)].Quoted} is empty; write 0 for a zero");
        }

        _data.ForEach(line => line.RemoveRange(0, margin));
        _headings.ForEach(line => line.RemoveRange(0, Math.Min(margin, Margin(line))));
    }

    /// <summary>
    /// A spreadsheet saves empty rows round a table, and pandas saves a row of missing values in the same way. A
    /// declared size tells them apart. So, at the table's ends, does a whole number, which pandas would have written
    /// with a point.
    /// </summary>
    private void RefuseEmptyRows()
    {
        if (_rows.IsFixed)
        {
            return;
        }

        Separators.RefuseRowsOfTabs(_data, _separator);
        int first = _data[0][0].Start,
            last = _data[_data.Count - 1][0].Start,
            top = Header is null ? -1
            : Header.Count(cell => !cell.IsEmpty) > 1 || _data[0].Count == 1 ? Header[0].Start
            : first;
        bool MayBeFromPandas() =>
            _data.All(line => line.Skip(line.Count > 1 ? 1 : 0).All(cell => cell.Any(c => c is '.' or ',' or 'e')));
        foreach (Cell row in _emptyRows.Where(row => row.Start > top && (_separator != ' ' || row.IndexOf('"') >= 0)))
        {
            if ((row.Start < last && (row.Start > first || Header is not null)) || MayBeFromPandas())
            {
                throw row.Fault("this row is empty; write 0 for a zero, or remove the row");
            }
        }

        // A label with no numbers after it looks like a title, but no title comes below the header.
        if (
            Header is { Count: 1 } alone
            && _separator != ' '
            && alone[0].Source[alone[0].End + (alone[0].WasQuoted ? 1 : 0)] == _separator
            && Headings.IsWord(_data[0][0])
            && (_headings.Any(line => line.Count > 1) || MayBeFromPandas())
        )
        {
            throw alone[0].Fault($"the row {alone[0].Quoted} is empty; write 0 for a zero, or remove the row");
        }
    }

    /// <summary>Refuses a last row or column of sums, and a further column of row numbers.</summary>
    private void RefuseExtras(List<Cell> labels)
    {
        if (
            labels.Count > 1
            && labels[labels.Count - 1] is var last
            && Vocabulary.IsTotal(last)
            && Labels.Find(last, _rows) < 0
        )
        {
            throw last.Fault(
                $"the row {last.Quoted} looks like a sum of the others; remove it, or give it another label"
            );
        }

        int width = _data[0].Count;
        foreach (List<Cell> header in _headings.Where(line => line.Count >= width && width > 1))
        {
            Cell end = header[header.Count - 1];
            if (
                Vocabulary.IsTotal(end)
                && Labels.Find(end, _across) < 0
                && (_separator != ' ' || header.Count <= width + 1)
            )
            {
                throw end.Fault(
                    $"the column {end.Quoted} looks like a sum of the others; remove it, or give it another name"
                );
            }

            Cell next = header[header.Count - width];
            bool isIndex =
                labels.Count > 0
                && _options.Labels is null
                && !Headings.IsWord(labels[0])
                && Vocabulary.MayHeadRowNumbers(next)
                && Labels.Find(next, _across) < 0
                && _data.All(line => line.Count > 0 && !line[0].Any(c => !Numbers.IsDigit(c)));
            if (_options.Labels != false && (isIndex || Vocabulary.IsUnnamed(next)))
            {
                throw next.Fault(
                    $"the column {next.Quoted} looks like more row numbers; remove it, or pick the columns by name"
                );
            }
        }
    }

    private char DecimalMark()
    {
        if (_separator == ' ')
        {
            Separators.RefuseGroupingSpaces(_data);
        }

        if (_separator == ',' && _options is { Separator: null, DecimalMark: null })
        {
            Separators.RefuseDoubtfulCommas(
                _data,
                _across.IsFixed || _headings.Any(line => line.Count > 1),
                _options.Labels == true ? null : Header
            );
        }

        return _options.DecimalMark ?? Separators.DecimalMark(_data.SelectMany(line => line));
    }

    /// <summary>
    /// The heading that names the columns' components, if one does. NumPy writes its header as a comment.
    /// </summary>
    private List<Cell> ColumnLabels(int width, bool isLabelled)
    {
        if (_across.Components.Count == 0 || (_isVector && width == 1))
        {
            return [];
        }

        List<List<Cell>> candidates =
        [
            .. Enumerable.Reverse(_headings),
            .. _comments.Select(Cells),
            .. _comments.SelectMany(comment => ",; ".Select(separator => comment.Split(separator))),
        ];
        List<Cell>? header = candidates
            .Where(line => line.Count == width || (isLabelled && line.Count == width + 1))
            .Select(line => line.GetRange(line.Count - width, width))
            .Where(line => line.Any(cell => Labels.Find(cell, _across) >= 0))
            .OrderByDescending(line => line.Count(cell => Labels.Find(cell, _across) >= 0))
            .FirstOrDefault();
        if (header is not null)
        {
            return header;
        }

        if (_headings.Find(line => line.Count > 1 && line.All(cell => Labels.Find(cell, _across) >= 0)) is { } names)
        {
            throw new TextFault(
                names[0].Start,
                $"the header has {Wording.Entries(names.Count)}, but the rows have {Wording.Number(width)}",
                DiagnosticIds.WrongLength
            );
        }

        foreach (Cell line in _headings.Select(cells => cells[0].Through(cells[cells.Count - 1])).Concat(_comments))
        {
            Labels.RefuseUnmatchedNames(line, _across);
        }

        return [];
    }
}
