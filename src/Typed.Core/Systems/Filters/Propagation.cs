using Typed.Kernels;

namespace Typed.Systems;

/// <summary>A user's function of the state, as a filter sees it.</summary>
internal interface IStateFunction
{
    /// <summary>Writes the value at a state.</summary>
    void Evaluate(ReadOnlySpan<double> state, Span<double> value);

    /// <summary>Takes another value from one.</summary>
    void Subtract(Span<double> value, ReadOnlySpan<double> other);
}

/// <summary>
/// Takes an estimate and its covariance through a function. Each row of the result has the function's part after some columns, which
/// hold the state's part if there are any.
/// </summary>
internal abstract class Propagation
{
    /// <returns>The rows of the state that those of the result belong to.</returns>
    public abstract WeightedRows Through(IStateFunction function, Belief belief, WeightedRows result);
}

/// <summary>The extended filter's way: the function's slopes at the estimate, by central differences.</summary>
internal sealed class Slopes(int order, int size, int offset) : Propagation
{
    /// <summary>The difference as a share of a component's deviation: small beside any curvature that the filter can bear.</summary>
    private const double OfDeviation = 1e-4;

    /// <summary>And at least this share of its value, so that rounding leaves the slope seven digits.</summary>
    private const double OfValue = 1e-9;

    private readonly WeightedRows _map = new(order, offset + size);
    private readonly double[] _state = new double[order];
    private readonly double[] _deviations = new double[order];
    private readonly double[] _value = new double[size];

    public override WeightedRows Through(IStateFunction function, Belief belief, WeightedRows result)
    {
        WeightedRows rows = belief.Compact();
        belief.Estimate.CopyTo(_state);
        Belief.Deviations(rows, _deviations);
        for (int i = 0; i < order; i++)
        {
            Span<double> row = _map.Row(i),
                slope = row.Slice(offset, size);
            row.Clear();
            if (offset > 0)
            {
                row[i] = 1;
            }

            // A component that is known exactly has no part in the covariance.
            if (_deviations[i] > 0)
            {
                double centre = _state[i],
                    step = Math.Max(OfDeviation * _deviations[i], OfValue * Math.Abs(centre)),
                    above = _state[i] = centre + step;
                function.Evaluate(_state, slope);
                double below = _state[i] = centre - step;
                function.Evaluate(_state, _value);
                _state[i] = centre;
                function.Subtract(slope, _value);
                Vectorized.Divide(slope, above - below);
            }
        }

        result.SetProduct(rows, order, _map);
        function.Evaluate(_state, result.Row(0).Slice(offset, size));
        return rows;
    }
}

/// <summary>
/// The unscented filter's way (Julier and Uhlmann): the function at the estimate, and at √s deviations to either side along each row.
/// With s = 3 a normal distribution's fourth moment is met. Above three states s is the order, so that no weight is negative.
/// </summary>
internal sealed class SigmaPoints(int order, int size, int offset) : Propagation
{
    private readonly WeightedRows _points = new((2 * order) + 2, order) { Count = (2 * order) + 2 };
    private readonly double[] _state = new double[order];
    private readonly double[] _centre = new double[size];
    private readonly double[] _shift = new double[size];

    public override WeightedRows Through(IStateFunction function, Belief belief, WeightedRows result)
    {
        WeightedRows rows = belief.Compact();
        double spread = Math.Max(order, 3);
        belief.Estimate.CopyTo(_points.Row(0));
        function.Evaluate(belief.Estimate, _centre);
        Array.Clear(_shift);
        result.Count = _points.Count;
        for (int k = 1; k < _points.Count; k++)
        {
            Span<double> deviation = _points.Row(k)[..order],
                value = result.Row(k).Slice(offset, size);
            deviation.Clear();
            result.Row(k).Clear();
            _points.Weights[k] = result.Weights[k] = k == 1 ? 1 - (order / spread) : 0.5 / spread;
            if (k > 1)
            {
                Vectorized.AddScaled(
                    deviation,
                    (k % 2 == 0 ? 1 : -1) * Math.Sqrt(spread * rows.Weights[k / 2]),
                    rows.Row(k / 2)[..order]
                );
                belief.Estimate.CopyTo(_state);
                Vectorized.AddScaled(_state, 1, deviation);
                function.Evaluate(_state, value);
                function.Subtract(value, _centre);
                Vectorized.AddScaled(_shift, result.Weights[k], value);
            }
        }

        // So far each value is measured from the centre's. The first row becomes their mean, and the others are measured from that.
        Signal.Copy([], result.Row(0));
        _centre.CopyTo(result.Row(0)[offset..]);
        result.Weights[0] = 0;
        for (int k = 0; k < _points.Count; k++)
        {
            Vectorized.AddScaled(result.Row(k).Slice(offset, size), k == 0 ? 1 : -1, _shift);
            _points.Row(k)[..offset].CopyTo(result.Row(k));
        }

        return _points;
    }
}
