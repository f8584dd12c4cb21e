using System.Runtime.CompilerServices;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// A filter's estimate and its covariance, as weighted rows: the first, of weight 0, is the estimate. The covariance is never formed, so
/// it cannot lose its definiteness. Each change is made in other rows, which take over only once they are known to be finite.
/// </summary>
internal sealed class Belief
{
    private readonly WeightedRows _one;
    private readonly WeightedRows _other;
    private readonly WeightedRows _identity;
    private bool _isCompact;

    public Belief(int order)
    {
        Order = order;
        (_one, _other, _identity) = (new(order + 1, order), new(order + 1, order), new(order, order));
        for (int i = 0; i < order; i++)
        {
            _identity.Row(i)[i] = 1;
        }

        (Current, Moved) = (_one, new(MostRows(0) + order, order));
    }

    public int Order { get; }

    /// <summary>What a smoother needs, if it is kept.</summary>
    public History? History { get; set; }

    /// <summary>After a correction these are a sensor's rows, and more than the order.</summary>
    public WeightedRows Current { get; private set; }

    /// <summary>Where a prediction puts the rows that it has moved on.</summary>
    public WeightedRows Moved { get; private set; }

    public ReadOnlySpan<double> Estimate => Current.Row(0)[..Order];

    /// <summary>The estimate, the sigma points and a sensor's noise.</summary>
    public int MostRows(int sensorSize) => (2 * Order) + 2 + sensorSize;

    public void MakeRoomFor(int sensorSize) =>
        Moved = MostRows(sensorSize) + Order > Moved.Weights.Length ? new(MostRows(sensorSize) + Order, Order) : Moved;

    public void Set(ReadOnlySpan<double> estimate, WeightedRows covariance)
    {
        Moved.SetProduct(covariance, Order, _identity);
        Signal.Copy(estimate, Moved.Row(0));
        Settle(null);
    }

    /// <summary>The rows, once there is just one for each state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WeightedRows Compact()
    {
        if (!_isCompact)
        {
            Moved.SetProduct(Current, Order, _identity);
            Settle(null);
        }

        return Current;
    }

    /// <summary>Takes over the moved rows, with a noise added.</summary>
    [MethodImpl(Jit.Hot)]
    public void Settle(WeightedRows? noise, WeightedRows? coordinates = null)
    {
        History.Link? link = History?.Replay(Moved, coordinates, Order, Order, noise, 1);
        WeightedRows next = ReferenceEquals(Current, _one) ? _other : _one;
        Moved.Eliminate(Order, Order, noise, next, 1);
        ReadOnlySpan<double> estimate = Moved.Row(0)[..Order],
            variances = next.Weights.AsSpan(1, Order);
        Span<double> target = next.Row(0);
        double zero = 0;
        for (int i = 0; i < estimate.Length; i++)
        {
            target[i] = estimate[i];
            zero += (0 * estimate[i]) + (0 * variances[i]);
        }

        (Current, _isCompact) = zero == 0 ? (next, true) : throw Failure.Overflow("The estimate or its covariance");
        History?.AddCompaction(link!);
    }

    /// <summary>
    /// Conditions on a sensor. The joint rows are over [x; y], and the first holds the estimate and the expected reading less the real one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Innovation Condition(
        WeightedRows joint,
        int size,
        WeightedRows noise,
        WeightedRows gains,
        double gate,
        WeightedRows? coordinates
    )
    {
        History.Link? link = History?.Replay(joint, coordinates, Order + size, size, noise, 0);
        double squared = joint.Eliminate(Order + size, size, noise, gains, 0);
        if (!(squared <= gate * gate))
        {
            return double.IsNaN(squared) ? throw Failure.Overflow("The innovation") : new(squared, false);
        }

        (Current, _isCompact) = double.IsFinite(squared) ? (joint, false) : throw Failure.Overflow("The innovation");
        History?.AddCorrection(link!);
        return new(squared, true);
    }

    public static void Deviations(WeightedRows rows, Span<double> deviations)
    {
        for (int i = 0; i < deviations.Length; i++)
        {
            deviations[i] = Math.Sqrt(Covariance(rows, i, i));
        }
    }

    public static double Covariance(WeightedRows rows, int row, int column)
    {
        double sum = 0;
        for (int k = 1; k < rows.Count; k++)
        {
            sum += rows.Weights[k] * (rows.Row(k)[row] * rows.Row(k)[column]);
        }

        return sum;
    }
}
