using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Synthesis;

/// <summary>
/// The continuous system that has a discrete one's gains, under z = (1 + s)/(1 − s). That keeps stability and the H∞ norm. A system with
/// a pole nearer to −1 than to 1 is first taken at −z, since a pole at −1 would go to infinity.
/// </summary>
/// <param name="System">The continuous system.</param>
/// <param name="Sign">−1 if z was negated, and else 1.</param>
internal sealed record ContinuousImage(Realization System, double Sign)
{
    /// <summary>A pole that is further than this from −1 does no harm.</summary>
    private const double NearEnd = 1e-3;

    public static ContinuousImage Of(Realization discrete, in Work work)
    {
        Complex[] poles = SchurForm.EigenvaluesOf(discrete.A, work.Quiet);
        double Distance(double end) => poles.Select(pole => (pole - end).Magnitude).DefaultIfEmpty(1).Min();
        double sign = Distance(-1) < Math.Min(NearEnd, Distance(1)) ? -1 : 1;
        return new(
            Bilinear.ToContinuous(Negated(discrete, sign))
                ?? throw new AccuracyException("The plant has poles at both 1 and -1, or too near them"),
            sign
        );
    }

    /// <summary>The discrete controller for one that was designed on the image.</summary>
    public Realization Back(Realization controller) =>
        Negated(Bilinear.ToDiscrete(controller, new(controller.A, "a"), 2, 0), Sign);

    /// <summary>
    /// The same for the law u = −K[ξ; w] on the image's state, ξ = ((I + A)x + B[w; u])/2. It is a law on [x; w] again, or null if it does
    /// not settle u.
    /// </summary>
    public Dense? Back(Realization discrete, Dense gain)
    {
        (int n, int controls) = (discrete.Order, gain.Rows);
        Realization own = Negated(discrete, Sign);
        Dense through = 0.5 * (gain.ColumnRange(0, n) * Dense.Beside(Dense.Identity(n) + own.A, own.B));
        Dense direct = Dense.Beside(new(controls, n), gain.ColumnRange(n, gain.Columns - n));
        return Lu.Solve(
            Dense.Identity(controls) + through.ColumnRange(gain.Columns, controls),
            through.ColumnRange(0, gain.Columns) + direct
        );
    }

    private static Realization Negated(Realization system, double sign) =>
        new([sign * system.A], sign * system.B, system.C, system.D);
}
