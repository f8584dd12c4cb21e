using System.Numerics;
using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>Bode and Nyquist charts.</summary>
internal static class FrequencyCharts
{
    /// <summary>Neighbouring phases this far apart have a pole or a zero on the boundary between them.</summary>
    private const double PhaseJump = 170;

    public static Multiplot Bode(NamedSystem[] systems, bool withMargins)
    {
        Sweep[] sweeps = Sweep.Of(systems, withMargins);
        string unit = systems[0].CountsSteps ? "rad/step" : "rad/s";
        Multiplot figure = Style.Panels($"Frequency ({unit})", [Titled(sweeps, "Magnitude (dB)"), "Phase (degrees)"]);
        Plot magnitude = figure.GetPlot(0),
            phase = figure.GetPlot(1);
        foreach ((int index, Sweep sweep) in sweeps.Index())
        {
            double[] across = Array.ConvertAll(sweep.Frequencies, Math.Log10),
                decibels = Array.ConvertAll(sweep.Magnitudes, gain => gain > 0 ? Decibels(gain) : double.NaN);
            if (decibels.All(double.IsNaN))
            {
                continue;
            }

            magnitude.Curve(across, decibels, index, Legend(sweep, sweeps, unit));
            phase.Curve(across, sweep.Phases, index);
            if (sweep.IndexOf(sweep.Margins?.GainMarginFrequency) is { } turn)
            {
                MarkMargin(magnitude, across[turn], decibels[turn], 0, index);
            }

            if (sweep.IndexOf(sweep.Margins?.PhaseMarginFrequency) is { } cross)
            {
                magnitude.Add.HorizontalLine(0, 1, Style.Guide, LinePattern.Dotted);
                MarkMargin(
                    phase,
                    across[cross],
                    sweep.Phases[cross],
                    sweep.Phases[cross] - sweep.Margins!.PhaseMargin,
                    index
                );
            }
        }

        foreach (Plot panel in figure.GetPlots())
        {
            panel.Logarithmic(panel.Axes.Bottom);
            panel.Axes.AutoScale();
            panel.Axes.SetLimitsX(
                Math.Log10(sweeps.Min(sweep => sweep.Frequencies[0])),
                Math.Log10(sweeps.Max(sweep => sweep.Frequencies[^1]))
            );
            ShowAtLeast(panel, span: 2);
        }

        magnitude.LegendAbove();
        return figure;
    }

    public static Plot Nyquist(NamedSystem[] systems, bool withMargins)
    {
        Sweep[] sweeps = Sweep.Of(systems, withMargins);
        Plot plot = Style.Panel("Real part", Titled(sweeps, "Imaginary part"));
        PointCharts.UnitCircle(plot);
        foreach ((int index, Sweep sweep) in sweeps.Index())
        {
            Complex[] points = [.. Locus(sweep)];
            double[] real = Array.ConvertAll(points, point => point.Real);
            plot.Curve(
                real,
                Array.ConvertAll(points, point => point.Imaginary),
                index,
                Legend(sweep, sweeps, systems[0].CountsSteps ? "rad/step" : "rad/s")
            );
            Scatter mirror = plot.Curve(real, Array.ConvertAll(points, point => -point.Imaginary), index);
            (mirror.LineWidth, mirror.Color) = (1, Style.Colour(index).WithAlpha(0.5));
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
        if (systems.Any(named => named.System.Damping().Any(mode => mode.DampingRatio == 0)))
        {
            // The curve runs off to infinity, and what matters is near −1.
            plot.Axes.SetLimits(-3, 2, -2, 2);
        }

        plot.Axes.SquareUnits();
        plot.LegendAbove();
        return plot;
    }

    /// <summary>The points, with a gap where the curve passes through infinity or zero.</summary>
    private static IEnumerable<Complex> Locus(Sweep sweep)
    {
        for (int k = 0; k < sweep.Frequencies.Length; k++)
        {
            if (k > 0 && Math.Abs(sweep.Phases[k] - sweep.Phases[k - 1]) > PhaseJump)
            {
                yield return Complex.NaN;
            }

            yield return sweep.Point(k);
        }
    }

    /// <summary>A bar from the curve to the level at which the loop would oscillate.</summary>
    private static void MarkMargin(Plot panel, double across, double value, double limit, int index)
    {
        panel.Add.HorizontalLine(limit, 1, Style.Guide, LinePattern.Dotted);
        LinePlot bar = panel.Add.Line(across, value, across, limit);
        (bar.LineWidth, bar.Color) = (3, Style.Colour(index));
        panel.Add.Marker(across, value, MarkerShape.FilledCircle, 9, Style.Colour(index));
    }

    /// <summary>A flat curve would otherwise be magnified until its rounding showed.</summary>
    private static void ShowAtLeast(Plot panel, double span)
    {
        AxisLimits limits = panel.Axes.GetLimits();
        if (limits.VerticalSpan < span)
        {
            panel.Axes.SetLimitsY(limits.VerticalCenter - (span / 2), limits.VerticalCenter + (span / 2));
        }
    }

    /// <summary>An axis label, under the name of the channel if all curves share one that has names.</summary>
    private static string Titled(Sweep[] sweeps, string quantity) =>
        sweeps.All(sweep => sweep.Channel.Name == sweeps[0].Channel.Name)
        && sweeps[0].Channel is not { Input: "Input", Output: "Output" }
            ? $"{sweeps[0].Channel.Name}\n{quantity}"
            : quantity;

    private static string Legend(Sweep sweep, Sweep[] all, string unit)
    {
        List<string> figures = [];
        if (sweep.Margins is { PhaseMarginFrequency: { } cross } phase)
        {
            figures.Add($"phase margin {Labels.Rounded(phase.PhaseMargin)}° at {Labels.Rounded(cross)} {unit}");
        }

        if (sweep.Margins is { GainMarginFrequency: { } turn } gain)
        {
            figures.Add($"gain margin {Labels.Rounded(Decibels(gain.GainMargin))} dB at {Labels.Rounded(turn)} {unit}");
        }

        if (sweep.Margins is { IsClosedLoopStable: false })
        {
            figures.Add("the closed loop is not stable");
        }

        bool differs = all.Any(other => other.Channel.Name != sweep.Channel.Name);
        return Labels.Joined(sweep.System.Name, differs ? sweep.Channel.Name : "", string.Join(", ", figures));
    }

    private static double Decibels(double gain) => 20 * Math.Log10(gain);
}
