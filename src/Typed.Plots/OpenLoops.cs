namespace Typed.Plots;

/// <summary>Tells the systems whose margins mean something from those that are no open loop.</summary>
internal static class OpenLoops
{
    /// <summary>A gain this near to 1 is 1 by construction.</summary>
    private const double Unity = 1e-6;

    /// <summary>The margins if they are wanted; and if the caller has not said, where the gain falls through 1 and stays below it.</summary>
    public static StabilityMargins? MarginsToMark(NamedSystem named, bool? isWanted)
    {
        if (isWanted == false || named.Channels.Count != 1)
        {
            return null;
        }

        if (isWanted == true)
        {
            return named.Margins();
        }

        // A gain that only tends to 1, or comes back to it, bears no delay.
        return
            named.OwnResponse.Magnitudes[^1][0, 0] < 1
            && !IsClosedLoop(named)
            && named.Margins() is { GainCrossovers.Count: > 0 } margins
            && (margins.DelayMargin > 0 || !margins.IsClosedLoopStable)
            ? margins
            : null;
    }

    /// <summary>
    /// A sensitivity passes its input straight through, and the complement of one with integral action settles at 1. The gain of
    /// either may fall through 1 after its peak.
    /// </summary>
    private static bool IsClosedLoop(NamedSystem named) =>
        (named.Delayed is null ? Math.Abs(named.System.D[0, 0] - 1) < Unity : EndsAboutOne(named))
        || (named.DcGain(named.Channels[0]) is { } gain && Math.Abs(gain - 1) < Unity && named.IsStable());

    /// <summary>With a delay, a sensitivity's gain ripples about 1 without end, and may be below it at the last frequency.</summary>
    private static bool EndsAboutOne(NamedSystem named)
    {
        (IReadOnlyList<double> frequencies, IReadOnlyList<Matrix<Dynamic, Dynamic>> gains, _) = named.OwnResponse;
        return gains.Where((_, k) => frequencies[k] > frequencies[^1] / 10).All(gain => Math.Abs(gain[0, 0] - 1) < 0.2);
    }
}
