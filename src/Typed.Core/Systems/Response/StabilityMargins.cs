using Typed.Contracts;
using Typed.Printing;

namespace Typed;

/// <summary>
/// How far a loop L is from instability under unity negative feedback. Frequencies are in radians per unit of time, or
/// per step for a discrete system with no sample time.
/// </summary>
[UnitRules("PhaseMargin: deg", "PhaseMarginFrequency: 1/T", "GainMarginFrequency: 1/T", "DelayMargin: T")]
public sealed record StabilityMargins
{
    internal StabilityMargins(
        IReadOnlyList<GainCrossover> gainCrossovers,
        IReadOnlyList<PhaseCrossover> phaseCrossovers,
        IEnumerable<PhaseCrossover> atEnds,
        bool isClosedLoopStable,
        bool bearsNoDelay = false
    )
    {
        GainCrossovers = gainCrossovers.ToValueList();
        PhaseCrossovers = phaseCrossovers.ToValueList();
        IsClosedLoopStable = isClosedLoopStable;
        PhaseCrossover? nearestGain = phaseCrossovers
            .Concat(atEnds)
            .MinBy(crossover => Math.Abs(Math.Log(crossover.GainMargin)));
        GainCrossover? nearestPhase = gainCrossovers.MinBy(crossover => Math.Abs(crossover.PhaseMargin));
        GainMargin = nearestGain?.GainMargin ?? double.PositiveInfinity;
        GainMarginFrequency = nearestGain?.Frequency;
        PhaseMargin = nearestPhase?.PhaseMargin ?? double.PositiveInfinity;
        PhaseMarginFrequency = nearestPhase?.Frequency;
        DelayMargin = bearsNoDelay
            ? 0
            : gainCrossovers
                .Select(crossover =>
                    double.DegreesToRadians(crossover.PhaseMargin + (crossover.PhaseMargin < 0 ? 360 : 0))
                    / crossover.Frequency
                )
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
        AtEnds = atEnds.ToValueList();
    }

    /// <summary>Whether the closed loop is stable. The margins alone do not tell that.</summary>
    public bool IsClosedLoopStable { get; }

    /// <summary>
    /// The factor nearest to 1 by which the gain can change before L passes through −1, or infinity. It is below 1
    /// where a lower gain is the nearer danger. Zero and infinite frequency count too.
    /// </summary>
    public double GainMargin { get; }

    /// <summary>The frequency of <see cref="GainMargin"/>, or null if that is infinite.</summary>
    public double? GainMarginFrequency { get; }

    /// <summary>The phase margin of least magnitude, in degrees, or infinity if the gain never crosses 1.</summary>
    public double PhaseMargin { get; }

    /// <summary>The frequency of <see cref="PhaseMargin"/>, or null if that is infinite.</summary>
    public double? PhaseMarginFrequency { get; }

    /// <summary>
    /// The least further delay that takes L through −1, or infinity if the gain never crosses 1. It is 0 for a continuous loop whose
    /// gain does not fall below 1 at high frequency.
    /// </summary>
    public double DelayMargin { get; }

    /// <summary>Every positive frequency at which |L| crosses 1, rising.</summary>
    public IReadOnlyList<GainCrossover> GainCrossovers { get; }

    /// <summary>
    /// Every positive frequency at which L crosses the negative real axis, rising. With a delay they never end, so the list
    /// stops at the last gain crossover or at the gain margin, whichever is later.
    /// </summary>
    public IReadOnlyList<PhaseCrossover> PhaseCrossovers { get; }

    /// <summary>Those at zero and at infinite frequency.</summary>
    internal IReadOnlyList<PhaseCrossover> AtEnds { get; }

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(StabilityMargins),
            (nameof(IsClosedLoopStable), IsClosedLoopStable),
            (nameof(GainMargin), GainMargin),
            (nameof(GainMarginFrequency), GainMarginFrequency),
            (nameof(PhaseMargin), PhaseMargin),
            (nameof(PhaseMarginFrequency), PhaseMarginFrequency),
            (nameof(DelayMargin), DelayMargin),
            (nameof(GainCrossovers), GainCrossovers),
            (nameof(PhaseCrossovers), PhaseCrossovers)
        );
}

/// <summary>A frequency at which the gain of a loop L is 1.</summary>
/// <param name="Frequency">The frequency.</param>
/// <param name="PhaseMargin">The angle of −L there, in degrees from −180 to 180.</param>
public sealed record GainCrossover(double Frequency, double PhaseMargin)
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(GainCrossover), (nameof(Frequency), Frequency), (nameof(PhaseMargin), PhaseMargin));
}

/// <summary>A frequency at which a loop L is real and negative.</summary>
/// <param name="Frequency">The frequency.</param>
/// <param name="GainMargin">1/|L| there, as a factor and not in decibels.</param>
public sealed record PhaseCrossover(double Frequency, double GainMargin)
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(PhaseCrossover), (nameof(Frequency), Frequency), (nameof(GainMargin), GainMargin));
}
