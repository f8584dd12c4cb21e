using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.CompilerServices;
using Typed.Declarations;

namespace Typed.Analyzers.Numbers;

/// <summary>What each of the library's operations gives on known operands.</summary>
internal static class LibraryValues
{
    /// <summary>The products in an enclosure of an exponential, with the overhead of their intervals.</summary>
    private const int ProductsPerFunction = 32;

    /// <summary>The entries that estimating a gain is charged as.</summary>
    private const int DesignCost = 16_000;

    public static Value Compute(Operation operation, Invocation call)
    {
        Operand[] operands = [.. call.Operands];
        Value first = operands.FirstOrDefault()?.Value ?? Value.Derived;
        Value unknown =
            operands.Length > 0
            && operands.All(operand => operand.Value == Value.Outside || operand.Expression.ConstantValue.HasValue)
            && first == Value.Outside
                ? first
                : Value.Derived;
        return operation switch
        {
            Operation.RowCount or Operation.ColumnCount => Size(call, operation == Operation.RowCount)
                is > 0
                    and var size
                ? new Integer(size)
                : unknown,
            Operation.Entry => first is MatrixValue matrix ? Value.Of(Entry(matrix.Known, call)) : unknown,
            Operation.SystemMatrix => first is SystemValue { HasOwnBasis: true } system
                ? Value.Of(system[call.Member.Name.ToLowerInvariant()])
                : unknown,
            _ when operands.Length > 0 && operands.All(operand => operand.Value is Unknown) => unknown,
            _ => Value.Of(
                Matrix(operation, operands, call.Operation.Type)?.Fitting(MatrixType.Of(call.Operation.Type))
            ),
        };
    }

    /// <summary>About how many entries an operation has touched.</summary>
    public static long Cost(Operation operation, Invocation call, Value result)
    {
        KnownMatrix? matrix = (result as MatrixValue)?.Known ?? (result as SystemValue)?["a"];
        long entries = matrix is null ? 0 : (long)matrix.Rows * matrix.Columns;
        return operation switch
        {
            Operation.Product => entries * ((call.Operands.First().Value as MatrixValue)?.Known.Columns ?? 1),
            Operation.Inverse
            or Operation.Solution
            or Operation.Exponential
            or Operation.Discretization
            or Operation.Tustin => entries * (matrix?.Rows ?? 0) * ProductsPerFunction,
            Operation.SystemMatrix or Operation.Conversion or Operation.Gain => 0,
            Operation.OptimalDesign or Operation.Placement => result is DesignValue ? DesignCost : 0,
            _ => entries,
        };
    }

    /// <summary>The rows or columns of a call's receiver, from its value or its type; or 0.</summary>
    public static int Size(Invocation call, bool ofRows)
    {
        if (call.Receiver?.Value is MatrixValue matrix)
        {
            return ofRows ? matrix.Known.Rows : matrix.Known.Columns;
        }

        MatrixType? shape = MatrixType.Of(call.Receiver?.Type) ?? MatrixType.Of(call.Member.ContainingType);
        return (ofRows ? shape?.Rows : shape?.Columns) is { } dimension
            ? DimensionDeclaration.AxisOf(dimension)?.Size ?? 0
            : 0;
    }

    /// <summary>The leading or trailing rows, as many as a declared dimension has.</summary>
    private static KnownMatrix? Part(KnownMatrix? whole, ITypeSymbol? dimension, bool isLeading) =>
        dimension is not null && DimensionDeclaration.AxisOf(dimension) is { Size: var size }
            ? whole?.RowRange(isLeading ? 0 : whole.Rows - size, size)
            : null;

    private static KnownMatrix? Matrix(Operation operation, Operand[] operands, ITypeSymbol? type)
    {
        KnownMatrix? Operand(int index) => operands.ElementAtOrDefault(index)?.Matrix;
        int Count(int index) => operands.ElementAtOrDefault(index)?.Value.AsCount() ?? -1;
        int scalar = Array.FindIndex(operands, operand =>
            operand.Parameter?.Type.SpecialType == SpecialType.System_Double
        );
        KnownNumber factor = scalar < 0 ? KnownNumber.Unknown : operands[scalar].Value.AsNumber();
        static KnownNumber Unit(int i, int j) => KnownNumber.Exact(i == j ? 1 : 0);
        return operation switch
        {
            Operation.Zero => operands.Length == 0
                ? KnownMatrix.Filled(type, (_, _) => default)
                : KnownMatrix.Create(Count(0), Count(1), (_, _) => default),
            Operation.Identity => operands.Length == 0
                ? KnownMatrix.Filled(type, Unit)
                : KnownMatrix.Create(Count(0), Count(0), Unit),
            Operation.Diagonal => Operand(0)?.ToDiagonal(),
            Operation.Conversion => Operand(0),
            Operation.Sum => Operand(0)?.Plus(Operand(1)),
            Operation.Difference => Operand(0)?.Plus(Operand(1)?.Map(entry => -entry)),
            Operation.Negation => Operand(0)?.Map(entry => -entry),
            Operation.Scaling => Operand(scalar == 0 ? 1 : 0)
                ?.Map(entry => entry.IsExactlyZero ? entry : factor * entry),
            Operation.Division => Operand(0)?.Map(entry => entry.IsExactlyZero ? entry : entry / factor),
            Operation.Product => Operand(0)?.Times(IsOuter(operands) ? Operand(1)?.Transpose() : Operand(1)),
            Operation.Transpose => Operand(0)?.Transpose(),
            Operation.Beside => Operand(0)?.Beside(Operand(1)),
            Operation.Above => Operand(0)?.Above(Operand(1)),
            Operation.BlockDiagonal => Operand(0)?.BlockDiagonal(Operand(1)),
            Operation.Top or Operation.Bottom => Part(
                Operand(0),
                MatrixType.Of(type)?.Rows,
                operation == Operation.Top
            ),
            Operation.Left or Operation.Right => Part(
                Operand(0)?.Transpose(),
                MatrixType.Of(type)?.Columns,
                operation == Operation.Left
            )
                ?.Transpose(),
            Operation.Replacement => KnownPositions.Replaced(operands, type),
            Operation.Slice => KnownPositions.Sliced(operands),
            Operation.Row => Operand(0)?.Transpose()?.Column(Count(1)),
            Operation.Column => Operand(0)?.Column(Count(1)),
            Operation.Inverse => MatrixFunctions.Inverse(Operand(0)) ?? Operand(0)?.Blank(),
            Operation.Solution => MatrixFunctions.Inverse(Operand(0))?.Times(Operand(1)) ?? Operand(1)?.Blank(),
            Operation.Exponential => MatrixFunctions.Exponential(Operand(0)) ?? Operand(0)?.Blank(),
            _ => null,
        };
    }

    /// <summary>Whether a product is that of a vector as a column and another as a row.</summary>
    public static bool IsOuter(Operand[] operands) =>
        operands.Length > 0 && MatrixType.Of(operands[0].Type) is { Columns: null };

    /// <summary>An indexer of a matrix or vector, or a named component.</summary>
    private static KnownNumber Entry(KnownMatrix matrix, Invocation call)
    {
        int row =
            call.Arguments.Count > 0
                ? call.Arguments[0].Value.AsCount()
                : DimensionDeclaration.AxisOf(call.Member.ContainingType)?.Components.ToList().IndexOf(call.Member.Name)
                    ?? -1;
        int column = call.Arguments.Count > 1 ? call.Arguments[1].Value.AsCount() : 0;
        return row >= 0 && row < matrix.Rows && column >= 0 && column < matrix.Columns
            ? matrix[row, column]
            : KnownNumber.Unknown;
    }
}
