using System.Numerics;
using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>The frequency response in the complex plane.</summary>
internal static class NyquistChart
{
    /// <summary>Neighbouring phases this far apart have a pole or a zero on the boundary between them.</summary>
    private const double PhaseJump = 170;

    public static Plot Draw(NamedSystem[] systems, bool withMargins)
    {
        Sweep[] sweeps = Sweep.Of(systems, withMargins);
        Plot plot = Style.Panel("Real part", SweepLabels.Titled(sweeps, "Imaginary part"));
        PointCharts.UnitCircle(plot);
        foreach ((int index, Sweep sweep) in sweeps.Index())
        {
            Complex[] points = [.. Locus(sweep)];
            double[] real = Array.ConvertAll(points, point => point.Real);
            plot.Curve(
                real,
                Array.ConvertAll(points, point => point.Imaginary),
                index,
                SweepLabels.Legend(sweep, sweeps)
            );
            Scatter mirror = plot.Curve(real, Array.ConvertAll(points, point => -point.Imaginary), index);
            (mirror.LineWidth, mirror.Color) = (1, Style.Colour(index).WithAlpha(0.5));
            MarkDirection(plot, points, index);
            foreach (
                double? frequency in (double?[])
                    [sweep.Margins?.GainMarginFrequency, sweep.Margins?.PhaseMarginFrequency]
            )
            {
                if (sweep.IndexOf(frequency) is { } at)
                {
                    plot.Add.Marker(
                        sweep.Point(at).Real,
                        sweep.Point(at).Imaginary,
                        MarkerShape.FilledCircle,
                        9,
                        Style.Colour(index)
                    );
                }
            }
        }

        Marker critical = plot.Add.Marker(-1, 0, MarkerShape.Cross, 14, Colors.Black);
        (critical.LineWidth, critical.LegendText) = (2, "The point -1");
        plot.Axes.AutoScale();
        if (
            sweeps.Any(sweep =>
                sweep.System.Delayed is null
                    ? sweep.System.System.Damping().Any(mode => mode.DampingRatio == 0)
                    : sweep.System.DcGain(sweep.Channel) is null
            )
        )
        {
            // The curve runs off to infinity, and what matters is near −1.
            plot.Axes.SetLimits(-3, 2, -2, 2);
        }

        plot.Axes.SquareUnits();
        SweepLabels.WarnOfUnstableLoops(plot, sweeps);
        plot.LegendAbove();
        return plot;
    }

    /// <summary>The points, with a gap where the curve passes through infinity or zero.</summary>
    private static IEnumerable<Complex> Locus(Sweep sweep)
    {
        if (sweep.System.DcGain(sweep.Channel) is { } gain)
        {
            yield return gain;
        }

        for (int k = 0; k < sweep.Frequencies.Length; k++)
        {
            if (k > 0 && Math.Abs(sweep.Phases[k] - sweep.Phases[k - 1]) > PhaseJump)
            {
                yield return Complex.NaN;
            }

            yield return sweep.Point(k);
        }
    }

    /// <summary>
    /// An arrow along rising frequency, where the curve is nearest to the unit circle; or a dot for a constant.
    /// </summary>
    private static void MarkDirection(Plot plot, Complex[] points, int index)
    {
        int[] moving =
        [
            .. Enumerable
                .Range(1, points.Length - 1)
                .Where(k => (points[k] - points[k - 1]).Magnitude > 1e-9 * points[k].Magnitude),
        ];
        if (moving.Length == 0)
        {
            plot.Add.Marker(points[0].Real, points[0].Imaginary, MarkerShape.FilledCircle, 9, Style.Colour(index));
            return;
        }

        double size = Math.Min(1.5, 0.7 * moving.Max(k => points[k].Magnitude));
        int at = moving.MinBy(k => Math.Abs(points[k].Magnitude - size));
        Arrow arrow = plot.Add.Arrow(
            points[at - 1].Real,
            points[at - 1].Imaginary,
            points[at].Real,
            points[at].Imaginary
        );
        (arrow.ArrowFillColor, arrow.ArrowLineWidth, arrow.ArrowWidth) = (Style.Colour(index), 0, 0);
        (arrow.ArrowheadLength, arrow.ArrowheadAxisLength, arrow.ArrowheadWidth, arrow.ArrowMinimumLength) = (
            12,
            12,
            10,
            12
        );
    }
}
