using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The least u with Ku = d, where the map K from the inputs is at hand. Its Gramian KKᵀ would square its condition, which a
/// short horizon makes large.
/// </summary>
internal static class FactorSteering
{
    /// <param name="map">K.</param>
    /// <param name="terms">The size of the data behind each of its entries.</param>
    /// <param name="complement">Orthonormal columns that span the directions which cannot be reached.</param>
    /// <param name="ends">The states to reach and to start from, and the one that is reached with no input.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static Dense Solve(
        Dense map,
        Dense terms,
        Func<Dense> complement,
        (double[] Target, double[] Initial, double[] Free) ends,
        in Work work
    )
    {
        Dense wanted = (Dense.Column(ends.Target) - Dense.Column(ends.Free)).Checked("The free response");
        map = map.WithoutNoise(Precision.DataRounding * terms);

        // With each row divided by its terms, a direction that only rounding reaches has a value of that rounding.
        double[] reaches = map.RowNorms(),
            scales = [.. reaches.Zip(terms.RowNorms(), (reach, size) => reach > 0 ? 1 / size : 0)];
        var svd = Svd.Of(map.ScaleRows(scales), work);
        int rank = svd.Values.Count(value => value > Precision.DataRounding);
        Dense toAmounts = svd
                .Left.RowRange(0, rank)
                .ScaleColumns(scales)
                .ScaleRows(Vectorized.Reciprocals(svd.Values[..rank])),
            directions = svd.Right.RowRange(0, rank);

        // An input that no state feels stays exactly zero.
        Dense used = Dense.Column(Array.ConvertAll(map.ColumnNorms(), norm => (double)Math.Sign(norm)));
        Dense Least(Dense change) => Dense.Multiply(directions.Transposed, toAmounts * change).ScaleRows(used.Entries);

        // One step of refinement takes the rounding of the large components out of the small ones.
        Dense inputs = Least(wanted);
        inputs += Least(wanted - (map * inputs));
        Dense missed = wanted - (map * inputs),
            moved = map.Magnitudes() * inputs.Magnitudes();

        // A target that the inputs do reach needs no verdict on the subspace.
        double[] sizes = Landing.Larger(ends.Target, ends.Free);
        if (!Landing.Outside(Dense.Identity(map.Rows), missed.Entries, sizes).IsNegligible)
        {
            missed -= Dense.Column(Landing.RequireWithin(complement(), wanted.Entries, sizes));
        }

        new Landing(Landing.Larger(ends.Target, ends.Initial), reaches).Require(
            (missed.Magnitudes() + (Precision.Epsilon * moved)).Checked("The input").Entries,
            moved.Entries
        );
        return inputs;
    }
}
