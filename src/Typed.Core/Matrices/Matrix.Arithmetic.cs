using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;

namespace Typed;

public readonly partial struct Matrix<TRows, TCols>
{
    /// <summary>The sum.</summary>
    [Computes(Operation.Sum)]
    public static Matrix<TRows, TCols> operator +(Matrix<TRows, TCols> left, Matrix<TRows, TCols> right)
    {
        Guard.Shape(right.Dense, left.RowCount, left.ColumnCount, nameof(right));
        return new(left.Dense + right.Dense) { Parts = left.Parts ?? right.Parts };
    }

    /// <summary>The difference.</summary>
    [Computes(Operation.Difference)]
    public static Matrix<TRows, TCols> operator -(Matrix<TRows, TCols> left, Matrix<TRows, TCols> right)
    {
        Guard.Shape(right.Dense, left.RowCount, left.ColumnCount, nameof(right));
        return new(left.Dense - right.Dense) { Parts = left.Parts ?? right.Parts };
    }

    /// <summary>The negative.</summary>
    [Computes(Operation.Negation)]
    public static Matrix<TRows, TCols> operator -(Matrix<TRows, TCols> matrix) => -1 * matrix;

    /// <summary>Multiplies each entry by a number.</summary>
    [Computes(Operation.Scaling)]
    public static Matrix<TRows, TCols> operator *(double factor, Matrix<TRows, TCols> matrix) =>
        new(factor * matrix.Dense) { Parts = matrix.Parts };

    /// <summary>Multiplies each entry by a number.</summary>
    [Computes(Operation.Scaling)]
    public static Matrix<TRows, TCols> operator *(Matrix<TRows, TCols> matrix, double factor) => factor * matrix;

    /// <summary>Divides each entry by a number.</summary>
    [Computes(Operation.Division)]
    public static Matrix<TRows, TCols> operator /(Matrix<TRows, TCols> matrix, double divisor)
    {
        Dense result = matrix.Dense.Clone();
        Vectorized.Divide(result.Entries, divisor);
        return new(result) { Parts = matrix.Parts };
    }

    /// <summary>The matrix times a column vector. If the result is inline, it allocates nothing.</summary>
    [Computes(Operation.Product)]
    public static TRows operator *(Matrix<TRows, TCols> matrix, in TCols vector)
    {
        using var scratch = Scratch.Open();
        Span<double> product = scratch.Take(matrix.RowCount);
        Product.Apply(product, matrix.Dense, Vectors.Checked(in vector, matrix.ColumnCount, nameof(vector)));
        return Vectors.Result<TRows>(product, "The product", matrix.Parts?.Rows);
    }

    /// <summary>Whether the sizes and all entries are equal.</summary>
    public static bool operator ==(Matrix<TRows, TCols> left, Matrix<TRows, TCols> right) => left.Equals(right);

    /// <summary>Whether the sizes or any entries differ.</summary>
    public static bool operator !=(Matrix<TRows, TCols> left, Matrix<TRows, TCols> right) => !left.Equals(right);

    /// <summary>The transpose.</summary>
    [Computes(Operation.Transpose)]
    public Matrix<TCols, TRows> Transpose() => new(Dense.Transpose(), Parts?.Columns, Parts?.Rows);

    /// <summary>The sum of the diagonal of a square matrix.</summary>
    [Shape("n", "n")]
    public double Trace() => MatrixOperations.Trace(Dense);

    /// <summary>A norm, by default the square root of the sum of squares.</summary>
    public double Norm(NormKind kind = NormKind.Frobenius) => MatrixOperations.Norm(Dense, kind);

    /// <summary>The determinant of a square matrix.</summary>
    /// <exception cref="TypedException">It overflows.</exception>
    [Shape("n", "n")]
    public double Determinant() => MatrixOperations.Determinant(Dense);

    /// <summary>The inverse of a square matrix.</summary>
    /// <exception cref="TypedException">The matrix is singular to working precision.</exception>
    [Shape("n", "n")]
    [Computes(Operation.Inverse)]
    public Matrix<TRows, TCols> Inverse()
    {
        Guard.Square(RowCount, ColumnCount, Guard.Receiver);
        return new(Solved(Dense.Identity(RowCount)));
    }

    /// <summary>The x for which this square matrix times x is the right side.</summary>
    /// <exception cref="TypedException">The matrix is singular to working precision.</exception>
    [Shape("n", "n")]
    [Computes(Operation.Solution)]
    public TRows Solve(in TRows right) => TRows.FromSpan(Solved(Dense.Column(Vectors.Span(in right))).Entries);

    /// <summary>The X for which this square matrix times X is the right side.</summary>
    /// <exception cref="TypedException">The matrix is singular to working precision.</exception>
    [Shape("n", "n")]
    [Computes(Operation.Solution)]
    public Matrix<TRows, TOther> Solve<TOther>(IMatrix<TRows, TOther> right)
        where TOther : struct, IDimension<TOther> => new(Solved(Arguments.Entries(right, nameof(right)).Clone()));

    /// <summary>The exponential of a square matrix.</summary>
    /// <exception cref="TypedException">It overflows.</exception>
    [Shape("n", "n")]
    [Computes(Operation.Exponential)]
    public Matrix<TRows, TCols> Exp(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        var result = new Dense(RowCount, ColumnCount);
        MatrixOperations.Exp(Dense, result, new Work(progress, cancellationToken));
        return new(result);
    }

    private Dense Solved(Dense right)
    {
        MatrixOperations.Solve(Dense, right);
        return right;
    }
}
