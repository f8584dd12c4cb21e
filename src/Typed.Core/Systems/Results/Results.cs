using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed;

/// <summary>Whether a system is reachable, or observable, with the subspaces that show it.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <param name="Basis">Orthonormal columns that span the reachable, or observable, subspace.</param>
/// <param name="Complement">Orthonormal columns that span the rest. Each is a certificate: a direction that no input moves, or no output sees.</param>
public sealed record SubspaceVerdict<TState>(Matrix<TState, Dynamic> Basis, Matrix<TState, Dynamic> Complement)
    where TState : struct, IDimension<TState>
{
    /// <summary>The dimension of the subspace.</summary>
    public int Dimension => Basis.ColumnCount;

    /// <summary>Whether the subspace is the whole state space.</summary>
    public bool Holds => Complement.ColumnCount == 0;

    internal static SubspaceVerdict<TState> From(KrylovSubspace subspace, in Work work) =>
        From(subspace.IsWhole ? Dense.Identity(subspace.Dimension) : subspace.Completed(work), subspace.Dimension);

    internal static SubspaceVerdict<TState> From(Dense orthogonal, int dimension) =>
        new(new(orthogonal.RowRange(0, dimension).Transpose()), new(orthogonal.RowRange(dimension, orthogonal.Rows - dimension).Transpose()));
}

/// <summary>A minimal system whose two Gramians are equal and diagonal.</summary>
/// <typeparam name="TSystem">The type of the balanced system.</typeparam>
/// <typeparam name="TState">The dimension of the original state.</typeparam>
/// <param name="System">The balanced system. Each state has the sign that makes the largest entry in its row of B positive.</param>
/// <param name="HankelSingularValues">The diagonal of both Gramians.</param>
/// <param name="ToBalanced">The T that takes an original state to a balanced one.</param>
/// <param name="FromBalanced">The right inverse of T.</param>
public sealed record BalancedRealization<TSystem, TState>(TSystem System, IReadOnlyList<double> HankelSingularValues, Matrix<Dynamic, TState> ToBalanced, Matrix<TState, Dynamic> FromBalanced)
    where TState : struct, IDimension<TState>
{
    /// <summary>Whether every state was kept. If not, those whose Hankel values are zero to within rounding were removed.</summary>
    public bool WasMinimal => ToBalanced.RowCount == ToBalanced.ColumnCount;
}

/// <summary>A smaller system, and how far its transfer function can be from the original's.</summary>
/// <typeparam name="TSystem">The type of the reduced system.</typeparam>
/// <param name="System">The reduced system.</param>
/// <param name="ErrorBound">Twice the sum of the dropped Hankel values, which bounds the gain of the difference at every frequency.</param>
public sealed record ReducedModel<TSystem>(TSystem System, double ErrorBound);

/// <summary>How the weak states of a balanced system are removed.</summary>
public enum ReductionMethod
{
    /// <summary>They are dropped. D stays as it is.</summary>
    Truncation,

    /// <summary>They are set to their steady state, which changes D and keeps the steady-state gain exact.</summary>
    SingularPerturbation,
}

/// <summary>The value of a transfer function at one point.</summary>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part.</param>
public sealed record TransferMatrix<TOutput, TInput>(Matrix<TOutput, TInput> Real, Matrix<TOutput, TInput> Imaginary)
    where TOutput : struct, IDimension<TOutput>
    where TInput : struct, IDimension<TInput>
{
    /// <summary>The entry for one output and one input.</summary>
    public Complex this[int row, int column] => new(Real[row, column], Imaginary[row, column]);

    /// <summary>The difference, as between a model and its reduction.</summary>
    public static TransferMatrix<TOutput, TInput> operator -(TransferMatrix<TOutput, TInput> left, TransferMatrix<TOutput, TInput> right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(left.Real - right.Real, left.Imaginary - right.Imaginary);
    }

    /// <summary>The largest singular value: the most that any input at this frequency is amplified.</summary>
    public double Gain() => new TransferValue(Real.Dense, Imaginary.Dense).Gain();
}

/// <summary>States and outputs, in order of time.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="States">The states.</param>
/// <param name="Outputs">The outputs.</param>
public sealed record Trajectory<TState, TOutput>(IReadOnlyList<TState> States, IReadOnlyList<TOutput> Outputs)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>From a row for each state and input. There is an output for each input.</summary>
    internal static Trajectory<TState, TOutput> From(Dense states, Dense inputs, Dense c, Dense d)
    {
        Dense outputs = Dense.Multiply(states.Checked("The state").Block.RowRange(0, inputs.Rows), c.Transposed) + Dense.Multiply(inputs, d.Transposed);
        return new(Vectors.FromRows<TState>(states), Vectors.FromRows<TOutput>(outputs.Checked("The output")));
    }
}
