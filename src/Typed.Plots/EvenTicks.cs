using ScottPlot;

namespace Typed.Plots;

/// <summary>Evenly spaced ticks, as many as there is room for, whose labels share one format at any scale.</summary>
/// <param name="stepFor">The round step to take, from the least that fits and the span of the axis.</param>
internal sealed class EvenTicks(Func<double, double, double> stepFor) : ITickGenerator
{
    /// <summary>The least pixels between two labels, one above the other.</summary>
    private const int Line = 17;

    /// <summary>The same between the ends of two that are side by side.</summary>
    private const int Gap = 16;

    private const int MostIntervals = 12;

    /// <summary>Ticks closer than this share of their values could not be told apart.</summary>
    private const double Resolution = 1e-14;

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = 1000;

    public static EvenTicks Numbers() => new((least, _) => Round(least));

    public static EvenTicks Counts() => new((least, _) => Round(Math.Max(1, least)));

    /// <summary>Multiples of 20 where they fit, which is the slope of one pole.</summary>
    public static EvenTicks Decibels() => new((least, _) => least > 10 ? 20 * Round(least / 20) : Round(least));

    /// <summary>Multiples of 45, unless the view is too narrow to hold one.</summary>
    public static EvenTicks Degrees() =>
        new(
            (least, span) =>
                span < 45 ? Round(least)
                : least > 360 ? 360 * Round(least / 360)
                : 45 * Math.Pow(2, Math.Max(0, Math.Ceiling(Math.Log2(least / 45))))
        );

    /// <summary>The least of 1, 2 or 5 times a power of ten that is not below a number.</summary>
    public static double Round(double least)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return decade * ((double[])[1, 2, 5]).FirstOrDefault(digit => digit * decade >= least * (1 - 1e-9), 10);
    }

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double span = range.Max - range.Min;
        Ticks = [];
        if (!double.IsFinite(span) || span <= Resolution * Math.Max(Math.Abs(range.Min), Math.Abs(range.Max)))
        {
            return;
        }

        // Labels that crowd are still better than fewer than two, which give no scale.
        for (int intervals = MostIntervals; intervals > 0; intervals--)
        {
            double step = stepFor(span / intervals, span);
            Tick[] ticks = At(range, step);
            if (ticks.Length < 2 && Ticks.Length > 0)
            {
                return;
            }

            Ticks = ticks;
            double room = edge.IsVertical()
                ? Line + (size.Length / 25)
                : Gap + ticks.Select(tick => labelStyle.Measure(tick.Label, paint).Width).DefaultIfEmpty().Max();
            if (step / span * size.Length >= room)
            {
                return;
            }
        }
    }

    private static Tick[] At(CoordinateRange range, double step)
    {
        const double Slack = 1e-9;
        double first = Math.Ceiling((range.Min / step) - Slack),
            last = Math.Floor((range.Max / step) + Slack),
            largest = step * Math.Max(1, Math.Max(Math.Abs(first), Math.Abs(last)));
        static int Exponent(double value) => (int)Math.Floor(Math.Log10(value) + Slack);
        int lastDigit = step % 1 == 0 && step < 1e3 ? 0 : Exponent(step),
            shared = Exponent(largest) is var own and (> 4 or < -3) ? own : 0;
        string Label(double value) =>
            shared == 0 ? Labels.Number(value, $"F{Math.Max(0, -lastDigit)}")
            : value == 0 ? "0"
            : $"{Labels.Number(value / Math.Pow(10, shared), $"F{Math.Max(0, shared - lastDigit)}")}e{Labels.Number(shared)}";
        return
        [
            .. Enumerable
                .Range(0, Math.Max(0, (int)(last - first) + 1))
                .Select(k => (first + k) * step)
                .Select(value => Tick.Major(value, Label(value))),
        ];
    }
}
