using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Systems;

namespace Typed;

/// <summary>Starts Kalman filters for x(k + 1) = f(x, u) + w. Give each its sensors with <c>AddSensor</c>.</summary>
[UnitRules("processNoise: R C n", "covariance: R C")]
public static class RunningNonlinearFilter
{
    /// <summary>The extended filter, which takes the slopes of f at the estimate by differences.</summary>
    /// <param name="next">f.</param>
    /// <param name="processNoise">The covariance of w.</param>
    /// <param name="covariance">The covariance of the first estimate's error.</param>
    /// <param name="initial">The first estimate. The default is zero.</param>
    /// <exception cref="TypedException">A covariance is not positive semidefinite.</exception>
    public static RunningNonlinearFilter<TState, TInput> StartExtended<TState, TInput>(
        Func<TState, TInput, TState> next,
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        [PositiveSemidefinite] IMatrix<TState, TState> covariance,
        TState initial = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> =>
        new(next, processNoise, covariance, in initial, isUnscented: false);

    /// <summary>The unscented filter, which takes f at points spread as the error is, and so follows its curvature.</summary>
    /// <inheritdoc cref="StartExtended" path="/param|/exception"/>
    public static RunningNonlinearFilter<TState, TInput> StartUnscented<TState, TInput>(
        Func<TState, TInput, TState> next,
        [PositiveSemidefinite] IMatrix<TState, TState> processNoise,
        [PositiveSemidefinite] IMatrix<TState, TState> covariance,
        TState initial = default
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput> => new(next, processNoise, covariance, in initial, isUnscented: true);
}

/// <summary>An extended or unscented Kalman filter. For n states, a prediction or a correction calls its function 2n + 1 times; an extended one up to 8n + 1, where it must adapt its differences.</summary>
/// <typeparam name="TState">The dimension of the state. Unless it is inline, each of those calls allocates.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
[UnitRules]
public sealed class RunningNonlinearFilter<TState, TInput> : RunningFilter<TState>, IStateFunction
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
{
    private readonly Func<TState, TInput, TState> _next;
    private readonly bool _isUnscented;
    private readonly Propagation _propagation;
    private TInput _input;

    internal RunningNonlinearFilter(
        Func<TState, TInput, TState> next,
        IMatrix<TState, TState> processNoise,
        IMatrix<TState, TState> covariance,
        in TState initial,
        bool isUnscented
    )
        : base(
            Arguments.Square(covariance, nameof(covariance)).Rows,
            Parts<TState>.Of(initial),
            processNoise,
            covariance,
            in initial
        )
    {
        ArgumentNullException.ThrowIfNull(next);
        (_next, _isUnscented) = (next, isUnscented);
        _propagation = Propagation(Belief.Order, 0);
    }

    /// <summary>Moves the estimate on by one step.</summary>
    /// <param name="input">The input that the plant really got.</param>
    /// <exception cref="TypedException">The input, or a value of f, is not finite. The filter is then as it was.</exception>
    public void Predict(in TInput input = default)
    {
        Guard.Finite(Vectors.Span(in input), nameof(input));
        _input = input;
        Settle(_propagation.Through(this, Belief, Belief.Moved));
    }

    /// <summary>The estimate and its deviations.</summary>
    public override string ToString() => Describe(nameof(RunningNonlinearFilter));

    void IStateFunction.Evaluate(ReadOnlySpan<double> state, Span<double> value) =>
        Signal.Checked(_next(Vector(state), _input).AsSpan(), value.Length, "next").CopyTo(value);

    void IStateFunction.Subtract(Span<double> value, ReadOnlySpan<double> other) =>
        Vectorized.AddScaled(value, -1, other);

    internal override Propagation Propagation(int size, int offset) =>
        _isUnscented ? new SigmaPoints(Belief.Order, size, offset) : base.Propagation(size, offset);
}
