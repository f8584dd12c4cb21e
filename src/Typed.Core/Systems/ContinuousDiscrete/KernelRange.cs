using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>
/// The directions in which a steering kernel stands clear of its own errors. The others may be unreachable or only hard
/// to reach, which a Gramian cannot tell apart, so a staircase on the system's matrices decides.
/// </summary>
internal sealed class KernelRange
{
    /// <summary>
    /// The kernel is accurate to about 1e-13, so a direction weaker than this is not told from noise.
    /// </summary>
    private const double RankTolerance = 1e-11;

    /// <summary>
    /// Directions that fade one by one would leave some between this and the noise. A drop from here is a true loss of
    /// rank.
    /// </summary>
    private const double ClearlyKept = 1e-5;

    private readonly Dense _unresolved;
    private readonly Dense _unreachable;

    /// <summary>
    /// Decides the range of W = FFᵀ with the rows of F scaled alike, so that the states' units do not matter.
    /// </summary>
    public KernelRange(Dense factor, PassMatrices system, int passes, in Work work)
    {
        int n = factor.Rows;
        double[] sizes = factor.RowNorms(),
            scales = Array.ConvertAll(sizes, size => size < Precision.Tiny ? 0 : 1 / size);
        var svd = Svd.Of(factor.ScaleRows(scales), work);
        int rank = svd.Values.Count(value => value > RankTolerance * svd.Values[0]);
        Dense range = svd.Left.RowRange(0, rank);
        Whitening = range.ScaleColumns(scales).ScaleRows(Vectorized.Reciprocals(svd.Values[..rank]));
        Unwhitening = range.ScaleColumns(sizes).ScaleRows(svd.Values.AsSpan(0, rank)).Transpose();
        _unresolved = _unreachable = Lq.Complete(range.ScaleColumns(sizes), work).RowRange(rank, n - rank).Transpose();

        // In one pass the staircase gives the reachable subspace itself. In more it gives a subspace that holds it.
        if (rank < n && (passes == 1 || (rank > 0 && svd.Values[rank - 1] < ClearlyKept * svd.Values[0])))
        {
            Dense[] drifts = passes == 1 ? [system.A2] : [system.A2, system.A0, system.A1];
            KrylovSubspace hull = KalmanDecomposition.InvariantHull(drifts, Dense.Beside(system.B0, system.B2), work);
            _unreachable = hull.Completed(work).RowRange(hull.Dimension, n - hull.Dimension).Transpose();
        }
    }

    /// <summary>The P, with a row for each direction that stands clear, that makes PWPᵀ the identity.</summary>
    public Dense Whitening { get; }

    /// <summary>Its right inverse.</summary>
    public Dense Unwhitening { get; }

    /// <exception cref="UnreachableTargetException">No input reaches the target.</exception>
    /// <exception cref="AccuracyException">It needs a direction that is lost in rounding.</exception>
    public void RequireHolds(double[] target)
    {
        double[] sizes = Array.ConvertAll(target, Math.Abs);
        Landing.RequireWithin(_unreachable, target, sizes);
        if (Landing.Outside(_unresolved, target, sizes) is (var lost, IsNegligible: false))
        {
            throw Landing.Doubt(Math.Max(2 * Landing.Tolerance, Vectorized.Norm(lost) / Vectorized.Norm(target)));
        }
    }
}
