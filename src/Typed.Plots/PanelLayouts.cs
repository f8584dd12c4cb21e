using ScottPlot;

namespace Typed.Plots;

/// <summary>Panels one above another whose data have equal heights and line up, whichever of them has a legend.</summary>
internal sealed class StackedPanels : IMultiplotLayout
{
    public PixelRect[] GetSubplotRectangles(SubplotCollection subplots, PixelRect figureRect)
    {
        using var paint = Paint.NewDisposablePaint();
        Plot[] panels = subplots.GetPlots();
        float[] trims = Array.ConvertAll(panels, panel => Fitting.Trim(panel, figureRect.Width, paint));
        float data = (figureRect.Height - trims.Sum()) / panels.Length,
            top = figureRect.Top;
        var places = new PixelRect[panels.Length];
        foreach ((int index, Plot panel) in panels.Index())
        {
            float bottom = top + (data > 0 ? data + trims[index] : figureRect.Height / panels.Length);
            places[index] = new(figureRect.Left, figureRect.Right, MathF.Round(bottom), MathF.Round(top));
            panel.Axes.Left.RegenerateTicks(places[index].Height, paint);
            top = bottom;
        }

        float left = panels.Select(panel => panel.Axes.Left.Measure(paint)).DefaultIfEmpty().Max();
        Array.ForEach(panels, panel => panel.Axes.Left.MinimumSize = left + Style.AxisSlack);
        return places;
    }
}

/// <summary>Panels side by side, or in several rows where that leaves them nearer to square.</summary>
internal sealed class TiledPanels : IMultiplotLayout
{
    /// <summary>The pixels that a panel's axes and colour bar take, across and up.</summary>
    private const int TrimAcross = 140,
        TrimUp = 75;

    public PixelRect[] GetSubplotRectangles(SubplotCollection subplots, PixelRect figureRect)
    {
        int count = subplots.Count;
        int Rows(int across) => (count + across - 1) / across;
        int columns = Enumerable
            .Range(1, Math.Max(1, count))
            .MaxBy(across =>
                Math.Min((figureRect.Width / across) - TrimAcross, (figureRect.Height / Rows(across)) - TrimUp)
            );
        float Across(int row, int column) =>
            MathF.Round(figureRect.Left + (figureRect.Width * column / Math.Min(columns, count - (row * columns))));
        float Down(int row) => MathF.Round(figureRect.Top + (figureRect.Height * row / Rows(columns)));

        // A short last row is spread out, since a gap would be left transparent.
        return
        [
            .. from k in Enumerable.Range(0, count)
            let row = k / columns
            let column = k % columns
            select new PixelRect(Across(row, column), Across(row, column + 1), Down(row + 1), Down(row)),
        ];
    }
}
