using System.Runtime.CompilerServices;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Systems;

namespace Typed;

/// <summary>The Kalman filter of a linear plant. Each step corrects with the readings that it has, if any, and then predicts.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TInput">The dimension of the input.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
[UnitRules("a: R/C", "b: R/C")]
public sealed class RunningKalmanFilter<TState, TInput, TOutput> : RunningFilter<TState>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>[A B]ᵀ.</summary>
    private readonly WeightedRows _map;
    private readonly int _inputs;

    internal RunningKalmanFilter(
        Realization plant,
        IMatrix<TState, TState> processNoise,
        IMatrix<TOutput, TOutput> measurementNoise,
        IMatrix<TState, TState> covariance,
        in TState initial
    )
        : base(plant.Order, plant.Parts.State, processNoise, covariance, in initial)
    {
        (_inputs, _map) = (plant.B.Columns, new(plant.Order + plant.B.Columns, plant.Order));
        SetMap(plant.A, plant.B);
        Sensor = new(Belief, plant.C, plant.D, measurementNoise, nameof(measurementNoise));
    }

    /// <summary>The sensor of the plant's own output, whose C and noise can be changed.</summary>
    public LinearSensor<TState, TOutput> Sensor { get; }

    /// <summary>Takes the plant's output into the estimate. For a missed reading, do not call it.</summary>
    /// <param name="measurement">The output.</param>
    /// <param name="input">The input at this step, which matters only if the plant has a feedthrough.</param>
    /// <param name="gate">The distance, in standard deviations, beyond which a reading is left out.</param>
    /// <exception cref="TypedException">A number is not finite. The filter is then as it was.</exception>
    public Innovation Correct(
        in TOutput measurement,
        in TInput input = default,
        double gate = double.PositiveInfinity
    ) => Correct(Vectors.Span(in measurement), Vectors.Span(in input), gate);

    /// <inheritdoc cref="Correct(in TOutput, in TInput, double)"/>
    [OverloadResolutionPriority(-1)]
    public Innovation Correct(
        ReadOnlySpan<double> measurement,
        ReadOnlySpan<double> input = default,
        double gate = double.PositiveInfinity
    ) => Sensor.Correct(measurement, Signal.OrZero(input, _inputs, nameof(input)), gate);

    /// <summary>Moves the estimate on by one step.</summary>
    /// <param name="input">The input that the plant really got. The default is zero.</param>
    /// <exception cref="TypedException">A number is not finite. The filter is then as it was.</exception>
    public void Predict(in TInput input = default) => Predict(Vectors.Span(in input));

    /// <inheritdoc cref="Predict(in TInput)"/>
    [OverloadResolutionPriority(-1)]
    [MethodImpl(Jit.Hot)]
    public void Predict(ReadOnlySpan<double> input)
    {
        Signal.OrZero(input, _inputs, nameof(input));
        Belief.Moved.SetProduct(Belief.History is null ? Belief.Current : Belief.Compact(), Belief.Order, _map);
        Belief.Moved.AddToFirst(input, _map, Belief.Order);
        Settle(null);
    }

    /// <summary>Changes A and B, for the predictions from now on, as when the step varies.</summary>
    public void SetDynamics<TDrift, TInputMatrix>(in TDrift a, in TInputMatrix b)
        where TDrift : struct, IMatrix<TState, TState>
        where TInputMatrix : struct, IMatrix<TState, TInput> => SetMap(Block.Of(in a), Block.Of(in b));

    /// <summary>The estimate and its deviations.</summary>
    public override string ToString() => Describe(nameof(RunningKalmanFilter<,,>));

    private void SetMap(Block a, Block b)
    {
        int n = Belief.Order;
        Guard.Shape(a, n, n, nameof(a));
        Guard.Shape(b, n, _inputs, nameof(b));
        Guard.Finite(a, nameof(a));
        Guard.Finite(b, nameof(b));
        for (int i = 0; i < n + _inputs; i++)
        {
            (i < n ? a : b).CopyColumnTo(i < n ? i : i - n, _map.Row(i)[..n]);
        }
    }
}
