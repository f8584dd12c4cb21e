using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>
/// Short texts beside points of a chart. Each time it is drawn, a note takes a side of its point where it covers no mark and no
/// earlier note.
/// </summary>
internal sealed class Notes
{
    private const int Gap = 5;

    private static readonly (int Across, int Down)[] Sides =
    [
        (0, 0),
        (1, -1),
        (1, 1),
        (-1, -1),
        (-1, 1),
        (0, -1),
        (0, 1),
    ];

    private readonly Plot _plot;
    private readonly List<(ScottPlot.Plottables.Text Note, bool IsNeeded)> _notes = [];
    private readonly List<PixelRect> _taken = [];
    private Pixel[] _curves = [];

    public Notes(Plot plot)
    {
        _plot = plot;
        plot.RenderManager.RenderStarting += (_, pack) => Arrange(pack);
    }

    public static LabelStyle Faint(string text) =>
        new()
        {
            Text = text,
            FontName = Style.Font,
            FontSize = 10,
            ForeColor = Colors.DimGray,
            BackgroundColor = Colors.White.WithAlpha(0.75),
        };

    /// <summary>A note that is shown even if it must overlap.</summary>
    public void Add(string text, Coordinates point, Color colour) =>
        Add(
            new LabelStyle
            {
                Text = text,
                FontName = Style.Font,
                ForeColor = colour,
            },
            point,
            isNeeded: true
        );

    /// <summary>The name of a guide line, which sits on it, and is left out where there is no room.</summary>
    public void AddFaint(string text, Coordinates point) => Add(Faint(text), point, isNeeded: false);

    /// <summary>Moves a label to a free side of its point, if there is one, and reserves the place.</summary>
    public bool TryPlace(LabelStyle label, Pixel point, RenderPack pack, bool isNeeded = false)
    {
        PixelSize size = label.Measure(pack.Paint).Size;
        PixelRect data = pack.DataRect;
        PixelRect[] inside =
        [
            .. from side in Sides.Skip(isNeeded ? 1 : 0)
            let corner = new Pixel(
                point.X + (side.Across * Gap) + ((side.Across - 1) * size.Width / 2),
                point.Y + (side.Down * Gap) + ((side.Down - 1) * size.Height / 2)
            )
            let place = new PixelRect(corner, size)
            where data.Contains(place.TopLeft) && data.Contains(place.BottomRight)
            select place,
        ];

        // Off its line, a name could be taken for the next line's. So it moves only to keep within the frame.
        inside = isNeeded ? inside : [.. inside.Take(1)];
        PixelRect[] free = [.. inside.Where(place => !_taken.Any(other => Overlap(place, other)))],
            choices = free.Length == 0 && isNeeded ? inside : free;
        if (choices.Length == 0)
        {
            return false;
        }

        PixelRect best = choices.MinBy(place => _curves.Count(place.Contains));
        (label.Alignment, label.OffsetX, label.OffsetY) = (
            Alignment.UpperLeft,
            best.Left - point.X,
            best.Top - point.Y
        );
        _taken.Add(best.Expand(1));
        return true;
    }

    private static bool Overlap(PixelRect one, PixelRect other) =>
        one.Left < other.Right && other.Left < one.Right && one.Top < other.Bottom && other.Top < one.Bottom;

    private void Add(LabelStyle label, Coordinates point, bool isNeeded)
    {
        ScottPlot.Plottables.Text note = _plot.Add.Text(label.Text, point);
        note.LabelStyle = label;
        _notes.Add((note, isNeeded));
    }

    private void Arrange(RenderPack pack)
    {
        Pixel At(Coordinates point) =>
            new(_plot.Axes.Bottom.GetPixel(point.X, pack.DataRect), _plot.Axes.Left.GetPixel(point.Y, pack.DataRect));
        IEnumerable<Pixel> Points(bool areJoined) =>
            _plot
                .GetPlottables<Scatter>()
                .Where(scatter => scatter.LineWidth > 0 == areJoined)
                .SelectMany(scatter => scatter.Data.GetScatterPoints())
                .Select(At);
        _curves = [.. Points(areJoined: true).Where(pack.DataRect.Contains)];
        _taken.Clear();
        _taken.AddRange(
            Points(areJoined: false)
                .Concat(_plot.GetPlottables<Marker>().Select(mark => At(mark.Location)))
                .Select(mark => new PixelRect(mark, mark).Expand(Gap - 0.5f))
        );
        foreach ((ScottPlot.Plottables.Text note, bool isNeeded) in _notes.OrderBy(note => !note.IsNeeded))
        {
            note.LabelStyle.IsVisible = TryPlace(note.LabelStyle, At(note.Location), pack, isNeeded);
        }
    }
}
