using Typed.Arrays;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>The value of a transfer function at one point, without its dimensions' types.</summary>
internal sealed record TransferValue(Dense Real, Dense Imaginary)
{
    /// <summary>From <see cref="ComplexRows"/> with a row for each input.</summary>
    public static TransferValue FromRows(Dense rows) =>
        new(rows.RowRange(0, rows.Rows / 2).Transpose(), rows.RowRange(rows.Rows / 2, rows.Rows / 2).Transpose());

    public static TransferValue operator -(TransferValue left, TransferValue right) =>
        new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    public Dense Magnitudes() => ComplexRows.Magnitudes(Dense.Stack(Real, Imaginary));

    /// <summary>The largest singular value.</summary>
    public double Gain() => MatrixOperations.Norm(AsReal(), NormKind.Two);

    /// <summary>The real matrix of twice the size, which has each singular value twice.</summary>
    public Dense AsReal() => Dense.OfBlocks(Real, -Imaginary, Imaginary, Real);

    public TransferMatrix<TOutput, TInput> As<TOutput, TInput>()
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput> => new(new(Real), new(Imaginary));
}
