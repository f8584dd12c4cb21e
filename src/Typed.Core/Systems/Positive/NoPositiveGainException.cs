using Typed.Arrays;

namespace Typed;

/// <summary>
/// No gain within the bounds makes a loop positive and stable. The proof is a weighted total of the states, vᵀx. Under any such gain,
/// each entry of vᵀ(A − BK) is at least that entry less the <see cref="SignWeights"/> times the closed loop's column, since those are
/// not negative. In that difference the gain cancels, or is held by its bounds, and what is left shows that the total does not fall at the
/// rate. If v is zero, the signs alone cannot be met.
/// </summary>
public sealed class NoPositiveGainException : TypedException
{
    internal NoPositiveGainException(string sentence, double[] weights, Dense signWeights)
        : base(FailureReason.NoStabilizingSolution, null, "system", sentence) =>
        (Weights, SignWeights) = (new(weights), new(signWeights));

    /// <summary>v, which has no negative entry. For an observer, the proof is that of the transposed loop.</summary>
    public Dynamic Weights { get; }

    /// <summary>
    /// A weight for each entry of the closed loop that must not be negative. For a continuous-discrete system, those of A₂, A₀ and
    /// A₀ + A₁A₂ stand one above another.
    /// </summary>
    public Matrix<Dynamic, Dynamic> SignWeights { get; }
}
