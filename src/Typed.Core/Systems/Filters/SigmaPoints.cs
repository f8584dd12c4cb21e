using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// The unscented filter's way (Julier and Uhlmann): the function at the estimate, and at √s deviations to either side along each row.
/// With s = 3 a normal distribution's fourth moment is met. Above three states s is the order, so that no weight is negative.
/// </summary>
internal sealed class SigmaPoints(int order, int size, int offset) : Propagation
{
    private readonly WeightedRows _coordinates = new((2 * order) + 2, order);
    private readonly double[] _deviation = new double[order];
    private readonly double[] _state = new double[order];
    private readonly double[] _centre = new double[size];
    private readonly double[] _shift = new double[size];

    public override WeightedRows Through(IStateFunction function, Belief belief, WeightedRows result)
    {
        WeightedRows rows = belief.Compact();
        double spread = Math.Max(order, 3);
        function.Evaluate(belief.Estimate, _centre);
        Array.Clear(_shift);
        result.Count = (2 * order) + 2;
        for (int k = 0; k < result.Count; k++)
        {
            result.Row(k).Clear();
            result.Weights[k] =
                k == 0 ? 0
                : k == 1 ? 1 - (order / spread)
                : 0.5 / spread;
        }

        for (int k = 2; k < result.Count; k++)
        {
            Span<double> value = result.Row(k).Slice(offset, size);
            double coordinate = _coordinates.Row(k)[(k / 2) - 1] =
                (k % 2 == 0 ? 1 : -1) * Math.Sqrt(spread * rows.Weights[k / 2]);
            rows.Row(k / 2)[..order].CopyTo(_deviation);
            Vectorized.Scale(_deviation, coordinate);
            _deviation.AsSpan(0, offset).CopyTo(result.Row(k));
            belief.Estimate.CopyTo(_state);
            Vectorized.AddScaled(_state, 1, _deviation);
            function.Evaluate(_state, value);
            function.Subtract(value, _centre);
            Vectorized.AddScaled(_shift, result.Weights[k], value);
        }

        // So far each value is measured from the centre's. The first row becomes their mean, and the others are measured from that.
        belief.Estimate[..offset].CopyTo(result.Row(0));
        _centre.CopyTo(result.Row(0)[offset..]);
        for (int k = 0; k < result.Count; k++)
        {
            Vectorized.AddScaled(result.Row(k).Slice(offset, size), k == 0 ? 1 : -1, _shift);
        }

        return _coordinates;
    }
}
