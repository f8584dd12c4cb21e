using ScottPlot;

namespace Typed.Plots;

/// <summary>The frequencies that a chart is asked to show, and their unit. Its own values are all in radians.</summary>
internal sealed class FrequencyAxis
{
    private readonly double _radians;
    private readonly string _unit;

    public FrequencyAxis(NamedSystem[] systems, double? lowest, double? highest, bool hertz)
    {
        _radians = hertz ? Math.Tau : 1;
        _unit = systems[0].CountsSteps ? (hertz ? "cycles/step" : "rad/step") : (hertz ? "Hz" : "rad/s");
        Lowest = Checked(lowest, nameof(lowest));
        Highest = Checked(highest, nameof(highest));
        if (Highest <= Lowest)
        {
            throw new ArgumentOutOfRangeException(nameof(highest), highest, "'highest' must be above 'lowest'");
        }

        double nyquist = systems.Min(named => named.NyquistFrequency);
        if (Lowest >= nyquist)
        {
            throw new ArgumentOutOfRangeException(
                nameof(lowest),
                lowest,
                $"'lowest' must be below the Nyquist frequency of each discrete system, and one has {Text(nyquist)}"
            );
        }
    }

    public double? Lowest { get; }

    public double? Highest { get; }

    public string Name => $"Frequency ({_unit})";

    /// <summary>A frequency's coordinate.</summary>
    public double Place(double frequency) => Math.Log10(frequency / _radians);

    public string Text(double frequency) =>
        double.IsFinite(frequency) ? $"{Labels.Rounded(frequency / _radians)} {_unit}" : "infinite frequency";

    /// <summary>Makes this the horizontal axis of a panel, with a line where a discrete system's frequencies end.</summary>
    public void ApplyTo(Plot panel, IEnumerable<NamedSystem> systems, IReadOnlyList<double> drawn)
    {
        double low = Lowest ?? drawn.Min(),
            high = Highest ?? drawn.Max();
        panel.Logarithmic(panel.Axes.Bottom);
        panel.Axes.SetLimitsX(Place(low), Place(high));
        foreach (
            double end in systems.Select(named => named.NyquistFrequency).Distinct().Where(end => end < 0.999 * high)
        )
        {
            panel.Add.VerticalLine(Place(end), 1, Style.Guide);
        }
    }

    private double? Checked(double? frequency, string name) =>
        frequency is null || (frequency > 0 && double.IsNormal(frequency.Value * _radians))
            ? frequency * _radians
            : throw new ArgumentOutOfRangeException(name, frequency, $"'{name}' must be a positive, finite frequency");
}
