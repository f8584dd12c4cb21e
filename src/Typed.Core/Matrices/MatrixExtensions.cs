using System.Runtime.InteropServices;
using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Matrices;
using MathNetMatrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Typed;

/// <summary>Products between any kinds of matrix, and conversions to and from other types.</summary>
public static class MatrixExtensions
{
    extension<TRows, TInner, TCols>(IMatrix<TRows, TInner>)
        where TRows : struct, IDimension<TRows>
        where TInner : struct, IDimension<TInner>
        where TCols : struct, IDimension<TCols>
    {
        /// <summary>The product, on the heap.</summary>
        [Computes(Operation.Product)]
        public static Matrix<TRows, TCols> operator *(IMatrix<TRows, TInner> left, IMatrix<TInner, TCols> right)
        {
            Dense first = Arguments.Entries(left, nameof(left));
            Dense second = Arguments.Entries(right, nameof(right));
            Guard.Shape(second, first.Columns, second.Columns, nameof(right));
            return new(
                first * second,
                (left as Matrix<TRows, TInner>?)?.Parts?.Rows,
                (right as Matrix<TInner, TCols>?)?.Parts?.Columns
            );
        }
    }

    extension<TMatrix>(TMatrix)
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        /// <summary>
        /// The matrix of declared sizes whose entry in each row and column is the value of a function.
        /// </summary>
        [Computes(Operation.Function)]
        public static TMatrix Create(Func<int, int, double> entry)
        {
            ArgumentNullException.ThrowIfNull(entry);
            (int rows, int columns) = DeclaredShape<TMatrix>("Create");
            var entries = Dense.Generate(rows, columns, entry);
            Guard.Finite(entries, nameof(entry));
            return TMatrix.FromSpan(rows, columns, entries.Entries);
        }

        /// <summary>Copies finite numbers, given by rows, into a matrix of declared sizes.</summary>
        [Computes(Operation.Entries)]
        public static TMatrix FromSpan(scoped ReadOnlySpan<double> entries)
        {
            (int rows, int columns) = DeclaredShape<TMatrix>("FromSpan");
            return TMatrix.FromSpan(rows, columns, entries);
        }

        /// <summary>Copies an array of finite numbers, whose shape must fit.</summary>
        [Computes(Operation.Entries)]
        public static TMatrix FromArray(double[,] entries)
        {
            ArgumentNullException.ThrowIfNull(entries);
            return TMatrix.FromSpan(entries.GetLength(0), entries.GetLength(1), Flatten(entries));
        }

        /// <summary>Copies a Math.NET matrix of finite numbers, whose shape must fit.</summary>
        public static TMatrix FromMathNet(MathNetMatrix matrix)
        {
            ArgumentNullException.ThrowIfNull(matrix);
            Guard.Size(matrix.RowCount, matrix.ColumnCount, nameof(matrix));
            return TMatrix.FromSpan(matrix.RowCount, matrix.ColumnCount, matrix.ToRowMajorArray());
        }
    }

    /// <summary>The transpose, on the heap.</summary>
    [Computes(Operation.Transpose)]
    public static Matrix<TCols, TRows> Transpose<TRows, TCols>(this IMatrix<TRows, TCols> matrix)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        (matrix as Matrix<TRows, TCols>? ?? new(Arguments.Entries(matrix, nameof(matrix)))).Transpose();

    /// <summary>
    /// The inverse of a matrix whose two dimensions differ but have one size, such as a DC gain. The inverse of Y by U is U by Y.
    /// </summary>
    /// <exception cref="TypedException">The sizes differ, or the matrix is singular to working precision.</exception>
    [Computes(Operation.Inverse)]
    public static Matrix<TCols, TRows> InverseMap<TRows, TCols>(this IMatrix<TRows, TCols> matrix)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        new(new Matrix<TRows, TCols>(Arguments.Entries(matrix, nameof(matrix))).Inverse().Dense);

    /// <summary>The u for which a Y by U matrix times u is the right side, where Y and U have one size.</summary>
    /// <exception cref="TypedException">The sizes differ, or the matrix is singular to working precision.</exception>
    [Computes(Operation.Solution)]
    public static TCols SolveMap<TRows, TCols>(this IMatrix<TRows, TCols> matrix, TRows right)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> =>
        TCols.FromSpan(new Matrix<TRows, TCols>(Arguments.Entries(matrix, nameof(matrix))).Solve(right).AsSpan());

    /// <summary>The same for several right sides.</summary>
    /// <exception cref="TypedException">The sizes differ, or the matrix is singular to working precision.</exception>
    [Computes(Operation.Solution)]
    public static Matrix<TCols, TOther> SolveMap<TRows, TCols, TOther>(
        this IMatrix<TRows, TCols> matrix,
        IMatrix<TRows, TOther> right
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
        where TOther : struct, IDimension<TOther> =>
        new(new Matrix<TRows, TCols>(Arguments.Entries(matrix, nameof(matrix))).Solve(right).Dense);

    /// <summary>The same numbers in other dimensions of the same sizes, such as <see cref="Dynamic"/> ones.</summary>
    /// <exception cref="TypedException">A size differs.</exception>
    [Computes(Operation.Conversion)]
    public static Matrix<TRows, TCols> As<TRows, TCols>(this IMatrix matrix)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return Matrix<TRows, TCols>.FromSpan(matrix.RowCount, matrix.ColumnCount, matrix.AsSpan());
    }

    /// <summary>Copies the entries to an array.</summary>
    public static double[,] ToArray(this IMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        double[,] array = new double[matrix.RowCount, matrix.ColumnCount];
        matrix.AsSpan().CopyTo(Flatten(array));
        return array;
    }

    /// <summary>Copies the entries to a dense Math.NET matrix.</summary>
    public static MathNetMatrix ToMathNet(this IMatrix matrix) =>
        MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.OfArray(matrix.ToArray());

    private static (int Rows, int Columns) DeclaredShape<TMatrix>(string method)
        where TMatrix : struct, IMatrixValue<TMatrix> =>
        TMatrix.Layout is { Rows.Size: > 0 and var rows, Columns.Size: > 0 and var columns }
            ? (rows, columns)
            : throw Failure.Invalid(
                nameof(Dynamic),
                $"A dynamic dimension has no size of its own: call {method} with the numbers of rows and columns"
            );

    private static Span<double> Flatten(double[,] array) =>
        MemoryMarshal.CreateSpan(
            ref System.Runtime.CompilerServices.Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(array)),
            array.Length
        );
}
