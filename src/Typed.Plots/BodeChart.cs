using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>Magnitude and phase against frequency.</summary>
internal static class BodeChart
{
    public static Multiplot Draw(NamedSystem[] systems, bool withMargins)
    {
        Sweep[] sweeps = Sweep.Of(systems, withMargins);
        string unit = SweepLabels.Unit(sweeps[0]);
        Multiplot figure = Style.Panels(
            $"Frequency ({unit})",
            [SweepLabels.Titled(sweeps, "Magnitude (dB)"), "Phase (degrees)"]
        );
        Plot magnitude = figure.GetPlot(0),
            phase = figure.GetPlot(1);
        foreach ((int index, Sweep sweep) in sweeps.Index())
        {
            double[] across = Array.ConvertAll(sweep.Frequencies, Math.Log10),
                decibels = Array.ConvertAll(sweep.Magnitudes, gain =>
                    gain > 0 ? SweepLabels.Decibels(gain) : double.NaN
                );
            if (decibels.All(double.IsNaN))
            {
                continue;
            }

            magnitude.Curve(across, decibels, index, SweepLabels.Legend(sweep, sweeps));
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

        CutOffEndlessExtremes(magnitude, sweeps);
        SweepLabels.WarnOfUnstableLoops(magnitude, sweeps);
        magnitude.LegendAbove();
        return figure;
    }

    /// <summary>
    /// At a pole or zero on the boundary the magnitude has no limit, and would flatten the rest. Such a spike is
    /// narrow, so the view is taken from the points that stand apart from their neighbours.
    /// </summary>
    private static void CutOffEndlessExtremes(Plot panel, Sweep[] sweeps)
    {
        const double Apart = 1.005,
            Endless = 200,
            Room = 30;
        double[] broad =
        [
            .. from sweep in sweeps
            from k in Enumerable.Range(1, Math.Max(0, sweep.Frequencies.Length - 2))
            where
                sweep.Frequencies[k + 1] > Apart * sweep.Frequencies[k]
                && sweep.Frequencies[k] > Apart * sweep.Frequencies[k - 1]
            where sweep.Magnitudes[k] > 0
            select SweepLabels.Decibels(sweep.Magnitudes[k]),
        ];
        AxisLimits all = panel.Axes.GetLimits();
        if (broad.Length > 0 && all.VerticalSpan > broad.Max() - broad.Min() + Endless)
        {
            panel.Axes.SetLimitsY(broad.Min() - Room, broad.Max() + Room);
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
}
