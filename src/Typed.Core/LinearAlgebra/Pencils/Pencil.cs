using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The matrices zE − A, as the caller gave them. A null E is the identity, which has no rounding errors.
/// </summary>
internal sealed record Pencil(Dense? E, Dense A)
{
    public int Order => A.Rows;

    /// <summary>
    /// Whether rounding the data could make zE − A singular. To first order, relative changes δ in the entries change
    /// the determinant by δ · trace(|(zE − A)⁻¹| (|z||E| + |A|)) of itself. That allows for the condition of the pole,
    /// and no choice of units alters it.
    /// </summary>
    public bool IsSingularAt(Complex point, in Work work, double relativeChange = Precision.DataRounding)
    {
        if (ComplexLu.Factor(this, point, work) is not { } solver)
        {
            return true;
        }

        Dense transposedInverse = ComplexRows.Magnitudes(solver.Solve(ComplexRows.FromReal(Dense.Identity(Order)))),
            terms = A.Magnitudes() + (point.Magnitude * (E?.Magnitudes() ?? Dense.Identity(Order)));
        return !(relativeChange * Vectorized.Dot(transposedInverse.Entries, terms.Entries) < 1);
    }
}
