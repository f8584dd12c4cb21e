namespace Typed.Plots;

/// <summary>
/// Moves overlaid phases by whole turns, so that they agree. Each counts its turns from zero frequency, where a model and its
/// approximation may differ in sign although they are alike over all that matters.
/// </summary>
internal static class PhaseTurns
{
    /// <summary>Two responses are alike where they differ by less than this share, over so wide a ratio of frequencies.</summary>
    private const double Alike = 0.5,
        Stretch = 2;

    /// <summary>Unlike responses move only if they start more than these degrees apart: a double integrator and a lag do not.</summary>
    private const double Apart = 225;

    /// <summary>Each channel follows the same channel of the first system that has it.</summary>
    public static Sweep[] Aligned(Sweep[] sweeps) => Array.ConvertAll(sweeps, sweep =>
        {
            Sweep leader = sweeps.FirstOrDefault(
                other =>
                    (other.Channel.Row, other.Channel.Column) == (sweep.Channel.Row, sweep.Channel.Column)
                    && !other.IsZero,
                sweep
            );
            double shift = 360 * Turns(leader.Samples, sweep.Samples);
            return sweep with
            {
                Samples = Array.ConvertAll(sweep.Samples, sample => sample with { Phase = sample.Phase + shift }),
            };
        });

    private static double Turns(Sample[] leader, Sample[] follower)
    {
        (double Frequency, double Turns)? start = null;
        int k = 0;
        foreach (Sample own in follower.TakeWhile(sample => sample.Frequency <= leader[^1].Frequency))
        {
            while (leader[k].Frequency < own.Frequency)
            {
                k++;
            }

            double turns = Math.Round((leader[k].Phase - own.Phase) / 360);
            start =
                (leader[k].Value - own.Value).Magnitude >= Alike * leader[k].Gain ? null
                : start?.Turns == turns ? start
                : (own.Frequency, turns);
            if (own.Frequency >= Stretch * start?.Frequency)
            {
                return turns;
            }
        }

        double gap = leader[0].Phase - follower[0].Phase;
        return Math.Abs(gap) > Apart ? Math.Round(gap / 360) : 0;
    }
}
