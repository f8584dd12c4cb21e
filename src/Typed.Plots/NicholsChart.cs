using System.Numerics;
using ScottPlot;

namespace Typed.Plots;

/// <summary>Magnitude against phase.</summary>
internal static class NicholsChart
{
    /// <summary>The view holds no gain beyond so many decibels, since what matters is near 0.</summary>
    private const double Range = 60;

    private const int MostTurns = 3;

    /// <summary>The degrees beside the turns, so that a phase of 0 is not hidden by the frame.</summary>
    private const double Room = 6;

    /// <summary>The closed loop's gains that get a curve, in decibels.</summary>
    private static readonly double[] Levels = [6, 3, 1, -1, -3, -6, -12, -20];

    public static Plot Draw(NamedSystem[] systems, bool? withMargins, FrequencyAxis axis)
    {
        Sweep[] sweeps = PhaseTurns.Aligned(Sweep.Of(systems, withMargins, axis));
        Plot plot = Style.Panel("Phase (degrees)", "Magnitude (dB)");
        var notes = new Notes(plot);
        Coordinates[] all =
        [
            .. sweeps
                .SelectMany(sweep => sweep.ToShow(axis))
                .Select(sample => new Coordinates(sample.Phase, sample.Decibels))
                .Where(point => double.IsFinite(point.Y))
                .DefaultIfEmpty(new(-180, 0)),
        ];
        Coordinates[] shown =
        [
            .. all.Where(point => Math.Abs(point.Y) <= Range).DefaultIfEmpty(all.MinBy(point => Math.Abs(point.Y))),
        ];
        int last = (int)Math.Ceiling((shown.Max(point => point.X) - 1) / 360),
            first = Math.Clamp((int)Math.Floor((shown.Min(point => point.X) + 1) / 360), last - MostTurns, last - 1);
        for (int turn = first; turn < last; turn++)
        {
            Array.ForEach(Levels, level => Contour(plot, level, 360 * turn, turn == last - 1 ? notes : null));
            plot.Add.Marker((360 * turn) + 180, 0, MarkerShape.Cross, 14, Colors.Black).LineWidth = 2;
        }

        foreach ((int index, Sweep sweep) in sweeps.Index().Where(sweep => !sweep.Item.IsZero))
        {
            plot.Curve(
                Array.ConvertAll(sweep.Samples, sample => sample.Phase),
                Array.ConvertAll(sweep.Samples, sample => sample.Decibels),
                index,
                SweepLabels.Legend(sweep, sweeps, axis)
            );
            foreach (
                Sample margin in new[] { sweep.Margins?.GainMarginFrequency, sweep.Margins?.PhaseMarginFrequency }
                    .Select(sweep.At)
                    .OfType<Sample>()
            )
            {
                plot.Dot(margin.Phase, margin.Decibels, index);
            }
        }

        plot.Axes.Bottom.TickGenerator = EvenTicks.Degrees();
        plot.Axes.Left.TickGenerator = EvenTicks.Decibels();
        plot.Axes.SetLimits(
            (360 * first) - Room,
            (360 * last) + Room,
            Math.Min(shown.Min(point => point.Y), -25) - 3,
            Math.Max(shown.Max(point => point.Y), 25) + 3
        );
        SweepLabels.Head(plot, sweeps);
        return plot;
    }

    /// <summary>L = T/(1 − T) as T goes round a circle, within one turn of phase.</summary>
    private static void Contour(Plot plot, double level, double offset, Notes? notes)
    {
        const int Points = 720;
        Coordinates[] curve =
        [
            .. from k in Enumerable.Range(0, Points)
            let closed = Complex.FromPolarCoordinates(Math.Pow(10, level / 20), Math.Tau * (k + 0.5) / Points)
            let open = closed / (1 - closed)
            select new Coordinates(
                offset + 180 + double.RadiansToDegrees((-open).Phase),
                20 * Math.Log10(open.Magnitude)
            ),
        ];
        plot.Add.ScatterLine(curve, Style.Guide.WithAlpha(0.4)).LineWidth = 1;
        notes?.AddFaint(
            $"{Labels.Rounded(level)} dB",
            level > 0 ? curve[0] : curve.MinBy(point => Math.Abs(point.X - offset - 45))
        );
    }
}
