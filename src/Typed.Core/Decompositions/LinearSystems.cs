using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed;

/// <summary>Cholesky's factorization, least squares and powers.</summary>
public static class LinearSystems
{
    /// <summary>A = LLᵀ, for a symmetric positive definite A. On an inline matrix, it allocates nothing.</summary>
    /// <exception cref="TypedException">The matrix is not symmetric, or not positive definite.</exception>
    public static CholeskyDecomposition<TMatrix> Cholesky<TMatrix>(
        [Shape("n", "n"), PositiveDefinite] this TMatrix matrix
    )
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        var a = Block.Of(in matrix);
        Guard.FiniteSquare(a, nameof(matrix));
        Weights.RequireSymmetric(a, nameof(matrix), TMatrix.Layout.Rows);
        using var scratch = Scratch.Open();
        Block lower = scratch.Take(a.Rows, a.Rows);
        Weights.RequirePositiveDefinite(a, lower, nameof(matrix), TMatrix.Layout.Rows);
        return new(TMatrix.FromSpan(a.Rows, a.Rows, lower.Entries));
    }

    /// <summary>The x for which Ax = right. On an inline matrix, it allocates nothing.</summary>
    public static TVector Solve<TMatrix, TVector>(this CholeskyDecomposition<TMatrix> cholesky, in TVector right)
        where TMatrix : struct, IMatrixValue<TMatrix>, IMatrix<TVector, TVector>
        where TVector : struct, IDimension<TVector>
    {
        ReadOnlySpan<double> entries = Vectors.Checked(in right, cholesky.Lower.RowCount, nameof(right));
        using var scratch = Scratch.Open();
        return TVector.FromSpan(cholesky.Solve(new Block(entries, entries.Length, 1), scratch).Entries);
    }

    /// <summary>
    /// The X that minimizes ‖AX − right‖. With more unknowns than equations, it is the shortest solution.
    /// </summary>
    /// <exception cref="TypedException">The columns of a tall A, or the rows of a wide one, are dependent.</exception>
    public static Matrix<TCols, TOther> SolveLeastSquares<TRows, TCols, TOther>(
        this IMatrix<TRows, TCols> matrix,
        IMatrix<TRows, TOther> right,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
        where TOther : struct, IDimension<TOther>
    {
        Dense a = Arguments.Finite(matrix, nameof(matrix)),
            b = Arguments.Finite(right, nameof(right));
        Guard.Shape(b, a.Rows, b.Columns, nameof(right));
        return new(Work.Run(work => Fit(a, b, work), progress, cancellationToken));
    }

    /// <summary>
    /// The x that minimizes ‖Ax − right‖. With more unknowns than equations, it is the shortest solution.
    /// </summary>
    /// <exception cref="TypedException">The columns of a tall A, or the rows of a wide one, are dependent.</exception>
    public static TCols SolveLeastSquares<TRows, TCols>(
        this IMatrix<TRows, TCols> matrix,
        TRows right,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        Dense a = Arguments.Finite(matrix, nameof(matrix)),
            b = Dense.Column(Vectors.Checked(in right, a.Rows, nameof(right)));
        return TCols.FromSpan(Work.Run(work => Fit(a, b, work), progress, cancellationToken).Entries);
    }

    /// <summary>A whole power, by repeated squaring. A negative one is that of the inverse.</summary>
    /// <exception cref="TypedException">The power overflows, or is negative for a singular matrix.</exception>
    public static TMatrix Power<TMatrix>([Shape("n", "n")] this TMatrix matrix, int exponent)
        where TMatrix : struct, IMatrixValue<TMatrix>
    {
        var a = Block.Of(in matrix);
        Guard.FiniteSquare(a, nameof(matrix));
        using var scratch = Scratch.Open();
        Block square = exponent < 0 ? scratch.Identity(a.Rows) : scratch.Copy(a),
            power = scratch.Identity(a.Rows),
            product = scratch.Take(a.Rows, a.Rows);
        if (exponent < 0)
        {
            MatrixOperations.Solve(a, square);
        }

        for (long bits = Math.Abs((long)exponent); bits > 0; bits /= 2)
        {
            if (bits % 2 == 1)
            {
                Product.Set(product, power, square);
                product.CopyTo(power);
            }

            if (bits > 1)
            {
                Product.Set(product, square, square);
                product.CopyTo(square);
            }
        }

        Guard.NoOverflow(power, "The power");
        return TMatrix.FromSpan(a.Rows, a.Rows, power.Entries);
    }

    private static Dense Fit(Dense a, Dense b, in Work work) =>
        LeastSquares.Solve(a, b, work)?.Checked("The solution")
        ?? throw Failure.Singular(
            Guard.Receiver,
            $"The {(a.Rows >= a.Columns ? "columns" : "rows")} of the matrix are dependent to working precision; QR() shows which to leave out"
        );
}
