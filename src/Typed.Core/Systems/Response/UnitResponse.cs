using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>Step and impulse responses, exact at each of their times, on a horizon that the poles choose.</summary>
internal static class UnitResponse
{
    private const int LeastIntervals = 500;
    private const int MostIntervals = 20_000;

    /// <summary>A discrete response is iterated a step at a time, however few of the steps are kept.</summary>
    private const int MostSteps = 100_000_000;

    /// <summary>The intervals in a radian of the fastest pole, as far as their limit allows.</summary>
    private const double IntervalsPerRadian = 4;

    /// <summary>The time constants after which a mode is down to a quarter of a percent.</summary>
    private const double Decay = 6;

    /// <summary>The time constants over which an unstable mode is followed.</summary>
    private const double Growth = 4;

    /// <summary>The periods that are shown of an undamped mode, or the time if nothing has a rate.</summary>
    private const double Periods = 10;

    /// <summary>A mode with less damping than this counts as undamped.</summary>
    private const double LeastDamping = 1e-9;

    public static TimeResponse<TOutput, TInput> Of<TOutput, TInput>(
        Realization system,
        Complex[] rates,
        FrequencyAxis axis,
        double? horizon,
        bool isStep,
        in Work work
    )
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        Guard.Positive(horizon ?? 1, nameof(horizon));
        double length = horizon / axis.TimeUnit ?? Horizon(rates) + (axis.IsDiscrete ? system.Order + 1 : 0),
            interval = 1;
        int steps;
        if (axis.IsDiscrete)
        {
            steps =
                length <= MostSteps
                    ? (int)Math.Ceiling(length * (1 - Uncertain.Rounding))
                    : throw Failure.TooLarge(
                        nameof(horizon),
                        $"The response would take more than {MostSteps} steps; pass a shorter 'horizon'"
                    );
        }
        else
        {
            double fastest = rates.Select(rate => rate.Magnitude).DefaultIfEmpty().Max();
            steps = (int)Math.Clamp(IntervalsPerRadian * fastest * length, LeastIntervals, MostIntervals);
            interval = length / steps;
        }

        FlowStep flow = axis.IsDiscrete
            ? new(system.A, system.B)
            : new ConstantFlow(system.A, system.B, work.Quiet).Step(0, interval, PanelBasis.Hold);
        int stride = Math.Max(1, (steps + MostIntervals - 1) / MostIntervals);
        Guard.Size((steps / stride) + 1L, system.D.Entries.Length, nameof(horizon));
        Dense states = isStep || axis.IsDiscrete ? new(system.Order, system.B.Columns) : system.B.Clone(),
            next = states.Clone();
        List<double> times = [];
        List<Matrix<TOutput, TInput>> values = [];
        for (int k = 0; k <= steps; k++)
        {
            bool isDriven = isStep || (axis.IsDiscrete && k == 0);
            if (k % stride == 0)
            {
                work.Report(k / (steps + 1.0));
                times.Add(axis.IsDiscrete ? k * axis.TimeUnit : length * ((double)k / steps));
                values.Add(
                    new((isDriven ? (system.C * states) + system.D : system.C * states).Checked("The response"))
                );
            }

            Product.Set(next, flow.Transition, states);
            next.Block.AddScaled(isDriven ? 1 : 0, flow.Forcing);
            (states, next) = (next, states);
        }

        return new(times, values);
    }

    /// <summary>
    /// Lags in a chain add their delays, and the squares of their spreads. The horizon is that delay, and then the time
    /// for the spread, or for the slowest mode, to die out. An unstable mode cuts it short.
    /// </summary>
    private static double Horizon(Complex[] rates)
    {
        Complex[] decaying = [.. rates.Where(rate => -rate.Real > LeastDamping * rate.Magnitude)];
        double growth = rates
                .Where(rate => rate.Real > LeastDamping * rate.Magnitude)
                .Select(rate => rate.Real)
                .DefaultIfEmpty()
                .Max(),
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
