using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Matrices;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>Gives a signal as polynomials, on breaks that include the ones passed in.</summary>
internal delegate Piecewise SignalSource(double[] breaks);

/// <summary>The boundary conditions and inputs of a simulation, read from functions or from samples.</summary>
/// <param name="Times">The times at which to report.</param>
/// <param name="Passes">The last pass.</param>
/// <param name="Breaks">The breaks to start from.</param>
/// <param name="Tolerance">How closely each pass is to be followed.</param>
/// <param name="FirstPass">What pass 0 hands on.</param>
/// <param name="Input">u(t, i) for each i.</param>
/// <param name="Start">x(0, i) for each i from 1.</param>
internal sealed record PassData(
    double[] Times,
    int Passes,
    double[] Breaks,
    double Tolerance,
    SignalSource FirstPass,
    Func<int, SignalSource> Input,
    Func<int, double[]> Start
)
{
    /// <summary>
    /// Samples define their input exactly, so the caller gives no tolerance, and the solver works near its finest.
    /// </summary>
    private const double SampledTolerance = 1e-12;

    /// <summary>The errors of the passes add up, so each gets this share of the caller's tolerance.</summary>
    private const double ShareOfTolerance = 0.01;

    public static PassData FromFunctions<TState, TInput, TProfile>(
        (Dense Drift, int Inputs, int Profile) sizes,
        IReadOnlyList<double> times,
        int passes,
        Func<double, int, TInput>? input,
        Func<double, TProfile>? firstPass,
        Func<int, TState>? passStart,
        double tolerance,
        in Work work
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TProfile : struct, IDimension<TProfile>
    {
        double[] grid = Guard.Times(times, nameof(times), 2);
        Guard.AtLeast(passes, 0, nameof(passes));
        Signals.Tolerance(tolerance);
        int n = sizes.Drift.Rows;
        var fit = new AdaptiveFit(tolerance, AdaptiveFit.RateOf(sizes.Drift, grid[^1] - grid[0]), work.Quiet)
        {
            Probes = grid,
        };
        SignalSource Source<TVector>(Func<double, TVector>? function, int width, string name)
            where TVector : struct, IDimension<TVector> =>
            breaks =>
                function is null
                    ? Piecewise.Zero(breaks, width)
                    : fit.Fit((time, values) => Signals.Copy(function(time), values, name), width, breaks, name);
        return new(
            grid,
            passes,
            Piecewise.Uniform(grid[0], grid[^1], Signals.FirstPanels),
            ShareOfTolerance * tolerance,
            Source(firstPass, sizes.Profile, nameof(firstPass)),
            pass => Source<TInput>(input is null ? null : time => input(time, pass), sizes.Inputs, nameof(input)),
            pass => passStart is null ? new double[n] : Vectors.Checked(passStart(pass), n, nameof(passStart)).ToArray()
        );
    }

    public static PassData FromSamples<TState, TInput, TProfile>(
        (int States, int Inputs, int Profile) sizes,
        IReadOnlyList<double> times,
        TInput[,] inputs,
        IReadOnlyList<TProfile>? firstPass,
        IReadOnlyList<TState>? passStarts,
        Interpolation interpolation
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TProfile : struct, IDimension<TProfile>
    {
        ArgumentNullException.ThrowIfNull(inputs);
        double[] grid = Guard.Times(times, nameof(times), 2);
        (int n, int m, int width) = sizes;
        int passes = inputs.GetLength(1) - 1;
        Guard.Shape(inputs.GetLength(0), passes + 1, grid.Length, Math.Max(passes + 1, 1), nameof(inputs));
        var basis = PanelBasis.For(interpolation);
        var samples = new Dense(grid.Length, (passes + 1) * m, Signals.Rows(inputs, m, nameof(inputs)).Entries);
        Dense boundary = firstPass is null
            ? new Dense(grid.Length, width)
            : Signals.Rows(firstPass, grid.Length, width, nameof(firstPass));
        Dense starts = passStarts is null
            ? new Dense(passes, n)
            : Signals.Rows(passStarts, passes, n, nameof(passStarts));
        SignalSource Source(Dense values) => new Piecewise(grid, basis, values).Refine;
        return new(
            grid,
            passes,
            grid,
            SampledTolerance,
            Source(boundary),
            pass => Source(samples.ColumnRange(pass * m, m)),
            pass => starts.Row(pass - 1).ToArray()
        );
    }

    public PassSolver Solver(PassMatrices system, in Work work) =>
        new(system, Breaks[^1] - Breaks[0], Tolerance, work.Quiet);

    /// <summary>A grid of zeros, by time and pass.</summary>
    public Grid<TVector> NewGrid<TVector>(int width)
        where TVector : struct, IDimension<TVector>
    {
        Guard.Size(Times.Length * (Passes + 1L), Math.Max(width, 1), "passes");
        return new(Times.Length, Passes + 1, new Dense(Times.Length * (Passes + 1), width));
    }

    /// <summary>Writes one pass into a grid.</summary>
    public void Record(Piecewise signal, int pass, Dense points)
    {
        for (int k = 0; k < Times.Length; k++)
        {
            signal.Evaluate(Times[k], points.Row((k * (Passes + 1)) + pass));
        }
    }
}
