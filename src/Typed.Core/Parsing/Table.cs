using Typed.Rules;

namespace Typed.Parsing;

/// <summary>Numbers read from a text, by rows, with the place that each came from.</summary>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The number of columns.</param>
/// <param name="Values">The numbers.</param>
/// <param name="Offsets">Where each number starts in the text, or 0 for one that is implied.</param>
/// <param name="Start">Where the numbers start.</param>
internal sealed record Table(int Rows, int Columns, double[] Values, int[] Offsets, int Start)
{
    public IReadOnlyList<Cell> RowLabels { get; init; } = [];

    public IReadOnlyList<Cell> ColumnLabels { get; init; } = [];

    /// <summary>The separator and the decimal mark, if the numbers were in delimited rows.</summary>
    public (char Separator, char DecimalMark)? Marks { get; init; }

    /// <summary>What a reader should be told of how it was read.</summary>
    public string? Note { get; init; }

    /// <summary>Converts rows of cells, which must all be as long as the first.</summary>
    public static Table FromCells(List<List<Cell>> rows, int start, Func<Cell, double> convert)
    {
        int columns = rows.Count == 0 ? 0 : rows[0].Count;
        var values = new List<double>();
        var offsets = new List<int>();
        foreach (List<Cell> row in rows)
        {
            values.AddRange(row.Select(convert));
            offsets.AddRange(row.Select(cell => cell.Start));
            if (row.Count != columns)
            {
                int offset =
                    row.Count > columns ? row[columns].Start
                    : row.Count > 0 ? row[row.Count - 1].End
                    : start;
                throw new TextFault(
                    offset,
                    $"this row has {Wording.Entries(row.Count)}, but the first row has {Wording.Number(columns)}"
                );
            }
        }

        return new(rows.Count, columns, [.. values], [.. offsets], start);
    }

    /// <summary>Zeros, for a format that lists only the other entries.</summary>
    public static Table Zeros(int rows, int columns, int start) =>
        new(rows, columns, new double[rows * columns], new int[rows * columns], start);

    public Table Transpose() =>
        Rearrange(Columns, Rows, (i, j) => (j * Columns) + i) with
        {
            RowLabels = ColumnLabels,
            ColumnLabels = RowLabels,
        };

    /// <summary>The table whose entry in each row and column comes from a given index of this one.</summary>
    public Table Rearrange(int rows, int columns, Func<int, int, int> source)
    {
        Table result = Zeros(rows, columns, Start);
        for (int k = 0; k < result.Values.Length; k++)
        {
            int index = source(k / columns, k % columns);
            (result.Values[k], result.Offsets[k]) = (Values[index], Offsets[index]);
        }

        return result;
    }
}
