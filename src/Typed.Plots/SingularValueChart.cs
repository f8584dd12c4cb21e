using ScottPlot;

namespace Typed.Plots;

/// <summary>Singular values against frequency.</summary>
internal static class SingularValueChart
{
    /// <summary>A value below this share of the largest at its frequency is rounding.</summary>
    private const double Noise = 1e-15;

    public static Plot Draw(NamedSystem[] systems)
    {
        Plot plot = Style.Panel(
            $"Frequency ({(systems[0].CountsSteps ? "rad/step" : "rad/s")})",
            "Singular values (dB)"
        );
        plot.Add.HorizontalLine(0, 1, Style.Guide, LinePattern.Dotted);
        foreach ((int index, double[] grid) in Sweep.Grids(systems, new StabilityMargins?[systems.Length]).Index())
        {
            IReadOnlyList<IReadOnlyList<double>> values = systems[index].SingularValues(grid).Values;
            for (int k = 0; k < values[0].Count; k++)
            {
                double[] decibels =
                [
                    .. values.Select(all => all[k] > Noise * all[0] ? SweepLabels.Decibels(all[k]) : double.NaN),
                ];
                if (!decibels.All(double.IsNaN))
                {
                    plot.Curve(Array.ConvertAll(grid, Math.Log10), decibels, index, k == 0 ? systems[index].Name : "");
                }
            }
        }

        plot.Logarithmic(plot.Axes.Bottom);
        plot.Axes.Margins(horizontal: 0, vertical: 0.1);
        plot.LegendAbove();
        return plot;
    }
}
