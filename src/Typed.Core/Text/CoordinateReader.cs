using Typed.Parsing;
using Typed.Rules;

namespace Typed.Text;

/// <summary>Reads a Matrix Market file of coordinates a line at a time, by the same rules as the reader of whole texts.</summary>
internal sealed class CoordinateReader
{
    private readonly TextReader _reader;
    private readonly string _path;
    private string _text = "";
    private int _line;
    private int _declared;
    private bool _isPattern;
    private int _mirror;

    private CoordinateReader(TextReader reader, string path) => (_reader, _path) = (reader, path);

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>Null if the text is of another kind.</summary>
    public static CoordinateReader? TryOpen(TextReader text, string path)
    {
        var reader = new CoordinateReader(text, path);
        return reader.Placed(reader.ReadHeading) ? reader : null;
    }

    public IEnumerable<(int Row, int Column, double Value)> Entries()
    {
        // A symmetric file may hold either triangle, or parts of both, but no entry together with its image.
        HashSet<(int, int)>? above = null;
        List<(int Row, int Column)> below = [];
        for (int count = 0; Placed(() => ReadEntry(count)) is var (i, j, value); count++)
        {
            yield return (i, j, value);
            if (_mirror != 0 && i != j)
            {
                yield return (j, i, _mirror * value);
                if (i < j)
                {
                    (above ??= []).Add((j, i));
                }
                else
                {
                    below.Add((i, j));
                }
            }
        }

        foreach ((int i, int j) in below.Where(place => above?.Contains(place) == true))
        {
            throw new TextFault(
                0,
                $"entry ({Wording.Number(i + 1)}, {Wording.Number(j + 1)}) is already set by symmetry"
            );
        }
    }

    private bool ReadHeading()
    {
        Cell? banner = null;
        while (banner is null && Next() is { } line)
        {
            banner = MatrixMarketReader.FindBanner([line]);
            if (banner is null && !Comments.IsComment(line))
            {
                break;
            }
        }

        if (
            banner is null
            || MatrixMarketReader.Kind(banner.Value) is not (true, var isPattern, var mirror, var symmetry)
        )
        {
            return false;
        }

        List<Cell> sizes = MatrixMarketReader.Fields(
            NextData() ?? throw new TextFault(0, "the size line is missing"),
            3,
            "the size line"
        );
        (Rows, Columns) = (
            MatrixMarketReader.Whole(sizes[0], 0, Limits.SparseOrder),
            MatrixMarketReader.Whole(sizes[1], 0, Limits.SparseOrder)
        );
        (_declared, _isPattern, _mirror) = (
            MatrixMarketReader.Whole(sizes[2], 0, Limits.SparseEntries),
            isPattern,
            mirror
        );
        return mirror == 0 || Rows == Columns ? true : throw sizes[0].Fault($"a {symmetry} matrix must be square");
    }

    private (int Row, int Column, double Value)? ReadEntry(int count)
    {
        Cell? line = NextData();
        if (line is null != (count == _declared))
        {
            throw new TextFault(
                0,
                $"the size line calls for {Wording.Entries(_declared)}, but there are {(line is null ? Wording.Number(count) : "more")}"
            );
        }

        if (line is null)
        {
            return null;
        }

        (int i, int j, Cell cell) = MatrixMarketReader.Coordinates([line.Value], Rows, Columns, _isPattern).Single();
        double value = _isPattern ? 1 : Numbers.Read(cell);
        return _mirror >= 0 || i != j || value == 0
            ? (i, j, value)
            : throw cell.Fault("a skew-symmetric matrix has zeros on its diagonal");
    }

    private Cell? NextData()
    {
        Cell? line = Next();
        while (line is { } own && Comments.IsComment(own))
        {
            line = Next();
        }

        return line;
    }

    /// <summary>The next line that is not blank.</summary>
    private Cell? Next()
    {
        while (_reader.ReadLine() is { } text)
        {
            (_text, _line) = (text, _line + 1);
            if (Cell.Lines(text) is [var line, ..])
            {
                return line;
            }
        }

        return null;
    }

    /// <summary>Gives a fault the place of the line that is being read.</summary>
    private T Placed<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (TextFault fault)
        {
            int column = fault.Position(_text).Column;
            throw new MatrixFormatException(
                fault.Id,
                $"Cannot read '{_path}' at line {Wording.Number(_line)}, column {Wording.Number(column)}: {fault.Message}",
                _line,
                column
            );
        }
    }
}
