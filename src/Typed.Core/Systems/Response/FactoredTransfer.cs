using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// One channel's transfer function as a gain times ∏(s − zero)/∏(s − pole). Its magnitude and its phase are sums, so
/// they cannot overflow, and the phase needs no unwrapping.
/// </summary>
/// <param name="Zeros">The zeros. In discrete time they are measured from 1, as the poles are.</param>
/// <param name="Poles">The poles.</param>
/// <param name="LogGain">The logarithm of the gain's magnitude, or −∞ for a function that is zero.</param>
/// <param name="IsNegative">Whether the gain is negative.</param>
internal sealed record FactoredTransfer(Complex[] Zeros, Complex[] Poles, double LogGain, bool IsNegative)
{
    public bool IsZero => double.IsNegativeInfinity(LogGain);

    public double Gain => (IsNegative ? -1 : 1) * Math.Exp(LogGain);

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

    public static FactoredTransfer Of(SystemPencil channel, Complex[] poles) =>
        channel.Rank == 0
            ? new([], poles, double.NegativeInfinity, false)
            : new(
                channel.Zeros,
                poles,
                channel.Pivots.Sum(pivot => Math.Log(Math.Abs(pivot))),
                channel.Pivots.Count(pivot => pivot < 0) % 2 == 1
            );

    /// <summary>The logarithm of the value at any point, with a phase that is known only up to whole turns.</summary>
    public Complex LogAt(Complex point)
    {
        Complex Sum(Complex[] roots) => roots.Aggregate(Complex.Zero, (sum, root) => sum + Complex.Log(point - root));
        return new Complex(LogGain, IsNegative ? Math.PI : 0) + Sum(Zeros) - Sum(Poles);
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

    /// <summary>
    /// The function of a variable whose imaginary axis is the stability boundary: s itself, or w = (z − 1)/(z + 1),
    /// which is i·tan(θ/2) at z = exp(iθ). A root that only rounding keeps off the boundary is put on it.
    /// </summary>
    public FactoredTransfer OnAxis(Stability region)
    {
        if (region != Stability.Schur)
        {
            return this with
            {
                Zeros = [.. Zeros.Select(root => Snapped(root, 0))],
                Poles = [.. Poles.Select(root => Snapped(root, 0))],
            };
        }

        // With δ the root less 1, z − root is (2 + δ)(w − δ/(2 + δ))/(1 − w); or 2/(1 − w) for the root −1.
        static bool IsFinite(Complex root) => (2 + root).Magnitude > Uncertain.Rounding;
        static IEnumerable<Complex> Images(Complex[] roots) =>
            roots.Where(IsFinite).Select(root => Snapped(root / (2 + root), 1));
        Complex[] leads = [.. Zeros.Concat(Poles).Select(root => IsFinite(root) ? 2 + root : 2)];
        int excess = Poles.Length - Zeros.Length;
        return new(
            [.. Images(Zeros), .. Enumerable.Repeat(Complex.One, excess)],
            [.. Images(Poles)],
            LogGain + leads.Select((lead, k) => (k < Zeros.Length ? 1 : -1) * Math.Log(lead.Magnitude)).Sum(),
            (leads.Count(lead => lead.Imaginary == 0 && lead.Real < 0) + excess) % 2 == 1 != IsNegative
        );
    }

    private static Complex Snapped(Complex root, double unit) =>
        root.Imaginary != 0 && Math.Abs(root.Real) <= 16 * Precision.Epsilon * Math.Max(unit, root.Magnitude)
            ? new(0, root.Imaginary)
            : root;
}
