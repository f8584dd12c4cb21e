using System.Numerics;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>The gain and phase margins of a loop with one input and one output.</summary>
internal static class LoopMargins
{
    /// <summary>A phase margin below this, in degrees, is none: the loop passes through −1.</summary>
    private const double NoMargin = 1e-9;

    public static StabilityMargins Of(LinearModel model, Work work)
    {
        TimeBase time = model.Time;
        FactoredTransfer loop = model.Roots.Channel(0, 0, work).OnAxis(time);
        bool isStable = IsClosedLoopStable(model, work);
        if (loop.IsZero)
        {
            return new([], [], [], isStable);
        }

        GainCrossover[] gains =
        [
            .. Crossovers
                .OfGain(loop, level: 0, work)
                .Select(height => new GainCrossover(
                    time.Frequency(height),
                    double.RadiansToDegrees(Math.IEEERemainder(loop.Phase(height) + Math.PI, Math.Tau))
                )),
        ];
        List<PhaseCrossover> phases =
        [
            .. Crossovers
                .OfPhase(loop, work)
                .Select(height => new PhaseCrossover(time.Frequency(height), Math.Exp(-loop.LogMagnitude(height)))),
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
            (time.IsDiscrete ? phases : atEnds).Add(
                new(time.Frequency(double.PositiveInfinity), Math.Exp(-loop.LogGain))
            );
        }

        int excess = loop.Zeros.Length - loop.Poles.Length;
        bool staysHigh =
            excess > 0
            || (excess == 0 && model.IsProper && Math.Abs(model.Feedthrough()[0, 0]) >= 1 - Precision.DataRounding);
        return new(gains, phases, atEnds, isStable, bearsNoDelay: staysHigh && !time.IsDiscrete);
    }

    /// <summary>A loop that is −1 at infinite frequency closes to no proper system.</summary>
    public static bool IsClosedLoopStable(LinearModel loop, in Work work) =>
        !(loop.IsProper && new Pencil(null, -loop.Feedthrough()).IsSingularAt(Complex.One, work))
        && loop.Roots.ClosedLoopPoles(work).All(pole => pole.IsStable(loop.Region));
}
