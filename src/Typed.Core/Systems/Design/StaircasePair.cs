using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// A reachable pair in the basis of its staircase, in doubled precision: A is block upper Hessenberg over the levels,
/// and B is zero below the first.
/// </summary>
/// <param name="Drift">A in that basis, less the origin.</param>
/// <param name="Input">The first level's rows of B.</param>
/// <param name="Levels">The number of states in each level, which never rises.</param>
/// <param name="ToStaircase">Takes the caller's state to that basis.</param>
internal sealed record StaircasePair(Extended Drift, Extended Input, int[] Levels, Extended ToStaircase)
{
    public int Order => Drift.Rows;

    /// <summary>The number of independent inputs.</summary>
    public int Rank => Input.Rows;

    public static StaircasePair Of(Realization system, KrylovSubspace subspace, double origin)
    {
        // The basis is orthogonal only to double precision, so its inverse is solved for.
        Extended basis = subspace.Vectors.Transpose(),
            to = Lu.SolveExtended(basis, Dense.Identity(system.Order))!
                .ScaleColumns(Vectorized.Reciprocals(subspace.Scales));
        int[] levelOf = [.. subspace.LevelSizes.SelectMany((size, level) => Enumerable.Repeat(level, size))];
        Extended drift = to * (((Extended)system.A).Shifted(-origin) * basis.ScaleRows(subspace.Scales));
        return new(
            drift.WithZeros((i, j) => levelOf[i] > levelOf[j] + 1),
            (to * system.B).RowRange(0, subspace.LevelSizes.FirstOrDefault()),
            subspace.LevelSizes,
            to
        );
    }

    /// <summary>
    /// The gain for the caller's state, from the first level's rows of BK, each side times the same weights. Where
    /// inputs repeat each other, they share the work.
    /// </summary>
    public Dense? Gain(Extended weights, Extended weightedFeedback)
    {
        double[] units = Array.ConvertAll(Input.High.ColumnNorms(), Precision.Normalizer);
        Extended directions =
            Input.Columns == Rank ? Dense.Identity(Rank) : Input.ScaleColumns(units).Transpose().ScaleRows(units);
        return Lu.SolveExtended(weights * Input * directions, weightedFeedback) is { } amounts
            ? (directions * amounts * ToStaircase).High
            : null;
    }
}
