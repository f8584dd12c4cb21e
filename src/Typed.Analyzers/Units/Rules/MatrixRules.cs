using Microsoft.CodeAnalysis;
using Typed.CompilerServices;
using Typed.Declarations;

namespace Typed.Analyzers.Units;

/// <summary>The units of what the library computes from matrices and vectors.</summary>
internal sealed class MatrixRules(Judge judge, DeclaredUnits declared)
{
    /// <summary>The powers of its dimension's units that a vector of unknown origin may turn out to hold.</summary>
    private static readonly double[] Roles = [1, 2, -1, -2];

    private readonly Products _products = new(judge, declared);

    public Quantity? Compute(Operation operation, string member, ITypeSymbol? type, Measured[] operands) =>
        (operation, operands) switch
        {
            (Operation.Zero, _) => Blank(type),
            (Operation.Conversion or Operation.Negation, [var only]) => only.Value,
            (Operation.Sum or Operation.Difference, [var left, var right]) => Sum(left, right),
            (Operation.Scaling, [{ Value: Table table }, var factor]) => Scaled(table, factor.Value, 1),
            (Operation.Scaling, [var factor, { Value: Table table }]) => Scaled(table, factor.Value, 1),
            (Operation.Division, [{ Value: Table table }, var divisor]) => Scaled(table, divisor.Value, -1),
            (Operation.Product, [var left, var right])
                when declared.ShapeOf(left.Expression.Type) is { Columns: null } => Outer(left.Value, right.Value),
            (Operation.Product, [var left, var right]) => _products.Of(left, right, type),
            (Operation.InnerProduct, [{ Value: Table left }, { Value: Table right }]) => Inner(left, right),
            (Operation.Transpose, [{ Value: Table table }]) => table.Transposed(),
            (Operation.Diagonal, [{ Value: Table { Assumption: null } vector }]) => Diagonal(vector),
            (Operation.Inverse, [{ Value: Table table }]) => Inverse(table),
            (Operation.Solution, [var left, var right]) => Solution(left, right, type),
            (Operation.Exponential, [var exponent, ..]) => Exponential(exponent),
            (Operation.Entry, [{ Value: Table table } owner, ..]) => Entry(
                table,
                owner.Expression.Type,
                member,
                [.. operands.Skip(1)]
            ),
            (Operation.Row, [{ Value: Table table }, var index]) when Constant(index) is int row => table
                .Part(row, 1, 0, table.Columns)
                ?.Transposed(),
            (Operation.Column, [{ Value: Table table }, var index]) when Constant(index) is int column => table.Part(
                0,
                table.Rows,
                column,
                1
            ),
            (Operation.Replacement, [{ Value: Table table } owner, .., var value]) => Replaced(
                table,
                owner,
                [.. operands.Skip(1).Take(operands.Length - 2)],
                value
            ),
            (Operation.Beside or Operation.Above or Operation.BlockDiagonal, [var first, var second]) => Blocks(
                operation,
                first,
                second
            ),
            (Operation.Top or Operation.Bottom or Operation.Left or Operation.Right, [{ Value: Table table }]) => Block(
                operation,
                table,
                type
            ),
            _ => null,
        };

    private static object? Constant(Measured operand) => operand.Expression.ConstantValue.Value;

    private static Table Scaled(Table table, Quantity? factor, int power)
    {
        if (factor is not Scalar { IsPure: false, Unit: var unit })
        {
            return table.Times(UnitVariable.Fresh());
        }

        if (table.Assumption is { } assumed)
        {
            NumberRules.NoteRate(Unit.Of(assumed), unit.Raised(power));
        }

        return table.Times(unit.Raised(power));
    }

    private static Table? Outer(Quantity? left, Quantity? right) =>
        (left, right)
            is (
                Table { Assumption: null or { Value: not null } } column,
                Table { Assumption: null or { Value: not null } } row
            )
            ? Table.Of(column.Rows, row.Rows, (i, j) =>
                column[i, 0] is { } own && row[j, 0] is { } other ? own * other : null
            )
            : null;

    private static Table? Diagonal(Table vector)
    {
        var origins = new SyntaxNode?[vector.Rows, vector.Rows];
        for (int i = 0; i < vector.Rows; i++)
        {
            origins[i, i] = vector.Origins?[i, 0];
        }

        return Table.Of(vector.Rows, vector.Rows, (i, j) => i == j ? vector[i, 0] : null)! with
        {
            Origins = vector.Origins is null ? null : origins,
        };
    }

    private static Table? Inverse(Table table) =>
        Table.Of(table.Columns, table.Rows, (i, j) => table[j, i]?.Raised(-1));

    private static bool Mentions(Table table, UnitVariable factor) =>
        table.Known.Any(unit => unit.PowerOf(factor) != 0);

    private Table? Blank(ITypeSymbol? type) =>
        declared.ShapeOf(type) is { } shape
            ? Table.Of(
                declared.AxisOf(shape.Rows)?.Size ?? 0,
                shape.Columns is null ? 1 : declared.AxisOf(shape.Columns)?.Size ?? 0,
                (_, _) => null
            )
            : null;

    private Quantity? Sum(Measured left, Measured right)
    {
        if (left.Value is not Table { IsBlank: false } first || right.Value is not Table { IsBlank: false } second)
        {
            return left.Value is Table { IsBlank: false } ? left.Value
                : right.Value is Table { IsBlank: false } ? right.Value
                : Quantity.Either(left.Value, right.Value);
        }

        if (!first.HasShapeOf(second))
        {
            return null;
        }

        if (judge.Fits(right, first))
        {
            return Table.Of(first.Rows, first.Columns, (i, j) => first[i, j] ?? second[i, j])! with
            {
                Assumption = second.Assumption is null ? null : first.Assumption,
                IsTransposed = first.IsTransposed && second.IsTransposed,
            };
        }

        if (HasAnotherRole(first, right) || HasAnotherRole(second, left))
        {
            return null;
        }

        // The slip is likelier in what was written out.
        (Measured blamed, Measured believed) =
            first.Origins is not null && second.Origins is null ? (left, right) : (right, left);
        judge.Require([new(blamed, believed.Value, null, believed.Expression)]);
        return null;
    }

    /// <summary>A vector's units that were only assumed yield to those of another, unless that was made from it.</summary>
    private bool HasAnotherRole(Table assumed, Measured other) =>
        assumed.Assumption is { } factor
        && (factor.Value is null || !Solver.Resolved(factor.Value).IsOne)
        && !Mentions((Table)other.Value!, factor)
        && declared.OfVector(other.Expression.Type) is { } components
        && Roles.Any(power => Literals.IsPowerOf(judge, other, components, power));

    /// <summary>It is never reported: the length of a state, as a measure of its size, is in everyday use.</summary>
    private Scalar? Inner(Table left, Table right) =>
        (left.Assumption is null || right.Assumption is null)
        && _products.Try(left.Transposed(), right)?[0, 0] is { } unit
        && (left.Assumption ?? right.Assumption) is null or { Value: not null }
            ? new(unit)
            : null;

    private Table? Solution(Measured left, Measured right, ITypeSymbol? type) =>
        left.Value is Table table
            ? _products.Of(
                left with
                {
                    Value = Inverse(table),
                },
                right.Value is Table { Assumption: { Value: null } } ? right with { Value = null } : right,
                type
            )
            : null;

    /// <summary>The series adds each power to the identity, so the diagonal has no unit.</summary>
    private Table? Exponential(Measured exponent) =>
        exponent.Value is Table table
        && judge.Require(
            exponent,
            Table.Of(table.Rows, table.Columns, (i, j) => i == j ? Unit.One : null),
            "The exponent"
        )
            ? table with
            {
                Origins = null,
            }
            : null;

    private Scalar? Entry(Table table, ITypeSymbol? type, string member, Measured[] indices)
    {
        int? row = indices.Length == 0
                ? declared.AxisOf(declared.ShapeOf(type)?.Rows)?.IndexOf(member) ?? -1
                : Constant(indices[0]) as int?,
            column = indices.Length < 2 ? 0 : Constant(indices[1]) as int?;
        Unit?[] candidates =
        [
            .. table
                .Places.Where(place => place == (row ?? place.Row, column ?? place.Column))
                .Select(place => table[place.Row, place.Column]),
        ];
        return candidates is [{ } unit, ..] && candidates.All(other => other is not null && Solver.AreSame(other, unit))
            ? new(unit) { Assumption = table.Assumption }
            : null;
    }

    private Table? Replaced(Table table, Measured owner, Measured[] indices, Measured value)
    {
        MatrixType? shape = declared.ShapeOf(owner.Expression.Type);
        int? Place(int k, ITypeSymbol? dimension) =>
            k >= indices.Length ? 0
            : Constant(indices[k]) is string name ? declared.AxisOf(dimension)?.IndexOf(name)
            : Constant(indices[k]) as int?;
        if (Scalar.UnitOf(value.Value) is not { } unit)
        {
            return table;
        }

        if (
            (Place(0, shape?.Rows), Place(1, shape?.Columns)) is not (int row, int column)
            || table.Part(row, 1, column, 1) is null
        )
        {
            return null;
        }

        if (table[row, column] is not { } needed)
        {
            return Table.Of(table.Rows, table.Columns, (i, j) => (i, j) == (row, column) ? unit : table[i, j]);
        }

        bool fits = table.Assumption is { Value: null }
            ? judge.Fits(value, new Scalar(needed))
            : judge.Require(
                value,
                new Scalar(needed),
                Sentences.Quote(owner.Expression.Syntax) + Sentences.Index(owner.Expression.Type, row, column, declared)
            );
        return fits ? table : null;
    }

    private Table? Blocks(Operation operation, Measured first, Measured second)
    {
        if (
            (
                first.Value as Table ?? Blank(first.Expression.Type),
                second.Value as Table ?? Blank(second.Expression.Type)
            )
            is not
            ({ } leading, { } rest)
        )
        {
            return null;
        }

        int top = operation == Operation.Beside ? 0 : leading.Rows,
            left = operation == Operation.Above ? 0 : leading.Columns;
        return Table
            .Of(top + rest.Rows, left + rest.Columns, (i, j) => i < leading.Rows && j < leading.Columns ? leading[i, j]
                : i >= top && j >= left ? rest[i - top, j - left]
                : null)
            ?.OrUnknown();
    }

    private Table? Block(Operation operation, Table table, ITypeSymbol? type) =>
        Blank(type) is { Rows: var rows, Columns: var columns }
        && table.Part(
            operation == Operation.Bottom ? table.Rows - rows : 0,
            rows,
            operation == Operation.Right ? table.Columns - columns : 0,
            columns
        )
            is { } part
            ? part with
            {
                Assumption = table.Assumption,
            }
            : null;
}
