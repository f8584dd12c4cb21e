using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// Robust pole placement (Kautsky, Nichols and Van Dooren, 1985; for complex pairs, Tits and Yang, 1996). With several
/// inputs, each pole's eigenvector may be any in a subspace. They are chosen in turn to make the determinant of the
/// unit eigenvectors largest, which keeps the poles insensitive to changes in the plant.
/// </summary>
internal static class RobustEigenvectors
{
    private const int MostSweeps = 30;

    /// <summary>A sweep that raises the determinant by less than this factor is the last.</summary>
    private const double LeastGain = 1.001;

    /// <summary>
    /// The gain, or null if the poles have no independent eigenvectors, as where one repeats too often.
    /// </summary>
    public static Dense? Gain(StaircasePair pair, Complex[] poles, Work work)
    {
        int n = pair.Order;
        if (poles.CountBy(pole => pole).Any(group => group.Value > pair.Rank))
        {
            return null;
        }

        // Row by row: an eigenvector, or the real and imaginary parts of one. The loop takes V to ΛV.
        Dense vectors = new(n, n),
            dynamics = new(n, n),
            starts = Scatter.Matrix(n, 2 * pair.Rank);
        var modes = new List<(int Row, Dense Subspace)>();
        int row = 0;
        foreach (Complex pole in poles.Where(pole => pole.Imaginary >= 0))
        {
            work.CheckCancellation();
            Dense subspace = Allowed(pair, pole),
                block = pole.Imaginary == 0 ? new(1, 1, [pole.Real]) : ComplexRows.Multiplier(pole, 1);
            block.Block.CopyTo(dynamics.Block.Slice(row, row, block.Rows, block.Rows));
            Unit(starts.Slice(row, 0, 1, subspace.Rows) * subspace, n)
                .Block.CopyTo(vectors.Block.RowRange(row, block.Rows));
            modes.Add((row, subspace));
            row += block.Rows;
        }

        double gain = double.PositiveInfinity;
        for (int sweep = 0; sweep < MostSweeps && gain > LeastGain; sweep++)
        {
            work.CheckCancellation();
            if (Lu.Solve(vectors, Dense.Identity(n)) is not { } inverse)
            {
                return null;
            }

            gain = modes.Aggregate(1.0, (product, mode) =>
                product * Improve(vectors, inverse, mode.Row, mode.Subspace)
            );
        }

        Extended wanted = (Extended)dynamics * vectors.ColumnRange(0, pair.Rank);
        return vectors.Block.IsFinite() && Lu.SolveExtended(vectors, wanted) is { } loop
            ? pair.Gain(Dense.Identity(pair.Rank), pair.Drift.RowRange(0, pair.Rank) - loop.Transpose())
            : null;
    }

    /// <summary>
    /// Orthonormal rows that span the x for which (A − p)x lies in the range of B. For a complex pole, each row holds
    /// the real and then the imaginary part.
    /// </summary>
    private static Dense Allowed(StaircasePair pair, Complex pole)
    {
        int below = pair.Order - pair.Rank;
        Dense real = pair.Drift.Shifted(-pole.Real).High.RowRange(pair.Rank, below),
            imaginary = pole.Imaginary * Dense.Identity(pair.Order).RowRange(pair.Rank, below),
            constraints = pole.Imaginary == 0 ? real : Dense.OfBlocks(real, imaginary, -imaginary, real);
        return Lq.Complete(constraints).RowRange(constraints.Rows, constraints.Columns - constraints.Rows);
    }

    private static Dense Unit(Dense vector, int order) =>
        new(vector.Columns / order, order, ((1 / vector.Norm()) * vector).Entries);

    /// <summary>
    /// Replaces one mode's rows, updates the inverse, and returns the factor that the determinant gains.
    /// </summary>
    private static double Improve(Dense vectors, Dense inverse, int row, Dense subspace)
    {
        int n = vectors.Rows,
            size = subspace.Columns / n;
        Dense duals = inverse.ColumnRange(row, size),
            amounts = size == 1 ? (subspace * duals).Transpose() : BestPair(subspace, duals),
            better = Unit(amounts * subspace, n),
            overlap = better * duals;
        if (
            !overlap.Block.IsFinite()
            || Lu.Solve(overlap, (better - vectors.RowRange(row, size)) * inverse) is not { } change
        )
        {
            return 1;
        }

        better.Block.CopyTo(vectors.Block.RowRange(row, size));
        Product.Add(inverse, duals, change, -1);
        return Math.Abs(Lu.Determinant(overlap));
    }

    /// <summary>
    /// For a pair, the gain is a quadratic form in the amounts, so the best are its eigenvector of largest magnitude.
    /// Shifted to be definite, the form has those of either sign for its first and last singular vectors.
    /// </summary>
    private static Dense BestPair(Dense subspace, Dense duals)
    {
        int n = duals.Rows;
        Dense real = subspace.ColumnRange(0, n) * duals,
            imaginary = subspace.ColumnRange(n, n) * duals,
            form = Dense.Generate(subspace.Rows, subspace.Rows, (i, j) =>
                (real[i, 0] * imaginary[j, 1]) - (real[i, 1] * imaginary[j, 0])
            );
        form.Block.Symmetrize();
        double shift = form.Norm();
        form.Block.AddToDiagonal(shift);
        var svd = Svd.Of(form);
        return svd.Right.RowRange(svd.Values[0] - shift >= shift - svd.Values[^1] ? 0 : subspace.Rows - 1, 1);
    }
}
