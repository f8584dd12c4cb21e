using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>Magnitude and phase against frequency.</summary>
internal static class BodeChart
{
    public static Multiplot Draw(NamedSystem[] systems, bool? withMargins, FrequencyAxis axis, bool withPhase)
    {
        Sweep[] sweeps = PhaseTurns.Aligned(Sweep.Of(systems, withMargins, axis));
        Multiplot figure = Style.Panels(
            axis.Name,
            withPhase ? ["Magnitude (dB)", "Phase (degrees)"] : ["Magnitude (dB)"]
        );
        DrawMagnitudes(figure.GetPlot(0), sweeps, axis);
        if (withPhase)
        {
            DrawPhases(figure.GetPlot(1), sweeps, axis);
        }

        double[] drawn = [.. sweeps.SelectMany(sweep => sweep.Samples).Select(sample => sample.Frequency)];
        Array.ForEach(figure.GetPlots(), panel => axis.ApplyTo(panel, systems, drawn));
        SweepLabels.Head(figure.GetPlot(0), sweeps);
        return figure;
    }

    private static void DrawMagnitudes(Plot panel, Sweep[] sweeps, FrequencyAxis axis)
    {
        foreach ((int index, Sweep sweep) in sweeps.Index().Where(sweep => !sweep.Item.IsZero))
        {
            panel.Curve(
                Array.ConvertAll(sweep.Samples, sample => axis.Place(sample.Frequency)),
                Array.ConvertAll(sweep.Samples, sample => sample.Decibels),
                index,
                SweepLabels.Legend(sweep, sweeps, axis)
            );
            if (sweep.At(sweep.Margins?.GainMarginFrequency) is { } turn)
            {
                MarkMargin(panel, axis.Place(turn.Frequency), turn.Decibels, 0, index);
            }
        }

        bool isMarked = sweeps.Any(sweep =>
            (sweep.At(sweep.Margins?.GainMarginFrequency) ?? sweep.At(sweep.Margins?.PhaseMarginFrequency)) is not null
        );
        if (isMarked)
        {
            panel.Level(0);
        }

        GainPanel.Show(panel, Array.ConvertAll(sweeps, sweep => sweep.Samples), isMarked ? [0] : []);
    }

    private static void DrawPhases(Plot panel, Sweep[] sweeps, FrequencyAxis axis)
    {
        List<double> shown = [],
            limits = [];
        foreach ((int index, Sweep sweep) in sweeps.Index().Where(sweep => !sweep.Item.IsZero))
        {
            panel.Curve(
                Array.ConvertAll(sweep.Samples, sample => axis.Place(sample.Frequency)),
                Array.ConvertAll(sweep.Samples, sample => sample.Phase),
                index
            );
            shown.AddRange(sweep.ToShow(axis).Select(sample => sample.Phase));
            if (sweep.At(sweep.Margins?.PhaseMarginFrequency) is { } cross)
            {
                limits.Add(Math.Round(cross.Phase - sweep.Margins!.PhaseMargin));
                MarkMargin(panel, axis.Place(cross.Frequency), cross.Phase, limits[^1], index);
            }
        }

        foreach (double limit in limits.Distinct())
        {
            panel.Level(limit);
        }

        // Out to multiples of 45°, but not for the last degree.
        double[] all = [.. shown.Concat(limits).DefaultIfEmpty()];
        double low = 45 * Math.Floor((all.Min() + 1) / 45),
            high = 45 * Math.Ceiling((all.Max() - 1) / 45);
        panel.Axes.Left.TickGenerator = EvenTicks.Degrees();
        panel.ShowValues(low < high ? [low, high] : [low - 45, low + 45]);
    }

    /// <summary>A bar from the curve to the level at which the loop would oscillate.</summary>
    private static void MarkMargin(Plot panel, double across, double value, double limit, int index)
    {
        LinePlot bar = panel.Add.Line(across, value, across, limit);
        (bar.LineWidth, bar.Color) = (3, Style.Colour(index));
        panel.Dot(across, value, index);
    }
}
