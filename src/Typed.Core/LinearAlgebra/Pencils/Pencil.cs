using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The matrices zE − A, as the caller gave them. A null E is the identity, which has no rounding errors.
/// </summary>
internal sealed record Pencil(Dense? E, Dense A)
{
    /// <summary>
    /// The roundings that an entry may carry: those of typing it, and of the few operations that computed it.
    /// </summary>
    public const double DataRounding = 8 * Precision.Epsilon;

    public int Order => A.Rows;

    /// <summary>
    /// Whether rounding the data could make zE − A singular. To first order, relative changes δ in the entries change
    /// the determinant by δ · trace(|(zE − A)⁻¹| (|z||E| + |A|)) of itself. That allows for the condition of the pole,
    /// and no choice of units alters it.
    /// </summary>
    public bool IsSingularWithin(double relativeChange, Complex point, in Work work) =>
        TransposedInverse(point, work) is not { } inverse
        || !(relativeChange * DeterminantCondition(point, inverse) < 1);

    /// <summary>
    /// Whether a pole near a point of a region's boundary is outside the region, or could be put there by rounding the
    /// data. The logarithmic derivative of the determinant is trace((zE − A)⁻¹E) = Σ 1/(z − λ). Its reciprocal is
    /// Newton's step from the nearest pole to the point, and the determinant's condition is how far rounding moves that
    /// pole, in units of the step.
    /// </summary>
    public bool HasMarginalPoleNear(Complex point, Complex outward, in Work work)
    {
        if (TransposedInverse(point, work) is not { } inverse)
        {
            return true;
        }

        double[] e = (E ?? Dense.Identity(Order)).Entries;
        ComplexBlock parts = ComplexRows.View(inverse);
        var derivative = new Complex(Vectorized.Dot(parts.Real.Entries, e), Vectorized.Dot(parts.Imaginary.Entries, e));
        double marginInSteps = (derivative * outward).Real / derivative.Magnitude;
        return !(marginInSteps > DataRounding * DeterminantCondition(point, inverse));
    }

    private Dense? TransposedInverse(Complex point, in Work work) =>
        ComplexLu.Factor(this, point, work)?.Solve(ComplexRows.FromReal(Dense.Identity(Order)));

    private double DeterminantCondition(Complex point, Dense transposedInverse)
    {
        Dense terms = A.Magnitudes() + (point.Magnitude * (E?.Magnitudes() ?? Dense.Identity(Order)));
        return Vectorized.Dot(ComplexRows.Magnitudes(transposedInverse).Entries, terms.Entries);
    }
}
