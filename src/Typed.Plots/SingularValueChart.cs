using ScottPlot;

namespace Typed.Plots;

/// <summary>Singular values against frequency.</summary>
internal static class SingularValueChart
{
    /// <summary>A value below this share of the largest at its frequency is rounding.</summary>
    private const double Noise = 1e-15;

    public static Plot Draw(NamedSystem[] systems, FrequencyAxis axis)
    {
        Plot plot = Style.Panel(axis.Name, "Singular values (dB)");
        plot.Level(0);
        double[][] grids = FrequencyGrids.Of(systems, new StabilityMargins?[systems.Length], axis);
        List<Sample[]> curves = [];
        foreach ((int index, double[] grid) in grids.Index())
        {
            IReadOnlyList<IReadOnlyList<double>> values = systems[index].SingularValues(grid).Values;
            for (int k = 0; k < values[0].Count; k++)
            {
                Sample[] curve =
                [
                    .. grid.Zip(values, (frequency, all) =>
                        new Sample(frequency, all[k] > Noise * all[0] ? all[k] : 0, 0)
                    ),
                ];
                if (curve.Any(sample => sample.Gain > 0))
                {
                    curves.Add(curve);
                    plot.Curve(
                        Array.ConvertAll(grid, axis.Place),
                        Array.ConvertAll(curve, sample => sample.Decibels),
                        index,
                        k == 0 ? systems[index].Name : ""
                    );
                }
            }
        }

        GainPanel.Show(plot, [.. curves]);
        axis.ApplyTo(plot, systems, [.. grids.SelectMany(grid => grid)]);
        plot.LegendAbove();
        return plot;
    }
}
