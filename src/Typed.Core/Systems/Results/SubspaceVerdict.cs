using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Printing;

namespace Typed;

/// <summary>Whether a system is reachable, or observable, with the subspaces that show it.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <param name="Basis">Orthonormal columns that span the reachable, or observable, subspace.</param>
/// <param name="Complement">
/// Orthonormal columns that span the rest. Each is a certificate: a direction that no input moves, or no output sees.
/// </param>
public sealed record SubspaceVerdict<TState>(Matrix<TState, Dynamic> Basis, Matrix<TState, Dynamic> Complement)
    where TState : struct, IDimension<TState>
{
    /// <summary>The dimension of the subspace.</summary>
    public int Dimension => Basis.ColumnCount;

    /// <summary>Whether the subspace is the whole state space.</summary>
    public bool Holds => Complement.ColumnCount == 0;

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(SubspaceVerdict<>),
            (nameof(Holds), Holds),
            (nameof(Dimension), Dimension),
            (nameof(Basis), Basis),
            (nameof(Complement), Complement)
        );

    internal static SubspaceVerdict<TState> From(KrylovSubspace subspace, in Work work) =>
        From(subspace.IsWhole ? Dense.Identity(subspace.Dimension) : subspace.Completed(work), subspace.Dimension);

    internal static SubspaceVerdict<TState> From(Dense orthogonal, int dimension) =>
        new(
            new(orthogonal.RowRange(0, dimension).Transpose()),
            new(orthogonal.RowRange(dimension, orthogonal.Rows - dimension).Transpose())
        );
}
