using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.CompilerServices;

namespace Typed.Analyzers.Units;

/// <summary>The units of a vector or a matrix whose entries are written out.</summary>
internal sealed class Literals(Judge judge, DeclaredUnits declared)
{
    /// <summary>The powers of its dimension's units that a vector may hold: states, variances, gains, weights, and their roots.</summary>
    private static readonly double[] Powers = [1, 2, -1, -2, 0.5, -0.5, 0];

    /// <summary>Whether a vector is in a power of some units, times a common factor.</summary>
    public static bool IsPowerOf(Judge judge, Measured vector, Unit?[] components, double power)
    {
        int mark = judge.Solver.Mark;
        bool fits = judge.Fits(vector, Multiple(components, power));
        judge.Solver.Undo(mark);
        return fits;
    }

    public Table? Vector(IOperation literal, Measured[] entries)
    {
        Table? vector = Written([.. entries.Select(entry => (Measured[])[entry])]);
        if (vector is null || declared.OfVector(literal.Type) is not { } components || components.Length != vector.Rows)
        {
            return vector;
        }

        if (vector.IsBlank)
        {
            return entries.All(entry => entry.Expression.ConstantValue.Value is 0.0)
                ? vector
                : Table.Assumed(
                    components,
                    entries.Any(entry => entry.Value == Quantity.Rescaled) ? Freedom.Doubtful : Freedom.Presumed
                );
        }

        var whole = new Measured(literal, vector);
        if (IsADiagonal(literal) || Powers.Any(power => IsPowerOf(judge, whole, components, power)))
        {
            return vector;
        }

        // The message speaks of a plain state if any entry is one, and else of what the first entry implies.
        bool isPlain = vector.Places.Any(place =>
            vector[place.Row, 0] is { } own && components[place.Row] is { } unit && Solver.Resolved(own / unit).IsOne
        );
        judge.Require(
            whole,
            isPlain ? Table.Of(components.Length, 1, (i, _) => components[i]) : Multiple(components, 1),
            literal.Type!.Name
        );
        return null;
    }

    /// <summary>A matrix from its rows. A row that is not a literal itself has no entries here.</summary>
    public Table? Matrix(ITypeSymbol? type, Measured[][] rows)
    {
        Table? matrix = Written(rows);
        return matrix is not null && AsTransition(type, matrix, rows) is { } transition
            ? transition with
            {
                Origins = matrix.Origins,
            }
            : matrix;
    }

    /// <summary>The diagonal of a matrix may have any units, and is judged where the matrix is used.</summary>
    private static bool IsADiagonal(IOperation literal) =>
        literal.Parent is IConversionOperation or IArgumentOperation
            ? IsADiagonal(literal.Parent)
            : literal.Parent is IInvocationOperation call
                && Attributes.Computes(call.TargetMethod) == Operation.Diagonal;

    private static Table? Multiple(Unit?[] components, double power)
    {
        Unit factor = UnitVariable.Fresh();
        return Table.Of(components.Length, 1, (i, _) => components[i] is { } unit ? factor.Times(unit, power) : null);
    }

    private static Table? Written(Measured[][] rows)
    {
        int width = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        if (
            Table.Of(rows.Length, width, (i, j) => j < rows[i].Length ? Scalar.UnitOf(rows[i][j].Value) : null)
            is not { } table
        )
        {
            return null;
        }

        var origins = new SyntaxNode?[table.Rows, table.Columns];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < rows[i].Length; j++)
            {
                origins[i, j] = table[i, j] is null ? null : rows[i][j].Expression.Syntax;
            }
        }

        return table with
        {
            Origins = origins,
        };
    }

    /// <summary><c>[[1, step], [0, 1]]</c> can only be a transition matrix, which settles the units of its bare entries.</summary>
    private Table? AsTransition(ITypeSymbol? type, Table matrix, Measured[][] rows)
    {
        if (
            declared.ShapeOf(type) is not { } shape
            || !SymbolEqualityComparer.Default.Equals(shape.Rows, shape.Columns)
            || declared.ComponentsOf(shape.Rows) is not { } units
            || !rows.Select((row, i) => row.ElementAtOrDefault(i).Expression?.ConstantValue.Value)
                .Any(diagonal => diagonal is 1.0)
            || matrix.Known.All(unit => unit.IsOne)
        )
        {
            return null;
        }

        Table? transition = Table.Of(units.Length, units.Length, (i, j) =>
            units[i] is { } row && units[j] is { } column ? row / column : null
        );
        return
            transition?.HasShapeOf(matrix) == true
            && matrix.Places.All(place =>
                matrix[place.Row, place.Column] is not { } own
                || (transition[place.Row, place.Column] is { } needed && Solver.AreSame(own, needed))
            )
            ? transition
            : null;
    }
}
