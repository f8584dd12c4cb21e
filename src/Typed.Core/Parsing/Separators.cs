namespace Typed.Parsing;

/// <summary>
/// Works out a table's separator and decimal mark from the table itself, and refuses where it could be read two ways.
/// </summary>
internal static class Separators
{
    /// <summary>Removes Excel's <c>sep=</c> line, if there is one. A space stands for any run of blanks.</summary>
    public static char Detect(List<Cell> lines, TextOptions options)
    {
        if (lines.Count > 1 && lines[0].Length == 5 && lines[0].StartsWith("sep="))
        {
            char declared = lines[0][4];
            lines.RemoveAt(0);
            return options.Separator ?? declared;
        }

        if (options.Separator is { } stated)
        {
            return stated;
        }

        // Titles may hold any punctuation, so only the last line with a digit, and lines of nothing but numbers, have a
        // say.
        List<Cell> witnesses =
        [
            .. lines.Where(line => line.Any(Numbers.IsDigit) && Numbers.IsMeantAsNumber(line.Trim())),
        ];
        witnesses.AddRange(lines.Where(line => line.Any(Numbers.IsDigit)).Reverse().Take(1));
        bool Splits(char separator) => witnesses.Any(line => line.Trim().Split(separator).Count > 1);
        bool commasAreInsideNumbers = witnesses.All(line =>
            line.Split(' ')
                .All(cell =>
                    cell.IndexOf(',') < 0 || (Numbers.IsNumber(cell) && cell[0] != ',' && cell[cell.Length - 1] != ',')
                )
        );
        bool isTabbed =
            Splits('\t')
            && witnesses.All(line =>
                line.Split('\t').Skip(1).All(cell => cell.IsEmpty || Numbers.IsNumber(cell.Unquote()))
                && !EndsCellWithComma(line)
            );
        bool commasAreDecimal = options.DecimalMark switch
        {
            ',' => commasAreInsideNumbers || isTabbed,
            '.' => false,
            _ => isTabbed || (commasAreInsideNumbers && Splits(' ')),
        };
        if (witnesses.Any(line => Vocabulary.IsPosition(line.Split(' ')[0])))
        {
            return ' ';
        }

        char[] candidates = commasAreDecimal ? [';', '|', '\t'] : [';', '|', ',', '\t'];
        return candidates.Where(Splits).DefaultIfEmpty(' ').First();
    }

    /// <summary>
    /// The decimal mark. A comma is one only where some number shows that it cannot separate thousands.
    /// </summary>
    public static char DecimalMark(IEnumerable<Cell> cells)
    {
        List<Cell> marked = [.. cells.Where(cell => cell.Any(c => c is ',' or '.') && Numbers.IsNumber(cell))];
        int comma = marked.FindIndex(cell => cell.IndexOf(',') >= 0);
        if (comma < 0)
        {
            return '.';
        }

        if (marked.All(cell => cell.IndexOf(',') < 0 || Numbers.LooksGrouped(cell, ',')))
        {
            throw marked[comma]
                .Fault(
                    $"{marked[comma].Quoted} could have a decimal comma or a thousands separator; state the decimal mark, or write it with a point"
                );
        }

        int point = marked.FindIndex(cell => cell.IndexOf('.') >= 0);
        return point < 0
            ? ','
            : throw marked[Math.Max(point, comma)]
                .Fault(
                    $"{marked[point].Quoted} has a point and {marked[comma].Quoted} a comma; use one decimal mark throughout"
                );
    }

    /// <summary>Refuses commas that may be inside numbers, not between them.</summary>
    public static void RefuseDoubtfulCommas(List<List<Cell>> rows, bool widthIsKnown, List<Cell>? header)
    {
        static TextFault Doubt(Cell cell) =>
            cell.Fault(
                $"{cell.Quoted} could be one number or two; state the separator or the decimal mark, and write no thousands separators"
            );

        // One name may head one column with decimal commas. Several words are a title, unless they give a unit.
        bool hasOneName =
            header is { Count: 1 } && (!header[0].Any(Cell.IsBlank) || header[0].Any(c => c is '(' or '[' or '/'));
        bool MayBeOne(Cell pair) => Numbers.LooksGrouped(pair, ',') || (hasOneName && Numbers.IsNumber(pair));
        if (!widthIsKnown && rows.All(row => row.Count == 2 && MayBeOne(row[0].Through(row[1]))))
        {
            throw Doubt(rows[0][0].Through(rows[0][1]));
        }

        foreach (List<Cell> row in rows)
        {
            for (int j = 1; j < row.Count; j++)
            {
                // Nobody starts a number with a needless zero, but fractions and groups of thousands often start so.
                Cell cell = row[j],
                    before = row[j - 1];
                if (
                    cell.Length > 1
                    && cell[0] == '0'
                    && Numbers.IsDigit(cell[1])
                    && before.End + 1 == cell.Start
                    && before.IndexOf('.') < 0
                    && Numbers.IsNumber(before)
                )
                {
                    throw Doubt(before.Through(cell));
                }
            }
        }
    }

    /// <summary>
    /// Refuses a space that groups thousands: an unbreakable one, or one before a needless zero.
    /// </summary>
    public static void RefuseGroupingSpaces(List<List<Cell>> rows)
    {
        foreach (List<Cell> row in rows)
        {
            for (int j = 1; j < row.Count; j++)
            {
                (Cell before, Cell cell) = (row[j - 1], row[j]);
                if (
                    !cell.IsEmpty
                    && before.End + 1 == cell.Start
                    && (cell.Source[before.End] is '\u00A0' or '\u202F' or '\u2009' || cell[0] == '0')
                    && Numbers.IsNumber(before)
                    && !before.Any(c => c is '.' or ',')
                    && cell.ToString().TakeWhile(Numbers.IsDigit).Count() == 3
                )
                {
                    throw before.Fault(
                        $"{before.Through(cell).Quoted} could be one number or two; write it without thousands separators"
                    );
                }
            }
        }
    }

    /// <summary>Refuses a line of nothing but a row's tabs between two rows, which is how pandas writes missing values.</summary>
    public static void RefuseRowsOfTabs(List<List<Cell>> rows, char separator)
    {
        if (separator != '\t' || rows.Count == 0 || rows[0].Count < 2)
        {
            return;
        }

        string empty = "\n" + new string('\t', rows[0].Count - 1);
        for (int k = 1; k < rows.Count; k++)
        {
            Cell before = rows[k - 1][rows[k - 1].Count - 1];
            ReadOnlySpan<char> gap = before.Source.AsSpan(before.End, rows[k][0].Start - before.End);
            int found = gap.IndexOf(empty.AsSpan());
            if (found >= 0 && found + empty.Length < gap.Length && Cell.IsLineEnd(gap[found + empty.Length]))
            {
                throw new TextFault(before.End + found + 1, "this row is empty; write 0 for a zero, or remove the row");
            }
        }
    }

    private static bool EndsCellWithComma(Cell line) =>
        line.Split('\t').Any(cell => !cell.IsEmpty && (cell[0] == ',' || cell[cell.Length - 1] == ','));
}
