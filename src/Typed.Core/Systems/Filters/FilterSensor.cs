using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Contracts;
using Typed.Errors;
using Typed.Kernels;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>One sensor of a Kalman filter. Correct with it whenever it has a reading.</summary>
/// <typeparam name="TSensor">The dimension of a reading.</typeparam>
[UnitRules("noise: R C")]
public abstract class FilterSensor<TSensor>
    where TSensor : struct, IDimension<TSensor>
{
    private readonly NoiseRows _noise;
    private readonly WeightedRows _gains;

    private protected FilterSensor(Belief belief, int size, IMatrix<TSensor, TSensor> noise, string name)
    {
        (Belief, Size, _noise) = (belief, size, new(size, belief.Order));
        _noise.Set<TSensor>(Weight.Of(noise, size, name, isDefinite: true), isDefinite: true, name);
        (Joint, _gains) = (new(belief.MostRows(size), belief.Order + size), new(size + 1, belief.Order + size));
        belief.MakeRoomFor(size);
    }

    private protected Belief Belief { get; }

    private protected int Size { get; }

    /// <summary>Rows over the state and the reading.</summary>
    private protected WeightedRows Joint { get; }

    /// <summary>Takes a reading into the filter's estimate.</summary>
    /// <param name="measurement">The reading.</param>
    /// <param name="gate">The distance, in standard deviations, beyond which a reading is left out.</param>
    /// <exception cref="TypedException">A number is not finite. The filter is then as it was.</exception>
    public Innovation Correct(in TSensor measurement, double gate = double.PositiveInfinity) =>
        Correct(Vectors.Span(in measurement), gate);

    /// <inheritdoc cref="Correct(in TSensor, double)"/>
    [OverloadResolutionPriority(-1)]
    public abstract Innovation Correct(ReadOnlySpan<double> measurement, double gate = double.PositiveInfinity);

    /// <summary>Changes the covariance of the noise, for the readings from now on.</summary>
    public void SetNoise<TMatrix>([PositiveDefinite] in TMatrix noise)
        where TMatrix : struct, IMatrix<TSensor, TSensor> =>
        _noise.Set<TSensor>(Block.Of(in noise), isDefinite: true, nameof(noise));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected Innovation Condition(double gate, WeightedRows? coordinates = null) =>
        gate > 0
            ? Belief.Condition(Joint, Size, _noise.Rows, _gains, gate, coordinates)
            : throw Failure.Invalid(nameof(gate), "positive", gate);
}

/// <summary>A sensor whose reading is linear in the state.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TSensor">The dimension of a reading.</typeparam>
[UnitRules("c: R/C")]
public sealed class LinearSensor<TState, TSensor> : FilterSensor<TSensor>
    where TState : struct, IDimension<TState>
    where TSensor : struct, IDimension<TSensor>
{
    /// <summary>[x; y] from the state, then from the real reading, and then from the input.</summary>
    private readonly WeightedRows _map;

    internal LinearSensor(Belief belief, Dense c, Dense d, IMatrix<TSensor, TSensor> noise, string name)
        : base(belief, c.Rows, noise, name)
    {
        int n = belief.Order;
        Dense map = Dense.Stack(
            Dense.OfBlocks(Dense.Identity(n), c.Transpose(), new(Size, n), -Dense.Identity(Size)),
            Dense.Beside(new(d.Columns, n), d.Transpose())
        );
        _map = new(map.Rows, map.Columns);
        for (int i = 0; i < map.Rows; i++)
        {
            map.Row(i).CopyTo(_map.Row(i));
        }
    }

    /// <inheritdoc/>
    public override Innovation Correct(ReadOnlySpan<double> measurement, double gate = double.PositiveInfinity) =>
        Correct(measurement, [], gate);

    /// <summary>Changes C, for the readings from now on.</summary>
    public void SetMatrix<TMatrix>(in TMatrix c)
        where TMatrix : struct, IMatrix<TSensor, TState>
    {
        var entries = Block.Of(in c);
        Guard.Shape(entries, Size, Belief.Order, nameof(c));
        Guard.Finite(entries, nameof(c));
        for (int i = 0; i < Belief.Order; i++)
        {
            entries.CopyColumnTo(i, _map.Row(i).Slice(Belief.Order, Size));
        }
    }

    /// <summary>What it measures.</summary>
    public override string ToString() =>
        Display.Members(nameof(LinearSensor<,>), ("Readings", Display.Dimension(Dimensions<TSensor>.Axis)));

    [MethodImpl(Jit.Hot)]
    internal Innovation Correct(ReadOnlySpan<double> measurement, ReadOnlySpan<double> input, double gate)
    {
        Signal.Checked(measurement, Size, nameof(measurement));
        Joint.SetProduct(Belief.Compact(), Belief.Order, _map);
        Joint.AddToFirst(input, _map, Belief.Order + Size);
        Joint.AddToFirst(measurement, _map, Belief.Order);
        return Condition(gate);
    }
}
