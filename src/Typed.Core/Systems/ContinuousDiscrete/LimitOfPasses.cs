using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>What a term adds up to when each pass hands it on to the next.</summary>
internal static class LimitOfPasses
{
    /// <summary>Σ Mᵏ · term, which is (I − M)⁻¹ · term for a Schur stable M.</summary>
    public static Extended Sum(Dense carry, Extended term) =>
        Lu.SolveExtended(((Extended)(-carry)).Shifted(1), term)
        ?? throw new AccuracyException(
            "The passes converge too slowly for their limit to be computed",
            Precision.Epsilon,
            1
        );
}
