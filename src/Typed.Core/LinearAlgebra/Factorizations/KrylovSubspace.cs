using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The least subspace that holds the columns of B and is invariant under every drift, built level by level with
/// orthonormal vectors: the staircase algorithm in Arnoldi's form. A staircase magnifies its rounding from level to
/// level, so this one runs in doubled precision, and what it magnifies is the rounding of the data alone.
/// </summary>
/// <param name="Vectors">The basis, as orthonormal rows, for the state divided by the scales.</param>
/// <param name="Scales">The powers of two that take the units out of the states.</param>
/// <param name="LevelSizes">The number of vectors that each level added.</param>
/// <param name="WeakestKept">The least coupling that counted, relative to the data.</param>
/// <param name="StrongestDropped">The greatest that did not.</param>
internal sealed record KrylovSubspace(
    Extended Vectors,
    double[] Scales,
    int[] LevelSizes,
    double WeakestKept,
    double StrongestDropped
)
{
    /// <summary>A vector that still shrinks after so many orthogonalizations lies in the subspace.</summary>
    private const int MostPasses = 4;

    public int Dimension => Vectors.Rows;

    public bool IsWhole => Dimension == Scales.Length;

    /// <param name="drifts">The transposes of the scaled drifts, each divided by the size of its data.</param>
    /// <param name="start">The scaled columns of B, as rows, each divided by the size of its data.</param>
    /// <param name="scales">The scales.</param>
    /// <param name="tolerance">Couplings up to this count as zero.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static KrylovSubspace Find(
        Extended[] drifts,
        Extended start,
        double[] scales,
        double tolerance,
        in Work work
    )
    {
        int n = start.Columns,
            count = 0;
        var basis = new Extended(n, n);
        var levels = new List<int>();
        double weakestKept = double.PositiveInfinity,
            strongestDropped = 0;
        for (Extended level = start; level.Rows > 0 && count < n; )
        {
            int first = count;
            List<Extended> waiting =
            [
                .. Enumerable.Range(0, level.Rows).Select(i => Orthogonalized(level.RowRange(i, 1), basis, 0, first)),
            ];
            while (waiting.Count > 0 && count < n)
            {
                Extended strongest = waiting.MaxBy(candidate => candidate.High.Norm())!;
                waiting.Remove(strongest);
                double strength = Purify(strongest, basis, count);
                if (strength <= Math.Max(tolerance, Precision.Tiny))
                {
                    strongestDropped = Math.Max(strongestDropped, strength);
                    continue;
                }

                weakestKept = Math.Min(weakestKept, strength);
                basis.SetRow(count++, (1 / strength) * strongest);
                waiting.ForEach(candidate => Orthogonalized(candidate, basis, count - 1, count));
            }

            Extended added = basis.RowRange(first, count - first);
            level = drifts.Select(drift => added * drift).Aggregate(Extended.Stack);
            levels.Add(added.Rows);
            work.Report((double)count / n);
        }

        return new(
            basis.RowRange(0, count),
            scales,
            [.. levels.Where(size => size > 0)],
            weakestKept,
            strongestDropped
        );
    }

    /// <summary>An orthogonal matrix, in the caller's units, whose leading rows span the levels in turn.</summary>
    public Dense Completed(in Work work) => Lq.Complete(Vectors.High.ScaleColumns(Scales), work);

    /// <summary>Orthogonalizes a vector until it stops shrinking, and returns its length.</summary>
    private static double Purify(Extended vector, Extended basis, int count)
    {
        double length = vector.High.Norm();
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double before = length;
            length = Orthogonalized(vector, basis, 0, count).High.Norm();
            if (length >= 0.5 * before)
            {
                return length;
            }
        }

        return 0;
    }

    /// <summary>
    /// Takes some rows of the basis out of a vector, in place. The amounts may be rounded, so long as the subtraction
    /// is not.
    /// </summary>
    private static Extended Orthogonalized(Extended vector, Extended basis, int first, int end)
    {
        var amounts = new Dense(1, end);
        Product.Apply(amounts.Row(0)[first..], basis.High.Block.RowRange(first, end - first), vector.High.Entries);
        vector.AddProduct(-amounts, basis);
        return vector;
    }
}
