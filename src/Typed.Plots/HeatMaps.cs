using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>2D grids as colours.</summary>
internal static class HeatMaps
{
    private const int Cells = 500;

    public static Multiplot Draw(Surface[] components, double[] times1, double[] times2)
    {
        if (times1.Length < 2 || times2.Length < 2)
        {
            throw new ArgumentException(
                "A heat map needs at least two times on each side",
                times1.Length < 2 ? nameof(times1) : nameof(times2)
            );
        }

        return Draw(
            components,
            values => Resampled(values, times1, times2),
            new(times1[0], times1[^1], times2[0], times2[^1]),
            "Time"
        );
    }

    /// <summary>A cell for each point, centred on its indices.</summary>
    public static Multiplot Draw(Surface[] components)
    {
        (int across, int up) = (components[0].Values.RowCount, components[0].Values.ColumnCount);
        return Draw(
            components,
            values => values.Transpose().ToArray(),
            new(-0.5, across - 0.5, -0.5, up - 0.5),
            "Index"
        );
    }

    private static Multiplot Draw(
        Surface[] components,
        Func<Matrix<Dynamic, Dynamic>, double[,]> cells,
        CoordinateRect area,
        string variable
    )
    {
        Multiplot figure = Style.Panels("", [.. components.Select(_ => $"{variable} 2")]);
        figure.Layout = new TiledPanels();
        foreach ((int index, Surface component) in components.Index())
        {
            Plot panel = figure.GetPlot(index);
            Heatmap map = panel.Add.Heatmap(cells(component.Values));
            map.Rectangle = area;
            map.FlipVertically = true;
            map.Colormap = new ScottPlot.Colormaps.Viridis();
            if (map.Intensities.Cast<double>().Distinct().Take(2).ToArray() is [var only])
            {
                // A constant has no range of its own to spread the colours over.
                double margin = only == 0 ? 1 : Math.Abs(only) / 10;
                map.ManualRange = new(only - margin, only + margin);
            }

            ScottPlot.Panels.ColorBar bar = panel.Add.ColorBar(map);
            (bar.Width, bar.MinimumSize) = (14, 72);
            Style.Letter(bar.Axis);
            panel.Title(component.Name);
            panel.XLabel($"{variable} 1");
            panel.Axes.SetLimits(area);
        }

        return figure;
    }

    /// <summary>
    /// ScottPlot's cells are even and a simulation's times need not be, so each cell is interpolated.
    /// </summary>
    private static double[,] Resampled(Matrix<Dynamic, Dynamic> values, double[] times1, double[] times2)
    {
        (int Index, double Share)[] across = Places(times1),
            up = Places(times2);
        double[,] cells = new double[up.Length, across.Length];
        foreach ((int row, (int j, double upShare)) in up.Index())
        {
            foreach ((int column, (int i, double share)) in across.Index())
            {
                cells[row, column] = double.Lerp(
                    double.Lerp(values[i, j], values[i + 1, j], share),
                    double.Lerp(values[i, j + 1], values[i + 1, j + 1], share),
                    upShare
                );
            }
        }

        return cells;
    }

    /// <summary>For each cell, the interval that it lies in and how far along.</summary>
    private static (int Index, double Share)[] Places(double[] times)
    {
        int count = Math.Max(Cells, times.Length);
        var places = new (int, double)[count];
        for (int cell = 0, i = 0; cell < count; cell++)
        {
            double time = double.Lerp(times[0], times[^1], cell / (count - 1.0));
            while (i + 2 < times.Length && times[i + 1] < time)
            {
                i++;
            }

            places[cell] = (i, (time - times[i]) / (times[i + 1] - times[i]));
        }

        return places;
    }
}
