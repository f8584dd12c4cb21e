using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;

namespace Typed;

/// <summary>A = LLᵀ, ready to solve with. It is stored as its matrix is, inline or on the heap.</summary>
/// <typeparam name="TMatrix">The type of A.</typeparam>
public readonly record struct CholeskyDecomposition<TMatrix>
    where TMatrix : struct, IMatrixValue<TMatrix>
{
    private readonly TMatrix _lower;

    internal CholeskyDecomposition(TMatrix lower) => _lower = lower;

    /// <summary>L, which is lower triangular with a positive diagonal.</summary>
    public TMatrix Lower => _lower;

    /// <summary>The X for which AX = right. On inline matrices, it allocates nothing.</summary>
    [Shape("n", "n")]
    public TRight Solve<TRight>([Shape("n", "m")] in TRight right)
        where TRight : struct, IMatrixValue<TRight>
    {
        var entries = Block.Of(in right);
        Guard.Shape(entries, Block.Of(in _lower).Rows, entries.Columns, nameof(right));
        Guard.Finite(entries, nameof(right));
        using var scratch = Scratch.Open();
        return TRight.FromSpan(entries.Rows, entries.Columns, Solve(entries, scratch).Entries);
    }

    /// <summary>The factor, with its components' names.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(CholeskyDecomposition<>),
            (nameof(Lower), Display.Table(Dense.Copy(Block.Of(in _lower)), TMatrix.Layout.Rows, TMatrix.Layout.Columns))
        );

    internal Block Solve(Block right, Scratch scratch)
    {
        Block lower = Block.Of(in _lower),
            solution = scratch.Copy(right);
        Triangular.SolveLower(lower, solution);
        Triangular.SolveUpper(scratch.Transpose(lower), solution);
        Guard.NoOverflow(solution, "The solution");
        return solution;
    }
}
