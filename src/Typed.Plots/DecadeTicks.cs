using ScottPlot;

namespace Typed.Plots;

/// <summary>
/// Ticks for an axis of logarithms: the decades carry their values, and 2 to 9 lie between. The labels are all plain, or all
/// have an exponent.
/// </summary>
internal sealed class DecadeTicks : ITickGenerator
{
    private const int LargestExponent = 308;

    /// <summary>A view of fewer decades than this is nearly linear, and may hold no whole digit.</summary>
    private const double Narrow = 0.7;

    /// <summary>A limit that is a decade but for rounding still gets its label.</summary>
    private const double Slack = 1e-9;

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = 1000;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double low = Math.Clamp(range.Min, -LargestExponent, LargestExponent),
            high = Math.Clamp(range.Max, -LargestExponent, LargestExponent);
        if (high - low < Narrow)
        {
            var even = EvenTicks.Numbers();
            even.Regenerate(new(Math.Pow(10, low), Math.Pow(10, high)), edge, size.Length / 2, paint, labelStyle);
            Ticks = [.. even.Ticks.Select(tick => Tick.Major(Math.Log10(tick.Position), tick.Label))];
            return;
        }

        double room = edge.IsVertical() ? 20 : 48,
            perDecade = Math.Max(size.Length, room) / (high - low);
        int stride = (int)Math.Ceiling(room / perDecade);
        bool isPlain = low > -4.01 && high < 5;
        string Label(int digit, int decade) =>
            isPlain ? Labels.Number(digit * Math.Pow(10, decade), "0.####") : $"{digit}e{Labels.Number(decade)}";
        Ticks =
        [
            .. from decade in Enumerable.Range((int)Math.Floor(low), (int)(high - Math.Floor(low)) + 2)
            from digit in Enumerable.Range(1, stride == 1 && perDecade > 30 ? 9 : 1)
            let place = decade + Math.Log10(digit)
            where place >= low - Slack && place <= high + Slack
            let isNamed = digit == 1 ? decade % stride == 0 : digit is 2 or 5 && high - low < 2 && perDecade > 3 * room
            select isNamed ? Tick.Major(place, Label(digit, decade)) : Tick.Minor(place),
        ];
    }
}
