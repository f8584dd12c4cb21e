using Typed.Rules;

namespace Typed.Parsing;

/// <summary>The one reader of matrix text, for the run time, the generator and the analyzers.</summary>
internal static class MatrixParser
{
    /// <summary>Reads a matrix or, where there is no column axis, a vector, which comes back as one column.</summary>
    /// <exception cref="TextFault">The text is not such a matrix.</exception>
    public static Table Parse(string text, Axis rows, Axis? columns, TextOptions options = default)
    {
        List<Cell> lines = Cell.Lines(text);
        if (options.Fault is var (_, cause))
        {
            throw new TextFault(0, cause);
        }

        if (lines.Count == 0)
        {
            throw new TextFault(0, "there are no numbers");
        }

        if (options.Columns is null && OctaveReader.Recognizes(lines))
        {
            return StoredVariable.Pick(new OctaveReader(lines).Read(), options.Variable).As(rows, columns);
        }

        if (
            options.Variable is { } name
            && !lines.Any(line =>
                line.Trim().Span.StartsWith(name.AsSpan()) && line.Trim().Slice(name.Length).StartsWith("=")
            )
        )
        {
            throw new TextFault(0, $"there is no variable '{name}', since this text does not name its numbers");
        }

        bool isTable = options.Header == true || options.Labels == true;
        Table table =
            options.Columns is { } names
                ? new ColumnPicker(PrintedReader.JoinQuoted(lines), names.Split('\n'), options).Read()
            : MatrixMarketReader.FindBanner(lines) is { } banner ? MatrixMarketReader.Read(lines, banner, rows, columns)
            : !isTable && BracketReader.FindLiteral(lines) is { } start
                ? new BracketReader(text, start, columns is null).Read()
            : PrintedReader.Read(lines, rows, columns, options);
        CheckShape(table.Rows, table.Columns, rows, columns, table.Start);
        return Labels.Arrange(
            columns is null && table.Columns != 1 ? table.Transpose() : table,
            rows,
            columns,
            options.MayOrderOneSide
        );
    }

    public static void CheckShape(
        int rowCount,
        int columnCount,
        Axis rows,
        Axis? columns,
        int offset,
        string holder = "the text"
    )
    {
        string found = $"{holder} holds {Wording.Shape(rowCount, columnCount)} numbers";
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
