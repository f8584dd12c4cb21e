using System.Numerics;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace Typed.Plots;

/// <summary>Charts of poles and zeros, and of Hankel values.</summary>
internal static class PointCharts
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

    public static Plot PolesAndZeros(NamedSystem[] systems)
    {
        if (systems.Any(named => named.IsDiscrete != systems[0].IsDiscrete))
        {
            throw new ArgumentException(
                "'systems' must be all continuous or all discrete, since their poles lie in different planes",
                nameof(systems)
            );
        }

        Plot plot = Style.Panel("Real part", "Imaginary part");
        if (systems[0].IsDiscrete)
        {
            UnitCircle(plot);
            plot.Axes.SquareUnits();
        }
        else
        {
            plot.Add.VerticalLine(0, 1, Style.Guide, LinePattern.Dashed);
            plot.Add.HorizontalLine(0, 1, Style.Guide, LinePattern.Dotted);
        }

        foreach ((int index, NamedSystem named) in systems.Index())
        {
            Mark(named.System.Poles(), MarkerShape.Eks, "Poles");
            Mark(named.Channels.Count > 0 ? named.System.Zeros() : [], MarkerShape.OpenCircle, "Zeros");

            void Mark(IReadOnlyList<Complex> roots, MarkerShape shape, string kind) =>
                Points(
                    plot,
                    [.. roots.Select(root => new Coordinates(root.Real, root.Imaginary))],
                    shape,
                    index,
                    Labels.Joined(named.Name, kind)
                );
        }

        plot.LegendAbove();
        return plot;
    }

    public static Plot HankelValues((string Name, IReadOnlyList<double> Values)[] systems)
    {
        Plot plot = Style.Panel("State", "Hankel singular value");
        foreach ((int index, (string name, IReadOnlyList<double> values)) in systems.Index())
        {
            Points(
                plot,
                [
                    .. values
                        .TakeWhile(value => value > Noise * values[0])
                        .Select((value, k) => new Coordinates(k + 1, Math.Log10(value))),
                ],
                Shapes[index % Shapes.Length],
                index,
                name
            );
        }

        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.Logarithmic(plot.Axes.Left);
        plot.Axes.AutoScale();
        AxisLimits limits = plot.Axes.GetLimits();
        plot.Axes.SetLimitsY(Math.Floor(limits.Bottom), Math.Ceiling(limits.Top));
        plot.LegendAbove();
        return plot;
    }

    public static void UnitCircle(Plot plot)
    {
        Ellipse circle = plot.Add.Circle(0, 0, 1);
        (circle.LineColor, circle.LineWidth, circle.LinePattern) = (Style.Guide, 1, LinePattern.Dotted);
    }

    private static void Points(Plot plot, Coordinates[] points, MarkerShape shape, int index, string legend)
    {
        if (points.Length > 0)
        {
            Scatter marks = plot.Add.ScatterPoints(points, Style.Colour(index));
            (marks.MarkerShape, marks.MarkerSize, marks.MarkerLineWidth, marks.LegendText) = (shape, 10, 2, legend);
        }
    }
}
