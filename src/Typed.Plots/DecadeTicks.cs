using ScottPlot;

namespace Typed.Plots;

/// <summary>Ticks for an axis of logarithms: the decades carry their values, and 2 to 9 lie between.</summary>
internal sealed class DecadeTicks : ITickGenerator
{
    private const int MostLabels = 10;
    private const int LargestExponent = 308;

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = 1000;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        int first = (int)Math.Clamp(Math.Floor(range.Min), -LargestExponent, LargestExponent),
            last = (int)Math.Clamp(Math.Ceiling(range.Max), -LargestExponent, LargestExponent),
            stride = 1 + ((last - first) / (MostLabels + 1));
        double span = range.Max - range.Min;
        var ticks = new List<Tick>();
        for (int decade = first; decade <= last; decade++)
        {
            ticks.Add(decade % stride == 0 ? Tick.Major(decade, Labels.Decade(decade)) : Tick.Minor(decade));
            for (int digit = 2; digit <= 9 && stride == 1; digit++)
            {
                double place = decade + Math.Log10(digit);
                bool hasRoom = span < 0.7 || (span < 1.5 && digit is 2 or 5);
                ticks.Add(hasRoom ? Tick.Major(place, Labels.Number(digit * Math.Pow(10, decade))) : Tick.Minor(place));
            }
        }

        Ticks = [.. ticks.Where(tick => tick.Position >= range.Min && tick.Position <= range.Max)];
    }
}
