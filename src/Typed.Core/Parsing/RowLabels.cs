using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Tells a first column of labels or row numbers from one of entries.</summary>
internal static class RowLabels
{
    /// <summary>The rows that are enough to show where a printed table's columns end.</summary>
    private const int SampleRows = 100;

    /// <summary>
    /// How many columns stand to the left of a header that is printed as pandas and R print one, flush with the table's
    /// right edge; or 0 if it is not.
    /// </summary>
    public static int Unheaded(List<Cell> header, List<List<Cell>> rows) =>
        header[header.Count - 1].EndColumn == rows.Take(SampleRows).Max(row => row[row.Count - 1].EndColumn)
            ? Math.Max(
                0,
                Math.Min(
                    rows[0].Count - 1,
                    rows[0].Count(cell => cell.EndColumn <= header[0].EndColumn - header[0].Length)
                )
            )
            : 0;

    /// <exception cref="TextFault">The column holds numbers that could be either.</exception>
    public static bool ArePresent(
        List<List<Cell>> data,
        List<List<Cell>> headings,
        char separator,
        Axis rows,
        Axis across
    )
    {
        List<Cell> firsts = [.. data.Select(line => line[0])];
        int width = data[0].Count;
        List<Cell>? header = headings.FindLast(line => line.Count == width || line.Count == width - 1);
        bool AreNumbersAt(int column) => data.All(line => column < line.Count && Numbers.IsNumber(line[column]));

        // One name over the last of several columns is as likely a title.
        int unheaded =
            separator == ' ' && headings.Count > 0
                ? headings.Max(line => line.Count > 1 || width == 2 ? Unheaded(line, data) : 0)
                : 0;
        if (
            width > 2
            && AreNumbersAt(1)
            && (
                unheaded > 1
                || (
                    header?.Count == width
                    && header[0].IsEmpty
                    && header[1].IsEmpty
                    && headings.All(line => line.Count < width || line[1].IsEmpty)
                )
            )
        )
        {
            throw data[0]
                [1]
                .Fault(
                    "this column has no heading either, so it may be a part of the labels; keep the labels to one column"
                );
        }

        if (width > 1 && AreNumbersAt(0))
        {
            return AreRowNumbers(firsts, header, isUnheaded: unheaded > 0, data, separator, across);
        }

        // One word before one row of numbers may be a faulty cell, unless something else shows it to be a label.
        bool confirmed =
            data.Count > 1
            || (header is not null && (header.Count < width || header[0].IsEmpty))
            || Labels.Find(firsts[0], rows) >= 0
            || (headings.Count > 0 && across.Size == width - 1);
        bool hasCorner = header?.Count == width && header[0].IsEmpty;
        return confirmed
            && !firsts.All(Vocabulary.IsPlaceholder)
            && firsts.All(cell =>
                !cell.IsEmpty
                && (hasCorner ? !Numbers.IsNumber(cell) : Headings.IsWord(cell) && !Numbers.StartsAsNumber(cell))
            )
            && data.Any(line => line.Count > 1);
    }

    private static bool AreRowNumbers(
        List<Cell> firsts,
        List<Cell>? header,
        bool isUnheaded,
        List<List<Cell>> data,
        char separator,
        Axis across
    )
    {
        List<Cell> row = data[0];
        bool areCounting = Headings.AreCounting(firsts),
            areWhole = firsts.All(cell => !cell.Any(c => !Numbers.IsDigit(c))),
            areQuoted = firsts.All(cell => cell.WasQuoted) && !row[1].WasQuoted;

        // A short line may be only a title, unless it is laid out as a header.
        bool isShort =
                header?.Count < row.Count
                && (separator == ' ' ? across.Size != row.Count && MayNameColumns(header, data) : header.Count > 1),
            isNamedSo =
                header?.Count == row.Count
                && (
                    header[0].IsEmpty
                    || Vocabulary.IsUnnamed(header[0])
                    || (areWhole && Vocabulary.MayHeadRowNumbers(header[0]) && Labels.Find(header[0], across) < 0)
                ),
            isRereadByR = header?.Count == row.Count && header[0].Is("X") && header[0].WasQuoted && firsts.Count > 1;
        bool areLabels =
                (areQuoted && (areWhole || header is not null))
                || (areCounting && (isUnheaded || isNamedSo || (isShort && across.Size == row.Count - 1))),
            mayBeLabels = isUnheaded || isNamedSo || (areCounting && (isShort || isRereadByR));
        return areLabels || !mayBeLabels
            ? areLabels
            : throw firsts[0]
                .Fault(
                    "this column has no heading of its own, so its numbers could be labels or entries; state whether there are labels"
                );
    }

    /// <summary>
    /// Between spaces, a title has cells too. It is one if it reads as a phrase, over a table that is too small, and too whole in
    /// its numbers, for a first column that counts to mean anything.
    /// </summary>
    private static bool MayNameColumns(List<Cell> header, List<List<Cell>> data)
    {
        bool isPhrase =
            header.Count == 1
            || (
                header[0].Length > 2
                && char.IsUpper(header[0][0])
                && header.All(word => !word.Any(c => !char.IsLetter(c)))
                && header.Skip(1).All(word => word.Length == 1 || char.IsLower(word[0]))
            );
        return data.All(line => line.Skip(1).All(cell => cell.Any(c => c is '.' or ',')))
            || data.Count > 2
            || (data.Count > 1 && !isPhrase);
    }
}
