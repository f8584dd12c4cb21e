using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Rules;
using Typed.Systems.Descriptor;

namespace Typed;

public sealed partial class DescriptorSystem<TState, TInput, TOutput>
{
    /// <summary>
    /// The x(0) that has the forward component of a given state, and the backward component that the first inputs
    /// force. Only such states can start a motion.
    /// </summary>
    /// <param name="state">Any state. The default is zero.</param>
    /// <param name="inputs">u(0) and onward: at least as many as the index.</param>
    /// <exception cref="TypedException">There are too few inputs.</exception>
    public TState ConsistentInitialState(TState state, IReadOnlyList<TInput> inputs)
    {
        Dense samples = Samples(inputs, _model.Split.Index, "the initial state");
        return Vectors.Result<TState>(
            _model.Consistent(Vectors.OrZero(state, Order, nameof(state)), _model.Backward.States(samples, 1).Entries),
            "The state",
            Parts.State
        );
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
            (long)steps + Math.Max(_model.Split.Index - 1, 0),
            Wording.Count(steps, "step", "steps")
        );
        double[] start = Vectors.OrZero(initial.GetValueOrDefault(), Order, nameof(initial));
        Dense backward = _model.Backward.States(samples, steps);
        if (initial is not null)
        {
            _model.RequireConsistent(start, samples, $"{nameof(ConsistentInitialState)}(initial, inputs)");
        }

        var work = new Work(progress, cancellationToken);
        Dense forward = _model.Split.Forward.Iterate(
            _model.ForwardComponent(start),
            samples.RowRange(0, steps - 1),
            work
        );
        Dense states = _model.States(forward, backward);
        return work.Done(Trajectory<TState, TOutput>.From(states, samples.RowRange(0, steps), _model.System));
    }

    /// <summary>The same for a system with one input, from its samples as numbers.</summary>
    [OverloadResolutionPriority(-1)]
    public Trajectory<TState, TOutput> Simulate(
        int steps,
        IReadOnlyList<double> inputs,
        TState? initial = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        Simulate(
            steps,
            Vectors.FromScalars<TInput>(inputs, B.ColumnCount, nameof(inputs)),
            initial,
            progress,
            cancellationToken
        );

    /// <summary>
    /// The inputs of least energy Σ uᵀu that take the whole state from one value at step 0 to a target at a later step
    /// (Bru, Coll and Thome, 2004, Definition 1). The backward part of each end is set by the inputs from that step on,
    /// so there are as many as <c>Simulate(steps + 1, …)</c> takes.
    /// </summary>
    /// <param name="target">x(steps). It need only be reachable itself, not every state.</param>
    /// <param name="steps">The step at which to arrive.</param>
    /// <param name="initial">x(0). The default is zero.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="UnreachableTargetException">No inputs reach the target in so few steps.</exception>
    /// <exception cref="TypedException">No inputs are consistent with the initial state.</exception>
    /// <exception cref="AccuracyException">The Gramian is so ill-conditioned that the inputs would miss.</exception>
    public DiscreteSteering<TInput> MinimumEnergy(
        TState target,
        int steps,
        TState initial = default,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(steps, 1, nameof(steps));
        var work = new Work(progress, cancellationToken);
        Dense inputs = new DescriptorSteering(_model, steps, work).Inputs(
            Vectors.OrZero(target, Order, nameof(target)),
            Vectors.OrZero(initial, Order, nameof(initial))
        );
        double energy = Guard.NoOverflow(Vectorized.Dot(inputs.Entries, inputs.Entries), "The energy");
        return work.Done(new DiscreteSteering<TInput>(Vectors.FromRows<TInput>(inputs), energy));
    }

    private Dense Samples(IReadOnlyList<TInput> inputs, long needed, string purpose)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        return inputs.Count >= needed
            ? Signals.Rows(inputs, inputs.Count, _model.System.B.Columns, nameof(inputs))
            : throw Failure.Invalid(
                nameof(inputs),
                $"'inputs' has {Wording.Entries(inputs.Count)}, but at index {_model.Split.Index} it takes {needed} to fix {purpose}: {needed - inputs.Count} more"
            );
    }
}
