using Typed.Rules;

namespace Typed.Parsing;

/// <summary>
/// Takes off what MATLAB and Octave print around a table (its name, a common factor, and headings that split a wide
/// matrix into groups of columns) and comments, and reads the rest as a delimited table.
/// </summary>
internal static class PrintedReader
{
    /// <summary>How far the computed logarithm of a power of ten may be from a whole number.</summary>
    private const double LogarithmRounding = 1e-12;

    /// <summary>
    /// A Markdown fence counts as one. A spreadsheet's error value, such as #N/A, is a faulty cell and not a comment.
    /// </summary>
    public static bool IsComment(Cell line)
    {
        Cell text = line.Trim();
        int end = text.Span.IndexOfAny(",; \t".AsSpan());
        return text[0] == '%'
            || text.StartsWith("```")
            || (
                text[0] == '#'
                && !(
                    end != 1
                    && text.Length > 1
                    && char.IsLetter(text[1])
                    && Numbers.IsMeantAsNumber(end < 0 ? text : text.Slice(0, end))
                )
            );
    }

    public static Table Read(List<Cell> lines, Axis rows, Axis? columns)
    {
        RefuseOtherOctaveTypes(lines);
        List<Cell> comments = [.. lines.TakeWhile(IsComment).Select(line => line.Trim().Slice(1))];
        List<Cell> body = [.. lines.Where(line => !IsComment(line))];
        int powerOfTen = TakePreamble(body);
        if (body.Count == 0)
        {
            throw lines[lines.Count - 1].Fault("there are no numbers");
        }

        return body.Count > 1 && ColumnHeading(body[0]) is not null
            ? JoinGroups(body, powerOfTen)
            : new DelimitedReader(body, powerOfTen).Read(comments, rows, columns);
    }

    /// <summary>
    /// Octave's own format stores sparse, diagonal and other matrices as tables that are not their entries.
    /// </summary>
    private static void RefuseOtherOctaveTypes(List<Cell> lines)
    {
        bool seen = false;
        foreach (Cell line in lines.Where(line => line.StartsWith("# type:") || line.StartsWith("# ndims:")))
        {
            Cell type = line.Slice(line.IndexOf(':') + 1).Trim();
            if (seen || !(type.Is("matrix") || type.Is("scalar")))
            {
                throw line.Fault("only one full real matrix can be read from Octave's text format; use save -ascii");
            }

            seen = true;
        }
    }

    /// <summary>Removes a prompt line, <c>A =</c> and <c>1.0e+04 *</c>, and returns the factor's exponent.</summary>
    private static int TakePreamble(List<Cell> body)
    {
        void Drop(int count)
        {
            body[0] = body[0].Slice(count).Trim();
            if (body[0].IsEmpty)
            {
                body.RemoveAt(0);
            }
        }

        if (body.Count > 1 && body[0].StartsWith(">>"))
        {
            body.RemoveAt(0);
        }

        int equals = body.Count == 0 ? -1 : body[0].IndexOf('=');
        if (
            equals > 0
            && body[0].Slice(0, equals).Trim() is { IsEmpty: false } name
            && char.IsLetter(name[0])
            && !name.Is("sep")
            && !name.Any(c => !char.IsLetterOrDigit(c) && c is not ('_' or '.'))
        )
        {
            Drop(equals + 1);
        }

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

        Drop(star + 1);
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
