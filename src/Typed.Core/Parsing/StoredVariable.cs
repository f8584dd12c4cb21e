using System.Diagnostics.CodeAnalysis;
using Typed.Rules;

namespace Typed.Parsing;

/// <summary>One variable of a file that names them. A field of a struct has a name such as <c>plant.A</c>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Read">Gives its numbers, or throws the <see cref="TextFault"/> that says why it has none.</param>
/// <param name="IsNumeric">Whether it holds numbers at all, unlike a text or a list.</param>
[SuppressMessage(
    "Performance",
    "CA1852",
    Justification = "The run time derives model objects from it, which the compiler never reads."
)]
internal record StoredVariable(string Name, Func<Table> Read, bool IsNumeric = true)
{
    public const string Complex =
        "is complex, and only real numbers can be read; save its real and imaginary parts apart";

    public const string Object =
        "is an object of a kind that cannot be read; take a model's matrices with [A, B, C, D] = ssdata(model), and save those";

    /// <summary>How deep structs within structs are followed.</summary>
    public const int MostDepth = 32;

    private const int MostListed = 40;

    /// <summary>Whether it has one index, and so is a row or a column as the reader needs.</summary>
    public bool IsFlat { get; init; }

    /// <summary>Whether it holds truths, and not numbers.</summary>
    public bool IsLogical { get; init; }

    /// <summary>Whether it is a model that cannot be read, and so a rival to any that can.</summary>
    public bool IsForeignModel { get; init; }

    /// <summary>Its size, where the file states one and it is a matrix.</summary>
    public (long Rows, long Columns)? Size { get; init; }

    /// <summary>Gives its entries without making it dense, if it is stored as a sparse matrix.</summary>
    public Func<IEnumerable<(int Row, int Column, double Value)>>? ReadEntries { get; init; }

    /// <summary>Its name, with what it is.</summary>
    public virtual string Summary => Size is var (rows, columns) ? $"{Name} ({rows} by {columns})" : Name;

    public static StoredVariable Unreadable(string name, string cause, bool isNumeric, int offset = 0) =>
        new(name, () => throw new TextFault(offset, $"'{name}' {cause}"), isNumeric);

    /// <summary>The variable with a name or, with none given, the only one that holds numbers.</summary>
    public static StoredVariable Pick(IReadOnlyList<StoredVariable> variables, string? name)
    {
        List<StoredVariable> found =
        [
            .. variables.Where(variable =>
                name is null ? variable.IsNumeric || variables.Count == 1 : variable.Name == name
            ),
        ];
        if (found.Count == 1 || (name is not null && found.Count > 0))
        {
            return found[found.Count - 1];
        }

        string fault =
            name is not null ? $"there is no variable '{name}'"
            : found.Count > 1 ? "there are several matrices, so name one as the variable"
            : "there is no matrix";
        throw new TextFault(0, $"{fault}; {List(variables)}");
    }

    public static string List(IReadOnlyList<StoredVariable> variables) =>
        variables.Count == 0
            ? "the file holds no variable"
            : $"the file holds {string.Join(", ", variables.OrderBy(variable => variables.Count > MostListed && variable.Size == (1, 1)).Take(MostListed).Select(variable => variable.Summary))}{(variables.Count > MostListed ? " and more" : "")}";

    /// <summary>Its numbers, in the shape of a matrix or, where there is no column axis, of one column.</summary>
    public Table As(Axis rows, Axis? columns)
    {
        Table table = Read();
        bool isRow = IsFlat && columns is not null && (rows.Size == 1 || columns.Size > 1);
        table = isRow ? table with { Rows = 1, Columns = table.Rows } : table;
        MatrixParser.CheckShape(table.Rows, table.Columns, rows, columns, table.Start, $"'{Name}'");
        return columns is null ? table with { Rows = table.Values.Length, Columns = 1 } : table;
    }
}
