using ScottPlot;
using ScottPlot.Panels;

namespace Typed.Plots;

/// <summary>
/// A legend above the data, in as many rows as the picture's width needs. ScottPlot's own panel has room for one row, and cuts
/// off the rest.
/// </summary>
internal sealed class LegendStrip(Legend legend) : PanelBase
{
    private const int Margin = 6;
    private const int Sample = 26;
    private const int Gap = 14;

    /// <summary>The width of the picture, which ScottPlot does not tell a panel when it measures it.</summary>
    public float Width { get; set; } = 600;

    public override float Measure(Paint paint) => Rows(paint).Sum(row => row.Max(entry => entry.Size.Height) + 2);

    public override void Render(RenderPack rp, float size, float offset)
    {
        // The rows reach down into the empty axis above the data.
        List<List<Entry>> rows = Rows(rp.Paint);
        float top = rp.DataRect.Top - offset - size + Margin,
            width = rows.Select(row => row.Sum(entry => entry.Size.Width + Gap) - Gap).DefaultIfEmpty().Max(),
            start = Math.Max(
                rp.ScaledFigureRect.Left + Margin,
                Math.Min(rp.DataRect.HorizontalCenter - (width / 2), rp.ScaledFigureRect.Right - Margin - width)
            );
        foreach (List<Entry> row in rows)
        {
            float left = start;
            foreach (Entry entry in row)
            {
                Draw(rp, entry, left, top);
                left += entry.Size.Width + Gap;
            }

            top += row.Max(entry => entry.Size.Height) + 2;
        }
    }

    private static float Indent(LegendItem item) =>
        item.LineWidth > 0 || item.MarkerShape != MarkerShape.None || item.FillColor.A > 0 ? Sample : 0;

    private static void Draw(RenderPack rp, Entry entry, float left, float top)
    {
        LegendItem item = entry.Item;
        float middle = top + (entry.Label.Measure("0", rp.Paint).Height / 2) - 1;
        var sample = new PixelRect(left, left + Sample - 6, middle + 5, middle - 5);
        entry.Label.Render(rp.Canvas, new(left + Indent(item), top), rp.Paint);
        item.FillStyle.Render(rp.Canvas, sample, rp.Paint);
        item.OutlineStyle.Render(rp.Canvas, sample, rp.Paint);
        item.LineStyle.Render(rp.Canvas, new PixelLine(sample.LeftCenter, sample.RightCenter), rp.Paint);
        item.MarkerStyle.Render(rp.Canvas, sample.Center, rp.Paint);
        item.ArrowStyle.Render(rp.Canvas, new PixelLine(sample.LeftCenter, sample.RightCenter), rp.Paint);
    }

    private List<List<Entry>> Rows(Paint paint)
    {
        List<List<Entry>> rows = [];
        float room = Width - (2 * Margin),
            used = float.PositiveInfinity;
        foreach (Entry entry in legend.GetItems().Select(item => Wrapped(item, room, paint)))
        {
            if (used + entry.Size.Width > room)
            {
                rows.Add([]);
                used = 0;
            }

            rows[^1].Add(entry);
            used += entry.Size.Width + Gap;
        }

        return rows;
    }

    /// <summary>An entry that is wider than the picture breaks after a comma.</summary>
    private static Entry Wrapped(LegendItem item, float room, Paint paint)
    {
        var label = new LabelStyle
        {
            FontName = item.LabelFontName,
            FontSize = item.LabelFontSize,
            ForeColor = item.LabelFontColor,
            Bold = item.LabelBold,
            Alignment = Alignment.UpperLeft,
        };
        label.Text = item
            .LabelText.Split(", ")
            .Aggregate(
                (text, part) =>
                    Indent(item) + label.Measure($"{text}, {part},", paint).Width <= room
                        ? $"{text}, {part}"
                        : $"{text},\n{part}"
            );
        PixelSize size = label.Measure(paint).Size;
        return new(item, label, new(Indent(item) + size.Width, size.Height));
    }

    private sealed record Entry(LegendItem Item, LabelStyle Label, PixelSize Size);
}
