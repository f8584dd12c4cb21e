using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Tells a first column of labels or row numbers from one of entries.</summary>
internal static class RowLabels
{
    /// <summary>Whether a header is printed as pandas and R print one: each name ends where its column does.</summary>
    public static bool IsAligned(List<Cell> header, List<Cell> row) =>
        header.Count == row.Count - 1
        && header[0].EndColumn > header[0].Length
        && header.Select((name, k) => name.EndColumn == row[k + 1].EndColumn).All(ends => ends);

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
        if (width > 1 && header is not null && firsts.All(Numbers.IsNumber))
        {
            return AreRowNumbers(firsts, header, data[0], separator, across);
        }

        // One word before one row of numbers may be a faulty cell, unless something else shows it to be a label.
        bool confirmed =
            data.Count > 1
            || (header is not null && (header.Count < width || header[0].IsEmpty))
            || Labels.Find(firsts[0], rows) >= 0
            || (headings.Count > 0 && across.Size == width - 1);
        bool hasCorner = header?.Count == width && header[0].IsEmpty;
        return confirmed
            && firsts.All(cell =>
                !cell.IsEmpty
                && (hasCorner ? !Numbers.IsNumber(cell) : Headings.IsWord(cell) && !Numbers.StartsAsNumber(cell))
            )
            && data.Any(line => line.Count > 1);
    }

    private static bool AreRowNumbers(List<Cell> firsts, List<Cell> header, List<Cell> row, char separator, Axis across)
    {
        bool areCounting = Headings.AreCounting(firsts),
            areWhole = firsts.All(cell => !cell.Any(c => !Numbers.IsDigit(c))),
            areQuoted = firsts.All(cell => cell.WasQuoted) && !row[1].WasQuoted;
        bool areLabels,
            mayBeLabels;
        if (header.Count < row.Count)
        {
            // A short line may be only a title, unless it is laid out as a header.
            bool isPrinted = separator == ' ' && IsAligned(header, row);
            areLabels = areQuoted || (isPrinted && areCounting);
            mayBeLabels = (isPrinted && areWhole) || (separator != ' ' && header.Count > 1 && areCounting);
        }
        else
        {
            mayBeLabels =
                header[0].IsEmpty
                || Vocabulary.IsUnnamed(header[0])
                || (areWhole && Vocabulary.MayHeadRowNumbers(header[0]) && Labels.Find(header[0], across) < 0);
            areLabels = areQuoted || (mayBeLabels && areCounting);
        }

        return areLabels || !mayBeLabels
            ? areLabels
            : throw firsts[0]
                .Fault(
                    "this column has no heading of its own, so its numbers could be labels or entries; state whether there are labels"
                );
    }
}
