using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;

namespace Typed;

/// <summary>
/// Builds matrices from blocks, and takes them apart. The result's dimension is a
/// <see cref="Joined{TFirst, TSecond}"/>, but two <see cref="Dynamic"/> ones join to another.
/// </summary>
public static class MatrixBlocks
{
    /// <summary>[left, right].</summary>
    [Computes(Operation.Beside)]
    public static Matrix<TRows, Joined<TLeft, TRight>> Beside<TRows, TLeft, TRight>(
        this IMatrix<TRows, TLeft> left,
        IMatrix<TRows, TRight> right
    )
        where TRows : struct, IDimension<TRows>
        where TLeft : struct, IDimension<TLeft>
        where TRight : struct, IDimension<TRight>
    {
        Dense first = Arguments.Entries(left, nameof(left)),
            second = Arguments.Entries(right, nameof(right));
        Guard.Shape(second, first.Rows, second.Columns, nameof(right));
        (MatrixParts own, MatrixParts other) = (MatrixParts.Of(left), MatrixParts.Of(right));
        return new(Dense.Beside(first, second), own.Rows ?? other.Rows, MatrixParts.Joined(own.Columns, other.Columns));
    }

    /// <summary>[left, right].</summary>
    [Computes(Operation.Beside)]
    public static Matrix<TRows, Dynamic> Beside<TRows>(this IMatrix<TRows, Dynamic> left, IMatrix<TRows, Dynamic> right)
        where TRows : struct, IDimension<TRows> => new(Beside<TRows, Dynamic, Dynamic>(left, right).Dense);

    /// <summary>[top; bottom].</summary>
    [Computes(Operation.Above)]
    public static Matrix<Joined<TTop, TBottom>, TCols> Above<TTop, TBottom, TCols>(
        this IMatrix<TTop, TCols> top,
        IMatrix<TBottom, TCols> bottom
    )
        where TTop : struct, IDimension<TTop>
        where TBottom : struct, IDimension<TBottom>
        where TCols : struct, IDimension<TCols>
    {
        Dense first = Arguments.Entries(top, nameof(top)),
            second = Arguments.Entries(bottom, nameof(bottom));
        Guard.Shape(second, second.Rows, first.Columns, nameof(bottom));
        Guard.Size((long)first.Rows + second.Rows, first.Columns, nameof(bottom));
        (MatrixParts own, MatrixParts other) = (MatrixParts.Of(top), MatrixParts.Of(bottom));
        return new(Dense.Stack(first, second), MatrixParts.Joined(own.Rows, other.Rows), own.Columns ?? other.Columns);
    }

    /// <summary>[top; bottom].</summary>
    [Computes(Operation.Above)]
    public static Matrix<Dynamic, TCols> Above<TCols>(this IMatrix<Dynamic, TCols> top, IMatrix<Dynamic, TCols> bottom)
        where TCols : struct, IDimension<TCols> => new(Above<Dynamic, Dynamic, TCols>(top, bottom).Dense);

    /// <summary>[first, 0; 0, second].</summary>
    [Computes(Operation.BlockDiagonal)]
    public static Matrix<Joined<TTop, TBottom>, Joined<TLeft, TRight>> BlockDiagonal<TTop, TLeft, TBottom, TRight>(
        this IMatrix<TTop, TLeft> first,
        IMatrix<TBottom, TRight> second
    )
        where TTop : struct, IDimension<TTop>
        where TLeft : struct, IDimension<TLeft>
        where TBottom : struct, IDimension<TBottom>
        where TRight : struct, IDimension<TRight>
    {
        Dense upper = Arguments.Entries(first, nameof(first)),
            lower = Arguments.Entries(second, nameof(second));
        Guard.Size((long)upper.Rows + lower.Rows, (long)upper.Columns + lower.Columns, nameof(second));
        (MatrixParts own, MatrixParts other) = (MatrixParts.Of(first), MatrixParts.Of(second));
        return new(
            Dense.BlockDiagonal(upper, lower),
            MatrixParts.Joined(own.Rows, other.Rows),
            MatrixParts.Joined(own.Columns, other.Columns)
        );
    }

    /// <summary>[first, 0; 0, second].</summary>
    [Computes(Operation.BlockDiagonal)]
    public static Matrix<Dynamic, Dynamic> BlockDiagonal(
        this IMatrix<Dynamic, Dynamic> first,
        IMatrix<Dynamic, Dynamic> second
    ) => new(BlockDiagonal<Dynamic, Dynamic, Dynamic, Dynamic>(first, second).Dense);

    /// <summary>The rows of the first part.</summary>
    [Computes(Operation.Top)]
    public static Matrix<TTop, TCols> Top<TTop, TBottom, TCols>(this IMatrix<Joined<TTop, TBottom>, TCols> matrix)
        where TTop : struct, IDimension<TTop>
        where TBottom : struct, IDimension<TBottom>
        where TCols : struct, IDimension<TCols>
    {
        Dense entries = Arguments.Entries(matrix, nameof(matrix));
        var parts = MatrixParts.Of(matrix);
        (int count, int[]? inner, _) = Joined<TTop, TBottom>.Divide(entries.Rows, parts.Rows);
        return new(entries.RowRange(0, count), inner, parts.Columns);
    }

    /// <summary>The rows of the second part.</summary>
    [Computes(Operation.Bottom)]
    public static Matrix<TBottom, TCols> Bottom<TTop, TBottom, TCols>(this IMatrix<Joined<TTop, TBottom>, TCols> matrix)
        where TTop : struct, IDimension<TTop>
        where TBottom : struct, IDimension<TBottom>
        where TCols : struct, IDimension<TCols>
    {
        Dense entries = Arguments.Entries(matrix, nameof(matrix));
        var parts = MatrixParts.Of(matrix);
        (int start, _, int[]? inner) = Joined<TTop, TBottom>.Divide(entries.Rows, parts.Rows);
        return new(entries.RowRange(start, entries.Rows - start), inner, parts.Columns);
    }

    /// <summary>The columns of the first part.</summary>
    [Computes(Operation.Left)]
    public static Matrix<TRows, TLeft> Left<TRows, TLeft, TRight>(this IMatrix<TRows, Joined<TLeft, TRight>> matrix)
        where TRows : struct, IDimension<TRows>
        where TLeft : struct, IDimension<TLeft>
        where TRight : struct, IDimension<TRight> => matrix.Transpose().Top().Transpose();

    /// <summary>The columns of the second part.</summary>
    [Computes(Operation.Right)]
    public static Matrix<TRows, TRight> Right<TRows, TLeft, TRight>(this IMatrix<TRows, Joined<TLeft, TRight>> matrix)
        where TRows : struct, IDimension<TRows>
        where TLeft : struct, IDimension<TLeft>
        where TRight : struct, IDimension<TRight> => matrix.Transpose().Bottom().Transpose();

    /// <summary>A copy of some rows and columns, as in <c>m.Slice(..2, 1..)</c>.</summary>
    [Computes(Operation.Slice)]
    public static Matrix<Dynamic, Dynamic> Slice<TRows, TCols>(
        this IMatrix<TRows, TCols> matrix,
        Range rows,
        Range columns
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        Dense entries = Arguments.Entries(matrix, nameof(matrix));
        (int row, int rowCount) = Within(rows, entries.Rows, nameof(rows));
        (int column, int columnCount) = Within(columns, entries.Columns, nameof(columns));
        return new(entries.Slice(row, column, rowCount, columnCount));
    }

    /// <summary>A copy of some components.</summary>
    [Computes(Operation.Slice)]
    public static Dynamic Slice<TVector>(this TVector vector, Range components)
        where TVector : struct, IDimension<TVector>
    {
        (int start, int count) = Within(components, vector.AsSpan().Length, nameof(components));
        return Dynamic.FromSpan(vector.AsSpan().Slice(start, count));
    }

    /// <summary>The Kronecker product, whose block (i, j) is left[i, j] times right.</summary>
    public static Matrix<Dynamic, Dynamic> Kronecker(this IMatrix left, IMatrix right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        Guard.Size((long)left.RowCount * right.RowCount, (long)left.ColumnCount * right.ColumnCount, nameof(right));
        return new(Dense.Copy(Block.Of(left)).Kronecker(Dense.Copy(Block.Of(right))));
    }

    private static (int Start, int Count) Within(Range range, int size, string name)
    {
        int start = range.Start.GetOffset(size),
            end = range.End.GetOffset(size);
        return start >= 0 && start <= end && end <= size
            ? (start, end - start)
            : throw Failure.Invalid(
                name,
                $"'{name}' must be a range within 0..{Wording.Number(size)}, but it is {range}"
            );
    }
}
