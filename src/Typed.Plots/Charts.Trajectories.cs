using ScottPlot;

namespace Typed.Plots;

public static partial class Charts
{
    /// <summary>A simulation's outputs against time, with a panel for each component.</summary>
    /// <param name="trajectory">The simulation.</param>
    /// <param name="times">Its times. Without them, the samples are counted and held, as a discrete system's are.</param>
    /// <param name="states">Whether to draw the states in place of the outputs.</param>
    public static Multiplot Trajectory<TState, TOutput>(
        Trajectory<TState, TOutput> trajectory,
        IReadOnlyList<double>? times = null,
        bool states = false
    )
        where TState : struct, IDimension<TState>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        int count = trajectory.Outputs.Count;
        return TrajectoryChart.Draw(
            countsSteps: times is null,
            times is null ? Generate.Consecutive(count) : Axis(times, count, nameof(times)),
            states
                ? TrajectoryChart.Traces(trajectory.States, "State", times is null)
                : TrajectoryChart.Traces(trajectory.Outputs, "Output", times is null)
        );
    }

    /// <summary>A sampled loop's outputs and then its inputs against time, with a panel for each component.</summary>
    /// <param name="trajectory">The simulation.</param>
    /// <param name="states">Whether to draw the states in place of the outputs.</param>
    public static Multiplot Trajectory<TState, TInput, TOutput>(
        LoopTrajectory<TState, TInput, TOutput> trajectory,
        bool states = false
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        return TrajectoryChart.Draw(
            countsSteps: false,
            [.. trajectory.Times],
            [
                .. states
                    ? TrajectoryChart.Traces(trajectory.States, "State", isHeld: false)
                    : TrajectoryChart.Traces(trajectory.Outputs, "Output", isHeld: false),
                .. TrajectoryChart.Traces(trajectory.Inputs, "Input", isHeld: true),
            ]
        );
    }
}
