using System.Numerics;
using Typed.Matrices;

namespace Typed.LinearAlgebra;

/// <summary>The matrices zE − A, as the caller gave them. A null E is the identity, which has no rounding errors.</summary>
internal sealed record Pencil(Dense? E, Dense A)
{
    /// <summary>The roundings that an entry may carry: those of typing it, and of the few operations that computed it.</summary>
    public const double DataRounding = 8 * Precision.Epsilon;

    public int Order => A.Rows;

    /// <summary>|z||E| + |A|: the sizes of the terms in each entry.</summary>
    public Dense Terms(Complex point) => A.Magnitudes() + (point.Magnitude * (E?.Magnitudes() ?? Dense.Identity(Order)));

    /// <summary>
    /// Whether rounding the data could make zE − A singular. To first order, relative changes δ in the entries change the
    /// determinant by δ · trace(|(zE − A)⁻¹| (|z||E| + |A|)) of itself. That allows for the condition of the pole, and no
    /// choice of units alters it.
    /// </summary>
    public bool IsSingularWithin(double relativeChange, Complex point, in Work work)
    {
        if (ComplexLu.Factor(this, point, work) is not { } factors)
        {
            return true;
        }

        Dense transposedInverse = ComplexRows.Magnitudes(factors.Solve(ComplexRows.FromReal(Dense.Identity(Order))));
        return !(relativeChange * Vectorized.Dot(transposedInverse.Entries, Terms(point).Entries) < 1);
    }
}
