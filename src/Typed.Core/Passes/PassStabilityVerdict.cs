using Typed.Printing;

namespace Typed;

/// <summary>The conditions for stability along the pass, in the order in which they are tested.</summary>
public enum PassCondition
{
    /// <summary>
    /// What one pass hands directly to the next dies out: A₁, or D₀, is Schur stable. It is all that a finite pass
    /// needs.
    /// </summary>
    PassToPass,

    /// <summary>Each pass is stable in itself: A₂, or A, is Hurwitz.</summary>
    WithinAPass,

    /// <summary>Every frequency dies out from pass to pass: G(iω) has a spectral radius below 1.</summary>
    EveryFrequency,
}

/// <summary>Whether a system is stable along the pass, so that its passes stay bounded however long they are.</summary>
/// <param name="FailedCondition">The first condition that fails, or null.</param>
/// <param name="Frequency">If that is the last one, an ω at which it fails, in radians per unit of time.</param>
/// <param name="Message">The same in a sentence.</param>
public sealed record PassStabilityVerdict(PassCondition? FailedCondition, double? Frequency, string Message)
{
    /// <summary>Whether all conditions are met.</summary>
    public bool Holds => FailedCondition is null;

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(PassStabilityVerdict),
            (nameof(Holds), Holds),
            (nameof(FailedCondition), FailedCondition),
            (nameof(Frequency), Frequency),
            (nameof(Message), Message)
        );
}
