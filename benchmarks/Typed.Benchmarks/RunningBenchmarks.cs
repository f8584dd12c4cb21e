using System.Diagnostics;

namespace Typed.Benchmarks;

/// <summary>The steps of running blocks.</summary>
internal static class RunningBenchmarks
{
    /// <summary>The steps of each closed loop, as in <c>running.py</c>.</summary>
    private const int Steps = 50;

    public static void Run()
    {
        Filter<Two, One>();
        Filter<Four, Two>();
        Filter<Six, Three>();
        Filter<Nine, Three>();
        Filter<Twelve, Six>();
        Filter<Fifteen, Six>();
        Predictive<Two, One>();
        Predictive<Three, One>();
        Predictive<Twelve, Four>();
    }

    private static void Filter<TState, TOutput>()
        where TState : unmanaged, IDimension<TState>
        where TOutput : unmanaged, IDimension<TOutput>
    {
        int n = TState.Size;
        (var q, var y, var start) = (
            Read<TState, TState>("step-q", n),
            TOutput.FromSpan(Exchange.Read("step-y", n)),
            TState.FromSpan(Exchange.Read("step-x", n))
        );
        var filter = DiscreteStateSpace
            .Create(Read<TState, TState>("step-a", n), c: Read<TOutput, TState>("step-c", n))
            .StartKalmanFilter(q, Read<TOutput, TOutput>("step-r", n), q);
        StepBenchmarks.Measure("filter", n, () =>
        {
            filter.Reset(start, q);
            for (int k = 0; k < StepBenchmarks.Repeats; k++)
            {
                filter.Predict();
                filter.Correct(y);
            }

            return filter.Estimate;
        });
    }

    /// <summary>Each loop starts cold. A step's time is its least over all the loops, the clock's own included.</summary>
    private static void Predictive<TState, TInput>()
        where TState : unmanaged, IDimension<TState>
        where TInput : unmanaged, IDimension<TInput>
    {
        int n = TState.Size;
        ComponentBound[] Bounds(string signal) =>
            [
                .. Exchange
                    .Read($"mpc-{signal}Lower", n)
                    .Zip(Exchange.Read($"mpc-{signal}Upper", n))
                    .Select((pair, k) => new ComponentBound(k, pair.First, pair.Second)),
            ];
        var plant = DiscreteStateSpace.Create(Read<TState, TState>("mpc-A", n), Read<TState, TInput>("mpc-B", n));
        var controller = plant.StartPredictiveController(
            (int)Exchange.Read("mpc-horizon", n)[0],
            Read<TState, TState>("mpc-Q", n),
            Read<TInput, TInput>("mpc-R", n),
            Bounds("input"),
            stateBounds: Bounds("state"),
            terminalWeight: Read<TState, TState>("mpc-P", n)
        );
        TState start = TState.FromSpan(Exchange.Read("mpc-x0", n));
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, Steps)],
            inputs = new double[Steps * TInput.Size],
            next = new double[n];
        long bytes = 0;
        Exchange.Time(() =>
        {
            (TState state, long before) = (start, GC.GetAllocatedBytesForCurrentThread());
            controller.Reset();
            for (int k = 0; k < Steps; k++)
            {
                long begun = Stopwatch.GetTimestamp();
                (TInput input, OptimizationStatus status) = controller.Step(state);
                least[k] = Math.Min(least[k], (double)(Stopwatch.GetTimestamp() - begun) / Stopwatch.Frequency);
                Trace.Assert(status == OptimizationStatus.Optimal);
                input.AsSpan().CopyTo(inputs.AsSpan(k * TInput.Size));
                (TState free, TState forced) = (plant.A * state, plant.B * input);
                for (int i = 0; i < n; i++)
                {
                    next[i] = free[i] + forced[i];
                }

                state = TState.FromSpan(next);
            }

            bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        });
        Exchange.Report("mpc", n, least.Average(), inputs, bytes);
        Exchange.Report("mpc-slowest", n, least.Max(), inputs, bytes);
    }

    private static Matrix<TRows, TCols> Read<TRows, TCols>(string name, int n)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols> => Matrix<TRows, TCols>.FromSpan(Exchange.Read(name, n));
}
