using System.Numerics;

namespace Typed.Plots;

/// <summary>A channel's gain at a frequency, and its phase in degrees with all its whole turns.</summary>
internal readonly record struct Sample(double Frequency, double Gain, double Phase)
{
    public Complex Value => Complex.FromPolarCoordinates(Gain, double.DegreesToRadians(Phase));

    /// <summary>A gain of zero has no place on a chart, and leaves a gap.</summary>
    public double Decibels => Gain > 0 ? 20 * Math.Log10(Gain) : double.NaN;

    public static Sample[] Of(BodeResponse<Dynamic, Dynamic> response, Channel channel) =>
        [
            .. response.Frequencies.Select(
                (frequency, k) =>
                    new Sample(
                        frequency,
                        response.Magnitudes[k][channel.Row, channel.Column],
                        response.Phases[k][channel.Row, channel.Column]
                    )
            ),
        ];
}

/// <summary>One channel's frequency response, over the range that a chart's systems share.</summary>
/// <param name="System">The system that it belongs to.</param>
/// <param name="Channel">The channel.</param>
/// <param name="Samples">The response, by rising frequency.</param>
/// <param name="Margins">The margins to mark, if any.</param>
internal sealed record Sweep(NamedSystem System, Channel Channel, Sample[] Samples, StabilityMargins? Margins)
{
    /// <summary>The degrees that a phase may turn between two points of a smooth curve.</summary>
    public const double SmoothTurn = 4;

    private const int MostCurves = 16;

    public bool IsZero => Samples.All(sample => sample.Gain == 0);

    public static Sweep[] Of(NamedSystem[] systems, bool? withMargins, FrequencyAxis axis)
    {
        if (systems.Sum(named => named.Channels.Count) > MostCurves)
        {
            throw new ArgumentException(
                $"'systems' must have at most {MostCurves} channels in all: pick an output or an input with Named",
                nameof(systems)
            );
        }

        StabilityMargins?[] margins = Array.ConvertAll(systems, named => OpenLoops.MarginsToMark(named, withMargins));
        return
        [
            .. from grid in FrequencyGrids.Of(systems, margins, axis).Index()
            let named = systems[grid.Index]
            let response = Refined(named, grid.Item)
            from channel in named.Channels
            select new Sweep(named, channel, Sample.Of(response, channel), margins[grid.Index]),
        ];
    }

    /// <summary>The sample at a margin's frequency, or null if that is out of the range.</summary>
    public Sample? At(double? frequency) =>
        Array.FindIndex(Samples, sample => sample.Frequency == frequency) is >= 0 and var index ? Samples[index] : null;

    /// <summary>The samples that the view must hold. Unless a range is asked for, a delay's phase may leave it before the others end.</summary>
    public IEnumerable<Sample> ToShow(FrequencyAxis axis)
    {
        double reach = (axis.Lowest ?? axis.Highest) is null
            ? FrequencyGrids.Reach(System, Margins)
            : double.PositiveInfinity;
        return Samples.Where(sample => sample.Frequency <= reach);
    }

    /// <summary>Halves the intervals over which a phase turns fast, so that a resonance is drawn round.</summary>
    private static BodeResponse<Dynamic, Dynamic> Refined(NamedSystem named, double[] frequencies)
    {
        const int Halvings = 3;
        BodeResponse<Dynamic, Dynamic> response = named.Bode(frequencies);
        for (int round = 0; round < Halvings; round++)
        {
            (IReadOnlyList<double> grid, _, IReadOnlyList<Matrix<Dynamic, Dynamic>> phases) = response;
            IEnumerable<double> middles =
                from k in Enumerable.Range(1, grid.Count - 1)
                where (phases[k] - phases[k - 1]).Norm(NormKind.LargestEntry) is > SmoothTurn and < 90
                select Math.Sqrt(grid[k]) * Math.Sqrt(grid[k - 1]);
            double[] finer = [.. grid.Union(middles).Order()];
            if (finer.Length == grid.Count)
            {
                break;
            }

            response = named.Bode(finer);
        }

        return response;
    }
}
