using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>Hankel singular values, and what it costs to drop them.</summary>
internal static class HankelChart
{
    /// <summary>Hankel values below this fraction of the largest are rounding.</summary>
    private const double Noise = 1e-16;

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.OpenSquare,
        MarkerShape.OpenTriangleUp,
        MarkerShape.OpenDiamond,
    ];

    public static Plot Draw((string Name, IReadOnlyList<double> Values)[] systems, bool withBounds)
    {
        Plot plot = Style.Panel(
            withBounds ? "State, or order of the reduced system" : "State",
            withBounds ? "Hankel value and error bound" : "Hankel singular value"
        );
        foreach ((int index, (string name, IReadOnlyList<double> values)) in systems.Index())
        {
            Coordinates[] points =
            [
                .. values
                    .TakeWhile(value => value > Noise * values[0])
                    .Select((value, k) => new Coordinates(k + 1, Math.Log10(value))),
            ];
            if (points.Length == 0)
            {
                continue;
            }

            Scatter marks = plot.Add.ScatterPoints(points, Style.Colour(index));
            (marks.MarkerShape, marks.MarkerSize, marks.MarkerLineWidth) = (
                Shapes[index % Shapes.Length],
                points.Length > 25 ? 6 : 9,
                1.5f
            );
            marks.LegendText = withBounds ? Labels.Joined(name, "Hankel values") : name;
            if (withBounds)
            {
                DrawBounds(plot, values, points.Length, index, Labels.Joined(name, "Error bound"));
            }
        }

        Coordinates[] all =
        [
            .. plot.GetPlottables<Scatter>().SelectMany(marks => marks.Data.GetScatterPoints()).DefaultIfEmpty(),
        ];
        double last = all.Max(point => point.X),
            room = 0.4 + (0.02 * last);
        plot.Axes.Bottom.TickGenerator = EvenTicks.Counts();
        plot.Axes.SetLimitsX(all.Min(point => point.X) - room, last + room);
        plot.ShowDecades(all.Select(point => point.Y));
        plot.LegendAbove();
        return plot;
    }

    /// <summary>At each order, twice the sum of the values after it: the <c>ErrorBound</c> of a reduction to that order.</summary>
    private static void DrawBounds(Plot plot, IReadOnlyList<double> values, int count, int index, string legend)
    {
        double[] bounds =
        [
            .. Enumerable.Range(0, count).Select(order => Math.Log10(2 * values.Skip(order).Reverse().Sum())),
        ];
        Scatter line = plot.Curve(Generate.Consecutive(count), bounds, index, legend);
        (line.LineWidth, line.MarkerShape, line.MarkerSize) = (1.5f, MarkerShape.FilledDiamond, 5);
    }
}
