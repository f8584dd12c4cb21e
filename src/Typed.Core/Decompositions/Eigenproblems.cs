using System.Numerics;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;

namespace Typed;

/// <summary>Eigenvectors. Each has length 1, and its largest component is real and positive.</summary>
public static class Eigenproblems
{
    /// <summary>
    /// The eigenvalues and eigenvectors of any square matrix. Where a repeated eigenvalue lacks eigenvectors, as in a
    /// double integrator, its columns are parallel or nearly so.
    /// </summary>
    public static EigenDecomposition<TOrder> Eigenvectors<TOrder>(
        this IMatrix<TOrder, TOrder> matrix,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TOrder : struct, IDimension<TOrder>
    {
        Dense a = Arguments.Square(matrix, nameof(matrix));
        Eigensystem system = Work.Run(work => Eigensystem.Of(a, work), progress, cancellationToken);
        return new(
            system.Values,
            new(system.Real.Transpose().Checked("An eigenvector")),
            new(system.Imaginary.Transpose().Checked("An eigenvector"))
        );
    }

    /// <summary>The real eigenvalues and orthonormal eigenvectors of a symmetric matrix.</summary>
    /// <exception cref="TypedException">The matrix is not symmetric.</exception>
    public static SymmetricEigenDecomposition<TOrder> SymmetricEigenvectors<TOrder>(
        [Symmetric] this IMatrix<TOrder, TOrder> matrix,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TOrder : struct, IDimension<TOrder>
    {
        Dense a = Symmetrized(matrix);
        SymmetricEigensystem system = Work.Run(work => SymmetricEigensystem.Of(a, work), progress, cancellationToken);
        return new(system.Values, new(system.Vectors.Transpose()));
    }

    /// <summary>The eigenvalues of a symmetric matrix, rising.</summary>
    /// <exception cref="TypedException">The matrix is not symmetric.</exception>
    public static IReadOnlyList<double> SymmetricEigenvalues<TOrder>(
        [Symmetric] this IMatrix<TOrder, TOrder> matrix,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
        where TOrder : struct, IDimension<TOrder>
    {
        Dense a = Symmetrized(matrix);
        return Work.Run(work => SymmetricEigensystem.ValuesOf(a, work), progress, cancellationToken).ToValueList();
    }

    private static Dense Symmetrized<TOrder>(IMatrix<TOrder, TOrder> matrix)
        where TOrder : struct, IDimension<TOrder>
    {
        Dense a = Arguments.Square(matrix, nameof(matrix)).Clone();
        Weights.RequireSymmetric(a, nameof(matrix), Dimensions<TOrder>.Axis);
        a.Block.Symmetrize();
        return a;
    }
}

/// <summary>AV = V diag(values), with V = Real + i Imaginary.</summary>
/// <typeparam name="TOrder">The dimension of A.</typeparam>
/// <param name="Values">The eigenvalues, by rising real and then imaginary part.</param>
/// <param name="Real">The real parts of the eigenvectors, as columns.</param>
/// <param name="Imaginary">Their imaginary parts.</param>
public sealed record EigenDecomposition<TOrder>(
    IReadOnlyList<Complex> Values,
    Matrix<TOrder, Dynamic> Real,
    Matrix<TOrder, Dynamic> Imaginary
)
    where TOrder : struct, IDimension<TOrder>
{
    /// <summary><inheritdoc cref="EigenDecomposition{TOrder}" path="/param[@name='Values']/node()"/></summary>
    public IReadOnlyList<Complex> Values
    {
        get;
        init => field = value.ToValueList();
    } = Values.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(EigenDecomposition<>),
            (nameof(Values), Values),
            (nameof(Real), Real),
            (nameof(Imaginary), Imaginary)
        );
}

/// <summary>A = V diag(values) Vᵀ.</summary>
/// <typeparam name="TOrder">The dimension of A.</typeparam>
/// <param name="Values">The eigenvalues, rising.</param>
/// <param name="Vectors">The eigenvectors, as orthonormal columns.</param>
public sealed record SymmetricEigenDecomposition<TOrder>(IReadOnlyList<double> Values, Matrix<TOrder, Dynamic> Vectors)
    where TOrder : struct, IDimension<TOrder>
{
    /// <summary><inheritdoc cref="SymmetricEigenDecomposition{TOrder}" path="/param[@name='Values']/node()"/></summary>
    public IReadOnlyList<double> Values
    {
        get;
        init => field = value.ToValueList();
    } = Values.ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(SymmetricEigenDecomposition<>), (nameof(Values), Values), (nameof(Vectors), Vectors));
}
