using Typed.Contracts;
using Typed.Printing;

namespace Typed;

/// <summary>
/// How far the gain and the phase of a loop may change at once (Seiler, Packard and Gahinet, 2020). The closed loop stays stable
/// for each factor (2 + δ)/(2 − δ) with a complex δ smaller than the margin.
/// </summary>
[UnitRules("PhaseMargin: deg", "Frequency: 1/T")]
public sealed record DiskMargin
{
    /// <param name="peak">That of S − ½, or null for a closed loop that is not stable.</param>
    internal DiskMargin(PeakGain? peak)
    {
        Value = peak is null ? 0 : 1 / peak.Value;
        Frequency = peak?.Frequency;
        LowerGain = (4 / (2 + Value)) - 1;
        UpperGain = Value < 2 ? (2 + Value) / (2 - Value) : double.PositiveInfinity;
        PhaseMargin = double.RadiansToDegrees(2 * Math.Atan(Value / 2));
    }

    /// <summary>1/sup |S − ½|, where S is the sensitivity. It is 0 if the closed loop is not stable.</summary>
    public double Value { get; }

    /// <summary>Where that is reached, or null if the closed loop is not stable.</summary>
    public double? Frequency { get; }

    /// <summary>The least factor on the gain alone that the disk holds.</summary>
    public double LowerGain { get; }

    /// <summary>The largest, or infinity.</summary>
    public double UpperGain { get; }

    /// <summary>The largest change of the phase alone that it holds, in degrees.</summary>
    public double PhaseMargin { get; }

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(DiskMargin),
            (nameof(Value), Value),
            (nameof(Frequency), Frequency),
            (nameof(LowerGain), LowerGain),
            (nameof(UpperGain), UpperGain),
            (nameof(PhaseMargin), PhaseMargin)
        );
}
