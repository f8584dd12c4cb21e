namespace Typed.Plots;

/// <summary>The frequencies at which a chart evaluates its systems.</summary>
internal static class FrequencyGrids
{
    /// <summary>The golden fraction. It keeps points off round frequencies, where undamped poles tend to lie.</summary>
    public const double Offset = 0.381966;

    private const int PointsPerDecade = 80;
    private const int LeastPoints = 200;

    /// <summary>The ends of a range move in by this share, for the same reason.</summary>
    private const double Inset = 1e-5;

    /// <summary>The angles of the longest delay, in radians, at which a chart ends: by choice, and at the latest unless asked.</summary>
    private const double DelayAngle = 10,
        LastDelayAngle = 1000;

    /// <summary>Each system's own frequencies, with even ones over the range that is asked for or that all of them span.</summary>
    public static double[][] Of(NamedSystem[] systems, StabilityMargins?[] margins, FrequencyAxis axis)
    {
        double[][] own =
        [
            .. systems.Select((named, k) => named.OwnResponse.Frequencies.Concat(Around(margins[k])).ToArray()),
        ];
        double[] reaches = [.. systems.Select((named, k) => Reach(named, margins[k]))],
            wanted =
            [.. own.SelectMany((grid, k) => grid.Where(frequency => frequency > 0 && frequency <= reaches[k]))];
        double low = axis.Lowest ?? Math.Min(wanted.Min(), axis.Highest / 100 ?? double.PositiveInfinity),
            high = axis.Highest ?? Math.Max(wanted.Max(), axis.Lowest * 100 ?? 0);
        return
        [
            .. from k in Enumerable.Range(0, systems.Length)
            let end = axis.Highest is null && LongestDelay(systems[k]) is { } delay
                ? Math.Max(Math.Max(reaches[k], LastDelayAngle / delay), axis.Lowest * 10 ?? 0)
                : systems[k].NyquistFrequency
            let top = Math.Min(high, end)
            select own[k]
                .Where(frequency => frequency >= low && frequency <= top)
                .Union(Even(low, top))
                .Order()
                .ToArray(),
        ];
    }

    /// <summary>
    /// The last frequency that a system needs. A delay's phase falls without end, and would flatten the rest. So its chart ends a
    /// few turns on, or past the margins and the last gain above 1.
    /// </summary>
    public static double Reach(NamedSystem named, StabilityMargins? margins)
    {
        if (LongestDelay(named) is not { } delay)
        {
            return named.NyquistFrequency;
        }

        const double Fallen = 0.9;
        (IReadOnlyList<double> frequencies, IReadOnlyList<Matrix<Dynamic, Dynamic>> gains, _) = named.OwnResponse;
        double Gain(int k) => gains[k].Norm(NormKind.LargestEntry);
        double crossover =
            Gain(gains.Count - 1) < Fallen ? frequencies.Where((_, k) => Gain(k) >= 1).LastOrDefault() : 0;
        return Around(margins).Append(Math.Clamp(2 * crossover, DelayAngle / delay, LastDelayAngle / delay)).Max();
    }

    private static double? LongestDelay(NamedSystem named) =>
        named.Delayed?.Delays is [_, ..] delays ? delays.Max() : null;

    private static IEnumerable<double> Even(double low, double high)
    {
        double start = Math.Log10(low),
            decades = Math.Log10(high) - start,
            inset = Inset * Math.Min(1, decades);
        int count = Math.Max(LeastPoints, (int)(decades * PointsPerDecade));
        return Enumerable
            .Range(0, count)
            .Select(k => Math.Pow(10, start + (decades * (k + Offset) / count)))
            .Concat([low * (1 + inset), high * (1 - inset)]);
    }

    /// <summary>The margins' frequencies, with room on both sides.</summary>
    private static IEnumerable<double> Around(StabilityMargins? margins) =>
        from frequency in (double?[])[margins?.GainMarginFrequency, margins?.PhaseMarginFrequency]
        where frequency is > 0 and < double.PositiveInfinity
        from factor in (double[])[Offset, 1, 1 / Offset]
        select frequency.GetValueOrDefault() * factor;
}
