namespace Typed.Parsing;

/// <summary>A piece of the text that remembers where it is.</summary>
internal readonly record struct Cell(string Source, int Start, int Length)
{
    /// <summary>The length, with its sign bit for <see cref="IsName"/>. A long text has millions of cells.</summary>
    private readonly int _length = Length;

    public int Length => _length & int.MaxValue;

    /// <summary>Whether it is known to be a label, though it reads as Inf or NA does.</summary>
    public bool IsName
    {
        get => _length < 0;
        init => _length = value ? _length | int.MinValue : _length & int.MaxValue;
    }

    public int End => Start + Length;

    public bool IsEmpty => Length == 0;

    public ReadOnlySpan<char> Span => Source.AsSpan(Start, Length);

    /// <summary>The text in quotes, cut short if it is long.</summary>
    public string Quoted => Length <= 40 ? $"'{this}'" : $"'{Slice(0, 40)}…'";

    /// <summary>Whether it stood in double quotes.</summary>
    public bool WasQuoted => Start > 0 && Source[Start - 1] == '"';

    /// <summary>How far from the start of its line it ends.</summary>
    public int EndColumn => End - Source.AsSpan(0, Start).LastIndexOfAny('\n', '\r') - 1;

    public char this[int index] => Source[Start + index];

    public static bool IsLineEnd(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    /// <summary>
    /// White space, and the invisible marks that editors leave: byte-order marks, zero-width spaces and DOS's end of
    /// file.
    /// </summary>
    public static bool IsBlank(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u001A';

    /// <summary>
    /// The lines that are not blank. Tabs are kept at their ends, since they may separate empty cells.
    /// </summary>
    public static List<Cell> Lines(string text)
    {
        var lines = new List<Cell>();
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            for (end = start; end < text.Length && !IsLineEnd(text[end]); )
            {
                end++;
            }

            var line = new Cell(text, start, end - start);
            if (!line.Trim().IsEmpty)
            {
                lines.Add(line.Trim(keepTabs: true));
            }
        }

        return lines;
    }

    /// <summary>The text from this cell to the end of a later one.</summary>
    public Cell Through(Cell last) => new(Source, Start, last.End - Start);

    public Cell Slice(int start) => new(Source, Start + start, Length - start);

    public Cell Slice(int start, int length) => new(Source, Start + start, length);

    public Cell Trim(bool keepTabs = false)
    {
        int start = 0,
            end = Length;
        while (start < end && IsBlank(this[start]) && !(keepTabs && this[start] == '\t'))
        {
            start++;
        }

        while (end > start && IsBlank(this[end - 1]) && !(keepTabs && this[end - 1] == '\t'))
        {
            end--;
        }

        return Slice(start, end - start);
    }

    /// <summary>The text without the quotes around it, if it has any.</summary>
    public Cell Unquote() =>
        Length >= 2 && this[0] is '"' or '\'' && this[Length - 1] == this[0] ? Slice(1, Length - 2).Trim() : this;

    public bool StartsWith(string prefix) =>
        Trim().Span.StartsWith(prefix.AsSpan(), StringComparison.OrdinalIgnoreCase);

    public bool Is(string word) => Span.Equals(word.AsSpan(), StringComparison.OrdinalIgnoreCase);

    public int IndexOf(char c) => Span.IndexOf(c);

    public bool Any(Func<char, bool> test)
    {
        foreach (char c in Span)
        {
            if (test(c))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Splits at a separator outside double quotes. A space stands for any run of blanks.</summary>
    public List<Cell> Split(char separator)
    {
        var cells = new List<Cell>();
        bool quoted = false;
        for (int i = 0, start = 0; i <= Length; i++)
        {
            quoted ^= i < Length && this[i] == '"';
            if (i == Length || (!quoted && (separator == ' ' ? IsBlank(this[i]) : this[i] == separator)))
            {
                Cell cell = Slice(start, i - start).Trim();
                if (separator != ' ' || !cell.IsEmpty)
                {
                    cells.Add(cell);
                }

                start = i + 1;
            }
        }

        return cells;
    }

    public TextFault Fault(string cause) => new(Start, cause);

    public override string ToString() => Source.Substring(Start, Length);
}
