using Typed.Kernels;

namespace Typed.Systems;

/// <summary>A sensor whose reading is a user's function of the state.</summary>
internal sealed class NonlinearSensor<TState, TSensor>(
    RunningFilter<TState> filter,
    Func<TState, TSensor> reading,
    IMatrix<TSensor, TSensor> noise,
    Func<TSensor, TSensor, TSensor>? difference
) : FilterSensor<TSensor>(filter.Belief, noise.RowCount, noise, nameof(noise)), IStateFunction
    where TState : struct, IDimension<TState>
    where TSensor : struct, IDimension<TSensor>
{
    private readonly Propagation _propagation = filter.Propagation(noise.RowCount, filter.Belief.Order);

    public override Innovation Correct(ReadOnlySpan<double> measurement, double gate = double.PositiveInfinity)
    {
        Signal.Checked(measurement, Size, nameof(measurement));
        WeightedRows? coordinates = _propagation.Through(this, Belief, Joint);
        Subtract(Joint.Row(0).Slice(Belief.Order, Size), measurement);
        return Condition(gate, coordinates);
    }

    public void Evaluate(ReadOnlySpan<double> state, Span<double> value) =>
        Signal.Checked(reading(filter.Vector(state)).AsSpan(), Size, nameof(reading)).CopyTo(value);

    public void Subtract(Span<double> value, ReadOnlySpan<double> other)
    {
        if (difference is null)
        {
            Vectorized.AddScaled(value, -1, other);
        }
        else
        {
            Signal
                .Checked(
                    difference(TSensor.FromSpan(value), TSensor.FromSpan(other)).AsSpan(),
                    Size,
                    nameof(difference)
                )
                .CopyTo(value);
        }
    }
}
