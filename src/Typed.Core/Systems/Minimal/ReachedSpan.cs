using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>The span of parts of orthonormal bases that a staircase has found, as the 2D systems need it.</summary>
internal static class ReachedSpan
{
    /// <summary>A share of an orthonormal basis that is this small is the staircase's rounding.</summary>
    private const double Noise = 1e-13;

    /// <summary>One that is this large is surely not.</summary>
    private const double Clear = 1e-10;

    /// <summary>Orthonormal rows with the same span.</summary>
    public static Dense Of(Dense rows, in Work work)
    {
        var svd = Svd.Of(rows, work);
        return svd.Values.FirstOrDefault(value => value is > Noise and < Clear) is > 0 and var weak
            ? throw new AccuracyException("A direction is reached too weakly to be told from rounding", weak, Clear)
            : svd.Right.RowRange(0, svd.Values.Count(value => value >= Clear));
    }

    /// <summary>The verdict in the caller's units, given those of the staircase.</summary>
    public static SubspaceVerdict<TState> Verdict<TState>(Dense span, ReadOnlySpan<double> scales, in Work work)
        where TState : struct, IDimension<TState> =>
        SubspaceVerdict<TState>.From(
            span.Rows == span.Columns ? Dense.Identity(span.Rows) : Lq.Complete(span.ScaleColumns(scales), work.Quiet),
            span.Rows
        );
}
