using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Systems.ContinuousDiscrete;

namespace Typed;

public sealed partial class ContinuousDiscreteSystem<TState, TInput>
{
    /// <summary>
    /// Samples define their input exactly, so the caller gives no tolerance, and the solver works near its finest.
    /// </summary>
    private const double SampledTolerance = 1e-12;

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
        double[] grid = Guard.Times(times, nameof(times), 2);
        Guard.AtLeast(passes, 0, nameof(passes));
        Signals.Tolerance(tolerance);
        var work = new Work(progress, cancellationToken);
        (int n, int m) = (Order, _matrices.InputCount);
        var solver = new PassSolver(_matrices, grid[^1] - grid[0], 0.01 * tolerance, work.Quiet);
        var fit = new AdaptiveFit(tolerance, solver.Rate, work.Quiet) { Probes = grid };
        SignalSource Boundary() =>
            breaks =>
                fit.Fit(
                    (time, values) => Signals.Copy(firstPass(time), values, nameof(firstPass)),
                    n,
                    breaks,
                    nameof(firstPass)
                );
        SignalSource Input(int pass) =>
            input is null
                ? PassSimulation.Zero(m)
                : breaks =>
                    fit.Fit(
                        (time, values) => Signals.Copy(input(time, pass), values, nameof(input)),
                        m,
                        breaks,
                        nameof(input)
                    );
        double[] Start(int pass) =>
            passStart is null ? new double[n] : Vectors.Checked(passStart(pass), n, nameof(passStart)).ToArray();
        double[] firstBreaks = Piecewise.Uniform(grid[0], grid[^1], Signals.FirstPanels);
        return new(
            grid.Length,
            passes + 1,
            PassSimulation.Run(
                _matrices,
                solver,
                grid,
                passes,
                firstBreaks,
                firstPass is null ? PassSimulation.Zero(n) : Boundary(),
                Input,
                Start,
                work
            )
        );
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
        ArgumentNullException.ThrowIfNull(inputs);
        double[] grid = Guard.Times(times, nameof(times), 2);
        int n = Order;
        int m = _matrices.InputCount;
        int passes = inputs.GetLength(1) - 1;
        Guard.Shape(inputs.GetLength(0), passes + 1, grid.Length, Math.Max(passes + 1, 1), nameof(inputs));
        var basis = PanelBasis.For(interpolation);
        var samples = new Dense(grid.Length, (passes + 1) * m, Signals.Rows(inputs, m, nameof(inputs)).Entries);
        Dense boundary = firstPass is null
            ? new Dense(grid.Length, n)
            : Signals.Rows(firstPass, grid.Length, n, nameof(firstPass));
        Dense starts = passStarts is null
            ? new Dense(passes, n)
            : Signals.Rows(passStarts, passes, n, nameof(passStarts));
        SignalSource Source(Dense values) => new Piecewise(grid, basis, values).Refine;
        var work = new Work(progress, cancellationToken);
        var solver = new PassSolver(_matrices, grid[^1] - grid[0], SampledTolerance, work.Quiet);
        return new(
            grid.Length,
            passes + 1,
            PassSimulation.Run(
                _matrices,
                solver,
                grid,
                passes,
                grid,
                Source(boundary),
                pass => Source(samples.ColumnRange(pass * m, m)),
                pass => starts.Row(pass - 1).ToArray(),
                work
            )
        );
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
