using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// How long to follow a response. The poles give a time by which all is over. A pole that a zero cancels does not show,
/// so a coarse step response then tells how much of that time is needed.
/// </summary>
internal static class DefaultHorizon
{
    /// <summary>The time constants after which a mode is down to a quarter of a percent.</summary>
    private const double Decay = 6;

    /// <summary>The time constants over which an unstable mode is followed.</summary>
    private const double Growth = 4;

    /// <summary>The periods that are shown of an undamped mode, or the time if nothing has a rate.</summary>
    private const double Periods = 10;

    /// <summary>The intervals of the coarse response.</summary>
    private const int Intervals = 512;

    /// <summary>It is in steps for a discrete system.</summary>
    public static double Of(Realization system, Complex[] rates, bool isDiscrete, in Work work)
    {
        double horizon = OfPoles(rates) + (isDiscrete ? system.Order + 1 : 0);
        (double interval, Dense[] values) = Sampled(system, horizon, isDiscrete, work);
        Dense final = values[^1],
            band = Math.Exp(-Decay) * Scale(values);
        while (
            Array.FindLastIndex(values, value => !(value - final).IsWithin(band)) is >= 0 and var last
            && 2 * (last + 1) * interval < horizon
        )
        {
            horizon = (last + 2) * interval;
            (interval, values) = Sampled(system, horizon, isDiscrete, work);
        }

        return horizon;
    }

    /// <summary>Each channel's final value, or its peak if the final value would not show beside that.</summary>
    private static Dense Scale(Dense[] values) => Dense.Generate(values[0].Rows, values[0].Columns, (i, j) =>
        {
            double peak = values.Max(value => Math.Abs(value[i, j])),
                final = Math.Abs(values[^1][i, j]);
            return final > Math.Exp(-Decay) * peak ? final : peak;
        });

    private static (double Interval, Dense[] Values) Sampled(
        Realization system,
        double horizon,
        bool isDiscrete,
        in Work work
    )
    {
        double interval = isDiscrete ? 1 : horizon / Intervals;
        FlowStep flow = isDiscrete
            ? new(system.A, system.B)
            : new ConstantFlow(system.A, system.B, work).Step(0, interval, PanelBasis.Hold);
        for (; interval * Intervals < horizon; interval *= 2)
        {
            flow = new(flow.Transition * flow.Transition, (flow.Transition * flow.Forcing) + flow.Forcing);
        }

        var values = new Dense[(int)Math.Ceiling(horizon / interval) + 1];
        Dense states = 0 * system.B;
        for (int k = 0; k < values.Length; k++, states = (flow.Transition * states) + flow.Forcing)
        {
            work.CheckCancellation();
            values[k] = (system.C * states) + system.D;
        }

        return (interval, values);
    }

    /// <summary>
    /// Lags in a chain add their delays, and the squares of their spreads. The horizon is that delay, and then the time
    /// for the spread, or for the slowest mode, to die out. An unstable mode cuts it short.
    /// </summary>
    private static double OfPoles(Complex[] rates)
    {
        Complex[] decaying = [.. rates.Where(rate => rate.Real < 0)];
        double growth = rates.Select(rate => rate.Real).DefaultIfEmpty().Max(),
            delay = decaying.Sum(rate => -(1 / rate).Real),
            spread = Vectorized.Norm([.. decaying.Select(rate => 1 / rate.Magnitude)]),
            slowest = decaying.Select(rate => -1 / rate.Real).Append(spread).Max(),
            period = rates
                .Except(decaying)
                .Where(rate => rate.Imaginary > 0)
                .Select(rate => Math.Tau / rate.Imaginary)
                .DefaultIfEmpty()
                .Max();
        double horizon = growth > 0 ? Growth / growth : Math.Max(delay + (Decay * slowest), Periods * period);
        return horizon > 0 ? Guard.NoOverflow(horizon, "The horizon") : Periods;
    }
}
