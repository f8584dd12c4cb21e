using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Typed.CompilerServices;

namespace Typed;

/// <summary>Any matrix, inline or on the heap. Only the library's and generated types may implement it.</summary>
public interface IMatrix
{
    /// <summary>The number of rows.</summary>
    [Computes(Operation.RowCount)]
    int RowCount { get; }

    /// <summary>The number of columns.</summary>
    [Computes(Operation.ColumnCount)]
    int ColumnCount { get; }

    /// <summary>The entry in a row and column, counted from 0.</summary>
    [Computes(Operation.Entry)]
    double this[int row, int column] { get; }

    /// <summary>The entries by rows, without copying.</summary>
    [UnscopedRef]
    ReadOnlySpan<double> AsSpan();
}

/// <summary>
/// Any matrix of a given shape. A parameter of this type lets C# infer the dimensions, and boxes the argument.
/// </summary>
/// <typeparam name="TRows">The dimension of the rows.</typeparam>
/// <typeparam name="TCols">The dimension of the columns.</typeparam>
[CollectionBuilder(typeof(MatrixBuilder), nameof(MatrixBuilder.Create))]
public interface IMatrix<TRows, TCols> : IMatrix
    where TRows : struct, IDimension<TRows>
    where TCols : struct, IDimension<TCols>
{
    /// <summary>Enumerates the rows.</summary>
    RowEnumerator<IMatrix, TCols> GetEnumerator() => new(this);
}

/// <summary>
/// A matrix type that a solver can return. With this constraint, inline matrices pass through without boxing.
/// </summary>
/// <typeparam name="TSelf">The matrix type itself.</typeparam>
public interface IMatrixValue<TSelf> : IMatrix
    where TSelf : struct, IMatrixValue<TSelf>
{
    /// <summary>The two dimensions, for the library's own use.</summary>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    static abstract MatrixLayout Layout { get; }

    /// <summary>Copies finite numbers, given by rows, into a matrix.</summary>
    static abstract TSelf FromSpan(int rowCount, int columnCount, scoped ReadOnlySpan<double> entries);
}
