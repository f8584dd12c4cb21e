using ScottPlot;

namespace Typed.Plots;

/// <summary>The words that Bode, Nyquist and Nichols charts share.</summary>
internal static class SweepLabels
{
    public static string Legend(Sweep sweep, Sweep[] all, FrequencyAxis axis)
    {
        List<string> figures = [];
        if (sweep.Margins is { PhaseMarginFrequency: { } cross } phase)
        {
            figures.Add($"phase margin {Labels.Rounded(phase.PhaseMargin)}° at {axis.Text(cross)}");
        }

        if (sweep.Margins is { GainMarginFrequency: { } turn } gain)
        {
            figures.Add($"gain margin {Labels.Rounded(20 * Math.Log10(gain.GainMargin))} dB at {axis.Text(turn)}");
        }

        // Systems of one channel each are told apart by their names.
        bool needsChannel =
            !SharesChannel(all)
            && (sweep.System.Channels.Count > 1 || sweep.System.Name.Length == 0 || HasNames(sweep.Channel));
        return Labels.Joined(sweep.System.Name, needsChannel ? sweep.Channel.Name : "", string.Join(", ", figures));
    }

    /// <summary>The channel as a title if all curves share one that has names, the legend, and a warning of each unstable loop.</summary>
    public static void Head(Plot plot, Sweep[] sweeps)
    {
        if (SharesChannel(sweeps) && HasNames(sweeps[0].Channel))
        {
            plot.Title(sweeps[0].Channel.Name);
        }

        plot.Legend.ManualItems.AddRange(
            sweeps
                .Where(sweep => sweep.Margins is { IsClosedLoopStable: false })
                .Select(sweep => new LegendItem
                {
                    LabelText = Labels.Joined(sweep.System.Name, "The closed loop is not stable"),
                    LabelBold = true,
                })
        );
        plot.LegendAbove();
    }

    private static bool SharesChannel(Sweep[] sweeps) =>
        sweeps.All(sweep => sweep.Channel.Name == sweeps[0].Channel.Name);

    private static bool HasNames(Channel channel) => channel is not { Input: "Input", Output: "Output" };
}
