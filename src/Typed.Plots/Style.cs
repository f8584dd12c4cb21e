using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace Typed.Plots;

/// <summary>What all charts look like.</summary>
internal static class Style
{
    /// <summary>More panels than this could not be read.</summary>
    private const int MostPanels = 12;

    /// <summary>Wide enough for any tick label, so that stacked panels line up.</summary>
    private const int LeftMargin = 80;

    /// <summary>Okabe and Ito's colours for colour-blind readers, without the yellow that is faint on white.</summary>
    private static readonly Color[] Palette = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ]);

    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.DenselyDashed, LinePattern.Dotted];

    public static Color Guide => Colors.Gray;

    public static Color Colour(int index) => Palette[index % Palette.Length];

    public static Plot Panel(string across, string up) => Labelled(new Plot(), across, up);

    /// <summary>Panels one above another, with the horizontal axis named under the last.</summary>
    public static Multiplot Panels(string across, IReadOnlyList<string> names)
    {
        if (names.Count > MostPanels)
        {
            throw new ArgumentException(
                $"A chart has at most {MostPanels} panels, but this needs {names.Count}: pick outputs with Named, or with a matrix C"
            );
        }

        var figure = new Multiplot();
        figure.AddPlots(names.Count);
        for (int k = 0; k < names.Count; k++)
        {
            Labelled(figure.GetPlot(k), k == names.Count - 1 ? across : "", names[k]);
        }

        return figure;
    }

    /// <summary>The curve with an index. Its pattern differs from the last one's, which it may lie on.</summary>
    public static Scatter Curve(this Plot plot, double[] across, double[] up, int index, string legend = "")
    {
        Scatter curve = plot.Add.ScatterLine(across, up, Colour(index));
        curve.LineWidth = 2;
        curve.LinePattern = Pattern(index);
        curve.LegendText = legend;
        return curve;
    }

    /// <summary>The legend's entry for the curves with an index, in whichever panels they are.</summary>
    public static LegendItem Entry(string text, int index) =>
        new()
        {
            LabelText = text,
            LineColor = Colour(index),
            LineWidth = 2,
            LinePattern = Pattern(index),
        };

    /// <summary>Shows the legend outside the data, where it hides nothing.</summary>
    public static void LegendAbove(this Plot plot)
    {
        plot.HideLegend();
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.Legend.ShadowColor = plot.Legend.OutlineColor = plot.Legend.BackgroundColor = Colors.Transparent;
        plot.Legend.Margin = new(0);
        plot.Legend.TightHorizontalWrapping = true;
        plot.Axes.AddPanel(new LegendStrip(plot.Legend) { Edge = Edge.Top });
    }

    /// <summary>
    /// Makes an axis whose coordinates are logarithms read as a logarithmic one, which ScottPlot has no other way to
    /// do.
    /// </summary>
    public static void Logarithmic(this Plot plot, IAxis axis)
    {
        axis.TickGenerator = new DecadeTicks();
        plot.Grid.MinorLineWidth = 1;
        plot.Grid.MinorLineColor = Colors.Black.WithAlpha(0.04);
    }

    /// <summary>Ticks whose labels hold at any scale. ScottPlot's own are rounded to ten decimals.</summary>
    public static NumericAutomatic LinearTicks() =>
        new()
        {
            LabelFormatter = value =>
                Labels.Number(value, Math.Abs(value) is >= 1e6 or (> 0 and < 1e-4) ? "0.#########e0" : "G10"),
        };

    private static LinePattern Pattern(int index) => Patterns[index % Patterns.Length];

    private static Plot Labelled(Plot plot, string across, string up)
    {
        plot.XLabel(across);
        plot.YLabel(up);
        plot.Axes.Left.MinimumSize = LeftMargin;
        plot.Axes.Right.MinimumSize = LeftMargin / 3f;
        foreach (IAxis axis in (IAxis[])[plot.Axes.Bottom, plot.Axes.Left])
        {
            axis.TickGenerator = LinearTicks();
        }

        return plot;
    }
}
