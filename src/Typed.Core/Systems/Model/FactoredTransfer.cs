using System.Numerics;

namespace Typed.Systems;

/// <summary>
/// A gain times ∏(s − zero)/∏(s − pole), along the imaginary axis. Its magnitude and its phase are sums, so they cannot
/// overflow, and the phase needs no unwrapping.
/// </summary>
/// <param name="Zeros">The zeros.</param>
/// <param name="Poles">The poles.</param>
/// <param name="LogGain">The logarithm of the gain's magnitude, or −∞ for a function that is zero.</param>
/// <param name="IsNegative">Whether the gain is negative.</param>
internal sealed record FactoredTransfer(Complex[] Zeros, Complex[] Poles, double LogGain, bool IsNegative)
{
    public bool IsZero => double.IsNegativeInfinity(LogGain);

    /// <summary>The zeros at the origin, less the poles there: the slope of the magnitude at low frequency.</summary>
    public int LowSlope => Zeros.Count(zero => zero == 0) - Poles.Count(pole => pole == 0);

    /// <summary>The same without its roots at the origin, at s = 0, as a logarithm. Its phase is 0 or −π.</summary>
    public Complex LowGain
    {
        get
        {
            bool isNegative =
                Zeros.Concat(Poles).Count(root => root.Imaginary == 0 && root.Real > 0) % 2 == 1 != IsNegative;
            static double Sum(Complex[] roots) => roots.Where(root => root != 0).Sum(root => Math.Log(root.Magnitude));
            return new(LogGain + Sum(Zeros) - Sum(Poles), isNegative ? -Math.PI : 0);
        }
    }

    /// <summary>
    /// The logarithm of the value at iω, with a phase that is continuous from ω = 0 on. A root on the axis is passed on
    /// its right, as if it were stable.
    /// </summary>
    public Complex LogOnAxis(double frequency)
    {
        // Each factor is (1 − s/root), whose phase starts at 0.
        Complex Factor(Complex root) =>
            root == 0
                ? new(Math.Log(frequency), Math.PI / 2)
                : new(
                    Math.Log((new Complex(0, frequency) - root).Magnitude / root.Magnitude),
                    Math.Atan2(
                        root.Real == 0 ? 0 : -frequency * (root.Real / root.Magnitude),
                        root.Magnitude - (frequency * (root.Imaginary / root.Magnitude))
                    )
                );
        Complex Sum(Complex[] roots) => roots.Aggregate(Complex.Zero, (sum, root) => sum + Factor(root));
        return LowGain + Sum(Zeros) - Sum(Poles);
    }
}
