namespace Typed.Plots;

/// <summary>What a step chart says of one channel.</summary>
/// <param name="FinalValue">Where it settles, or null if it is not known to.</param>
/// <param name="Metrics">Its metrics, if they were asked for and it settles.</param>
internal sealed record StepFigures(double? FinalValue, StepMetrics? Metrics)
{
    /// <summary>The half-width of the band that it settles in, as a share of the final value.</summary>
    public const double Band = 0.02;

    /// <summary>An overshoot below this would print as nothing.</summary>
    private const double LeastOvershoot = 5e-5;

    /// <summary>Whether the response has a peak that is not its final value.</summary>
    public bool HasPeak =>
        Metrics is { PeakTime: < double.PositiveInfinity } own
        && Math.Abs(own.Peak - own.FinalValue) > LeastOvershoot * Math.Abs(own.FinalValue);

    public string Text =>
        Metrics is not { } own
            ? "no final value"
            : string.Join(
                ", ",
                (
                    (string?[])
                        [
                            own.RiseTime is { } rise ? $"rise time {Labels.Rounded(rise)}" : null,
                            own.Overshoot is { } over
                                ? $"overshoot {Labels.Rounded(over < LeastOvershoot ? 0 : 100 * over)}%"
                                : null,
                            HasPeak ? $"peak {Labels.Rounded(own.Peak)} at {Labels.Rounded(own.PeakTime)}" : null,
                            $"settling time {Labels.Rounded(own.SettlingTime)}",
                        ]
                ).OfType<string>()
            );

    /// <summary>For each channel. The DC gain of a system that is not stable is no final value.</summary>
    public static StepFigures[] Of(NamedSystem named, bool withMetrics)
    {
        bool isStable = Settled(() => named) is not null;
        return
        [
            .. from channel in named.Channels
            let system = isStable ? named
            : named.Delayed is null ? Settled(() => Alone(named, channel))
            : null
            let own = isStable ? channel : system?.Channels[0]
            select new StepFigures(system?.DcGain(own), withMetrics ? system?.StepMetrics(own, Band) : null),
        ];
    }

    /// <summary>A channel without the modes that it does not see: a motor's speed settles although its angle does not.</summary>
    private static NamedSystem Alone(NamedSystem named, Channel channel) =>
        named.WithoutE.Named("", channel.Row, channel.Column).WithoutE switch
        {
            DiscreteStateSpace<Dynamic, Dynamic, Dynamic> discrete => discrete.MinimalRealization().Named(""),
            var continuous => ((ContinuousStateSpace<Dynamic, Dynamic, Dynamic>)continuous)
                .MinimalRealization()
                .Named(""),
        };

    /// <summary>The system if it is known to be stable. In doubt the chart marks nothing, and still shows the response.</summary>
    private static NamedSystem? Settled(Func<NamedSystem> make)
    {
        try
        {
            return make() is var system && system.IsStable() ? system : null;
        }
        catch (TypedException)
        {
            return null;
        }
    }
}
