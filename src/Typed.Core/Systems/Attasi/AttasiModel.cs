using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Systems.Attasi;

namespace Typed;

/// <summary>
/// What constant and time-varying Attasi systems have in common: the motion under ∂²x/∂t₁∂t₂ = A₁ ∂x/∂t₂ + A₂ ∂x/∂t₁ −
/// A₁A₂x + Bu, y = Cx + Du. Along the two edges through the initial point, the state moves freely under A₁ and under
/// A₂.
/// </summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules("times1: P", "times2: Q", "time1: P", "time2: Q")]
public abstract partial class AttasiModel<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private protected AttasiModel() { }

    /// <summary>
    /// The state and output on a grid, under an input given as a function. The cost is in proportion to the points.
    /// </summary>
    /// <param name="times1">The rising values of t₁. The motion starts at the first.</param>
    /// <param name="times2">The rising values of t₂. The motion starts at the first.</param>
    /// <param name="input">u(t₁, t₂), or null for none. It may jump along lines of constant t₁ or t₂.</param>
    /// <param name="initial">The state at the first point. The default is zero.</param>
    /// <param name="tolerance">How closely functions of time are followed, relative to their size.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AccuracyException">A function is too rough for the tolerance.</exception>
    public GridResponse<TState, TOutput> Simulate(
        IReadOnlyList<double> times1,
        IReadOnlyList<double> times2,
        Func<double, double, TInput>? input = null,
        TState initial = default,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] grid1 = Guard.Times(times1, nameof(times1), 2),
            grid2 = Guard.Times(times2, nameof(times2), 2);
        var work = new Work(progress, cancellationToken);
        AttasiDynamics dynamics = Prepare(grid1, grid2, tolerance, work);
        SurfaceSampler sampler = Sampler(input);
        return Respond(
            dynamics,
            dynamics.Fit(sampler, grid1, grid2),
            dynamics.InputsAt(sampler, grid1, grid2, work),
            grid1,
            grid2,
            initial,
            work
        );
    }

    /// <summary>The state and output on a grid, under an input sampled on that grid.</summary>
    /// <param name="times1">The rising values of t₁. The motion starts at the first.</param>
    /// <param name="times2">The rising values of t₂. The motion starts at the first.</param>
    /// <param name="inputs">The input at each point, indexed by t₁ and then t₂.</param>
    /// <param name="initial">The state at the first point. The default is zero.</param>
    /// <param name="interpolation">What the input does between samples, along each time.</param>
    /// <param name="tolerance">How closely time-varying matrices are followed. Constant ones are exact.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public GridResponse<TState, TOutput> Simulate(
        IReadOnlyList<double> times1,
        IReadOnlyList<double> times2,
        TInput[,] inputs,
        TState initial = default,
        Interpolation interpolation = Interpolation.Linear,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(inputs);
        double[] grid1 = Guard.Times(times1, nameof(times1), 2),
            grid2 = Guard.Times(times2, nameof(times2), 2);
        Guard.Shape(inputs.GetLength(0), inputs.GetLength(1), grid1.Length, grid2.Length, nameof(inputs));
        var work = new Work(progress, cancellationToken);
        AttasiDynamics dynamics = Prepare(grid1, grid2, tolerance, work);
        Dense samples = Signals.Rows(inputs, dynamics.InputCount, nameof(inputs));
        return Respond(
            dynamics,
            dynamics.FromSamples(SurfaceFit.Sampled(grid1, grid2, samples, PanelBasis.For(interpolation))),
            samples,
            grid1,
            grid2,
            initial,
            work
        );
    }

    /// <summary>The state and output at the far corner of a region.</summary>
    /// <param name="time1">The span of t₁.</param>
    /// <param name="time2">The span of t₂.</param>
    /// <param name="input">u(t₁, t₂), or null for none.</param>
    /// <param name="initial">The state at the near corner. The default is zero.</param>
    /// <param name="tolerance">How closely functions of time are followed, relative to their size.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AccuracyException">A function is too rough for the tolerance.</exception>
    public PointResponse<TState, TOutput> SimulateAt(
        Interval time1,
        Interval time2,
        Func<double, double, TInput>? input = null,
        TState initial = default,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] ends1 = time1.Checked(nameof(time1)),
            ends2 = time2.Checked(nameof(time2));
        var work = new Work(progress, cancellationToken);
        AttasiDynamics dynamics = Prepare(ends1, ends2, tolerance, work);
        SurfaceSampler sampler = Sampler(input);
        double[] state = dynamics.FarState(
            dynamics.Fit(sampler, ends1, ends2),
            Vectors.OrZero(initial, dynamics.Order, nameof(initial)),
            time1,
            time2,
            work
        );
        Dense output = dynamics.Outputs(
            new Dense(1, state.Length, state),
            dynamics.InputsAt(sampler, [time1.End], [time2.End], work),
            [time1.End],
            [time2.End]
        );
        return new(TState.FromSpan(state), TOutput.FromSpan(output.Checked("The output").Entries));
    }

    private protected abstract AttasiDynamics Dynamics(Interval time1, Interval time2, double tolerance, Work work);

    private static SurfaceSampler Sampler(Func<double, double, TInput>? input) =>
        input is null
            ? (_, _, values) => values.Clear()
            : (time1, time2, values) => Signals.Copy(input(time1, time2), values, nameof(input));

    private static GridResponse<TState, TOutput> Respond(
        AttasiDynamics dynamics,
        SurfaceFit input,
        Dense inputs,
        double[] times1,
        double[] times2,
        TState initial,
        in Work work
    )
    {
        Dense states = dynamics.States(
            input,
            Vectors.OrZero(initial, dynamics.Order, nameof(initial)),
            times1,
            times2,
            work
        );
        return new(
            new(times1.Length, times2.Length, states),
            new(times1.Length, times2.Length, dynamics.Outputs(states, inputs, times1, times2).Checked("The output"))
        );
    }

    private AttasiDynamics Prepare(double[] times1, double[] times2, double tolerance, in Work work)
    {
        Signals.Tolerance(tolerance);
        AttasiDynamics dynamics = Dynamics(
            new(times1[0], times1[^1]),
            new(times2[0], times2[^1]),
            tolerance,
            work.Quiet
        );
        dynamics.CheckGrid(times1, times2);
        return dynamics;
    }
}
