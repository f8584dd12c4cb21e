using System.Globalization;
using System.Text.RegularExpressions;
using Typed.Rules;

namespace Typed.Parsing;

/// <summary>
/// Takes off what MATLAB, Octave, Julia and pandas print around a table (its name, its size, a common factor, and
/// headings that split a wide matrix into groups of columns), and reads the rest as a delimited table.
/// </summary>
internal static class PrintedReader
{
    /// <summary>How far the computed logarithm of a power of ten may be from a whole number.</summary>
    private const double LogarithmRounding = 1e-12;

    /// <summary>A quoted label may run over this many lines.</summary>
    private const int MostLinesInQuotes = 8;

    private const int LongestSizeLine = 200;

    private static readonly Regex SizeAbove = new(
        @"^(?<rows>[0-9]{1,9})(-element|[×x](?<columns>[0-9]{1,9})) +(\w.*\{.*:|table|\w+ (matrix|array))$"
    );
    private static readonly Regex TibbleSize = new(
        "^# A tibble: (?<rows>[0-9][0-9,]{0,8}) [×x] (?<columns>[0-9]{1,9})$"
    );
    private static readonly Regex SizeBelow = new(@"^\[(?<rows>[0-9]{1,9}) rows x (?<columns>[0-9]{1,9}) columns\]$");

    public static Table Read(List<Cell> lines, Axis rows, Axis? columns, TextOptions options)
    {
        Cell end = lines[lines.Count - 1];
        lines = JoinQuoted(lines);
        RefuseSeveralMatrices(lines);
        List<Cell> comments = [.. lines.TakeWhile(Comments.IsComment)];
        List<Cell> body = [.. lines.Skip(comments.Count)];
        TakeName(body);
        (Cell Line, int Rows, int Columns)? size = TakeSize(body);
        if (comments.Count > 0 && Size(comments[0], TibbleSize) is { } tibble)
        {
            size = tibble;
            comments.RemoveAt(0);
            options = options with { Labels = options.Labels ?? true };
        }

        int powerOfTen = TakeFactor(body);
        if (body.Count > 1 && body[body.Count - 1] is var last && last.Span.IndexOf("dtype: ".AsSpan()) >= 0)
        {
            body.RemoveAt(body.Count - 1);
            options = options with { Labels = options.Labels ?? true, Separator = options.Separator ?? ' ' };
        }

        if (body.All(Comments.IsComment))
        {
            throw end.Fault("there are no numbers");
        }

        if (body[0].StartsWith("[1] "))
        {
            return JoinNumberedLines(body);
        }

        Table table =
            body.Count > 1 && ColumnHeading(body[0]) is not null
                ? JoinGroups([.. body.Where(line => !Comments.IsComment(line))], powerOfTen)
                : new DelimitedReader([.. comments, .. body], rows, columns, options).Read(powerOfTen);
        return size is not var (line, height, width) ? table
            : (height, width) == (table.Rows, table.Columns) ? table with { Marks = null }
            : throw line.Fault(
                $"this line says {Wording.Shape(height, width)}, but there are {Wording.Shape(table.Rows, table.Columns)} numbers"
            );
    }

    /// <summary>A spreadsheet keeps a line break inside a cell by putting the cell in quotes.</summary>
    public static List<Cell> JoinQuoted(List<Cell> lines)
    {
        static bool IsOpen(Cell line) => line.IndexOf('"') >= 0 && line.ToString().Count(c => c == '"') % 2 == 1;
        var joined = new List<Cell>(lines.Count);
        for (int k = 0; k < lines.Count; k++)
        {
            Cell line = lines[k];
            int quote = IsOpen(line) && !Comments.IsComment(line) ? line.Span.LastIndexOf('"') : -1;
            bool opensCell = quote == 0 || (quote > 0 && line[quote - 1] is ',' or ';' or '\t');
            int close = opensCell
                ? lines.FindIndex(k + 1, Math.Min(MostLinesInQuotes, lines.Count - k - 1), IsOpen)
                : -1;
            k = Math.Max(k, close);
            joined.Add(line.Through(lines[k]));
        }

        return joined;
    }

    /// <summary>The length of <c>A =</c> at the start of a line, or 0.</summary>
    private static int NameLength(Cell line) =>
        line.IndexOf('=') is > 0 and var equals
        && line.Slice(0, equals).Trim() is { IsEmpty: false } name
        && char.IsLetter(name[0])
        && !name.Is("sep")
        && !name.Any(c => !char.IsLetterOrDigit(c) && c is not ('_' or '.'))
            ? equals + 1
            : 0;

    private static void RefuseSeveralMatrices(List<Cell> lines)
    {
        List<Cell> names =
        [
            .. lines.Where(line => NameLength(line) > 0 && line.Slice(NameLength(line)).Trim().IsEmpty),
        ];
        if (names.Count > 1)
        {
            throw names[1]
                .Fault("the text holds several matrices; save them in a .mat file, or each in a file of its own");
        }
    }

    private static void Drop(List<Cell> body, int count)
    {
        body[0] = body[0].Slice(count).Trim();
        if (body[0].IsEmpty)
        {
            body.RemoveAt(0);
        }
    }

    /// <summary>Removes a prompt line, <c>A =</c>, and Octave's word for a special matrix.</summary>
    private static void TakeName(List<Cell> body)
    {
        if (body.Count > 1 && (body[0].StartsWith(">>") || body[0].StartsWith("> ") || body[0].StartsWith("julia>")))
        {
            body.RemoveAt(0);
        }

        if (body.Count > 0 && NameLength(body[0]) is > 0 and var length)
        {
            Cell rest = body[0].Slice(length).Trim();
            bool isSetting =
                body.Count > 1 && !rest.IsEmpty && !rest.Any(c => Cell.IsBlank(c) || c is '*' or ',' or ';');
            if (isSetting && Numbers.IsNumber(body[body.Count - 1].Trim()))
            {
                throw body[0]
                    .Fault(
                        $"{body[0].Quoted} could be a title or the first entry; start it with '%', or remove the name"
                    );
            }

            Drop(body, isSetting ? body[0].Length : length);
        }

        if (body.Count > 1 && (body[0].Is("Diagonal Matrix") || body[0].Is("Permutation Matrix")))
        {
            body.RemoveAt(0);
        }
    }

    /// <summary>
    /// Removes the line that gives the size: <c>2×2 Matrix{Float64}:</c> or <c>2-element Vector{Float64}:</c> above, or
    /// <c>[2 rows x 2 columns]</c> below.
    /// </summary>
    private static (Cell Line, int Rows, int Columns)? TakeSize(List<Cell> body)
    {
        foreach (int index in body.Count > 1 ? [0, body.Count - 1] : (int[])[])
        {
            if (Size(body[index], index == 0 ? SizeAbove : SizeBelow) is { } size)
            {
                body.RemoveAt(index);
                return size;
            }
        }

        return null;
    }

    private static (Cell Line, int Rows, int Columns)? Size(Cell line, Regex pattern)
    {
        static int Count(Group digits) =>
            digits.Success ? int.Parse(digits.Value.Replace(",", ""), CultureInfo.InvariantCulture) : 1;
        return line.Length < LongestSizeLine && pattern.Match(line.ToString()) is { Success: true } size
            ? (line, Count(size.Groups["rows"]), Count(size.Groups["columns"]))
            : null;
    }

    /// <summary>Removes <c>1.0e+04 *</c>, and returns its exponent.</summary>
    private static int TakeFactor(List<Cell> body)
    {
        int star = body.Count == 0 ? -1 : body[0].IndexOf('*');
        if (star <= 0 || body[0].Slice(0, star).Trim() is var factor && !Numbers.IsNumber(factor))
        {
            return 0;
        }

        double exponent = Math.Log10(Numbers.Read(factor));
        if (!(Math.Abs(exponent - Math.Round(exponent)) < LogarithmRounding))
        {
            throw factor.Fault($"the common factor {factor.Quoted} is not a power of ten");
        }

        Drop(body, star + 1);
        return (int)Math.Round(exponent);
    }

    /// <summary>
    /// The first and last column in <c>Columns 1 through 8</c>, <c>Columns 9 and 10:</c> or <c>Column 11</c>.
    /// </summary>
    private static (double First, double Last)? ColumnHeading(Cell line)
    {
        List<Cell> words = line.StartsWith("Column")
            ? (line[line.Length - 1] == ':' ? line.Slice(0, line.Length - 1) : line).Split(' ')
            : [];
        bool fits = words.Count == 2 ? words[0].Is("Column") : words.Count == 4 && words[0].Is("Columns");
        return fits && Numbers.IsNumber(words[1]) && Numbers.IsNumber(words[words.Count - 1])
            ? (Numbers.Read(words[1]), Numbers.Read(words[words.Count - 1]))
            : null;
    }

    /// <summary>R starts each line of a vector with the place of its first entry.</summary>
    private static Table JoinNumberedLines(List<Cell> body)
    {
        List<Cell> entries = [];
        foreach (List<Cell> cells in body.Select(line => line.Split(' ')))
        {
            string place = $"[{Wording.Number(entries.Count + 1)}]";
            entries.AddRange(cells[0].Is(place) ? cells.Skip(1) : throw cells[0].Fault($"{place} should come next"));
        }

        return Table.FromCells([entries], body[0].Start, cell => Numbers.Read(cell));
    }

    private static Table JoinGroups(List<Cell> body, int powerOfTen)
    {
        var rows = new List<List<Cell>>();
        double lastColumn = 0;
        for (int next = 0; next < body.Count; )
        {
            Cell heading = body[next++];
            (double first, double last) = ColumnHeading(heading).GetValueOrDefault();
            if (first != lastColumn + 1)
            {
                throw heading.Fault($"column {Wording.Number(lastColumn + 1)} should come next");
            }

            int row = 0;
            for (; next < body.Count && ColumnHeading(body[next]) is null; next++, row++)
            {
                List<Cell> cells = body[next].Split(' ');
                if (first == 1)
                {
                    rows.Add([]);
                }

                if (row >= rows.Count || cells.Count != last - first + 1)
                {
                    throw body[next].Fault($"this row does not fit under the heading {heading.Quoted}");
                }

                rows[row].AddRange(cells);
            }

            lastColumn =
                row == rows.Count && row > 0
                    ? last
                    : throw heading.Fault($"rows are missing under the heading {heading.Quoted}");
        }

        return Table.FromCells(rows, body[0].Start, cell => Numbers.Read(cell, '.', powerOfTen));
    }
}
