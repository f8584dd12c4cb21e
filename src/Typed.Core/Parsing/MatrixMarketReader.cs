using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Real Matrix Market files: array and coordinate, general, symmetric and skew-symmetric.</summary>
internal static class MatrixMarketReader
{
    /// <summary>
    /// A short coordinate file can declare a huge matrix, which is stored densely. This is 4,096 by 4,096.
    /// </summary>
    public const int MostSparseEntries = 1 << 24;

    public static Table Read(List<Cell> lines, Axis rows, Axis? columns)
    {
        List<Cell> banner = lines[0].Split(' ');
        if (banner.Count != 5)
        {
            throw lines[0]
                .Fault("the banner must read '%%MatrixMarket matrix', then the format, the field and the symmetry");
        }

        Choose(banner[1], "matrix");
        bool sparse = Choose(banner[2], "array", "coordinate") == 1;
        Choose(banner[3], "real", "double", "integer");
        int mirror = Choose(banner[4], "skew-symmetric", "general", "symmetric") - 1;
        List<Cell> body = [.. lines.Where(line => !line.StartsWith("%"))];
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
            throw sizes[0].Fault($"a {banner[4]} matrix must be square");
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
            .. sparse ? Coordinates(items, rowCount, columnCount) : ByColumns(items, rowCount, mirror),
        ];
        return Fill(
            new Table(
                rowCount,
                columnCount,
                new double[rowCount * columnCount],
                new int[rowCount * columnCount],
                sizes[0].Start
            ),
            entries,
            mirror
        );
    }

    private static Table Fill(Table table, List<(int Row, int Column, Cell Value)> entries, int mirror)
    {
        foreach ((int i, int j, Cell cell) in entries)
        {
            int index = (i * table.Columns) + j;
            double value = Numbers.Read(cell);
            if (table.Offsets[index] != 0 || (mirror < 0 && i == j && value != 0))
            {
                throw cell.Fault(
                    $"entry ({Wording.Number(i + 1)}, {Wording.Number(j + 1)}) is already set, by an earlier line or by symmetry"
                );
            }

            (table.Values[index], table.Offsets[index]) = (value, cell.Start);
            if (mirror != 0 && i != j)
            {
                (table.Values[(j * table.Columns) + i], table.Offsets[(j * table.Columns) + i]) = (
                    mirror * value,
                    cell.Start
                );
            }
        }

        return table;
    }

    private static IEnumerable<(int Row, int Column, Cell Value)> Coordinates(
        List<Cell> lines,
        int rowCount,
        int columnCount
    ) =>
        lines
            .Select(line => Fields(line, 3, "an entry"))
            .Select(fields => (Whole(fields[0], 1, rowCount) - 1, Whole(fields[1], 1, columnCount) - 1, fields[2]));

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

    private static List<Cell> Fields(Cell line, int count, string what) =>
        line.Split(' ') is var fields && fields.Count == count
            ? fields
            : throw line.Fault($"{what} needs {Wording.Number(count)} numbers, but has {Wording.Number(fields.Count)}");

    private static int Choose(Cell word, params string[] choices) =>
        Array.FindIndex(choices, word.Is) is >= 0 and var index
            ? index
            : throw word.Fault($"{word.Quoted} cannot be read; it must be {string.Join(" or ", choices)}");

    private static int Whole(Cell cell, int least, long most) =>
        Numbers.Read(cell) is var value && value >= least && value <= most && value == Math.Floor(value)
            ? (int)value
            : throw cell.Fault(
                $"{cell.Quoted} must be a whole number from {Wording.Number(least)} to the limit of {Wording.Number((int)most)}"
            );
}
