using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>Step and impulse responses, exact at each of their times.</summary>
internal static class UnitResponse
{
    private const int LeastIntervals = 500;
    private const int MostIntervals = 20_000;

    /// <summary>Past this, a double no longer counts every step.</summary>
    private const long MostSteps = 1L << 53;

    /// <summary>The intervals in a radian of the fastest pole, as far as their limit allows.</summary>
    private const double IntervalsPerRadian = 4;

    public static TimeResponse<TOutput, TInput> Of<TOutput, TInput>(
        LinearModel model,
        double? horizon,
        bool isStep,
        in Work work
    )
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        Guard.Positive(horizon ?? 1, nameof(horizon));
        (Realization system, Complex[] rates, TimeBase time) = (model.Working(), model.Roots.Rates(work), model.Time);
        double length = horizon / time.TimeUnit ?? DefaultHorizon.Of(system, rates, time.IsDiscrete, work.Quiet);

        // With very many channels, fewer times fit in a result.
        int channels = system.D.Entries.Length,
            most = (int)Math.Clamp((Limits.Entries / Math.Max(channels, 1)) - 1, LeastIntervals, MostIntervals);
        (int intervals, double interval) = time.IsDiscrete ? WholeSteps(length, most) : EvenSteps(length, rates, most);
        Guard.Size(intervals + 1L, channels, horizon is null ? nameof(system) : nameof(horizon));
        FlowStep flow = time.IsDiscrete
            ? Stride(system, (long)interval, isStep, work.Quiet)
            : new ConstantFlow(system.A, system.B, work.Quiet).Step(0, interval, PanelBasis.Hold);
        Dense states = isStep || time.IsDiscrete ? new(system.Order, system.B.Columns) : system.B.Clone(),
            next = states.Clone();
        List<double> times = [];
        List<Matrix<TOutput, TInput>> values = [];
        for (int k = 0; k <= intervals; k++)
        {
            bool isDriven = isStep || (time.IsDiscrete && k == 0);
            work.Report(k / (intervals + 1.0));
            times.Add(time.IsDiscrete ? k * interval * time.TimeUnit : length * ((double)k / intervals));
            values.Add(new((isDriven ? (system.C * states) + system.D : system.C * states).Checked("The response")));
            Product.Set(next, flow.Transition, states);
            next.Block.AddScaled(isDriven ? 1 : 0, flow.Forcing);
            (states, next) = (next, states);
        }

        return new(times, values);
    }

    private static (int Count, double Length) EvenSteps(double length, Complex[] rates, int most)
    {
        double fastest = rates.Select(rate => rate.Magnitude).DefaultIfEmpty().Max();
        int count = (int)Math.Clamp(IntervalsPerRadian * fastest * length, LeastIntervals, most);
        return (count, length / count);
    }

    private static (int Count, double Length) WholeSteps(double length, int most)
    {
        long steps =
            length <= MostSteps
                ? (long)Math.Ceiling(length * (1 - Precision.DataRounding))
                : throw Failure.TooLarge(
                    "horizon",
                    $"The response would take more than {MostSteps} steps; pass a shorter 'horizon'"
                );
        long stride = Math.Max(1, (steps + most - 1) / most);
        return ((int)(steps / stride), stride);
    }

    /// <summary>
    /// Several steps at once, with the input held or only in the first. The powers are in doubled precision, since each
    /// squaring doubles the rounding of a slow mode.
    /// </summary>
    public static FlowStep Stride(Realization system, long steps, bool isHeld, in Work work)
    {
        (int n, int inputs) = (system.Order, system.B.Columns);
        Extended power = Dense.OfBlocks(system.A, system.B, new(inputs, n), (isHeld ? 1 : 0) * Dense.Identity(inputs)),
            product = power;
        for (long rest = steps - 1; rest > 0; rest /= 2)
        {
            work.CheckCancellation();
            product = rest % 2 == 1 ? product * power : product;
            power = rest > 1 ? power * power : power;
        }

        return new(product.High.Slice(0, 0, n, n), product.High.Slice(0, n, n, inputs));
    }
}
