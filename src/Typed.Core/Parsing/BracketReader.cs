namespace Typed.Parsing;

/// <summary>Literals in brackets: MATLAB and Octave, NumPy's repr and str, and JSON lists.</summary>
internal sealed class BracketReader(string text, Cell prefix, bool isVector)
{
    /// <summary>NumPy wraps a long vector near column 75, so a line at least this long may have been wrapped.</summary>
    private const int WrappedLine = 50;

    private readonly bool _isCall = prefix.IndexOf('(') >= 0;
    private int _position = prefix.End;

    private char Next => _position < text.Length ? text[_position] : '\0';

    /// <summary>
    /// The text between the start of its line and the opening bracket, if only comments and titles come before a
    /// literal.
    /// </summary>
    public static Cell? FindLiteral(List<Cell> lines)
    {
        Cell? previous = null;
        foreach (Cell line in lines.Where(line => !Comments.IsComment(line)))
        {
            int bracket = line.IndexOf('[');
            if (line.StartsWith("{"))
            {
                throw line.Fault(
                    line.Trim().Slice(1).StartsWith("\"") || line.Trim().Length == 1
                        ? "this is a JSON object; read it with JsonSerializer"
                        : "a list in braces cannot be read; write square brackets in their place"
                );
            }

            if (bracket >= 0 && IsPrefix(line.Slice(0, bracket).Trim()) && !IsHeading(line.Slice(bracket)))
            {
                RefuseExpression(previous);
                return line.Slice(0, bracket);
            }

            if (
                line.Any(Numbers.IsDigit)
                && (!char.IsLetter(line.Trim()[0]) || line.Any(c => c is ',' or ';' or '\t' or '='))
            )
            {
                return null;
            }

            previous = line;
        }

        return null;
    }

    public Table Read()
    {
        RefuseOtherFunctions();
        int start = _position++;
        Skip(lineEnds: true);
        List<List<Cell>> rows = Next == '[' ? ReadNestedRows() : ReadFlatRows();
        var table = Table.FromCells(rows, start, cell => Numbers.Read(cell.Unquote()));
        if (Next == '\'' || (Next == '.' && At(".'")))
        {
            _position += Next == '.' ? 2 : 1;
            table = table.Transpose();
        }

        ReadEnd();
        return table;
    }

    /// <summary>Nothing, a prompt, <c>A =</c> or <c>np.array(</c>.</summary>
    private static bool IsPrefix(Cell prefix) =>
        prefix.IsEmpty
        || (
            prefix[prefix.Length - 1] is '=' or '(' or '>'
            && !Numbers.IsDigit(prefix[0])
            && !prefix.Any(c => c is ',' or ';' or '*' or '/' or '-' or '+')
        );

    /// <summary>Tells a title, a unit or one of R's positions in brackets from a literal.</summary>
    private static bool IsHeading(Cell text)
    {
        Cell first = text.Slice(0, text.IndexOf(']') + 1),
            after = text.Slice(first.Length).Trim();
        if (first.Length < 3 || first.StartsWith("[nan") || first.StartsWith("[inf"))
        {
            return false;
        }

        bool isFollowed =
            after.Any(c => c == '[' || char.IsLetterOrDigit(c)) && !after.StartsWith(";") && !Comments.IsComment(after);
        return Vocabulary.IsPosition(first) ? first[1] == ',' || isFollowed
            : Vocabulary.IsUnit(first)
                ? isFollowed || after.IndexOf('[') >= 0 || !Numbers.IsNumber(first.Slice(1, first.Length - 2))
            : char.IsLetter(first.Slice(1).Trim()[0]) && !first.Any(Numbers.IsDigit);
    }

    /// <summary>A line that runs on into the literal is a title only if it does no more than name it.</summary>
    private static void RefuseExpression(Cell? previous)
    {
        if (previous is not { } line)
        {
            return;
        }

        int dots = line.Span.IndexOf("...".AsSpan());
        Cell code = (dots < 0 ? line : line.Slice(0, dots)).Trim();
        char last = code.IsEmpty ? '=' : code[code.Length - 1];
        if (
            last != '='
            && (
                last is '(' or '*' or '/' or '\\' or '^' or '+'
                    ? code.Any(char.IsLetterOrDigit)
                    : (dots >= 0 || last == '-') && code.IndexOf('=') >= 0
            )
        )
        {
            throw code.Fault($"{code.Quoted} would compute something, and only a plain literal can be read");
        }
    }

    /// <summary>
    /// NumPy's constructors leave the numbers as they are. Any other function would compute something from them.
    /// </summary>
    private void RefuseOtherFunctions()
    {
        Cell call = prefix.Slice(Math.Max(prefix.Span.LastIndexOfAny('=', '>') + 1, 0)).Trim();
        Cell name = call.StartsWith("np.") || call.StartsWith("numpy.") ? call.Slice(call.IndexOf('.') + 1) : call;
        if (
            _isCall
            && (
                prefix.IndexOf('(') != prefix.Span.LastIndexOf('(')
                || !(name.Is("array(") || name.Is("asarray(") || name.Is("matrix("))
            )
        )
        {
            throw prefix
                .Trim()
                .Fault($"{prefix.Trim().Quoted} would compute something, and only a plain literal can be read");
        }
    }

    private List<List<Cell>> ReadNestedRows()
    {
        var rows = new List<List<Cell>>();
        while (Next == '[')
        {
            _position++;
            rows.Add(ReadRow(acrossLines: true, nested: true));
            Expect(']', "a ']' to close the row");
            Skip(lineEnds: true);
            _position += Next is ',' or ';' ? 1 : 0;
            Skip(lineEnds: true);
        }

        RefuseEllipsis();
        Expect(']', "another row in brackets, or the closing ']'");
        return rows;
    }

    private List<List<Cell>> ReadFlatRows()
    {
        var rows = new List<List<Cell>>();
        bool hasSemicolons = false;
        while (true)
        {
            List<Cell> row = ReadRow(acrossLines: _isCall, nested: false);
            if (row.Count > 0)
            {
                rows.Add(row);
            }

            if (Next != ';' && !Cell.IsLineEnd(Next))
            {
                break;
            }

            if (At(";;"))
            {
                throw new TextFault(
                    _position,
                    "';;' starts a column in Julia and a row in MATLAB; write the matrix by rows, with one ';' between them"
                );
            }

            hasSemicolons |= text[_position++] == ';';
        }

        Expect(']', "the closing ']'");
        bool wrapped =
            isVector
            && !hasSemicolons
            && rows.Count > 1
            && rows[0][rows[0].Count - 1].End - rows[0][0].Start >= WrappedLine;
        return wrapped
            ?
            [
                [.. rows.SelectMany(row => row)],
            ]
            : rows;
    }

    private List<Cell> ReadRow(bool acrossLines, bool nested)
    {
        var row = new List<Cell>();
        for (bool afterEntry = false; ; )
        {
            Skip(acrossLines);
            if (At("..."))
            {
                Continue(nested);
            }
            else if (Next == '[')
            {
                throw new TextFault(
                    _position,
                    nested ? "brackets nest more than two deep" : "a '[' cannot follow a number"
                );
            }
            else if (Next == ',')
            {
                afterEntry = afterEntry
                    ? false
                    : throw new TextFault(_position, "the cell is empty; write 0 for a zero");
                _position++;
            }
            else if (EndsEntry(Next))
            {
                return row;
            }
            else
            {
                int start = _position;
                while (!EndsEntry(Next) && !At("..."))
                {
                    _position++;
                }

                row.Add(new Cell(text, start, _position - start));
                afterEntry = true;
            }
        }
    }

    private bool EndsEntry(char c) =>
        _position >= text.Length || Cell.IsBlank(c) || c is ',' or ';' or '[' or ']' or '%' or '#';

    /// <summary>
    /// MATLAB's <c>...</c> joins the next line to this one. NumPy's, with numbers after it, marks entries left out.
    /// </summary>
    private void Continue(bool nested)
    {
        int start = _position;
        _position += 3;
        Skip(lineEnds: false);
        if (nested || _isCall || !(Cell.IsLineEnd(Next) || char.IsLetter(Next)))
        {
            _position = start;
            RefuseEllipsis();
        }

        SkipLine();
        _position +=
            At("\r\n") ? 2
            : Cell.IsLineEnd(Next) ? 1
            : 0;
    }

    private void RefuseEllipsis()
    {
        if (At("..."))
        {
            throw new TextFault(_position, "'...' stands for entries that were not printed; save the whole matrix");
        }
    }

    private void ReadEnd()
    {
        Skip(lineEnds: true);
        if (_isCall)
        {
            // NumPy's keyword arguments, such as dtype, do not change the numbers.
            int close = Next == ',' ? text.IndexOf(')', _position) : -1;
            _position = close >= 0 && text.IndexOf('[', _position, close - _position) < 0 ? close : _position;
            Expect(')', "the closing ')'");
            Skip(lineEnds: true);
        }

        _position += Next == ';' ? 1 : 0;
        Skip(lineEnds: true);
        if (_position < text.Length)
        {
            throw new TextFault(_position, "there is more text after the matrix");
        }
    }

    private void Expect(char expected, string description)
    {
        if (Next != expected)
        {
            throw new TextFault(_position, $"{description} is missing");
        }

        _position++;
    }

    /// <summary>Skips blanks and comments.</summary>
    private void Skip(bool lineEnds)
    {
        while (true)
        {
            if (Next is '%' or '#')
            {
                RefuseHiddenData();
                SkipLine();
            }
            else if (Cell.IsBlank(Next) && (lineEnds || !Cell.IsLineEnd(Next)))
            {
                _position++;
            }
            else
            {
                return;
            }
        }
    }

    private void RefuseHiddenData()
    {
        if (At("%{") || At("#{"))
        {
            throw new TextFault(_position, "block comments cannot be read; start each line with '%'");
        }
    }

    private void SkipLine()
    {
        while (_position < text.Length && !Cell.IsLineEnd(Next))
        {
            _position++;
        }
    }

    private bool At(string expected) => string.CompareOrdinal(text, _position, expected, 0, expected.Length) == 0;
}
