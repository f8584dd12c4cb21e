using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;
using Typed.Systems.Descriptor;

namespace Typed;

public sealed partial class ContinuousDescriptorSystem<TState, TInput, TOutput>
{
    /// <summary>
    /// How many derivatives of the input the state holds: 0 up to index 1, and at most the index less 1. The input must
    /// have that many, or the state would hold impulses.
    /// </summary>
    public int InputDerivativeCount => _model.Backward.HighestPower();

    private ContinuousStateSpace<Dynamic, TInput, TOutput> ForwardPart => new(_model.Split.Forward);

    /// <summary>
    /// The state that has the forward component of a given one, and the backward component that the input forces. Only
    /// such states can start a motion without an impulse.
    /// </summary>
    /// <param name="state">Any state. The default is zero.</param>
    /// <param name="inputs">
    /// u, u̇ and so on at the start: one more than <see cref="InputDerivativeCount"/> at least.
    /// </param>
    /// <exception cref="TypedException">There are too few derivatives.</exception>
    public TState ConsistentInitialState(TState state, IReadOnlyList<TInput> inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        Guard.AtLeast(inputs.Count, 1, nameof(inputs));
        RequireDerivatives(inputs.Count - 1, nameof(inputs));
        Dense backward = BackwardStates([.. inputs.Select(input => Samples([input], nameof(inputs)))]);
        return Vectors.Result<TState>(
            _model.Consistent(Vectors.OrZero(state, Order, nameof(state)), backward.Entries),
            "The state",
            Parts.State
        );
    }

    /// <summary>
    /// The response to an input given as a function. It may jump, unless the state holds its derivatives.
    /// </summary>
    /// <param name="times">The rising times at which to report. The motion starts at the first.</param>
    /// <param name="input">u(t), or null for none.</param>
    /// <param name="initial">
    /// The state at the first time, which must be consistent with the input; or null to start with the forward part at
    /// rest.
    /// </param>
    /// <param name="derivatives">u̇(t), ü(t) and so on, as many as <see cref="InputDerivativeCount"/>.</param>
    /// <param name="tolerance">How closely the input is followed, relative to its size.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">
    /// There are too few derivatives, or the initial state is not consistent.
    /// </exception>
    /// <exception cref="AccuracyException">The input is too rough for the tolerance.</exception>
    public Trajectory<TState, TOutput> Simulate(
        IReadOnlyList<double> times,
        Func<double, TInput>? input = null,
        TState? initial = null,
        IReadOnlyList<Func<double, TInput>>? derivatives = null,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] grid = Guard.Times(times, nameof(times), 2);
        Dense[] samples = [new Dense(grid.Length, _model.System.B.Columns)];
        if (input is not null)
        {
            derivatives ??= [];
            RequireDerivatives(derivatives.Count, nameof(derivatives));
            samples =
            [
                Samples([.. grid.Select(input)], nameof(input)),
                .. derivatives.Select(derivative => Samples([.. grid.Select(derivative)], nameof(derivatives))),
            ];
        }

        return Simulate(samples, initial, start =>
            ForwardPart.Simulate(grid, input, start, tolerance, progress, cancellationToken)
        );
    }

    /// <summary>
    /// The response of a proper system to a sampled input. A state that holds the input's derivative is given as it is just
    /// after each sample, and just before the last.
    /// </summary>
    /// <param name="times">The rising times of the samples and of the results. The motion starts at the first.</param>
    /// <param name="inputs">The input at each time.</param>
    /// <param name="initial">
    /// The state at the first time, which must be consistent with the input; or null to start with the forward part at
    /// rest.
    /// </param>
    /// <param name="interpolation">What the input does between samples.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">
    /// An output holds a derivative, or the initial state is not consistent.
    /// </exception>
    public Trajectory<TState, TOutput> Simulate(
        IReadOnlyList<double> times,
        IReadOnlyList<TInput> inputs,
        TState? initial = null,
        Interpolation interpolation = Interpolation.Linear,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] grid = Guard.Times(times, nameof(times), 2);
        if (!IsProper)
        {
            throw Failure.Invalid(
                nameof(inputs),
                "An output holds a derivative of the input, which samples do not give; pass the input and its 'derivatives' as functions"
            );
        }

        Dense samples = Signals.Rows(inputs, grid.Length, _model.System.B.Columns, nameof(inputs));
        bool hasSlopes = interpolation == Interpolation.Linear && InputDerivativeCount > 0;
        return Simulate(hasSlopes ? [samples, Slopes(grid, samples)] : [samples], initial, start =>
            ForwardPart.Simulate(grid, inputs, start, interpolation, progress, cancellationToken)
        );
    }

    /// <summary>
    /// The discrete system, in the same state, that matches this one at every step when the input is held in between.
    /// Where the state holds derivatives of the input, each becomes the difference (u(k+1) − u(k))/h.
    /// </summary>
    /// <exception cref="TypedException">The step is not positive, or the result overflows.</exception>
    [Computes(Operation.Discretization)]
    public DescriptorSystem<TState, TInput, TOutput> Discretize(
        [PositiveNumber] double step,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.Positive(step, nameof(step));
        return new(Work.Run(work => Sampling.Hold(_model, step, work), progress, cancellationToken));
    }

    private static Dense Slopes(double[] times, Dense samples) =>
        Dense.Generate(samples.Rows, samples.Columns, (i, j) =>
        {
            int from = Math.Min(i, samples.Rows - 2);
            return (samples[from + 1, j] - samples[from, j]) / (times[from + 1] - times[from]);
        });

    private Dense Samples(IReadOnlyList<TInput> values, string name) =>
        Signals.Rows(values, values.Count, _model.System.B.Columns, name);

    /// <summary>x₂ = −Σ NʲB₂u⁽ʲ⁾, as rows, from rows of u and of each derivative.</summary>
    private Dense BackwardStates(Dense[] derivatives) =>
        derivatives
            .Zip(_model.Backward.Powers, (values, power) => Dense.Multiply(values, power.Transposed))
            .Aggregate(new Dense(derivatives[0].Rows, Form.BackwardOrder), (sum, term) => sum - term);

    private void RequireDerivatives(int given, string name)
    {
        if (given < InputDerivativeCount)
        {
            throw Failure.Invalid(
                name,
                $"At index {Form.Index} the state holds {Wording.Count(InputDerivativeCount, "derivative", "derivatives")} of the input, but '{name}' gives {given}"
            );
        }
    }

    private Trajectory<TState, TOutput> Simulate(
        Dense[] derivatives,
        TState? initial,
        Func<Dynamic, Trajectory<Dynamic, TOutput>> moveForward
    )
    {
        _model.RequireAccurateSplit();
        double[] start = Vectors.OrZero(initial.GetValueOrDefault(), Order, nameof(initial));
        Dense backward = BackwardStates(derivatives);
        if (initial is not null)
        {
            _model.RequireConsistent(
                start,
                derivatives.Select(values => values.RowRange(0, 1)).Aggregate(Dense.Stack),
                $"{nameof(ConsistentInitialState)}(initial, inputs)"
            );
        }

        IReadOnlyList<Dynamic> forward = moveForward(new Dynamic(_model.ForwardComponent(start))).States;
        Dense states = _model.States(
            Signals.Rows(forward, forward.Count, Form.ForwardOrder, nameof(forward)),
            backward
        );
        return Trajectory<TState, TOutput>.From(states, derivatives[0], _model.System);
    }
}
