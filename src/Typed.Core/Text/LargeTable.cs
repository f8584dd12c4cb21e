using System.Buffers;
using System.Globalization;
using System.Text;
using Typed.Parsing;
using Typed.Rules;

namespace Typed.Text;

/// <summary>
/// Reads a long table without holding its text. The usual reader works out the layout from the first lines. The others
/// must follow it plainly, and at the first that does not, the whole text is left to the usual reader.
/// </summary>
internal sealed class LargeTable
{
    /// <summary>A shorter text costs the usual reader next to nothing.</summary>
    public const int LeastBytes = 1 << 18;

    /// <summary>The first lines must hold this many bytes, and this many lines, to show the layout.</summary>
    private const int SampleBytes = 1 << 14;
    private const int SampleLines = 6;

    /// <summary>No row of the largest matrix is longer.</summary>
    private const int LongestLine = 1 << 26;

    private const int Chunk = 1 << 16;

    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("0123456789+-.eE"u8);

    private readonly Stream _stream;
    private byte[] _buffer = new byte[Chunk];
    private int _start;
    private int _end;

    private LargeTable(Stream stream) => _stream = stream;

    /// <summary>The table, or null. Either way, the stream's position has moved.</summary>
    /// <exception cref="TextFault">The table has too many entries.</exception>
    public static Table? TryRead(Stream stream, TextOptions options) => new LargeTable(stream).Read(options);

    private static bool IsBlank(ReadOnlySpan<byte> line) => !line.ContainsAnyExcept(" \t\r"u8);

    /// <summary>Whether a line is blank, or a comment that cannot be taken for a row.</summary>
    private static bool HoldsNothing(ReadOnlySpan<byte> line, Table sample)
    {
        if (line.TrimStart(" \t"u8) is not [(byte)'#' or (byte)'%', ..])
        {
            return IsBlank(line)
                && !(
                    sample.Marks?.Separator == '\t'
                    && line.Count((byte)'\t') == sample.Columns - 1
                    && sample.Columns > 1
                );
        }

        char separator = sample.Marks!.Value.Separator;
        return Cell.Lines(Encoding.UTF8.GetString(line)) is [var comment]
            && Comments.IsComment(comment)
            && comment.Split(separator) is var cells
            && (
                cells.Count < sample.Columns
                || (
                    (separator == ' ' || !cells[0].Is("#"))
                    && !cells[^1].IsEmpty
                    && !Numbers.IsNumber(cells[^1].Unquote())
                )
            );
    }

    /// <summary>A needless zero, or a mark of the other kind, needs the usual reader's judgement.</summary>
    private static bool TryNumber(Span<byte> cell, char mark, out double value)
    {
        if (mark == ',' && !cell.Contains((byte)'.'))
        {
            cell.Replace((byte)',', (byte)'.');
        }
        else if (mark == ',')
        {
            cell = [];
        }

        value = 0;
        return cell is not ([] or [(byte)'0', >= (byte)'0' and <= (byte)'9', ..])
            && !cell.ContainsAnyExcept(NumberBytes)
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    private static Span<byte> NextCell(ref Span<byte> line, char separator)
    {
        line = separator == ' ' ? line.TrimStart(" \t"u8) : line;
        int end = separator == ' ' ? line.IndexOfAny(" \t"u8) : line.IndexOf((byte)separator);
        Span<byte> cell = end < 0 ? line : line[..end];
        line = end < 0 ? [] : line[(end + 1)..];
        return cell.Trim((byte)' ') is [(byte)'"', .. var quoted, (byte)'"'] ? quoted : cell.Trim((byte)' ');
    }

    /// <summary>Whether a label is of the first one's kind: the next row number, or a plain word.</summary>
    private static bool IsLabel(ReadOnlySpan<byte> bytes, Cell first, int row)
    {
        string text = Encoding.UTF8.GetString(bytes);
        var label = new Cell(text, 0, text.Length);
        return first.Is("0") || first.Is("1")
            ? label.Is(Wording.Number(row + first[0] - '0'))
            : text.Length > 0 && char.IsLetter(text[0]) && Headings.IsWord(label) && !Vocabulary.IsTotal(label);
    }

    private Table? Read(TextOptions options)
    {
        long origin = _stream.Position;
        if (
            Sample(options) is not (Table { Marks: var (separator, mark) } sample, int sampleLines)
            || sample.Columns == 0
            || separator > sbyte.MaxValue
        )
        {
            return null;
        }

        long rows = sample.Rows;
        while (NextLine(out Span<byte> line))
        {
            rows += HoldsNothing(line, sample) ? 0 : 1;
            if (rows * sample.Columns > Limits.Entries)
            {
                throw new TextFault(
                    0,
                    $"it holds more than the limit of {Wording.Number((int)Limits.Entries)} entries"
                );
            }
        }

        (_stream.Position, _start, _end) = (origin, 0, 0);
        double[] values = new double[rows * sample.Columns];
        sample.Values.CopyTo(values, 0);
        int row = sample.Rows;
        for (int k = 0; NextLine(out Span<byte> line); k++)
        {
            if (k < sampleLines || HoldsNothing(line, sample))
            {
                continue;
            }

            line = line.TrimEnd(" \r"u8);
            if (
                row == rows
                || (sample.RowLabels.Count > 0 && !IsLabel(NextCell(ref line, separator), sample.RowLabels[0], row))
            )
            {
                return null;
            }

            foreach (ref double value in values.AsSpan(row++ * sample.Columns, sample.Columns))
            {
                if (!TryNumber(NextCell(ref line, separator), mark, out value))
                {
                    return null;
                }
            }

            if (!IsBlank(line))
            {
                return null;
            }
        }

        return row == rows ? new(row, sample.Columns, values, [], 0) : null;
    }

    private (Table Table, int Lines)? Sample(TextOptions options)
    {
        var text = new ArrayBufferWriter<byte>();
        int lines = 0;
        for (; (lines < SampleLines || text.WrittenCount < SampleBytes) && NextLine(out Span<byte> line); lines++)
        {
            text.Write(line);
            text.Write("\n"u8);
            if (text.WrittenCount > LongestLine / SampleLines || line.Contains((byte)0))
            {
                return null;
            }
        }

        try
        {
            return (
                MatrixParser.Parse(TextDecoder.Decode(text.WrittenSpan), Axis.Dynamic, Axis.Dynamic, options),
                lines
            );
        }
        catch (TextFault)
        {
            return null;
        }
    }

    /// <summary>A line that is too long comes in pieces, which fit no layout.</summary>
    private bool NextLine(out Span<byte> line)
    {
        int length;
        while (
            (length = _buffer.AsSpan(_start.._end).IndexOf((byte)'\n')) < 0 && _end - _start < LongestLine && Refill()
        ) { }

        line = _buffer.AsSpan(_start, length < 0 ? _end - _start : length);
        _start += length < 0 ? line.Length : length + 1;
        return length >= 0 || !line.IsEmpty;
    }

    private bool Refill()
    {
        byte[] next = _end - _start > _buffer.Length / 2 ? new byte[2 * _buffer.Length] : _buffer;
        _buffer.AsSpan(_start.._end).CopyTo(next);
        (_buffer, _start, _end) = (next, 0, _end - _start);
        int count = _stream.Read(_buffer.AsSpan(_end));
        _end += count;
        return count > 0;
    }
}
