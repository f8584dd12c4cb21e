using Typed.Contracts;
using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>The step that all minimum-energy problems share: the λ with Wλ = d, for which the input is Kᵀλ and the energy dᵀλ.</summary>
internal static class GramianSteering
{
    /// <summary>How far a target may be from the reachable subspace, relative to its size, and still count as in it.</summary>
    public const double SubspaceTolerance = 1e-9;

    /// <summary>The largest miss, relative to the size of the target or of the initial state, that rounding in the input may cause.</summary>
    public const double LandingTolerance = 1e-6;

    /// <param name="gramian">W.</param>
    /// <param name="complement">Orthonormal columns that span the directions which cannot be reached.</param>
    /// <param name="target">The state to reach.</param>
    /// <param name="initial">The state to start from.</param>
    /// <param name="free">The state that is reached with no input.</param>
    /// <param name="work">The caller's cancellation.</param>
    public static (double[] Multiplier, double Energy) Solve(Dense gramian, Dense complement, double[] target, double[] initial, double[] free, in Work work)
    {
        double[] wanted = (Dense.Column(target) - Dense.Column(free)).Checked("The free response").Entries;
        double size = Math.Max(Vectorized.Norm(target), Vectorized.Norm(free));
        RequireWithin(complement, wanted, size);

        // With a unit diagonal, the decomposition does not depend on the states' units.
        double[] scales = [.. Enumerable.Range(0, wanted.Length).Select(i => gramian[i, i] > 0 && Vectorized.Norm(complement.Row(i)) < 1 - 1e-15 ? 1 / Math.Sqrt(gramian[i, i]) : 0)];
        var svd = Svd.Of(gramian.ScaleRows(scales).ScaleColumns(scales), work);
        int rank = Math.Min(wanted.Length - complement.Columns, svd.Values.Count(value => value > 4 * Precision.Epsilon * svd.Values[0]));
        Dense whitening = svd.Left.RowRange(0, rank).ScaleColumns(scales).ScaleRows([.. svd.Values.Take(rank).Select(value => 1 / Math.Sqrt(value))]);
        double[] whitened = whitening * wanted;
        double[] multiplier = whitening.Transpose() * whitened;

        double residual = Vectorized.Norm((Dense.Column(gramian * multiplier) - Dense.Column(wanted)).Entries);
        double rounding = Precision.Epsilon * Vectorized.Norm(gramian.Magnitudes() * Array.ConvertAll(multiplier, Math.Abs));

        // An unstable free response may dwarf both ends, and the input must cancel it far more closely than that.
        RequireLanding(Guard.NoOverflow(residual + rounding, "The input"), Math.Max(Vectorized.Norm(target), Vectorized.Norm(initial)));
        return (multiplier, Guard.NoOverflow(Vectorized.Dot(whitened, whitened), "The energy"));
    }

    public static void RequireWithin(Dense complement, double[] wanted, double size)
    {
        double[] outside = complement * (complement.Transpose() * wanted);
        double distance = Vectorized.Norm(outside);
        if (distance > SubspaceTolerance * size)
        {
            Vectorized.Divide(outside, distance);
            throw new UnreachableTargetException($"'target' is not reachable: it is {Wording.Number(distance)} away from the states that inputs can reach", outside, distance);
        }
    }

    public static void RequireLanding(double miss, double size)
    {
        if (miss > LandingTolerance * size)
        {
            throw new AccuracyException("'target' is so hard to reach that rounding would make the input miss it", LandingTolerance, miss / size);
        }
    }
}
