using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>Factors of the two Gramians: P = RRᵀ and Q = LLᵀ.</summary>
internal sealed class GramianFactors(Dense reachability, Dense observability)
{
    private GramianFactors? _trimmed;
    private Dense? _cross;

    public Dense Reachability => reachability;

    public Dense Observability => observability;

    /// <summary>The same factors without the zero columns at their ends.</summary>
    public GramianFactors Trimmed() => _trimmed ??= new(Trim(Reachability), Trim(Observability));

    /// <summary>
    /// Square factors, with a few roundings of each row added on the diagonal, so that no direction is missing.
    /// </summary>
    public GramianFactors Invertible() => new(Regularize(Reachability), Regularize(Observability));

    /// <summary>LᵀR.</summary>
    public Dense Cross() =>
        _cross ??= Dense.Multiply(Observability.Transposed, Reachability).Checked("The largest Hankel singular value");

    /// <summary>One rounding of LᵀR, measured so that the units of the states do not matter.</summary>
    public double Rounding() => Precision.Epsilon * Vectorized.Dot(Reachability.RowNorms(), Observability.RowNorms());

    /// <summary>
    /// ‖L‖‖R‖ over ‖LᵀR‖, with the states divided by scales: by how much the Hankel values magnify an error of the
    /// factors there.
    /// </summary>
    public double Cancellation(ReadOnlySpan<double> scales) =>
        Reachability.ScaleRows(Vectorized.Reciprocals([.. scales])).Norm()
        * Observability.ScaleRows(scales).Norm()
        / Math.Max(Trimmed().Cross().Norm(), Precision.Tiny);

    public double[] HankelValues(in Work work) => Padded(Svd.ValuesOf(Trimmed().Cross(), work));

    /// <summary>A value for each state.</summary>
    public double[] Padded(double[] values) => [.. values, .. new double[Reachability.Rows - values.Length]];

    private static Dense Trim(Dense factor)
    {
        int width = 0;
        for (int i = 0; i < factor.Rows; i++)
        {
            width = Math.Max(width, Vectorized.Support(factor.Row(i)).End);
        }

        return factor.ColumnRange(0, width);
    }

    private static Dense Regularize(Dense factor) =>
        Lq.Compress(Dense.Beside(factor, 64 * Precision.Epsilon * Dense.Diagonal(factor.RowNorms())));
}
