namespace Typed.Parsing;

/// <summary>What a cell that is not a number is known to stand for.</summary>
internal static class Vocabulary
{
    private static readonly string[] Missing =
    [
        "n/a",
        "n.a.",
        "<na>",
        "null",
        "none",
        "missing",
        "n.d.",
        "nd",
        "k.a.",
        "nat",
        "err",
        "<lod",
        "<loq",
        "nan(ind)",
        "nan(snan)",
        "true",
        "false",
    ];

    /// <summary>The error values of spreadsheets that end in neither ! nor ?, in their common languages.</summary>
    private static readonly string[] Errors =
    [
        "#n/a",
        "#nv",
        "#n/d",
        "#n/b",
        "#nd",
        "#n/v",
        "#i/t",
        "#saknas",
        "#yok",
        "#н/д",
        "#getting_data",
    ];
    private static readonly string[] Totals =
    [
        "total",
        "totals",
        "grand total",
        "row total",
        "sum",
        "sums",
        "row sum",
        "all",
        "summe",
        "gesamt",
        "gesamtergebnis",
        "somme",
        "total général",
        "total general",
        "totale",
        "totaal",
        "suma",
        "razem",
        "итого",
        "合計",
        "合计",
    ];
    private static readonly string[] RowNumbers =
    [
        "#",
        "index",
        "idx",
        "row",
        "row.names",
        "rowname",
        "id",
        "no",
        "no.",
        "nr",
        "nr.",
        "level_0",
        "obs",
        "zeile",
        "lp.",
        "n°",
        "nº",
        "№",
        "序号",
    ];

    /// <summary>A word for a value that is not there. Sodium is written Na, so that case alone is a label.</summary>
    public static bool IsMissing(Cell cell) =>
        Missing.Any(cell.Is) || (cell.Is("na") && cell.ToString() != "Na") || IsSpreadsheetError(cell);

    /// <summary>Nothing, or the dashes, dots or question mark that people write for nothing.</summary>
    public static bool IsPlaceholder(Cell cell) =>
        !cell.Any(c => !Numbers.IsMinus(c) && c is not ('\u2014' or '.' or '?' or '*' or '…'));

    /// <summary>Such as #N/A or #WERT!.</summary>
    public static bool IsSpreadsheetError(Cell cell) =>
        cell.StartsWith("Err:")
        || (
            cell.Length > 2
            && cell[0] == '#'
            && !cell.Any(Cell.IsBlank)
            && (cell[cell.Length - 1] is '!' or '?' || Errors.Any(cell.Is))
        );

    /// <summary>Such as [1/h], (m/s2) or 1/d, which hold a digit but are no number.</summary>
    public static bool IsUnit(Cell cell) =>
        cell.Length > 2
        && (
            (cell[0], cell[cell.Length - 1]) switch
            {
                ('[', ']') => !cell.Any(c => c is ',' or ';' or '.')
                    && (cell.Length == 3 ? cell[1] == '1' || !Numbers.IsDigit(cell[1]) : HasName(cell)),
                ('(', ')') => HasName(cell),
                _ => cell.StartsWith("1/") && char.IsLetter(cell[2]),
            }
        );

    /// <summary>R's [2,] or [,2], which it prints for a row or column that has no name.</summary>
    public static bool IsPosition(Cell cell) =>
        cell.Length > 3
        && cell[0] == '['
        && cell[cell.Length - 1] == ']'
        && (cell[1] == ',' || cell[cell.Length - 2] == ',')
        && !cell.Slice(cell[1] == ',' ? 2 : 1, cell.Length - 3).Any(c => !Numbers.IsDigit(c));

    /// <summary>Such as -k/m, 2*zeta or sqrt(g), which no column is named. A quotient alone may be a name with its unit.</summary>
    public static bool IsFormula(Cell cell) =>
        cell.Length > 1
        && !cell.Any(c => Cell.IsBlank(c) || c == '[')
        && !IsUnit(cell)
        && !IsPlaceholder(cell)
        && (
            (
                (Numbers.IsMinus(cell[0]) || cell[0] == '+')
                && cell[1] is '(' or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z') or > '\u007F'
            )
            || (
                cell.IndexOf('(') < 0
                && cell.IndexOf('*') is > 0 and var star
                && star + 1 < cell.Length
                && Numbers.IsDigit(cell[0])
            )
            || ((string[])["sqrt(", "sin(", "cos(", "exp("]).Any(cell.StartsWith)
        );

    public static bool IsTotal(Cell cell) =>
        Totals.Any((cell.Length > 1 && cell[cell.Length - 1] == ':' ? cell.Slice(0, cell.Length - 1) : cell).Is);

    /// <summary>What pandas and R call a column of row numbers that they have read back.</summary>
    public static bool IsUnnamed(Cell cell) => cell.StartsWith("Unnamed:") || cell.Is("...1");

    /// <summary>A heading that people give to row numbers.</summary>
    public static bool MayHeadRowNumbers(Cell cell) => RowNumbers.Any(cell.Is);

    /// <summary>A line that is drawn in a table: under its header in Markdown or MATLAB, or round it.</summary>
    public static bool IsRule(Cell line) =>
        !line.Any(c => !Cell.IsBlank(c) && c is not ('-' or '_' or '=' or ':' or '|' or '+'))
        && ((string[])["---", "__", "==", ":-", "-:"]).Any(run => line.Span.IndexOf(run.AsSpan()) >= 0);

    private static bool HasName(Cell cell) =>
        !cell.Any(Cell.IsBlank)
        && (
            cell.Any(c => char.IsLetter(c) && c is not ('e' or 'E' or 'd' or 'D' or 'i' or 'j'))
            || cell.Slice(1).StartsWith("1/d")
        );
}
