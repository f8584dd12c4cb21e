using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>The operations that pick entries by index, by name or by range: <c>With</c> and <c>Slice</c>.</summary>
internal static class KnownPositions
{
    /// <summary>The dimension of an operand's rows or columns, where it is declared or dynamic.</summary>
    public static Axis? AxisOf(Operand matrix, bool ofRows) =>
        MatrixType.Of(matrix.Parameter?.Type ?? matrix.Type) is { } shape
        && (ofRows ? shape.Rows : shape.Columns) is { } dimension
            ? DimensionDeclaration.AxisOf(dimension)
            : null;

    /// <summary>The operands in the order of their parameters, which named arguments need not keep.</summary>
    public static Operand[] Ordered(IEnumerable<Operand> operands) =>
        [.. operands.OrderBy(operand => operand.Parameter?.Ordinal ?? -1)];

    /// <summary>A matrix with one entry changed. Where the place is not known, no entry is.</summary>
    public static KnownMatrix? Replaced(Operand[] operands, ITypeSymbol? type)
    {
        if (Ordered(operands) is not [var source, var first, .., var value] ordered)
        {
            return null;
        }

        KnownMatrix? old = source.Matrix ?? KnownMatrix.Filled(type, (_, _) => KnownNumber.Unknown);
        int row = IndexOf(first, AxisOf(source, ofRows: true)),
            column = ordered.Length == 3 ? 0 : IndexOf(ordered[2], AxisOf(source, ofRows: false));
        return old is null || row < 0 || column < 0 || row >= old.Rows || column >= old.Columns
            ? old?.Blank()
            : KnownMatrix.Create(
                old.Rows,
                old.Columns,
                (i, j) => (i, j) == (row, column) ? value.Value.AsNumber() : old[i, j],
                (i, j) => (i, j) == (row, column) ? value.Expression.Syntax.GetLocation() : old.Locate(i, j)
            );
    }

    /// <summary>The entries in ranges that are written with constants.</summary>
    public static KnownMatrix? Sliced(Operand[] operands) =>
        Ordered(operands) switch
        {
            [var vector, var components] => Rows(vector.Matrix, components),
            [var matrix, var rows, var columns] => Rows(Rows(matrix.Matrix, rows)?.Transpose(), columns)?.Transpose(),
            _ => null,
        };

    private static int IndexOf(Operand position, Axis? axis) =>
        position.Value switch
        {
            KnownText name => axis?.IndexOf(name.Known) ?? -1,
            Integer { Known: >= 0 and <= int.MaxValue and var index } => (int)index,
            _ => -1,
        };

    private static KnownMatrix? Rows(KnownMatrix? matrix, Operand range) =>
        matrix is not null
        && range.Expression is IRangeOperation written
        && (written.LeftOperand is null ? 0 : Offset(written.LeftOperand, matrix.Rows)) is { } start
        && (written.RightOperand is null ? matrix.Rows : Offset(written.RightOperand, matrix.Rows)) is { } end
        && start >= 0
        && end >= start
            ? matrix.RowRange(start, end - start)
            : null;

    private static int? Offset(IOperation index, int size) =>
        index switch
        {
            IConversionOperation { Operand.ConstantValue.Value: int fromStart } => fromStart,
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat, Operand.ConstantValue.Value: int fromEnd } => size
                - fromEnd,
            _ => null,
        };
}
