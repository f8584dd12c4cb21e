using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;

namespace Typed.Plots;

/// <summary>What all charts look like.</summary>
internal static class Style
{
    /// <summary>The pixels between a vertical axis's name and its widest label.</summary>
    public const int AxisSlack = 4;

    /// <summary>More panels than this could not be read.</summary>
    private const int MostPanels = 12;

    /// <summary>Room for half of the last label on the horizontal axis.</summary>
    private const int RightMargin = 24;

    /// <summary>The usual sans-serif fonts of Windows, macOS and Linux. ScottPlot's own choice on Linux may have serifs.</summary>
    private static readonly string? Sans = (
        (string[])["Segoe UI", "Helvetica Neue", "DejaVu Sans", "Liberation Sans", "Noto Sans", "Arial"]
    ).FirstOrDefault(SKFontManager.Default.FontFamilies.Contains);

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

    /// <summary>A sans-serif font, unless the user has chosen another for all plots.</summary>
    public static string Font => Fonts.Default == Fonts.Sans ? Sans ?? Fonts.Default : Fonts.Default;

    /// <summary>One of several colours in order, from dark to light. It stops short of Viridis's faint yellow.</summary>
    public static Color Ramp(int index, int count) =>
        new ScottPlot.Colormaps.Viridis().GetColor(0.88 * index / Math.Max(1, count - 1));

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

        var figure = new Multiplot { Layout = new StackedPanels() };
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

    public static Marker Dot(this Plot plot, double across, double up, int index) =>
        plot.Add.Marker(across, up, MarkerShape.FilledCircle, 9, Colour(index));

    public static void Level(this Plot plot, double value) =>
        plot.Add.HorizontalLine(value, 1, Guide, LinePattern.Dotted);

    public static void UnitCircle(this Plot plot)
    {
        Ellipse circle = plot.Add.Circle(0, 0, 1);
        (circle.LineColor, circle.LineWidth, circle.LinePattern) = (Guide, 1, LinePattern.Dotted);
    }

    /// <summary>Shows a range of values with a little room, and widens it about its middle if it is less than a span.</summary>
    public static void ShowValues(this Plot plot, IEnumerable<double> values, double leastSpan = 0)
    {
        // A flat curve would otherwise be magnified until its rounding showed.
        const double Flat = 1e-9;
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double middle = (finite.Min() / 2) + (finite.Max() / 2),
            half = Math.Max(1.16 * (finite.Max() - middle), leastSpan / 2);
        half =
            half > Flat * Math.Abs(middle) ? half
            : middle == 0 ? 1
            : Math.Abs(middle) / 10;
        plot.Axes.SetLimitsY(middle - half, middle + half);
    }

    /// <summary>Makes the vertical axis logarithmic, and shows the whole decades that hold some logarithms.</summary>
    public static void ShowDecades(this Plot plot, IEnumerable<double> logarithms)
    {
        double[] finite = [.. logarithms.Where(double.IsFinite).DefaultIfEmpty()];
        double room = 0.03 * (1 + finite.Max() - finite.Min());
        plot.Logarithmic(plot.Axes.Left);
        plot.Axes.SetLimitsY(Math.Floor(finite.Min() - room), Math.Ceiling(finite.Max() + room));
    }

    /// <summary>Shows a stretch of time, and all that is drawn.</summary>
    public static void ShowTimes(this Plot plot, double start, double end, params IEnumerable<double> others)
    {
        plot.ShowValues(
            plot.GetPlottables<Scatter>()
                .SelectMany(curve => curve.Data.GetScatterPoints())
                .Select(point => point.Y)
                .Concat(others)
        );
        plot.Axes.SetLimitsX(start, end > start ? end : start + 1);
    }

    /// <summary>Shows the legend outside the data, where it hides nothing.</summary>
    public static void LegendAbove(this Plot plot)
    {
        plot.HideLegend();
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

    public static void Letter(IAxis axis)
    {
        axis.TickGenerator = EvenTicks.Numbers();
        axis.TickLabelStyle.FontName = axis.Label.FontName = Font;
        (axis.Label.FontSize, axis.Label.Bold) = (13, false);
    }

    private static LinePattern Pattern(int index) => Patterns[index % Patterns.Length];

    private static Plot Labelled(Plot plot, string across, string up)
    {
        plot.XLabel(across);
        plot.YLabel(up);
        plot.Axes.Right.MinimumSize = RightMargin;
        plot.Legend.FontName = plot.Axes.Title.Label.FontName = Font;
        plot.Axes.Title.Label.FontSize = 14;
        plot.Axes.Title.VerticalPadding = 8;
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            Letter(axis);
        }

        ((ScottPlot.AxisPanels.AxisBase)plot.Axes.Left).PaddingBetweenTickAndAxisLabels = new(6, 3);
        Fitting.AddTo(plot);
        return plot;
    }
}
