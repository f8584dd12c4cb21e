using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Analyzers.Numbers;
using Typed.CompilerServices;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>
/// The faults in an operation's operands that their types do not show: indices (TYP103), texts (TYP101, TYP105), counts
/// (TYP101) and dynamic sizes (TYP102).
/// </summary>
internal static class OperandChecks
{
    public static Fault? Find(Operation operation, Invocation call)
    {
        Operand[] operands = [.. call.Operands];
        return (operation, operands) switch
        {
            (Operation.Entry, [_, var row, var column]) => Index(call, row, ofRows: true)
                ?? Index(call, column, ofRows: false),
            (Operation.Entry or Operation.Row or Operation.Column, [_, var index]) => Index(
                call,
                index,
                ofRows: operation != Operation.Column
            ),
            (Operation.Replacement, _) when KnownPositions.Ordered(operands) is [var source, _, _, ..] all => all.Skip(
                    1
                )
                .Take(all.Length - 2)
                .Select((index, k) => Position(source, index, ofRows: k == 0))
                .FirstOrDefault(fault => fault is not null),
            (Operation.Conversion, [{ Value: MatrixValue given }]) => Misfit(
                call,
                given.Known.Rows,
                given.Known.Columns
            ),
            (Operation.Identity, [var size]) => Misfit(call, size.Value.AsCount(), size.Value.AsCount()),
            (Operation.Zero or Operation.Function or Operation.Entries, [var rows, var columns, ..]) => Misfit(
                call,
                rows.Value.AsCount(),
                columns.Value.AsCount()
            ),
            (Operation.Sum or Operation.Difference, [{ Value: MatrixValue left }, { Value: MatrixValue } right]) =>
                Shape(right, left.Known.Rows, left.Known.Columns),
            (Operation.Product, [{ Value: MatrixValue left }, { Value: MatrixValue other } right])
                when !LibraryValues.IsOuter(operands) => Shape(right, left.Known.Columns, other.Known.Columns),
            (Operation.Inverse or Operation.Solution, [{ Value: MatrixValue { Known: var matrix } }, ..])
                when matrix.Rows == matrix.Columns && Determinants.IsZero(matrix) => new(
                DiagnosticIds.Singular,
                SystemRules.SingularMatrix,
                call.Operation.Syntax,
                []
            ),
            (Operation.Solution, [{ Value: MatrixValue square }, { Value: MatrixValue other } right])
                when square.Known.Rows == square.Known.Columns => Shape(right, square.Known.Rows, other.Known.Columns),
            _ => null,
        };
    }

    /// <summary>
    /// Whether the counts that a matrix is built with differ from the declared dimensions of its type.
    /// </summary>
    public static Fault? Misfit(Invocation call, int rows, int columns)
    {
        if (MatrixType.Of(call.Operation.Type) is not { Columns: not null } shape || rows <= 0 || columns <= 0)
        {
            return null;
        }

        string? sentence =
            DimensionDeclaration.AxisOf(shape.Rows) is { } down && !down.Admits(rows)
                ? Wording.WrongRowCount(down, rows)
            : DimensionDeclaration.AxisOf(shape.Columns) is { } across && !across.Admits(columns)
                ? Wording.WrongEntryCount(across, columns)
            : null;
        return sentence is null ? null : new(DiagnosticIds.WrongLength, sentence, call.Operation.Syntax, []);
    }

    /// <summary>
    /// The first matrix whose size differs from one that an earlier matrix gave the same dimension or <c>[Shape]</c>
    /// letter.
    /// </summary>
    public static Fault? Sizes(Invocation call)
    {
        var sizes = new Dictionary<string, int>();
        foreach (Operand operand in call.Operands)
        {
            if (
                operand.Value is not MatrixValue { Known: var matrix }
                || Letters(call, operand) is not var (rows, columns)
            )
            {
                continue;
            }

            int Bound(string letter, int size) =>
                sizes.TryGetValue(letter, out int bound) ? bound : sizes[letter] = size;
            if (
                rows == columns
                && !sizes.ContainsKey(rows)
                && matrix.Rows != matrix.Columns
                && !Attributes.IsSystemFactory(call.Member)
            )
            {
                return new(
                    DiagnosticIds.ShapeMismatch,
                    Wording.NotSquare(Name(operand), matrix.Rows, matrix.Columns),
                    operand.Expression.Syntax,
                    []
                );
            }

            if (Shape(operand, Bound(rows, matrix.Rows), Bound(columns, matrix.Columns)) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }

    /// <summary>
    /// Declared dimensions that do not fit are the shape analyzer's to report, so one of the call's must be dynamic.
    /// </summary>
    private static (string Rows, string Columns)? Letters(Invocation call, Operand operand)
    {
        static bool IsDynamic(ITypeSymbol? dimension) =>
            dimension is not null && DimensionDeclaration.AxisOf(dimension) is { IsFixed: false };
        if (
            !call.Operands.Any(other =>
                other.Value is MatrixValue
                && MatrixType.Of(other.Type) is { } shape
                && (IsDynamic(shape.Rows) || IsDynamic(shape.Columns))
            )
        )
        {
            return null;
        }

        if (Attributes.IsSystemFactory(call.Member))
        {
            return MatrixType.Of(operand.Parameter?.OriginalDefinition.Type) is { Columns: { } columns } shape
                ? (shape.Rows.Name, columns.Name)
                : null;
        }

        // A user's own method says what it needs with the attribute, but need not throw.
        return
            MatrixType.IsInTyped(call.Member.ContainingType)
            && Attributes.Find(operand.Parameter ?? call.Member, "ShapeAttribute") is { } letters
            && (Attributes.Argument(letters, 0), Attributes.Argument(letters, 1)) is (string first, string second)
            ? (first, second)
            : null;
    }

    private static string Name(Operand operand) => operand.Parameter?.Name ?? "matrix";

    private static Fault? Shape(Operand operand, int rows, int columns)
    {
        KnownMatrix matrix = ((MatrixValue)operand.Value).Known;
        string sentence = MatrixType.Of(operand.Type) is { Columns: null }
            ? Wording.WrongLength(Name(operand), matrix.Rows, rows)
            : Wording.WrongShape(Name(operand), matrix.Rows, matrix.Columns, rows, columns);
        return (matrix.Rows, matrix.Columns) == (rows, columns)
            ? null
            : new(DiagnosticIds.ShapeMismatch, sentence, operand.Expression.Syntax, []);
    }

    private static Fault? Index(Invocation call, Operand index, bool ofRows)
    {
        MatrixType? shape = MatrixType.Of(call.Receiver?.Type) ?? MatrixType.Of(call.Member.ContainingType);
        int size = LibraryValues.Size(call, ofRows);
        return
            index.Value is Integer { Known: var value }
            && size > 0
            && (value < 0 || value >= size)
            && (ofRows ? shape?.Rows : shape?.Columns) is { } dimension
            ? new(
                DiagnosticIds.IndexOutOfRange,
                Wording.IndexOutOfRange((int)value, dimension.Name, size),
                index.Expression.Syntax,
                []
            )
            : null;
    }

    private static Fault? Position(Operand matrix, Operand position, bool ofRows)
    {
        if (KnownPositions.AxisOf(matrix, ofRows) is not { IsFixed: true } axis)
        {
            return null;
        }

        string? sentence = position.Value switch
        {
            KnownText name when axis.IndexOf(name.Known) < 0 => Wording.NoSuchComponent(name.Known, axis),
            Integer { Known: var index } when index < 0 || index >= axis.Size => Wording.IndexOutOfRange(
                (int)index,
                axis.Name,
                axis.Size
            ),
            _ => null,
        };
        return sentence is null ? null : new(DiagnosticIds.IndexOutOfRange, sentence, position.Expression.Syntax, []);
    }
}
