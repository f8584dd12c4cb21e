using System.Numerics;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems.Delays;

/// <summary>
/// The figures of a channel L = N/χ with delays. Each is a search over all frequencies, which passes over the stretches whose bounds
/// show that they cannot change it.
/// </summary>
internal sealed class DelayMargins(DelayRatio loop, Work work)
{
    /// <summary>No frequency is left that betters a peak or a gain margin by this fraction.</summary>
    private const double Accuracy = 1e-9;

    /// <summary>The most phase crossovers that are listed, besides that of the gain margin.</summary>
    private const int MostListed = 1000;

    /// <summary>The angle of delay over which the sine of the phase is nearly a parabola.</summary>
    private const double Arc = 0.5;

    /// <summary>An angle of delay that holds a phase crossover, whatever the smooth part of the phase does.</summary>
    private const double WholeTurn = 7;

    /// <summary>χ + N, whose zeros are the closed loop's poles.</summary>
    private QuasiPolynomial Closed => loop.Denominator + loop.Numerator;

    /// <param name="steadyGain">L(0), or null if it is infinite.</param>
    public StabilityMargins Margins(double? steadyGain)
    {
        bool isStable = Winding.IsStable(Closed, work);
        GainCrossover[] gains =
        [
            .. GainCrossings()
                .Select(frequency => new GainCrossover(
                    frequency,
                    double.RadiansToDegrees(Math.IEEERemainder(loop.LogAt(frequency).Imaginary + Math.PI, Math.Tau))
                )),
        ];
        if (
            gains.LastOrDefault()?.Frequency >= loop.Far
            || (loop is { IsStatic: true, Far: < double.PositiveInfinity } && gains.Length > 0)
        )
        {
            throw Failure.Invalid(
                "system",
                "The gain of 'system' crosses 1 without end, so it has no list of margins; its closed loop bears no change of its delays"
            );
        }

        DelayMargins? limit = loop.Limit is { } leading ? new(leading, work) : null;
        PhaseCrossover[] atEnds =
        [
            .. steadyGain < 0 ? [new PhaseCrossover(0, -1 / steadyGain.Value)] : Array.Empty<PhaseCrossover>(),
            .. (loop.IsStatic ? null : limit?.StaticGainMargins())?.Select(margin => new PhaseCrossover(
                double.PositiveInfinity,
                margin
            )) ?? [],
        ];
        double? nearest = NearestPhaseCrossing([.. gains.Select(gain => gain.Frequency)], atEnds);
        double last = Math.Max(nearest ?? 0, gains.LastOrDefault()?.Frequency ?? 0);
        IEnumerable<double> listed = loop.Survey(stretch => stretch.From < last && stretch.CanBeNegative, work)
            .SelectMany(stretch => PhaseCrossings(stretch.From, Math.Min(stretch.To, last), stretch.Delay))
            .Where(frequency => !(Math.Abs(frequency - nearest.GetValueOrDefault()) <= Accuracy * frequency))
            .Take(MostListed);
        PhaseCrossover[] phases =
        [
            .. listed
                .Concat(nearest is { } own ? [own] : [])
                .Order()
                .Select(frequency => new PhaseCrossover(frequency, Math.Exp(-Gain(frequency)))),
        ];
        return new(
            gains,
            phases,
            atEnds,
            isStable,
            bearsNoDelay: loop.Excess > 0
                || limit?.Gain(0) >= -Precision.DataRounding
                || limit?.GainCrossings().Any() == true
        );
    }

    /// <summary>S − ½ is (χ − N)/2(χ + N).</summary>
    public DiskMargin DiskMargin() =>
        new(
            Winding.IsStable(Closed, work)
                ? new DelayMargins(
                    new((loop.Denominator + loop.Numerator.Scaled(0, isNegative: true)).Scaled(-Math.Log(2)), Closed),
                    work
                ).Peak()
                : null
        );

    public int Encirclements()
    {
        int Unstable(QuasiPolynomial function) =>
            new Winding(function, passesAxis: true, work).UnstableZeros()
            ?? throw Failure.Invalid(
                "system",
                "The Nyquist curve of 'system' has no count of encirclements: it circles for ever, or passes through -1"
            );
        int count = Unstable(Closed) - Unstable(loop.Denominator);
        bool touches = GainCrossings()
            .Prepend(0)
            .Any(frequency => (Complex.Exp(loop.LogAt(frequency)) + 1).Magnitude <= Winding.Tilt);
        return touches ? throw Encirclement.PassesThrough : count;
    }

    public double Bandwidth(double steadyGain) =>
        new DelayMargins(new(loop.Numerator.Scaled(-Bandwidths.Level(steadyGain)), loop.Denominator), work)
            .GainCrossings()
            .FirstOrDefault(double.PositiveInfinity);

    /// <summary>The largest gain of a stable channel.</summary>
    public PeakGain Peak()
    {
        (double Gain, double Frequency) peak = (loop.IsZero ? double.NegativeInfinity : Gain(0), 0);
        double limit =
            loop.Excess > 0 ? double.PositiveInfinity
            : loop is { IsStatic: false, Limit: { } leading } ? Math.Log(new DelayMargins(leading, work).Peak().Value)
            : double.NegativeInfinity;
        peak = limit > peak.Gain + Accuracy ? (limit, double.PositiveInfinity) : peak;
        bool Matters(Stretch stretch) =>
            stretch.Most > peak.Gain + Accuracy && loop.Envelope(stretch) > peak.Gain + Accuracy;
        foreach (
            double frequency in loop.Survey(Matters, work)
                .SelectMany(stretch => Arcs.Landmarks(Gain, stretch.From, stretch.To))
        )
        {
            peak = Gain(frequency) > peak.Gain + Precision.DataRounding ? (Gain(frequency), frequency) : peak;
        }

        return new(Math.Exp(peak.Gain), peak.Frequency);
    }

    private double Gain(double frequency) => loop.LogAt(frequency).Real;

    /// <summary>Of a ratio that repeats, the margins at 0 and at the nearest other crossover.</summary>
    private IEnumerable<double> StaticGainMargins() =>
        new[] { Math.Cos(loop.LogAt(0).Imaginary) < 0 ? 0 : null, NearestPhaseCrossing([], []) }
            .OfType<double>()
            .Select(frequency => Math.Exp(-Gain(frequency)));

    private IEnumerable<double> GainCrossings() =>
        loop.Survey(stretch => stretch.CanBeOne, work)
            .SelectMany(stretch => Arcs.Zeros(Gain, stretch.From, stretch.To));

    private IEnumerable<double> PhaseCrossings(double from, double to, double delay)
    {
        double arcs = Math.Max(1, Math.Ceiling(Math.Abs(delay) * (to - from) / Arc));
        double End(long k) => k >= arcs ? to : from + ((to - from) * (k / arcs));
        for (long k = 0; k < arcs; k++)
        {
            work.CheckCancellation();
            foreach (
                double zero in Arcs.Zeros(frequency => Math.Sin(loop.LogAt(frequency).Imaginary), End(k), End(k + 1))
            )
            {
                if (Math.Cos(loop.LogAt(zero).Imaginary) < 0)
                {
                    yield return zero;
                }
            }
        }
    }

    /// <summary>
    /// The phase crossover whose gain is nearest to 1, or null if an end is nearer. Where the gain is monotone and does not cross 1,
    /// only the first and the last crossover can be that.
    /// </summary>
    private double? NearestPhaseCrossing(double[] gainCrossings, PhaseCrossover[] atEnds)
    {
        double? nearest = null;
        double distance = atEnds
            .Select(end => Math.Abs(Math.Log(end.GainMargin)))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        bool Matters(Stretch stretch) =>
            stretch.CanBeNegative && stretch.Least < distance - Accuracy && stretch.Most > Accuracy - distance;
        foreach ((double from, double to, _, _, double delay) in loop.Survey(Matters, work))
        {
            double window = WholeTurn / Math.Abs(delay);
            double[] marks =
                to - from <= 2 * window
                    ? [from]
                    :
                    [
                        .. Arcs.Landmarks(Gain, from, to),
                        .. gainCrossings.Where(crossing => crossing > from && crossing < to),
                    ];
            foreach (
                double crossing in marks.SelectMany(mark =>
                    PhaseCrossings(Math.Max(from, mark - (2 * window)), Math.Min(to, mark + (2 * window)), delay)
                )
            )
            {
                if (Math.Abs(Gain(crossing)) < distance - Precision.DataRounding)
                {
                    (nearest, distance) = (crossing, Math.Abs(Gain(crossing)));
                }
            }
        }

        return nearest;
    }
}
