using System.Numerics;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>The gain and phase margins of a loop with one input and one output.</summary>
internal static class LoopMargins
{
    /// <summary>A phase margin below this, in degrees, is none: the loop passes through −1.</summary>
    private const double NoMargin = 1e-9;

    public static StabilityMargins Of(Realization system, FactoredTransfer factored, FrequencyAxis axis, Work work)
    {
        bool isStable = IsClosedLoopStable(system, axis.Region, work);
        if (factored.IsZero)
        {
            return new([], [], [], isStable);
        }

        FactoredTransfer loop = factored.OnAxis(axis.Region);
        GainCrossover[] gains =
        [
            .. Crossovers
                .OfGain(loop, work)
                .Select(height => new GainCrossover(
                    axis.Frequency(height),
                    double.RadiansToDegrees(Math.IEEERemainder(loop.LogOnAxis(height).Imaginary + Math.PI, Math.Tau))
                )),
        ];
        List<PhaseCrossover> phases =
        [
            .. Crossovers
                .OfPhase(loop, work)
                .Select(height => new PhaseCrossover(axis.Frequency(height), Math.Exp(-loop.LogOnAxis(height).Real))),
        ];

        // A loop such as 1/s² is real throughout, and so crosses nowhere.
        if (phases.Count == 0)
        {
            phases.AddRange(
                gains
                    .Where(gain => Math.Abs(gain.PhaseMargin) <= NoMargin)
                    .Select(gain => new PhaseCrossover(gain.Frequency, 1))
            );
        }

        var atEnds = new List<PhaseCrossover>();
        if (loop.LowSlope == 0 && loop.LowGain.Imaginary != 0)
        {
            atEnds.Add(new(0, Math.Exp(-loop.LowGain.Real)));
        }

        if (loop.Zeros.Length == loop.Poles.Length && loop.IsNegative)
        {
            (axis.IsDiscrete ? phases : atEnds).Add(
                new(axis.Frequency(double.PositiveInfinity), Math.Exp(-loop.LogGain))
            );
        }

        return new(gains, phases, atEnds, isStable);
    }

    private static bool IsClosedLoopStable(Realization system, Stability region, in Work work) =>
        !new Pencil(null, -system.D).IsSingularWithin(Pencil.DataRounding, Complex.One, work)
        && new Spectrum(Connection.UnityFeedback(system).A, "a", region.Scaling()).IsStable(region, work.Quiet);
}
