using System.Numerics;
using Typed.Printing;

namespace Typed;

/// <summary>One channel's frequency response: the numbers of a Bode, a Nichols or a Nyquist chart.</summary>
public sealed record FrequencyCurve
{
    internal FrequencyCurve(IReadOnlyList<double> frequencies, double[] magnitudes, double[] phases)
    {
        Frequencies = frequencies.ToValueList();
        Magnitudes = magnitudes.ToValueList();
        Decibels = magnitudes.Select(gain => 20 * Math.Log10(gain)).ToValueList();
        Phases = phases.ToValueList();
        Points = magnitudes
            .Zip(phases, (gain, phase) => gain * new Complex(double.CosPi(phase / 180), double.SinPi(phase / 180)))
            .ToValueList();
    }

    /// <summary>In radians per unit of time, or per step for a discrete system with no sample time.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>As factors.</summary>
    public IReadOnlyList<double> Magnitudes { get; }

    /// <summary>20 log₁₀ of each magnitude, which is −∞ for a zero.</summary>
    public IReadOnlyList<double> Decibels { get; }

    /// <summary>In degrees, with no jumps of 360.</summary>
    public IReadOnlyList<double> Phases { get; }

    /// <summary>The values in the complex plane.</summary>
    public IReadOnlyList<Complex> Points { get; }

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(FrequencyCurve),
            (nameof(Frequencies), Frequencies),
            (nameof(Magnitudes), Magnitudes),
            (nameof(Decibels), Decibels),
            (nameof(Phases), Phases),
            (nameof(Points), Points)
        );
}
