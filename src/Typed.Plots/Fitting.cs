using ScottPlot;

namespace Typed.Plots;

/// <summary>Fits a panel's words to the size at which it is drawn, which is not known until then.</summary>
internal sealed class Fitting : IRenderAction
{
    private const float SmallestText = 8;

    private readonly List<(LabelStyle Label, float Size)> _shrunk = [];

    public static void AddTo(Plot plot)
    {
        var fitting = new Fitting();
        plot.RenderManager.RenderActions.Insert(1, fitting);
        plot.RenderManager.RenderStarting += (_, pack) => fitting.Shrink(pack);
        plot.RenderManager.RenderFinished += (_, _) => fitting.Restore();
    }

    /// <summary>The height of a panel's title, legend and horizontal axes, at a width.</summary>
    public static float Trim(Plot plot, float width, Paint paint)
    {
        Tell(plot, width);
        plot.Axes.Bottom.RegenerateTicks(width, paint);
        return (float)plot.ScaleFactor
            * plot.Axes.GetPanels().Where(panel => panel.Edge.IsHorizontal()).Sum(panel => panel.Measure(paint));
    }

    public void Render(RenderPack rp) => Tell(rp.Plot, rp.FigureRect.Width);

    private static void Tell(Plot plot, float width)
    {
        foreach (LegendStrip strip in plot.Axes.GetPanels().OfType<LegendStrip>())
        {
            strip.Width = width / (float)plot.ScaleFactor;
        }
    }

    private void Shrink(RenderPack pack)
    {
        PixelRect data = pack.DataRect,
            whole = pack.ScaledFigureRect;
        float across = 2 * Math.Min(whole.Right - data.HorizontalCenter, data.HorizontalCenter - whole.Left),
            up = 2 * Math.Min(whole.Bottom - data.VerticalCenter, data.VerticalCenter - whole.Top);
        AxisManager axes = pack.Plot.Axes;
        foreach (
            (LabelStyle label, float room) in new[]
            {
                (axes.Title.Label, across),
                (axes.Bottom.Label, across),
                (axes.Left.Label, up),
            }
        )
        {
            float share = (room - 4) / label.Measure(pack.Paint).Width;
            if (share < 1 && label.FontSize > SmallestText)
            {
                _shrunk.Add((label, label.FontSize));
                label.FontSize = Math.Max(SmallestText, share * label.FontSize);
            }
        }
    }

    private void Restore()
    {
        _shrunk.ForEach(shrunk => shrunk.Label.FontSize = shrunk.Size);
        _shrunk.Clear();
    }
}
