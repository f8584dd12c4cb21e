using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.LinearAlgebra;

/// <summary>The change of variables that makes a quadratic form a sum of squares.</summary>
internal static class Whitening
{
    /// <summary>L⁻¹, for a matrix LLᵀ.</summary>
    /// <exception cref="TypedException">The matrix is not positive definite.</exception>
    public static Dense Of(Dense weight, string name)
    {
        Dense lower = new(weight.Rows, weight.Rows),
            inverse = Dense.Identity(weight.Rows);
        if (!Cholesky.TryFactor(weight, lower))
        {
            throw Failure.From(SpectralRules.NotPositiveDefinite(name));
        }

        for (int i = 0; i < weight.Rows; i++)
        {
            Product.AddTransposed(inverse.Row(i), inverse.Block.RowRange(0, i), lower.Row(i)[..i], -1);
            Vectorized.Divide(inverse.Row(i), lower[i, i]);
        }

        return inverse.Checked("The inverse of the weight");
    }
}
