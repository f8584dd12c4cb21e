using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

public sealed partial class ContinuousStateSpace<TState, TInput, TOutput>
{
    /// <summary>
    /// The response to an input given as a function. Stiffness costs nothing, and the input may jump.
    /// </summary>
    /// <param name="times">The rising times at which to report. The motion starts at the first.</param>
    /// <param name="input">u(t), or null for none.</param>
    /// <param name="initial">The state at the first time. The default is zero.</param>
    /// <param name="tolerance">How closely the input is followed, relative to its size.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AccuracyException">The input is too rough for the tolerance.</exception>
    public Trajectory<TState, TOutput> Simulate(
        IReadOnlyList<double> times,
        Func<double, TInput>? input = null,
        TState initial = default,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] grid = Guard.Times(times, nameof(times), 2);
        Signals.Tolerance(tolerance);
        var work = new Work(progress, cancellationToken);
        int m = Matrices.B.Columns;
        if (input is null)
        {
            var none = new Dense(grid.Length, m);
            return Simulate(grid, new Piecewise(grid, PanelBasis.Hold, none), none, initial, work);
        }

        Piecewise fit = new AdaptiveFit(tolerance, AdaptiveFit.RateOf(Matrices.A, grid[^1] - grid[0]), work)
        {
            Probes = grid,
        }.Fit(
            (time, values) => Signals.Copy(input(time), values, nameof(input)),
            m,
            Piecewise.Uniform(grid[0], grid[^1], Signals.FirstPanels),
            nameof(input)
        );
        return Simulate(grid, fit, Signals.Rows([.. grid.Select(input)], grid.Length, m, nameof(input)), initial, work);
    }

    /// <summary>The response to a sampled input, exact for the chosen interpolation.</summary>
    /// <param name="times">The rising times of the samples and of the results. The motion starts at the first.</param>
    /// <param name="inputs">The input at each time.</param>
    /// <param name="initial">The state at the first time. The default is zero.</param>
    /// <param name="interpolation">What the input does between samples.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Trajectory<TState, TOutput> Simulate(
        IReadOnlyList<double> times,
        IReadOnlyList<TInput> inputs,
        TState initial = default,
        Interpolation interpolation = Interpolation.Linear,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] grid = Guard.Times(times, nameof(times), 2);
        Dense samples = Signals.Rows(inputs, grid.Length, Matrices.B.Columns, nameof(inputs));
        return Simulate(
            grid,
            new Piecewise(grid, PanelBasis.For(interpolation), samples),
            samples,
            initial,
            new Work(progress, cancellationToken)
        );
    }

    /// <summary>
    /// The input of least energy ∫ uᵀu dt that takes the state to a target: u(t) = Bᵀexp(Aᵀ(T − t))W⁻¹(target − exp(AT)
    /// initial).
    /// </summary>
    /// <param name="target">The state at the horizon. It need only be reachable itself, not every state.</param>
    /// <param name="horizon">The time T allowed, from 0.</param>
    /// <param name="initial">The state at time 0. The default is zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="UnreachableTargetException">No input reaches the target.</exception>
    /// <exception cref="AccuracyException">The Gramian is so ill-conditioned that the input would miss.</exception>
    public ContinuousSteering<TInput> MinimumEnergy(
        TState target,
        double horizon,
        TState initial = default,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(horizon, nameof(horizon));
        double[] end = Vectors.OrZero(target, Order, nameof(target)),
            start = Vectors.OrZero(initial, Order, nameof(initial));
        var work = new Work(progress, cancellationToken);
        Dense gramian = Gramian(dual: false, horizon, work.Part(0, 0.4));
        Dense complement = SubspaceVerdict<TState>
            .From(Model.Forward.Reachable(0, work.Part(0.4, 0.6)), work)
            .Complement.Dense;
        (double[] multiplier, double energy) = GramianSteering.Solve(
            gramian,
            complement,
            end,
            start,
            Exponential.Of(Matrices.A, horizon, work.Quiet) * start,
            work.Part(0.6, 1)
        );
        return work.Done(new ContinuousSteering<TInput>(Matrices, horizon, multiplier, energy));
    }

    private Trajectory<TState, TOutput> Simulate(
        double[] times,
        Piecewise input,
        Dense inputAtTimes,
        TState initial,
        in Work work
    )
    {
        var states = new Dense(times.Length, Order);
        var start = Dense.Column(Vectors.OrZero(initial, Order, nameof(initial)));
        new ConstantFlow(Matrices.A, Matrices.B, work).Sweep(
            start,
            input,
            times,
            (k, state) => state.Entries.CopyTo(states.Row(k)),
            work
        );
        return Trajectory<TState, TOutput>.From(states, inputAtTimes, Matrices);
    }
}

/// <summary>The least-energy input of a continuous system.</summary>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
[UnitRules("time: T")]
public sealed class ContinuousSteering<TInput>
    where TInput : struct, IDimension<TInput>
{
    private readonly Realization _system;
    private readonly double _horizon;
    private readonly double[] _multiplier;

    internal ContinuousSteering(Realization system, double horizon, double[] multiplier, double energy)
    {
        _system = system;
        _horizon = horizon;
        _multiplier = multiplier;
        Energy = energy;
    }

    /// <summary>∫ uᵀu dt.</summary>
    public double Energy { get; }

    /// <summary>
    /// The input at a time from 0 to the horizon. For a small system with a declared input dimension, it allocates
    /// nothing.
    /// </summary>
    public TInput Input(double time)
    {
        Signals.Within(time, 0, _horizon, nameof(time));
        using var scratch = Scratch.Open();
        Block costate = Exponential.Postmultiply(
            new Block(_multiplier, 1, _multiplier.Length),
            _system.A,
            _horizon - time,
            scratch
        );
        return Vectors.Result<TInput>(scratch.Multiply(costate, _system.B).Entries, "The input");
    }

    /// <summary>The figures of the solution. Its input is a function, and has no text.</summary>
    public override string ToString() =>
        Display.Members(nameof(ContinuousSteering<>), (nameof(Energy), Energy), ("Horizon", _horizon));
}
