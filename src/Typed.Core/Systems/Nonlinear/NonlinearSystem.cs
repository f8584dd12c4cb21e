using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>Creates nonlinear plants from the user's own functions.</summary>
[UnitRules("rate: R/T")]
public static class NonlinearSystem
{
    /// <summary>The plant ẋ = f(x, u), whose output is its state.</summary>
    public static NonlinearSystem<TState, TInput, TState> Create<TState, TInput>(Func<TState, TInput, TState> rate)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => new(rate, (state, _) => state);

    /// <summary>The plant ẋ = f(x, u), y = h(x, u).</summary>
    public static NonlinearSystem<TState, TInput, TOutput> Create<TState, TInput, TOutput>(
        Func<TState, TInput, TState> rate,
        Func<TState, TInput, TOutput> output
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(rate, output);
}

/// <summary>The plant ẋ = f(x, u), y = h(x, u). Its functions must depend on nothing but their arguments.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules("step: T", "horizon: T")]
public sealed class NonlinearSystem<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    private readonly Func<TState, TInput, TState> _rate;
    private readonly Func<TState, TInput, TOutput> _output;

    internal NonlinearSystem(Func<TState, TInput, TState> rate, Func<TState, TInput, TOutput> output)
    {
        ArgumentNullException.ThrowIfNull(rate);
        ArgumentNullException.ThrowIfNull(output);
        (_rate, _output) = (rate, output);
    }

    /// <summary>A state and an input at which f is zero, from a guess of both. What f does not fix stays at its guess.</summary>
    /// <param name="state">The guess of the state.</param>
    /// <param name="input">The input, or the guess of it.</param>
    /// <param name="heldStates">The components of the state that must stay as given.</param>
    /// <param name="freeInputs">The components of the input that may change.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">None is found from this guess.</exception>
    public (TState State, TInput Input) FindEquilibrium(
        TState state,
        TInput input = default,
        IReadOnlyList<PortId>? heldStates = null,
        IReadOnlyList<PortId>? freeInputs = null,
        CancellationToken cancellationToken = default
    )
    {
        (double[] guess, int n) = Point(state, input);
        int[] unknowns =
        [
            .. Indices.All(n).Except(Terminal.Of<TState>(n, null).Indices(heldStates ?? [], nameof(heldStates))),
            .. Terminal
                .Of<TInput>(guess.Length - n, null)
                .Indices(freeInputs ?? [], nameof(freeInputs))
                .Distinct()
                .Select(k => n + k),
        ];
        double[] found = Equilibria.Find(
            point => OrNull(() => RateAt(point, n)),
            guess,
            RateAt(guess, n),
            unknowns,
            Dimensions<TState>.Axis,
            new Work(null, cancellationToken)
        );
        return (TState.FromSpan(found.AsSpan(0, n)), TInput.FromSpan(found.AsSpan(n)));
    }

    /// <summary>The slopes of f and h at a point, each with an estimate of its error. An entry that is within its error of 0 is 0.</summary>
    /// <exception cref="TypedException">A function has no finite value there, or on one side of it.</exception>
    public Linearization<TState, TInput, TOutput> Linearize(
        TState state,
        TInput input = default,
        CancellationToken cancellationToken = default
    )
    {
        (double[] point, int n) = Point(state, input);
        double[] Both(double[] at) =>
            [.. RateAt(at, n), .. OutputAt(TState.FromSpan(at.AsSpan(0, n)), TInput.FromSpan(at.AsSpan(n))).AsSpan()];
        double[] centre = Both(point);
        (Dense slopes, Dense errors) = Derivatives.Of(
            at => OrNull(() => Both(at)),
            point,
            centre,
            Indices.All(point.Length),
            new Work(null, cancellationToken)
        );
        return new(slopes, errors, TState.FromSpan(centre.AsSpan(0, n)));
    }

    /// <summary>
    /// The function from a state and a held input to the state one step later, for a filter. It takes fixed Runge–Kutta steps of order 4,
    /// so its work is fixed, and on inline vectors it allocates nothing. It does not check its accuracy.
    /// </summary>
    /// <param name="step">The sample time.</param>
    /// <param name="substeps">The steps within it. Each should be short beside the plant's fastest time constant.</param>
    public Func<TState, TInput, TState> Discretize([PositiveNumber] double step, [PositiveNumber] int substeps = 1)
    {
        Guard.Positive(step, nameof(step));
        Guard.Positive(substeps, nameof(substeps));
        return (state, input) =>
        {
            double h = step / substeps;
            for (int k = 0; k < substeps; k++)
            {
                TState first = _rate(state, input),
                    second = _rate(Moved(state, h / 2, first), input),
                    third = _rate(Moved(state, h / 2, second), input),
                    fourth = _rate(Moved(state, h, third), input);
                state = Moved(state, h / 6, Moved(Moved(first, 1, fourth), 2, Moved(second, 1, third)));
            }

            return state;
        };
    }

    /// <summary>The plant under a controller that reads its output at each sample, and whose input is held until the next.</summary>
    /// <param name="controller">From the time, the output, and the input that the plant got since the last sample, to the next input.</param>
    /// <param name="initial">The first state.</param>
    /// <param name="step">The sample time.</param>
    /// <param name="horizon">The last time.</param>
    /// <param name="inputBounds">The bounds at which the plant's inputs saturate.</param>
    /// <param name="initialInput">The input before the first sample. The default is zero; a <see cref="Dynamic"/> one must be given.</param>
    /// <param name="tolerance">The error of each integration step, relative to each state's largest value so far.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="TypedException">A function has no finite value on the way.</exception>
    /// <exception cref="AccuracyException">The plant is too stiff or too rough for the tolerance.</exception>
    public LoopTrajectory<TState, TInput, TOutput> Simulate(
        Func<double, TOutput, TInput, TInput> controller,
        TState initial,
        [PositiveNumber] double step,
        [PositiveNumber] double horizon,
        IReadOnlyList<ComponentBound>? inputBounds = null,
        TInput initialInput = default,
        double tolerance = 1e-10,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(controller);
        Guard.Positive(step, nameof(step));
        Guard.Positive(horizon, nameof(horizon));
        Integration.Signals.Tolerance(tolerance);
        (double[] point, int n) = Point(initial, initialInput);
        (double[] state, double[] input) = (point[..n], point[n..]);
        double steps = Math.Floor(horizon / step * (1 + Precision.DataRounding));
        Guard.Size((long)Math.Min(steps + 1, int.MaxValue), Math.Max(point.Length, 1), nameof(horizon));
        var limits = Saturation.Of<TInput>(inputBounds, input.Length, nameof(inputBounds));
        (var flow, var work) = (new DormandPrince(n, tolerance), new Work(progress, cancellationToken));
        List<(TState State, TOutput Output, TInput Input)> samples = [];
        for (int k = 0; k <= steps; k++)
        {
            work.Report(k / (steps + 1));
            state = k == 0 ? state : flow.Advance(at => OrNull(() => RateAt([.. at, .. input], n)), state, step, work);
            (TState now, TInput before) = (TState.FromSpan(state), TInput.FromSpan(input));
            TOutput output = OutputAt(now, before);
            Signal
                .Checked(controller(k * step, output, before).AsSpan(), input.Length, nameof(controller))
                .CopyTo(input);
            limits.Clip(input);
            samples.Add((now, output, TInput.FromSpan(input)));
        }

        return work.Done(
            new LoopTrajectory<TState, TInput, TOutput>(
                samples.Select((_, k) => k * step),
                samples.Select(sample => sample.State),
                samples.Select(sample => sample.Output),
                samples.Select(sample => sample.Input)
            )
        );
    }

    /// <summary>Its dimensions.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(NonlinearSystem),
            ("States", Display.Dimension(Dimensions<TState>.Axis)),
            ("Inputs", Display.Dimension(Dimensions<TInput>.Axis)),
            ("Outputs", Display.Dimension(Dimensions<TOutput>.Axis))
        );

    private static (double[] Point, int Order) Point(TState state, TInput input)
    {
        Guard.Finite(state.AsSpan(), nameof(state));
        Guard.Finite(input.AsSpan(), nameof(input));
        return ([.. state.AsSpan(), .. input.AsSpan()], state.AsSpan().Length);
    }

    /// <summary>A trial may leave the function's domain, which a vector that is not finite shows.</summary>
    private static double[]? OrNull(Func<double[]> value)
    {
        try
        {
            return value();
        }
        catch (TypedException fault) when (fault.Reason is FailureReason.NotFinite or FailureReason.Overflow)
        {
            return null;
        }
    }

    private static TState Moved(TState state, double time, TState rate)
    {
        using var scratch = Scratch.Open();
        Span<double> sum = scratch.Take(state.AsSpan().Length);
        state.AsSpan().CopyTo(sum);
        Vectorized.AddScaled(sum, time, Vectors.Checked(in rate, sum.Length, nameof(rate)));
        return Vectors.Result<TState>(sum, "The state");
    }

    private double[] RateAt(double[] point, int order) =>
        [
            .. Signal.Checked(
                _rate(TState.FromSpan(point.AsSpan(0, order)), TInput.FromSpan(point.AsSpan(order))).AsSpan(),
                order,
                "rate"
            ),
        ];

    private TOutput OutputAt(TState state, TInput input)
    {
        TOutput output = _output(state, input);
        Guard.Finite(output.AsSpan(), nameof(output));
        return output;
    }
}
