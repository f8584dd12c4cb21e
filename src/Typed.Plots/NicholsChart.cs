using System.Numerics;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Typed.Plots;

/// <summary>Magnitude against phase.</summary>
internal static class NicholsChart
{
    /// <summary>The view holds no gain beyond so many decibels, since what matters is near 0.</summary>
    private const double Range = 60;

    private const int MostTurns = 3;

    /// <summary>The closed loop's gains that get a curve, in decibels.</summary>
    private static readonly double[] Levels = [6, 3, 1, -1, -3, -6, -12, -20];

    public static Plot Draw(NamedSystem[] systems, bool withMargins)
    {
        Sweep[] sweeps = Sweep.Of(systems, withMargins);
        Plot plot = Style.Panel("Phase (degrees)", SweepLabels.Titled(sweeps, "Magnitude (dB)"));
        Coordinates[] all =
        [
            .. sweeps
                .SelectMany(sweep =>
                    sweep.Phases.Zip(sweep.Magnitudes, (phase, gain) =>
                        new Coordinates(phase, SweepLabels.Decibels(gain))
                    )
                )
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
            Array.ForEach(Levels, level => Contour(plot, level, 360 * turn, isNamed: turn == last - 1));
            plot.Add.Marker((360 * turn) + 180, 0, MarkerShape.Cross, 14, Colors.Black).LineWidth = 2;
        }

        foreach ((int index, Sweep sweep) in sweeps.Index().Where(sweep => sweep.Item.Magnitudes.Any(gain => gain > 0)))
        {
            double[] decibels = Array.ConvertAll(sweep.Magnitudes, gain =>
                gain > 0 ? SweepLabels.Decibels(gain) : double.NaN
            );
            plot.Curve(sweep.Phases, decibels, index, SweepLabels.Legend(sweep, sweeps));
            foreach (
                int at in new[] { sweep.Margins?.GainMarginFrequency, sweep.Margins?.PhaseMarginFrequency }
                    .Select(sweep.IndexOf)
                    .OfType<int>()
            )
            {
                plot.Add.Marker(sweep.Phases[at], decibels[at], MarkerShape.FilledCircle, 9, Style.Colour(index));
            }
        }

        plot.Axes.Bottom.TickGenerator = new NumericFixedInterval(last - first > 1 ? 90 : 45);
        plot.Axes.SetLimits(
            360 * first,
            360 * last,
            Math.Min(shown.Min(point => point.Y), -25) - 3,
            Math.Max(shown.Max(point => point.Y), 25) + 3
        );
        SweepLabels.WarnOfUnstableLoops(plot, sweeps);
        plot.LegendAbove();
        return plot;
    }

    /// <summary>L = T/(1 − T) as T goes round a circle, within one turn of phase.</summary>
    private static void Contour(Plot plot, double level, double offset, bool isNamed)
    {
        const int Points = 720;
        Coordinates[] curve =
        [
            .. from k in Enumerable.Range(0, Points)
            let closed = Complex.FromPolarCoordinates(Math.Pow(10, level / 20), Math.Tau * (k + 0.5) / Points)
            let open = closed / (1 - closed)
            select new Coordinates(
                offset + 180 + double.RadiansToDegrees((-open).Phase),
                SweepLabels.Decibels(open.Magnitude)
            ),
        ];
        plot.Add.ScatterLine(curve, Style.Guide.WithAlpha(0.4)).LineWidth = 1;
        if (isNamed)
        {
            ScottPlot.Plottables.Text name = plot.Add.Text(
                $"{Labels.Rounded(level)} dB",
                level > 0 ? curve[0] : curve[^1]
            );
            (name.LabelFontColor, name.LabelFontSize, name.LabelAlignment) = (
                Style.Guide,
                10,
                level > 0 ? Alignment.LowerCenter : Alignment.LowerRight
            );
        }
    }
}
