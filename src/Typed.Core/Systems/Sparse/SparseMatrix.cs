using MathNet.Numerics.LinearAlgebra;
using Typed.Arrays;
using Typed.Errors;
using Typed.Rules;
using Typed.Text;

namespace Typed;

/// <summary>
/// A large matrix that is mostly zeros, from which to make a <see cref="SparseSystem"/>. It is immutable. It has at most 16,777,216 rows and
/// columns, and is made from at most 67,108,864 entries.
/// </summary>
public sealed class SparseMatrix
{
    private SparseMatrix(Compressed entries) => Entries = entries;

    /// <summary>The number of rows.</summary>
    public int RowCount => Entries.Rows;

    /// <summary>The number of columns.</summary>
    public int ColumnCount => Entries.Columns;

    /// <summary>The number of entries that are not zero.</summary>
    public int NonzeroCount => Entries.Values.Length;

    internal Compressed Entries { get; }

    /// <summary>The entry in a row and a column, counted from 0.</summary>
    public double this[int row, int column] =>
        (uint)row >= (uint)RowCount ? throw Failure.Index(nameof(row), row, "rows", RowCount)
        : (uint)column >= (uint)ColumnCount ? throw Failure.Index(nameof(column), column, "columns", ColumnCount)
        : Array.BinarySearch(
            Entries.Indices,
            Entries.Starts[row],
            Entries.Starts[row + 1] - Entries.Starts[row],
            column
        )
            is >= 0
                and var place
            ? Entries.Values[place]
        : 0;

    /// <summary>The sum.</summary>
    public static SparseMatrix operator +(SparseMatrix left, SparseMatrix right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        Guard.Shape(right.RowCount, right.ColumnCount, left.RowCount, left.ColumnCount, nameof(right));
        return new(
            Compressed.Of(
                left.RowCount,
                left.ColumnCount,
                left.Entries.Entries.Concat(right.Entries.Entries),
                nameof(right)
            )
        );
    }

    /// <summary>The difference.</summary>
    public static SparseMatrix operator -(SparseMatrix left, SparseMatrix right) => left + -right;

    /// <summary>The negative, as of a stiffness matrix.</summary>
    public static SparseMatrix operator -(SparseMatrix matrix) => -1 * matrix;

    /// <summary>Multiplies each entry by a number.</summary>
    public static SparseMatrix operator *(double factor, SparseMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Guard.Finite(factor, nameof(factor));
        return new(
            Compressed.Of(
                matrix.RowCount,
                matrix.ColumnCount,
                matrix.Entries.Entries.Select(entry =>
                    entry with
                    {
                        Value = Guard.NoOverflow(factor * entry.Value, "The product"),
                    }
                ),
                nameof(matrix)
            )
        );
    }

    /// <summary>The matrix with some entries, in any order and counted from 0. Those that repeat add up, as they do in assembly.</summary>
    /// <exception cref="TypedException">An entry is outside the matrix or not finite, or a limit is passed.</exception>
    public static SparseMatrix FromEntries(
        int rowCount,
        int columnCount,
        IEnumerable<(int Row, int Column, double Value)> entries
    )
    {
        ArgumentNullException.ThrowIfNull(entries);
        Guard.AtLeast(rowCount, 0, nameof(rowCount));
        Guard.AtLeast(columnCount, 0, nameof(columnCount));
        return new(Compressed.Of(rowCount, columnCount, entries, nameof(entries)));
    }

    /// <summary>A copy of a MathNet matrix, which need not be sparse.</summary>
    public static SparseMatrix FromMathNet(Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return new(
            Compressed.Of(
                matrix.RowCount,
                matrix.ColumnCount,
                matrix.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0),
                nameof(matrix)
            )
        );
    }

    /// <summary>Reads a sparse matrix from a .mat or Matrix Market file without making it dense, or a full one from any file that a matrix loads from.</summary>
    /// <param name="path">The file.</param>
    /// <param name="variable">The variable to read, from a file that holds several. A struct's field is named as <c>plant.A</c>.</param>
    /// <exception cref="MatrixFormatException">The file holds no such matrix.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static SparseMatrix Load(string path, string? variable = null) => new(DataFile.ReadSparse(path, variable));

    /// <summary>Its size.</summary>
    public override string ToString() =>
        $"SparseMatrix of {Wording.Shape(RowCount, ColumnCount)} with {Wording.Entries(NonzeroCount)}";
}
