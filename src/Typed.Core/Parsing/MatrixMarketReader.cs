using System.Text.RegularExpressions;
using Typed.Rules;

namespace Typed.Parsing;

/// <summary>
/// Real, integer and pattern Matrix Market files: array and coordinate, general, symmetric and skew-symmetric.
/// </summary>
internal static class MatrixMarketReader
{
    /// <summary>
    /// A short coordinate file can declare a huge matrix, which is stored densely. This is 4,096 by 4,096.
    /// </summary>
    public const int MostSparseEntries = 1 << 24;

    private const int LongestBanner = 200;

    private static readonly Regex Banner = new(
        @"^\W*(matrix\W?market\W*(matrix|$)|\w*\s*(matrix\s+)?(coordinate|array)\s+(real|double|integer|pattern|complex)\s+(general|symmetric|skew|hermitian))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    /// <summary>
    /// The first line that is meant as a banner, though it may be misspelt or come after a comment. Without one,
    /// triplets would pass for a table.
    /// </summary>
    public static Cell? FindBanner(List<Cell> lines) =>
        lines
            .Take(1)
            .Concat(lines.TakeWhile(Comments.IsComment))
            .Where(line =>
                line.Length < LongestBanner && (line.StartsWith("%%MatrixMarket") || Banner.IsMatch(line.ToString()))
            )
            .Select(line => (Cell?)line)
            .FirstOrDefault();

    public static Table Read(List<Cell> lines, Cell first, Axis rows, Axis? columns)
    {
        (bool sparse, bool isPattern, int mirror, Cell symmetry) = Kind(first);
        List<Cell> body = [.. lines.Where(line => line != first && !Comments.IsComment(line))];
        List<Cell> sizes = Fields(
            body.Count > 0 ? body[0] : lines[0].Slice(lines[0].Length),
            sparse ? 3 : 2,
            "the size line"
        );
        int rowCount = Whole(sizes[0], 0, Limits.Entries),
            columnCount = Whole(sizes[1], 0, Limits.Entries);
        long limit = sparse ? MostSparseEntries : Limits.Entries;
        if ((long)rowCount * columnCount > limit)
        {
            throw sizes[0]
                .Fault(
                    $"the declared size, {Wording.Shape(rowCount, columnCount)}, is past the limit of {Wording.Number((int)limit)} entries"
                );
        }

        if (mirror != 0 && rowCount != columnCount)
        {
            throw sizes[0].Fault($"a {symmetry} matrix must be square");
        }

        MatrixParser.CheckShape(rowCount, columnCount, rows, columns, sizes[0].Start);
        int declared =
            sparse ? Whole(sizes[2], 0, limit)
            : mirror == 0 ? rowCount * columnCount
            : rowCount * (rowCount + mirror) / 2;
        List<Cell> items = sparse ? [.. body.Skip(1)] : [.. body.Skip(1).SelectMany(line => line.Split(' '))];
        if (items.Count != declared)
        {
            throw (items.Count > declared ? items[declared] : sizes[0]).Fault(
                $"the size line calls for {Wording.Entries(declared)}, but there are {Wording.Number(items.Count)}"
            );
        }

        List<(int Row, int Column, Cell Value)> entries =
        [
            .. sparse ? Coordinates(items, rowCount, columnCount, isPattern) : ByColumns(items, rowCount, mirror),
        ];
        return Fill(Table.Zeros(rowCount, columnCount, sizes[0].Start), entries, mirror, isPattern);
    }

    /// <summary>What a banner declares. The mirror is the factor of an entry's image: 1, −1, or 0 for none.</summary>
    public static (bool IsSparse, bool IsPattern, int Mirror, Cell Symmetry) Kind(Cell first)
    {
        List<Cell> banner = first.Split(' ');
        int format = banner.FindIndex(word => word.Is("array") || word.Is("coordinate"));
        if (format < 0 || banner.Count != format + 3)
        {
            throw first.Fault(
                "the banner must read '%%MatrixMarket matrix', then 'array' or 'coordinate', the field and the symmetry"
            );
        }

        bool sparse = banner[format].Is("coordinate"),
            isPattern = sparse && banner[format + 1].Is("pattern");
        if (!isPattern)
        {
            Choose(banner[format + 1], "real", "double", "integer", "unsigned-integer");
        }

        Cell symmetry = banner[format + 2];
        int mirror = Choose(symmetry, "skew-symmetric", "general", "symmetric") - 1;
        return (sparse, isPattern, mirror, symmetry);
    }

    /// <summary>A whole number within a range.</summary>
    public static int Whole(Cell cell, int least, long most) =>
        Numbers.Read(cell) is var value && value >= least && value <= most && value == Math.Floor(value)
            ? (int)value
            : throw cell.Fault(
                $"{cell.Quoted} must be a whole number from {Wording.Number(least)} to the limit of {Wording.Number((int)most)}"
            );

    /// <summary>
    /// The row and column, from 0, and the value on each line. In a pattern, the column stands in for the value.
    /// </summary>
    public static IEnumerable<(int Row, int Column, Cell Value)> Coordinates(
        List<Cell> lines,
        int rowCount,
        int columnCount,
        bool isPattern
    ) =>
        lines
            .Select(line => Fields(line, isPattern ? 2 : 3, "an entry"))
            .Select(fields =>
                (Whole(fields[0], 1, rowCount) - 1, Whole(fields[1], 1, columnCount) - 1, fields[fields.Count - 1])
            );

    /// <summary>
    /// Entries that repeat add up, as they do in SciPy and MATLAB. One that repeats its mirror image is a fault.
    /// </summary>
    public static Table Fill(
        Table table,
        IEnumerable<(int Row, int Column, Cell Value)> entries,
        int mirror,
        bool isPattern
    )
    {
        foreach ((int i, int j, Cell cell) in entries)
        {
            int index = (i * table.Columns) + j;
            table.Values[index] =
                (isPattern ? 1 : Numbers.Read(cell)) + (table.Offsets[index] == 0 ? -0.0 : table.Values[index]);
            table.Offsets[index] = cell.Start;
            if (double.IsInfinity(table.Values[index]))
            {
                throw cell.Fault("the entries that repeat here add up to more than a double holds");
            }

            if (
                mirror != 0
                && (i == j ? mirror < 0 && table.Values[index] != 0 : table.Offsets[(j * table.Columns) + i] != 0)
            )
            {
                throw cell.Fault(
                    $"entry ({Wording.Number(i + 1)}, {Wording.Number(j + 1)}) is already set by symmetry"
                );
            }
        }

        for (int index = 0; mirror != 0 && index < table.Values.Length; index++)
        {
            int image = (index % table.Columns * table.Columns) + (index / table.Columns);
            if (table.Offsets[image] == 0 && table.Offsets[index] != 0)
            {
                (table.Values[image], table.Offsets[image]) = (mirror * table.Values[index], table.Offsets[index]);
            }
        }

        return table;
    }

    /// <summary>
    /// The array format runs down the columns, and holds only the lower triangle of a matrix with a symmetry.
    /// </summary>
    private static IEnumerable<(int Row, int Column, Cell Value)> ByColumns(List<Cell> values, int rowCount, int mirror)
    {
        for (int j = 0, next = 0; next < values.Count; j++)
        {
            for (
                int i =
                    mirror == 0 ? 0
                    : mirror > 0 ? j
                    : j + 1;
                i < rowCount;
                i++
            )
            {
                yield return (i, j, values[next++]);
            }
        }
    }

    public static List<Cell> Fields(Cell line, int count, string what) =>
        line.Split(' ') is var fields && fields.Count == count
            ? fields
            : throw line.Fault($"{what} needs {Wording.Number(count)} numbers, but has {Wording.Number(fields.Count)}");

    private static int Choose(Cell word, params string[] choices) =>
        Array.FindIndex(choices, word.Is) is >= 0 and var index
            ? index
            : throw word.Fault($"{word.Quoted} cannot be read; it must be {string.Join(" or ", choices)}");
}
