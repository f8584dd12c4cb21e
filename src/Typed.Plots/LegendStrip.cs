using ScottPlot;
using ScottPlot.Panels;

namespace Typed.Plots;

/// <summary>A legend above the data. ScottPlot's own panel has room for one row, and cuts off the rest.</summary>
internal sealed class LegendStrip(Legend legend) : PanelBase
{
    /// <summary>What fits a row of a chart 700 pixels wide.</summary>
    private const int RowLength = 84;

    /// <summary>An entry's sample and padding, in characters.</summary>
    private const int SampleLength = 7;

    private const int RowHeight = 21;
    private const int Margin = 8;

    public override float Measure(Paint paint)
    {
        int rows = 0,
            used = RowLength;
        foreach (int length in legend.GetItems().Select(item => item.LabelText.Length + SampleLength))
        {
            (rows, used) = used + length > RowLength ? (rows + 1, length) : (rows, used + length);
        }

        return (rows * RowHeight) + Margin;
    }

    public override void Render(RenderPack rp, float size, float offset)
    {
        float bottom = rp.DataRect.Top - offset;
        legend.Render(
            rp.Canvas,
            rp.Paint,
            new(rp.FigureRect.Left, rp.FigureRect.Right, bottom, bottom - size),
            Alignment.UpperCenter
        );
    }
}
