using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// Rauch, Tung and Striebel's smoother in square-root form. Each prediction leaves the joint rows of a state and the next. Eliminating
/// the next gives the gain from it, and the rows of what it does not explain.
/// </summary>
internal sealed class History(int order)
{
    /// <summary>A column that the later ones explain to this share of its deviation adds only rounding.</summary>
    private const double Explained = 64 * Precision.DataRounding;

    private readonly List<(WeightedRows Unexplained, WeightedRows Gains)> _steps = [];

    /// <summary>The record of one prediction, which counts once it is added.</summary>
    public (WeightedRows Unexplained, WeightedRows Gains) Record(
        WeightedRows before,
        WeightedRows moved,
        WeightedRows noise
    )
    {
        WeightedRows joint = new(before.Count + order, 2 * order) { Count = before.Count + order },
            gains = new(order + 1, 2 * order);
        for (int k = 0; k < joint.Count; k++)
        {
            (WeightedRows source, int row) = k < before.Count ? (moved, k) : (noise, k - before.Count + 1);
            source.Row(row)[..order].CopyTo(joint.Row(k)[order..]);
            joint.Weights[k] = source.Weights[row];
            if (k < before.Count)
            {
                before.Row(k)[..order].CopyTo(joint.Row(k));
            }
        }

        double[] floors =
        [
            .. Indices
                .All(2 * order)
                .Select(j => Math.Max(Precision.Tiny, Explained * Explained * Belief.Covariance(joint, j, j))),
        ];
        joint.Eliminate(2 * order, order, null, gains, 1, floors);
        return (joint, gains);
    }

    public void Add((WeightedRows, WeightedRows) step) => _steps.Add(step);

    /// <summary>A row for each step, and one for the present.</summary>
    public (Dense Estimates, Dense Deviations) Smooth(WeightedRows present, in Work work)
    {
        Dense estimates = new(_steps.Count + 1, order),
            deviations = new(_steps.Count + 1, order);
        WeightedRows later = present;
        for (int k = _steps.Count; k >= 0; k--)
        {
            work.Report(1 - ((double)k / (_steps.Count + 1)));
            later = k < _steps.Count ? Earlier(_steps[k].Unexplained, _steps[k].Gains, later) : later;
            later.Row(0)[..order].CopyTo(estimates.Row(k));
            Belief.Deviations(later, deviations.Row(k));
        }

        return (estimates.Checked("The smoothed estimate"), deviations.Checked("The smoothed covariance"));
    }

    private WeightedRows Earlier(WeightedRows unexplained, WeightedRows gains, WeightedRows later)
    {
        WeightedRows all =
                new(later.Count + unexplained.Count - 1, order) { Count = later.Count + unexplained.Count - 1 },
            compact = new(order + 1, order);
        double[] joint = new double[2 * order];
        for (int k = 0; k < later.Count; k++)
        {
            // The first row is [the estimate; its prediction less the smoothed one], and a deviation is [0; itself].
            Signal.Copy(k == 0 ? unexplained.Row(0)[..(2 * order)] : [], joint);
            Vectorized.AddScaled(joint.AsSpan(order), -1, later.Row(k)[..order]);
            for (int stage = 0; stage < order; stage++)
            {
                int j = (2 * order) - 1 - stage;
                Vectorized.AddScaled(joint.AsSpan(0, j), joint[j], gains.Row(stage + 1)[..j]);
            }

            joint.AsSpan(0, order).CopyTo(all.Row(k));
            all.Weights[k] = later.Weights[k];
        }

        for (int k = 1; k < unexplained.Count; k++)
        {
            unexplained.Row(k)[..order].CopyTo(all.Row(later.Count + k - 1));
            all.Weights[later.Count + k - 1] = unexplained.Weights[k];
        }

        all.Eliminate(order, order, null, compact, 1);
        all.Row(0).CopyTo(compact.Row(0));
        return compact;
    }
}
