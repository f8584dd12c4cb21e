using Typed.Kernels;
using Typed.Systems.ContinuousDiscrete;

namespace Typed;

public sealed partial class ContinuousDiscreteSystem<TState, TInput>
{
    /// <summary>
    /// The states at each time in passes 0 to q, from data given as functions. No derivatives are needed, the data may
    /// jump, stiffness costs little, and the cost is about linear in the passes.
    /// </summary>
    /// <param name="times">The rising times at which to report. Each pass starts at the first.</param>
    /// <param name="passes">The last pass q.</param>
    /// <param name="input">u(t, i), or null for none. It is asked for pass q only if B₂ is not zero.</param>
    /// <param name="firstPass">The boundary x(t, 0), or null for zero.</param>
    /// <param name="passStart">The boundary x(0, i) for i from 1, or null for zero.</param>
    /// <param name="tolerance">How closely functions of time are followed, relative to their size.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AccuracyException">A function is too rough for the tolerance.</exception>
    public Grid<TState> Simulate(
        IReadOnlyList<double> times,
        int passes,
        Func<double, int, TInput>? input = null,
        Func<double, TState>? firstPass = null,
        Func<int, TState>? passStart = null,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var work = new Work(progress, cancellationToken);
        var data = PassData.FromFunctions(
            (_matrices.A2, _matrices.InputCount, Order),
            times,
            passes,
            input,
            firstPass,
            passStart,
            tolerance,
            work
        );
        return PassSimulation.Run<TState>(_matrices, data, work);
    }

    /// <summary>The states at each time in passes 0 to q, from data given as samples.</summary>
    /// <param name="times">The rising times of the samples and of the results. Each pass starts at the first.</param>
    /// <param name="inputs">u(t, i), indexed by time and then by pass, from 0 to q. Its size sets q.</param>
    /// <param name="firstPass">The boundary x(t, 0) at each time, or null for zero.</param>
    /// <param name="passStarts">The boundary x(0, i) for i from 1 to q, or null for zero.</param>
    /// <param name="interpolation">What the data does between samples.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Grid<TState> Simulate(
        IReadOnlyList<double> times,
        TInput[,] inputs,
        IReadOnlyList<TState>? firstPass = null,
        IReadOnlyList<TState>? passStarts = null,
        Interpolation interpolation = Interpolation.Linear,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var data = PassData.FromSamples(
            (Order, _matrices.InputCount, Order),
            times,
            inputs,
            firstPass,
            passStarts,
            interpolation
        );
        return PassSimulation.Run<TState>(_matrices, data, new Work(progress, cancellationToken));
    }

    /// <summary>The state x(t, q) at the end of an interval, in one pass.</summary>
    /// <param name="time">The span of t. A number stands for the interval from 0.</param>
    /// <param name="passes">The pass q.</param>
    /// <param name="input">u(t, i), or null for none.</param>
    /// <param name="firstPass">The boundary x(t, 0), or null for zero.</param>
    /// <param name="passStart">The boundary x(0, i) for i from 1, or null for zero.</param>
    /// <param name="tolerance">How closely functions of time are followed, relative to their size.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AccuracyException">A function is too rough for the tolerance.</exception>
    public TState SimulateAt(
        Interval time,
        int passes,
        Func<double, int, TInput>? input = null,
        Func<double, TState>? firstPass = null,
        Func<int, TState>? passStart = null,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Simulate(
            time.Checked(nameof(time)),
            passes,
            input,
            firstPass,
            passStart,
            tolerance,
            progress,
            cancellationToken
        )[1, passes];
}
