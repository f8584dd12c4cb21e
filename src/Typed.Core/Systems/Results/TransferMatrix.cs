using System.Numerics;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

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
    public static TransferMatrix<TOutput, TInput> operator -(
        TransferMatrix<TOutput, TInput> left,
        TransferMatrix<TOutput, TInput> right
    )
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(left.Real - right.Real, left.Imaginary - right.Imaginary);
    }

    /// <summary>The largest singular value: the most that any input at this frequency is amplified.</summary>
    public double Gain() => new TransferValue(Real.Dense, Imaginary.Dense).Gain();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Table(
            Real.RowCount,
            Real.ColumnCount,
            (i, j) => Display.Text(this[i, j], null),
            Dimensions<TOutput>.Axis,
            Dimensions<TInput>.Axis
        );
}
