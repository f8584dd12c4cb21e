using System.Numerics;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>One channel's transfer function as a gain times ∏(s − zero)/∏(s − pole), or the same in z.</summary>
/// <param name="Zeros">The zeros.</param>
/// <param name="Poles">The poles.</param>
/// <param name="LogGain">The logarithm of the gain's magnitude, or −∞ for a function that is zero.</param>
/// <param name="IsNegative">Whether the gain is negative.</param>
internal sealed record ChannelTransfer(Root[] Zeros, Root[] Poles, double LogGain = 0, bool IsNegative = false)
{
    public bool IsZero => double.IsNegativeInfinity(LogGain);

    public double Gain => (IsNegative ? -1 : 1) * Math.Exp(LogGain);

    /// <summary>The logarithm of the value at a point, with a phase that is known only up to whole turns.</summary>
    public Complex LogAt(Complex point)
    {
        Complex Sum(Root[] roots) => roots.Aggregate(Complex.Zero, (sum, root) => sum + Complex.Log(-root.From(point)));
        return new Complex(LogGain, IsNegative ? Math.PI : 0) + Sum(Zeros) - Sum(Poles);
    }

    /// <summary>What the roots' radii can change the value at a point by, relative to itself.</summary>
    public double ErrorAt(Complex point) => Zeros.Concat(Poles).Sum(root => root.Radius / root.From(point).Magnitude);

    /// <summary>
    /// The function of a variable whose imaginary axis is the stability boundary: s itself, or w = (z − 1)/(z + 1),
    /// which is i·tan(θ/2) at z = exp(iθ).
    /// </summary>
    public FactoredTransfer OnAxis(TimeBase time)
    {
        if (!time.IsDiscrete)
        {
            return new(
                [.. Zeros.Select(root => root.Value)],
                [.. Poles.Select(root => root.Value)],
                LogGain,
                IsNegative
            );
        }

        // z − root is (1 + root)(w − image)/(1 − w); or 2/(1 − w) for the root −1, whose image is infinite.
        static IEnumerable<Complex> Images(Root[] roots, int ones) =>
            roots
                .Where(root => root.From(-1) != 0)
                .Select(Image)
                .Concat(Enumerable.Repeat(Complex.One, Math.Max(ones, 0)));
        Complex[] leads = [.. Zeros.Concat(Poles).Select(root => root.From(-1) == 0 ? 2 : root.From(-1))];
        int excess = Poles.Length - Zeros.Length;
        return new(
            [.. Images(Zeros, excess)],
            [.. Images(Poles, -excess)],
            LogGain + leads.Select((lead, k) => (k < Zeros.Length ? 1 : -1) * Math.Log(lead.Magnitude)).Sum(),
            int.IsOddInteger(leads.Count(lead => lead.Imaginary == 0 && lead.Real < 0) + excess) != IsNegative
        );
    }

    private static Complex Image(Root root) =>
        root.From(1) / root.From(-1) is var image && root.IsOnBoundary ? new(0, image.Imaginary) : image;
}
