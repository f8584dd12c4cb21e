using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>
/// Powers of two that take the units out of the states, so that a staircase can compare their couplings.
/// </summary>
internal static class StateUnits
{
    /// <summary>
    /// States are rescaled so that each has a link from the inputs at least this strong, beside the strongest link.
    /// </summary>
    private const double WeakestLink = 1e-3;

    /// <summary>A path weaker than this is not lifted, since the scales would leave the range.</summary>
    private const double WeakestPath = 1e-100;

    /// <summary>
    /// Balances the drifts together. That cannot scale a triangular or diagonal drift, so weak links can be lifted as
    /// well.
    /// </summary>
    public static double[] Find(SizedRealization system, bool liftWeakLinks)
    {
        int n = system.Order;
        var links = new Dense(n, n);
        foreach ((Extended drift, Dense sizes) in system.Values.Drifts.Zip(system.Sizes.Drifts))
        {
            // A multiple of the identity couples nothing, and would hide the links of a finely sampled system.
            Dense shifted = drift.High.Clone();
            shifted.Block.AddToDiagonal(-MatrixOperations.Trace(shifted) / Math.Max(n, 1));
            Dense significant = Significant(shifted, sizes);
            links.Block.AddScaled(Precision.Normalizer(significant.MaxMagnitude()), significant);
        }

        double[] scales = new double[n];
        DiagonalScaling.Scale(links, scales);
        if (liftWeakLinks)
        {
            Lift(
                scales,
                links,
                Significant(system.Values.B.High, system.Sizes.B).ScaleRows(Vectorized.Reciprocals(scales))
            );
        }

        return scales;
    }

    private static Dense Significant(Dense values, Dense sizes) =>
        Dense.Generate(values.Rows, values.Columns, (i, j) =>
            Math.Abs(values[i, j]) > Precision.DataRounding * sizes[i, j] ? Math.Abs(values[i, j]) : 0
        );

    /// <summary>Dijkstra's search for the strongest path from the inputs to each state.</summary>
    private static void Lift(double[] scales, Dense links, Dense inputs)
    {
        double[] direct = inputs.ScaleColumns(Array.ConvertAll(inputs.ColumnNorms(), Precision.Normalizer)).RowNorms();
        double[] strength = Array.ConvertAll(direct, norm => Math.Min(1, norm / WeakestLink));
        double unit = Precision.Normalizer(links.MaxMagnitude()) / WeakestLink,
            weakest = 1;
        var waiting = new List<int>(Enumerable.Range(0, scales.Length));
        while (waiting.Count > 0)
        {
            int next = waiting.MaxBy(i => strength[i]);
            waiting.Remove(next);
            weakest = strength[next] > WeakestPath ? strength[next] : weakest;
            scales[next] /= Precision.Normalizer(weakest);
            waiting.ForEach(i =>
                strength[i] = Math.Max(strength[i], strength[next] * Math.Min(1, links[i, next] * unit))
            );
        }
    }
}
