using Typed.Kernels;
using Typed.Systems.ContinuousDiscrete;

namespace Typed;

public sealed partial class RepetitiveProcess<TState, TInput, TOutput>
{
    /// <summary>
    /// The states and profiles at each time in passes 0 to q, from data given as functions. Pass 0 is only its profile,
    /// and its states are given as zero.
    /// </summary>
    /// <param name="times">The rising times at which to report. Each pass starts at the first.</param>
    /// <param name="passes">The last pass q.</param>
    /// <param name="input">uₖ(t), as a function of t and of k from 1; or null for none.</param>
    /// <param name="firstPass">The profile y₀(t), or null for zero.</param>
    /// <param name="passStart">xₖ(0) for k from 1, or null for zero.</param>
    /// <param name="tolerance">How closely functions of time are followed, relative to their size.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AccuracyException">A function is too rough for the tolerance.</exception>
    public GridResponse<TState, TOutput> Simulate(
        IReadOnlyList<double> times,
        int passes,
        Func<double, int, TInput>? input = null,
        Func<double, TOutput>? firstPass = null,
        Func<int, TState>? passStart = null,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var work = new Work(progress, cancellationToken);
        var data = PassData.FromFunctions(
            (_pass.A, _pass.B.Columns, _d0.Rows),
            times,
            passes,
            input,
            firstPass,
            passStart,
            tolerance,
            work
        );
        return PassSimulation.Run<TState, TOutput>(_pass, _b0, _d0, data, work);
    }

    /// <summary>The same, from data given as samples.</summary>
    /// <param name="times">The rising times of the samples and of the results. Each pass starts at the first.</param>
    /// <param name="inputs">
    /// uₖ(t), indexed by time and then by pass, from 0 to q. Its size sets q, and pass 0 has no effect.
    /// </param>
    /// <param name="firstPass">The profile y₀(t) at each time, or null for zero.</param>
    /// <param name="passStarts">xₖ(0) for k from 1 to q, or null for zero.</param>
    /// <param name="interpolation">What the data does between samples.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public GridResponse<TState, TOutput> Simulate(
        IReadOnlyList<double> times,
        TInput[,] inputs,
        IReadOnlyList<TOutput>? firstPass = null,
        IReadOnlyList<TState>? passStarts = null,
        Interpolation interpolation = Interpolation.Linear,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var data = PassData.FromSamples(
            (Order, _pass.B.Columns, _d0.Rows),
            times,
            inputs,
            firstPass,
            passStarts,
            interpolation
        );
        return PassSimulation.Run<TState, TOutput>(_pass, _b0, _d0, data, new Work(progress, cancellationToken));
    }
}
