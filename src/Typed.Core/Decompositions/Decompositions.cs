using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;

namespace Typed;

/// <summary>Eigenvalues and orthogonal decompositions of any matrix. They hold at any scale of the data.</summary>
public static class Decompositions
{
    /// <summary>The eigenvalues, by rising real and then imaginary part.</summary>
    public static IReadOnlyList<Complex> Eigenvalues<TOrder>(
        this IMatrix<TOrder, TOrder> matrix,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TOrder : struct, IDimension<TOrder>
    {
        var work = new Work(progress, cancellationToken);
        return work.Done(SchurForm.EigenvaluesOf(Arguments.Square(matrix, nameof(matrix)), work)).ToValueList();
    }

    /// <summary>The real Schur form A = U T Uᵀ.</summary>
    /// <param name="matrix">A.</param>
    /// <param name="leading">
    /// Picks the eigenvalues that come first in T. A complex pair goes first if either member is picked.
    /// </param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">A picked eigenvalue is too close to another to pass it.</exception>
    public static SchurDecomposition<TOrder> Schur<TOrder>(
        this IMatrix<TOrder, TOrder> matrix,
        Func<Complex, bool>? leading = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TOrder : struct, IDimension<TOrder>
    {
        Dense a = Arguments.Square(matrix, nameof(matrix));
        var work = new Work(progress, cancellationToken);
        var form = SchurForm.Compute(a, new double[SchurForm.StorageLength(a.Rows)], work, Scaling.None);
        int placed = leading is null ? 0 : form.MoveToFront(leading, nameof(leading), work);
        var t = Dense.Copy(form.T);
        t.Block.ScaleByPowerOfTwo(form.Exponent);
        return work.Done(
            new SchurDecomposition<TOrder>(
                new(Dense.Copy(form.Z).Transpose()),
                new(t.Checked("The Schur form")),
                placed
            )
        );
    }

    /// <summary>The singular values, falling.</summary>
    public static IReadOnlyList<double> SingularValues<TRows, TCols>(
        this IMatrix<TRows, TCols> matrix,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        var work = new Work(progress, cancellationToken);
        return work.Done(LinearAlgebra.Svd.ValuesOf(Arguments.Finite(matrix, nameof(matrix)), work)).ToValueList();
    }

    /// <summary>The thin singular value decomposition A = U diag(values) Vᵀ.</summary>
    public static SingularValueDecomposition<TRows, TCols> Svd<TRows, TCols>(
        this IMatrix<TRows, TCols> matrix,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        var work = new Work(progress, cancellationToken);
        var svd = LinearAlgebra.Svd.Of(Arguments.Finite(matrix, nameof(matrix)), work);
        return work.Done(
            new SingularValueDecomposition<TRows, TCols>(
                new(svd.Left.Transpose()),
                svd.Values,
                new(svd.Right.Transpose())
            )
        );
    }

    /// <summary>
    /// The thin QR decomposition with column pivoting, whose R has a diagonal that falls in magnitude and so shows the
    /// rank.
    /// </summary>
    public static QRDecomposition<TRows> QR<TRows, TCols>(
        this IMatrix<TRows, TCols> matrix,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        var work = new Work(progress, cancellationToken);
        (Dense lower, Dense orthogonal, int[] order) = PivotedLq.Of(
            Arguments.Finite(matrix, nameof(matrix)).Transpose(),
            work
        );
        return work.Done(
            new QRDecomposition<TRows>(
                new(orthogonal.Transpose()),
                new(lower.Transpose().Checked("The factor R")),
                order
            )
        );
    }

    /// <summary>
    /// The number of singular values above the tolerance times the largest. A tolerance of 0 means max(m, n) roundings.
    /// </summary>
    public static int Rank<TRows, TCols>(
        this IMatrix<TRows, TCols> matrix,
        double tolerance = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        Guard.Tolerance(tolerance);
        IReadOnlyList<double> values = matrix.SingularValues(progress, cancellationToken);
        double fraction = tolerance > 0 ? tolerance : Math.Max(matrix.RowCount, matrix.ColumnCount) * Precision.Epsilon;
        return values.Count(value => value > fraction * values[0]);
    }
}

/// <summary>A = U T Uᵀ.</summary>
/// <typeparam name="TOrder">The dimension of A.</typeparam>
/// <param name="U">The orthogonal matrix of Schur vectors.</param>
/// <param name="T">Upper triangular, but for a 2 by 2 block on the diagonal for each complex pair.</param>
/// <param name="LeadingCount">
/// The number of picked eigenvalues. That many leading columns of U span their invariant subspace.
/// </param>
public sealed record SchurDecomposition<TOrder>(Matrix<TOrder, TOrder> U, Matrix<TOrder, TOrder> T, int LeadingCount)
    where TOrder : struct, IDimension<TOrder>
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(SchurDecomposition<>),
            (nameof(U), U),
            (nameof(T), T),
            (nameof(LeadingCount), LeadingCount)
        );
}

/// <summary>A = U diag(values) Vᵀ, with min(m, n) values.</summary>
/// <typeparam name="TRows">The dimension of A's rows.</typeparam>
/// <typeparam name="TCols">The dimension of A's columns.</typeparam>
/// <param name="U">The left singular vectors, as orthonormal columns.</param>
/// <param name="Values">The singular values, falling.</param>
/// <param name="V">The right singular vectors, as orthonormal columns.</param>
public sealed record SingularValueDecomposition<TRows, TCols>(
    Matrix<TRows, Dynamic> U,
    IReadOnlyList<double> Values,
    Matrix<TCols, Dynamic> V
)
    where TRows : struct, IDimension<TRows>
    where TCols : struct, IDimension<TCols>
{
    /// <summary>
    /// <inheritdoc cref="SingularValueDecomposition{TRows, TCols}" path="/param[@name='Values']/node()"/>
    /// </summary>
    public IReadOnlyList<double> Values
    {
        get;
        init => field = value.ToValueList();
    } = Values.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(SingularValueDecomposition<,>),
            (nameof(U), U),
            (nameof(Values), Values),
            (nameof(V), V)
        );
}

/// <summary>Column j of QR is column <c>ColumnOrder[j]</c> of A.</summary>
/// <typeparam name="TRows">The dimension of A's rows.</typeparam>
/// <param name="Q">The min(m, n) orthonormal columns.</param>
/// <param name="R">Upper triangular.</param>
/// <param name="ColumnOrder">The order in which A's columns were taken.</param>
public sealed record QRDecomposition<TRows>(
    Matrix<TRows, Dynamic> Q,
    Matrix<Dynamic, Dynamic> R,
    IReadOnlyList<int> ColumnOrder
)
    where TRows : struct, IDimension<TRows>
{
    /// <summary><inheritdoc cref="QRDecomposition{TRows}" path="/param[@name='ColumnOrder']/node()"/></summary>
    public IReadOnlyList<int> ColumnOrder
    {
        get;
        init => field = value.ToValueList();
    } = ColumnOrder.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(QRDecomposition<>), (nameof(Q), Q), (nameof(R), R), (nameof(ColumnOrder), ColumnOrder));
}
