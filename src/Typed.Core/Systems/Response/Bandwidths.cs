using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>The least frequency at which a gain is 3 dB below that at zero frequency.</summary>
internal static class Bandwidths
{
    private const double Decibels = 3;

    /// <summary>The logarithm of the gain at the bandwidth.</summary>
    public static double Level(double steadyGain) =>
        steadyGain != 0
            ? Math.Log(Math.Abs(steadyGain)) - (Decibels / 20 * Math.Log(10))
            : throw Failure.Invalid("system", "A bandwidth is measured from the DC gain, but that of 'system' is 0");

    public static double Of(LinearModel model, (int Output, int Input) channel, in Work work)
    {
        double level = Level(model.Roots.SteadyGains(work.Quiet)(channel.Output, channel.Input));
        FactoredTransfer gain = model.Roots.Channel(channel.Output, channel.Input, work).OnAxis(model.Time);
        return Crossovers
            .OfGain(gain, level, work)
            .Select(model.Time.Frequency)
            .FirstOrDefault(double.PositiveInfinity);
    }
}
