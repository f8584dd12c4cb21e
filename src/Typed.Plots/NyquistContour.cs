using System.Numerics;

namespace Typed.Plots;

/// <summary>
/// The image of the upper half of Nyquist's contour, from the real axis back to it. The contour passes a pole on the boundary as
/// if it were stable, as <c>Encirclements</c> does, so a pole of order m turns the curve m half turns clockwise at infinity.
/// Such an arc is two samples in a row of infinite gain.
/// </summary>
internal sealed class NyquistContour(Sweep sweep)
{
    /// <summary>Beside a pole, the curve is followed out to this gain.</summary>
    private const double Large = 1e3;

    /// <summary>A gain below this share of the peak, or of 1, is at the origin of the picture.</summary>
    private const double Invisible = 2e-3;

    /// <summary>The radians that the curve may turn about −1 between two points, so that it passes on the true side.</summary>
    private const double TurnAboutCritical = 0.2;

    /// <summary>The library's grid straddles a pole on the boundary more narrowly than this share of its frequency.</summary>
    private const double Straddle = 1e-3;

    /// <summary>No interval is split below this share of its frequency.</summary>
    private const double Narrowest = 1e-10;

    /// <summary>A spiral is followed until its delay has turned at least these radians.</summary>
    private const double SpiralAngle = 40;

    private const int MostDecades = 12;
    private const int MostSamples = 50_000;

    private readonly NamedSystem _system = sweep.System;
    private readonly double _least = Invisible * Math.Min(1, sweep.Samples.Max(sample => sample.Gain));
    private readonly List<Sample> _samples = [.. sweep.Samples];

    public Sample[] Trace()
    {
        if (sweep.IsZero)
        {
            return [default];
        }

        // Each end may extend the samples, so both come before the refinement.
        Sample[] start = Start(),
            end = End();
        Refine();
        List<Sample> path = [.. start, _samples[0]];
        foreach ((Sample before, Sample after) in _samples.Zip(_samples.Skip(1)))
        {
            if (StraddlesPole(before, after))
            {
                double halfTurns = Math.Round((before.Phase - after.Phase) / 180),
                    middle = (before.Phase + after.Phase) / 2;
                path.AddRange(AtInfinity(middle + (90 * halfTurns)), AtInfinity(middle - (90 * halfTurns)));
            }

            path.Add(after);
        }

        return [.. path, .. end];
    }

    private static Sample AtInfinity(double phase) => new(double.NaN, double.PositiveInfinity, phase);

    /// <summary>The nearest phase of a real number.</summary>
    private static double Real(double phase) => 180 * Math.Round(phase / 180);

    private static bool StraddlesPole(Sample before, Sample after) =>
        before.Phase - after.Phase > 90 && after.Frequency - before.Frequency < Straddle * before.Frequency;

    /// <summary>The DC gain; or for m integrators, the arc of m quarter turns from the real axis.</summary>
    private Sample[] Start()
    {
        if (_system.DcGain(sweep.Channel) is { } gain)
        {
            double sign = gain < 0 ? 180 : 0;
            return [new(0, Math.Abs(gain), sign + (360 * Math.Round((_samples[0].Phase - sign) / 360)))];
        }

        int order = 0;
        for (int decade = 0; decade < MostDecades && (order < 1 || _samples[0].Gain < Large); decade++)
        {
            _samples.Insert(0, At(_samples[0].Frequency / 10));
            order = (int)Math.Round(Math.Log10(_samples[0].Gain / _samples[1].Gain));
        }

        double phase = Real(_samples[0].Phase + (90 * order));
        return [AtInfinity(phase), AtInfinity(phase - (90 * order))];
    }

    /// <summary>The limit at the highest frequency; or the arc, if the system is improper or has a pole at z = −1.</summary>
    private Sample[] End()
    {
        // A delay's curve spirals without end, and a discrete system's has reached its limit unless that is a pole.
        if (_system.Delayed?.Delays is [_, ..] delays)
        {
            while (_samples[^1].Frequency * delays.Max() < SpiralAngle)
            {
                _samples.Add(At(1.1 * _samples[^1].Frequency));
            }

            return [];
        }

        if (_samples[^1].Frequency >= _system.NyquistFrequency * (1 - Narrowest))
        {
            return [];
        }

        int order = 0;
        bool IsSettled(int decades) =>
            order switch
            {
                0 => decades >= 3,
                < 0 => _samples[^1].Gain < _least,
                _ => _samples[^1].Gain > Large,
            };
        for (int decade = 0; decade < MostDecades && !IsSettled(decade); decade++)
        {
            double last = _samples[^1].Frequency;
            _samples.Add(At(_system.IsDiscrete ? double.Lerp(last, _system.NyquistFrequency, 0.9) : 10 * last));
            order = _samples[^1].Gain > 0 ? (int)Math.Round(Math.Log10(_samples[^1].Gain / _samples[^2].Gain)) : -1;
        }

        Sample final = _samples[^1];
        double phase = Real(final.Phase - (90 * Math.Max(0, order)));
        return order > 0
            ? [AtInfinity(phase + (90 * order)), AtInfinity(phase)]
            : [final with { Gain = order == 0 ? final.Gain : 0, Phase = phase }];
    }

    private void Refine()
    {
        while (_samples.Count < MostSamples)
        {
            double[] between =
            [
                .. from pair in _samples.Zip(_samples.Skip(1))
                where IsCoarse(pair.First, pair.Second)
                select double.Lerp(pair.First.Frequency, pair.Second.Frequency, FrequencyGrids.Offset),
            ];
            if (between.Length == 0)
            {
                return;
            }

            _samples.AddRange(Sample.Of(_system.Bode(between), sweep.Channel));
            _samples.Sort((one, other) => one.Frequency.CompareTo(other.Frequency));
        }
    }

    private bool IsCoarse(Sample before, Sample after)
    {
        if (after.Frequency - before.Frequency < Narrowest * before.Frequency)
        {
            return false;
        }

        if (StraddlesPole(before, after))
        {
            return Math.Min(before.Gain, after.Gain) < Large;
        }

        return (Math.Abs(after.Phase - before.Phase) > Sweep.SmoothTurn && Math.Max(before.Gain, after.Gain) > _least)
            || Math.Abs(((1 + after.Value) * Complex.Conjugate(1 + before.Value)).Phase) > TurnAboutCritical;
    }

    private Sample At(double frequency) => Sample.Of(_system.Bode([frequency]), sweep.Channel)[0];
}
