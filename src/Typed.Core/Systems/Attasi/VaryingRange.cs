using Typed.Arrays;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Attasi;

/// <summary>
/// What a time-varying system can reach on a region. A Gramian squares the strength of each direction, so it shows a
/// direction to be reachable but not that it is unreachable. The least subspace that holds every B(t₁, t₂) and is
/// invariant under every A₁(t₁) and A₂(t₂) shows the reverse. Where the two differ and nothing else decides, the range
/// is in doubt.
/// </summary>
/// <param name="Orthogonal">
/// Orthonormal rows, of which the first span the range or, in doubt, a subspace that holds it.
/// </param>
/// <param name="Dimension">The number of those.</param>
/// <param name="Confirmed">The dimension that stands clear of the errors.</param>
internal sealed record VaryingRange(Dense Orthogonal, int Dimension, int Confirmed)
{
    /// <summary>A diagonal entry of the Gramian counts if it is this many times its own error.</summary>
    private const double ClearOfError = 1e3;

    /// <summary>
    /// Directions that fade one by one would leave some between this and the noise. A drop from here is a true loss of
    /// rank.
    /// </summary>
    private const double ClearlyKept = 1e-6;

    /// <summary>
    /// The weakest direction of the kernel's samples that counts, where the flows are at their most accurate.
    /// </summary>
    private const double KernelRankTolerance = 1e-11;

    /// <summary>The most times along each side at which the kernel is sampled.</summary>
    private const int MostSamples = 48;

    public bool IsInDoubt => Confirmed < Dimension;

    public static VaryingRange Find(
        Dense gramian,
        Dense error,
        VaryingDynamics dynamics,
        bool toFarCorner,
        in Work work
    )
    {
        // With a unit diagonal, units do not matter.
        int n = gramian.Rows;
        double[] sizes =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i => gramian[i, i] > ClearOfError * Math.Abs(error[i, i]) ? Math.Sqrt(gramian[i, i]) : 0),
        ];
        double[] scales = Array.ConvertAll(sizes, size => size == 0 ? 0 : 1 / size);
        var svd = Svd.Of(gramian.ScaleRows(scales).ScaleColumns(scales), work);
        double noise = (64 * n * Precision.Epsilon) + (8 * error.ScaleRows(scales).ScaleColumns(scales).Norm());
        int rank = svd.Values.Count(value => value > noise);
        if (rank == n)
        {
            return new(Dense.Identity(n), n, n);
        }

        (Dense[] drifts, Dense inputs, bool isConstant) = dynamics.SpanningValues();
        KrylovSubspace hull = KalmanDecomposition.InvariantHull(drifts, inputs, work);
        Dense hullBasis = hull.IsWhole ? Dense.Identity(n) : hull.Completed(work);
        int confirmed =
            rank >= hull.Dimension || isConstant
                ? hull.Dimension
                : Math.Max(rank, KernelRank(dynamics, toFarCorner, scales, noise, work));
        bool dropsClearly = confirmed == rank && (rank == 0 || svd.Values[rank - 1] > ClearlyKept);
        return rank > hull.Dimension || (rank < hull.Dimension && dropsClearly)
            ? new(Lq.Complete(svd.Left.RowRange(0, rank).ScaleColumns(sizes), work), rank, rank)
            : new(hullBasis, hull.Dimension, Math.Min(confirmed, hull.Dimension));
    }

    /// <summary>The rank of samples of Φ₁Φ₂B, whose singular values are the roots of the Gramian's.</summary>
    private static int KernelRank(
        VaryingDynamics dynamics,
        bool toFarCorner,
        double[] scales,
        double noise,
        in Work work
    )
    {
        (double Time, Dense Fundamental)[] first = Samples(dynamics.Flow1, dynamics.Region.First, toFarCorner),
            second = Samples(dynamics.Flow2, dynamics.Region.Second, toFarCorner);
        var factor = new Dense(scales.Length, scales.Length);
        foreach ((double time1, Dense fundamental1) in first)
        {
            work.CheckCancellation();
            Dense inner = second
                .Select(sample => sample.Fundamental * dynamics.InputMatrix(time1, sample.Time))
                .Aggregate(Dense.Beside);
            factor = Lq.Compress(Dense.Beside(factor, (fundamental1 * inner).ScaleRows(scales)));
        }

        double[] values = Svd.ValuesOf(factor, work);
        return values.Count(value => value > Math.Max(KernelRankTolerance, noise) * values[0]);
    }

    private static (double Time, Dense Fundamental)[] Samples(VaryingFlow flow, Interval time, bool toEnd)
    {
        var samples = new List<(double, Dense)>();
        int stride = 1 + (flow.PanelCount * PanelBasis.Gauss.Count / MostSamples),
            seen = 0;
        flow.Walk(toEnd ? time.End : time.Start, toEnd ? time.Start : time.End, [], (near, far, values) =>
        {
            int n = (int)Math.Round(Math.Sqrt(values.Columns));
            for (int node = 0; node < values.Rows; node++, seen++)
            {
                // The first panel is taken whole, since fast modes show only there.
                if (seen < values.Rows || seen % stride == 0)
                {
                    samples.Add(
                        (
                            near + ((far - near) * PanelBasis.Gauss.Nodes[node]),
                            new Dense(n, n, values.Row(node).ToArray())
                        )
                    );
                }
            }
        });
        return [.. samples];
    }
}
