using Typed.Rules;

namespace Typed.Parsing;

/// <summary>The one reader of matrix text, for the run time, the generator and the analyzers.</summary>
internal static class MatrixParser
{
    /// <summary>Reads a matrix or, where there is no column axis, a vector, which comes back as one column.</summary>
    /// <exception cref="TextFault">The text is not such a matrix.</exception>
    public static Table Parse(string text, Axis rows, Axis? columns)
    {
        List<Cell> lines = Cell.Lines(text);
        if (lines.Count == 0)
        {
            throw new TextFault(0, "there are no numbers");
        }

        Table table =
            lines[0].StartsWith("%%MatrixMarket") ? MatrixMarketReader.Read(lines, rows, columns)
            : BracketReader.FindLiteral(lines) is { } start ? new BracketReader(text, start, columns is null).Read()
            : PrintedReader.Read(lines, rows, columns);
        CheckShape(table.Rows, table.Columns, rows, columns, table.Start);
        return Labels.Arrange(columns is null && table.Columns != 1 ? table.Transpose() : table, rows, columns);
    }

    public static void CheckShape(int rowCount, int columnCount, Axis rows, Axis? columns, int offset)
    {
        string found = $"the text holds {Wording.Shape(rowCount, columnCount)} numbers";
        if (columns is null && rowCount != 1 && columnCount != 1 && rowCount + columnCount > 0)
        {
            throw new TextFault(offset, $"{found}, but a vector is one row or one column", DiagnosticIds.WrongLength);
        }

        if (
            columns is null
                ? !rows.Admits(rowCount * columnCount)
                : !rows.Admits(rowCount) || !columns.Admits(columnCount)
        )
        {
            static string Size(Axis axis) => axis.IsFixed ? Wording.Number(axis.Size) : "any";
            string needed = columns is null
                ? $"'{rows.Name}' has {Wording.Entries(rows.Size)}"
                : $"'{rows.Name}' by '{columns.Name}' is {Size(rows)} by {Size(columns)}";
            throw new TextFault(offset, $"{found}, but {needed}", DiagnosticIds.WrongLength);
        }
    }
}
