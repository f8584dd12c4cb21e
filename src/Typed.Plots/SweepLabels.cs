using ScottPlot;

namespace Typed.Plots;

/// <summary>The words that Bode and Nyquist charts share.</summary>
internal static class SweepLabels
{
    /// <summary>An axis label, under the name of the channel if all curves share one that has names.</summary>
    public static string Titled(Sweep[] sweeps, string quantity) =>
        sweeps.All(sweep => sweep.Channel.Name == sweeps[0].Channel.Name)
        && sweeps[0].Channel is not { Input: "Input", Output: "Output" }
            ? $"{sweeps[0].Channel.Name}\n{quantity}"
            : quantity;

    public static string Legend(Sweep sweep, Sweep[] all)
    {
        string unit = Unit(sweep);
        List<string> figures = [];
        if (sweep.Margins is { PhaseMarginFrequency: { } cross } phase)
        {
            figures.Add($"phase margin {Labels.Rounded(phase.PhaseMargin)}° at {Labels.Rounded(cross)} {unit}");
        }

        if (sweep.Margins is { GainMarginFrequency: { } turn } gain)
        {
            figures.Add($"gain margin {Labels.Rounded(Decibels(gain.GainMargin))} dB at {Labels.Rounded(turn)} {unit}");
        }

        bool differs = all.Any(other => other.Channel.Name != sweep.Channel.Name);
        return Labels.Joined(sweep.System.Name, differs ? sweep.Channel.Name : "", string.Join(", ", figures));
    }

    public static void WarnOfUnstableLoops(Plot plot, Sweep[] sweeps) =>
        plot.Legend.ManualItems.AddRange(
            sweeps
                .Where(sweep => sweep.Margins is { IsClosedLoopStable: false })
                .Select(sweep => new LegendItem
                {
                    LabelText = Labels.Joined(sweep.System.Name, "The closed loop is not stable"),
                })
        );

    public static string Unit(Sweep sweep) => sweep.System.CountsSteps ? "rad/step" : "rad/s";

    public static double Decibels(double gain) => 20 * Math.Log10(gain);
}
