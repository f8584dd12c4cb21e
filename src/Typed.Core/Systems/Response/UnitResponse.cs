using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>Step and impulse responses, exact at each of their times.</summary>
internal static class UnitResponse
{
    private const int LeastIntervals = 500;
    private const int MostIntervals = 20_000;

    /// <summary>A discrete response is iterated a step at a time, however few of the steps are kept.</summary>
    private const int MostSteps = 100_000_000;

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
        double length = horizon / time.TimeUnit ?? DefaultHorizon.Of(system, rates, time.IsDiscrete, work.Quiet),
            interval = 1;
        int steps;
        if (time.IsDiscrete)
        {
            steps =
                length <= MostSteps
                    ? (int)Math.Ceiling(length * (1 - Precision.DataRounding))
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

        FlowStep flow = time.IsDiscrete
            ? new(system.A, system.B)
            : new ConstantFlow(system.A, system.B, work.Quiet).Step(0, interval, PanelBasis.Hold);
        int stride = Math.Max(1, (steps + MostIntervals - 1) / MostIntervals);
        Guard.Size((steps / stride) + 1L, system.D.Entries.Length, nameof(horizon));
        Dense states = isStep || time.IsDiscrete ? new(system.Order, system.B.Columns) : system.B.Clone(),
            next = states.Clone();
        List<double> times = [];
        List<Matrix<TOutput, TInput>> values = [];
        for (int k = 0; k <= steps; k++)
        {
            bool isDriven = isStep || (time.IsDiscrete && k == 0);
            if (k % stride == 0)
            {
                work.Report(k / (steps + 1.0));
                times.Add(time.IsDiscrete ? k * time.TimeUnit : length * ((double)k / steps));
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
}
