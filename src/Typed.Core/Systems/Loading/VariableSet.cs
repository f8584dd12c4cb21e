using Typed.Parsing;
using Typed.Rules;
using Typed.Text;

namespace Typed.Systems;

/// <summary>The variables that are to be one system's matrices. One that is null is zero, or for E the identity.</summary>
internal sealed record VariableSet(
    StoredVariable A,
    StoredVariable? B,
    StoredVariable? C,
    StoredVariable? D,
    StoredVariable? E
)
{
    /// <summary>The variable that gives the sample time, if the matrices have one.</summary>
    public StoredVariable? Step { get; init; }

    /// <summary>Whether a variable has these rows and columns, where null is any. One with a single index is a row or a column.</summary>
    public static bool Fits(StoredVariable variable, long? rows, long? columns) =>
        variable.Size is var (height, width)
        && (Has(height, width, rows, columns) || (variable.IsFlat && Has(width, height, rows, columns)));

    /// <exception cref="TextFault">The matrices cannot be read, or do not fit one another.</exception>
    public StoredMatrices Read(double step)
    {
        Table a = A.Read();
        int n = a.Rows;
        a = Shaped(A, a, n, n);
        Table? b = Part(B, n, null),
            c = Part(C, null, n),
            e = Part(E, n, n),
            d = D?.Read() is { Values: not ([] or [0]) } direct ? Shaped(D, direct, c?.Rows, b?.Columns) : null;

        // A plain gain of zero has only its D to show its ports.
        (int outputs, int inputs) =
            n == 0 && D?.Size is var (height, width) ? ((int)height, (int)width) : (d?.Rows ?? 0, d?.Columns ?? 0);
        (outputs, inputs) = (c?.Rows ?? outputs, b?.Columns ?? inputs);
        static Table Zeros(int rows, int columns) => StoredNumbers.NewTable("a matrix that is left out", rows, columns);
        return new(step, e, a, b ?? Zeros(n, inputs), c ?? Zeros(outputs, n), d ?? Zeros(outputs, inputs));
    }

    private static bool Has(long height, long width, long? rows, long? columns) =>
        (rows ?? height, columns ?? width) == (height, width);

    /// <summary>MATLAB's [] stands for a matrix that is left out.</summary>
    private static Table? Part(StoredVariable? variable, int? rows, int? columns) =>
        variable?.Read() is { } table and not { Rows: 0, Columns: 0 } ? Shaped(variable, table, rows, columns) : null;

    private static Table Shaped(StoredVariable variable, Table table, int? rows, int? columns)
    {
        static string Count(int? size) => size is null ? "any" : Wording.Number(size.Value);
        return Has(table.Rows, table.Columns, rows, columns) ? table
            : variable.IsFlat && Has(table.Columns, table.Rows, rows, columns)
                ? table with
                {
                    Rows = table.Columns,
                    Columns = table.Rows,
                }
            : throw new TextFault(
                0,
                $"'{variable.Name}' is {Wording.Shape(table.Rows, table.Columns)}, but must be {Count(rows)} by {Count(columns)}",
                DiagnosticIds.WrongLength
            );
    }
}
