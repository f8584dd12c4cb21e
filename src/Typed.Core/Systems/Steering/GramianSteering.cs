using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The step that all minimum-energy problems share: the λ with Wλ = d, for which the input is Kᵀλ and the energy dᵀλ.
/// </summary>
internal static class GramianSteering
{
    /// <summary>
    /// A state whose unit vector lies this nearly in the complement is not reached, and its diagonal entry is noise.
    /// </summary>
    private const double InComplement = 1 - 1e-15;

    /// <param name="gramian">W.</param>
    /// <param name="complement">Orthonormal columns that span the directions which cannot be reached.</param>
    /// <param name="target">The state to reach.</param>
    /// <param name="initial">The state to start from.</param>
    /// <param name="free">The state that is reached with no input.</param>
    /// <param name="work">The caller's cancellation.</param>
    public static (double[] Multiplier, double Energy) Solve(
        Dense gramian,
        Dense complement,
        double[] target,
        double[] initial,
        double[] free,
        in Work work
    )
    {
        int n = target.Length;
        Dense wanted = (Dense.Column(target) - Dense.Column(free)).Checked("The free response");
        wanted -= Dense.Column(Landing.RequireWithin(complement, wanted.Entries, Landing.Larger(target, free)));

        // With a unit diagonal, the decomposition does not depend on the states' units.
        double[] reaches =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i =>
                    gramian[i, i] > 0 && Vectorized.Norm(complement.Row(i)) < InComplement
                        ? Math.Sqrt(gramian[i, i])
                        : 0
                ),
        ];
        double[] scales = Array.ConvertAll(reaches, reach => reach > 0 ? 1 / reach : 0);
        var svd = Svd.Of(gramian.ScaleRows(scales).ScaleColumns(scales), work);
        int rank = Math.Min(
            n - complement.Columns,
            svd.Values.Count(value => value > 4 * Precision.Epsilon * svd.Values[0])
        );
        Dense whitening = svd
            .Left.RowRange(0, rank)
            .ScaleColumns(scales)
            .ScaleRows([.. svd.Values.Take(rank).Select(value => 1 / Math.Sqrt(value))]);
        Dense whitened = whitening * wanted,
            multiplier = Dense.Multiply(whitening.Transposed, whitened);

        // One step of refinement takes the rounding of the large components out of the small ones.
        multiplier += Dense.Multiply(whitening.Transposed, whitening * (wanted - (gramian * multiplier)));
        Dense terms = gramian.Magnitudes() * multiplier.Magnitudes();
        Dense misses = (((gramian * multiplier) - wanted).Magnitudes() + (Precision.Epsilon * terms)).Checked(
            "The input"
        );

        // An unstable free response may dwarf both ends, and the input must cancel it far more closely than that.
        new Landing(Landing.Larger(target, initial), reaches).Require(misses.Entries, terms.Entries);
        return (multiplier.Entries, Guard.NoOverflow(Vectorized.Dot(whitened.Entries, whitened.Entries), "The energy"));
    }
}
