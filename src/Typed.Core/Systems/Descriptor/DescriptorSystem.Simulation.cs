using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;

namespace Typed;

public sealed partial class DescriptorSystem<TState, TInput, TOutput>
{
    /// <summary>How far a given initial state may be from the consistent one, relative to their size.</summary>
    private const double ConsistencyTolerance = 1e-8;

    /// <summary>
    /// The x(0) that has the forward component of a given state, and the backward component that the first inputs
    /// force. Only such states can start a motion.
    /// </summary>
    /// <param name="state">Any state. The default is zero.</param>
    /// <param name="inputs">u(0) and onward: at least as many as the index.</param>
    /// <exception cref="TypedException">There are too few inputs.</exception>
    public TState ConsistentInitialState(TState state, IReadOnlyList<TInput> inputs)
    {
        Dense samples = Samples(inputs, _split.Index, "the initial state");
        return Vectors.Result<TState>(Consistent(Vectors.OrZero(state, Order, nameof(state)), samples), "The state");
    }

    /// <summary>
    /// The states and outputs at steps 0 to steps − 1. Above index 1, each state depends on the next index − 1 inputs
    /// too.
    /// </summary>
    /// <param name="steps">The number of states and outputs wanted.</param>
    /// <param name="inputs">u(0) and onward: at least steps + index − 1 of them, and at least steps.</param>
    /// <param name="initial">
    /// x(0), which must be consistent with the inputs; or null to start with the forward part at rest.
    /// </param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">There are too few inputs, or the initial state is not consistent.</exception>
    public Trajectory<TState, TOutput> Simulate(
        int steps,
        IReadOnlyList<TInput> inputs,
        TState? initial = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(steps, 1, nameof(steps));
        Dense samples = Samples(
            inputs,
            (long)steps + Math.Max(_split.Index - 1, 0),
            Wording.Count(steps, "step", "steps")
        );
        double[] start = Vectors.OrZero(initial.GetValueOrDefault(), Order, nameof(initial));
        double[] consistent = Consistent(start, samples);
        double gap = Vectorized.Norm((Dense.Column(consistent) - Dense.Column(start)).Entries);
        if (
            initial is not null
            && gap
                > Math.Max(ConsistencyTolerance, _tolerance)
                    * Math.Max(Vectorized.Norm(start), Vectorized.Norm(consistent))
        )
        {
            throw Failure.Invalid(
                nameof(initial),
                $"'initial' is not consistent with the first inputs: it is {Wording.Number(gap)} away from {nameof(ConsistentInitialState)}(initial, inputs)"
            );
        }

        var work = new Work(progress, cancellationToken);
        Dense forward = _split.Forward.Iterate(ForwardComponent(start), samples.RowRange(0, steps - 1), work);
        Dense states = Dense.Multiply(Dense.Beside(forward, _backward.States(samples, steps)), _split.Right.Transposed);
        return work.Done(
            Trajectory<TState, TOutput>.From(states, samples.RowRange(0, steps), _matrices.C, _matrices.D)
        );
    }

    private double[] ForwardComponent(double[] state) => (_split.RightInverse * state)[.._split.Forward.Order];

    private double[] Consistent(double[] state, Dense inputs) =>
        _split.Right * [.. ForwardComponent(state), .. _backward.States(inputs, 1).Entries];

    private Dense Samples(IReadOnlyList<TInput> inputs, long needed, string purpose)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        return inputs.Count >= needed
            ? Signals.Rows(inputs, inputs.Count, _matrices.B.Columns, nameof(inputs))
            : throw Failure.Invalid(
                nameof(inputs),
                $"'inputs' has {Wording.Entries(inputs.Count)}, but at index {_split.Index} it takes {needed} to fix {purpose}: {needed - inputs.Count} more"
            );
    }
}
