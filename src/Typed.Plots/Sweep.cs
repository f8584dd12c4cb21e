using System.Numerics;

namespace Typed.Plots;

/// <summary>One channel's frequency response, over the range that a chart's systems share.</summary>
/// <param name="System">The system that it belongs to.</param>
/// <param name="Channel">The channel.</param>
/// <param name="Response">The response of all that system's channels.</param>
/// <param name="Margins">The margins to mark, if any.</param>
internal sealed record Sweep(
    NamedSystem System,
    Channel Channel,
    BodeResponse<Dynamic, Dynamic> Response,
    StabilityMargins? Margins
)
{
    private const int MostCurves = 16;
    private const int PointsPerDecade = 80;

    /// <summary>Keeps the even grid off round frequencies, where undamped poles tend to lie.</summary>
    private const double Offset = 0.381966;

    public double[] Frequencies { get; } = [.. Response.Frequencies];

    public double[] Magnitudes { get; } = [.. Response.Magnitudes.Select(gain => gain[Channel.Row, Channel.Column])];

    public double[] Phases { get; } = [.. Response.Phases.Select(phase => phase[Channel.Row, Channel.Column])];

    public static Sweep[] Of(NamedSystem[] systems, bool withMargins)
    {
        if (systems.Sum(named => named.Channels.Count) > MostCurves)
        {
            throw new ArgumentException(
                $"'systems' must have at most {MostCurves} channels in all: pick an output or an input with Named",
                nameof(systems)
            );
        }

        StabilityMargins?[] margins = Array.ConvertAll(systems, named =>
            withMargins && named.Channels.Count == 1 ? named.Margins() : null
        );
        return
        [
            .. from grid in Grids(systems, margins).Index()
            let named = systems[grid.Index]
            let response = Refined(named, grid.Item)
            from channel in named.Channels
            select new Sweep(named, channel, response, margins[grid.Index]),
        ];
    }

    /// <summary>Each system's own frequencies, with even ones over the range that all of them span.</summary>
    public static double[][] Grids(NamedSystem[] systems, StabilityMargins?[] margins)
    {
        double[][] own =
        [
            .. systems.Select(
                (named, k) =>
                    named
                        .Bode()
                        .Frequencies.Concat(Around(margins[k]))
                        .Where(frequency => frequency > 0 && frequency <= Highest(named, margins[k]))
                        .ToArray()
            ),
        ];
        double low = Math.Log10(own.Min(grid => grid.Min())),
            high = Math.Log10(own.Max(grid => grid.Max()));
        double[] even =
        [
            .. Enumerable
                .Range(0, (int)((high - low) * PointsPerDecade))
                .Select(k => Math.Pow(10, low + ((k + Offset) / PointsPerDecade))),
        ];
        return
        [
            .. from k in Enumerable.Range(0, systems.Length)
            let limit = systems[k].IsDiscrete ? Math.PI / (systems[k].SampleTime ?? 1) : Highest(systems[k], margins[k])
            select own[k].Union(even).Where(frequency => frequency <= limit).Order().ToArray(),
        ];
    }

    /// <summary>The index of a margin's frequency, or null if it is at zero or infinity.</summary>
    public int? IndexOf(double? frequency) =>
        frequency is { } value && Array.IndexOf(Frequencies, value) is >= 0 and var index ? index : null;

    public Complex Point(int index) =>
        Complex.FromPolarCoordinates(Magnitudes[index], double.DegreesToRadians(Phases[index]));

    /// <summary>A delay's phase falls without end, and would flatten the rest. So its chart ends a few turns on, or past the margins.</summary>
    private static double Highest(NamedSystem named, StabilityMargins? margins)
    {
        const double Radians = 20;
        return named.Delayed?.Delays is [_, ..] delays
            ? Around(margins).Append(Radians / delays.Max()).Max()
            : double.PositiveInfinity;
    }

    /// <summary>Halves the intervals over which a phase turns fast, so that a resonance is drawn round.</summary>
    private static BodeResponse<Dynamic, Dynamic> Refined(NamedSystem named, double[] frequencies)
    {
        const int Halvings = 3;
        const double SmoothTurn = 4;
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

    /// <summary>The margins' frequencies, with room on both sides.</summary>
    private static IEnumerable<double> Around(StabilityMargins? margins) =>
        from frequency in (double?[])[margins?.GainMarginFrequency, margins?.PhaseMarginFrequency]
        where frequency is > 0 and < double.PositiveInfinity
        from factor in (double[])[Offset, 1, 1 / Offset]
        select frequency.GetValueOrDefault() * factor;
}
