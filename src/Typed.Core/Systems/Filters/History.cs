using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// A square-root smoother. A filter's compact rows give its state as the estimate plus Σ ηⱼwⱼ, with independent coordinates η. Each of
/// its eliminations is done again here with the last η as further columns, which links those to the next. Going back along these links
/// only contracts. Rauch, Tung and Striebel's gain, on the states themselves, would amplify rounding by the inverse of a decaying mode.
/// </summary>
internal sealed class History
{
    private readonly int _order;
    private readonly WeightedRows _identity;
    private readonly List<Link> _links = [];

    /// <summary>The compact rows before each prediction, with the number of links until then.</summary>
    private readonly List<(WeightedRows Rows, int Links)> _samples = [];

    /// <summary>The coordinates of the filter's present rows.</summary>
    private WeightedRows _coordinates;

    public History(int order)
    {
        (_order, _identity) = (order, new(order + 1, order) { Count = order + 1 });
        for (int i = 0; i < order; i++)
        {
            _identity.Row(i + 1)[i] = 1;
        }

        _coordinates = _identity;
    }

    /// <summary>An elimination that the filter is about to do. It counts once it is added.</summary>
    public Link Replay(
        WeightedRows rows,
        WeightedRows? coordinates,
        int width,
        int count,
        WeightedRows? noise,
        int firstRow
    )
    {
        WeightedRows joint = Copied(rows, width, _order, count),
            gains = new(count + 1, _order + width);
        for (int k = 0; k < rows.Count; k++)
        {
            (coordinates ?? _coordinates).Row(k)[.._order].CopyTo(joint.Row(k));
        }

        joint.Eliminate(_order + width, count, noise is null ? null : Copied(noise, width, _order, 0), gains, firstRow);
        return new(joint, gains);
    }

    public void AddCorrection(Link link) => _coordinates = link.Unexplained;

    public void AddCompaction(Link link)
    {
        _links.Add(link);
        _coordinates = _identity;
    }

    /// <summary>Notes the compact rows from which the latest link was predicted.</summary>
    public void AddSample(WeightedRows rows) => _samples.Add((Copied(rows, _order, 0, 0), _links.Count - 1));

    /// <summary>A row for each prediction, and one for the present, whose rows are compact.</summary>
    public (Dense Estimates, Dense Deviations) Smooth(WeightedRows present, in Work work)
    {
        Dense estimates = new(_samples.Count + 1, _order),
            deviations = new(_samples.Count + 1, _order);
        WeightedRows smoothed = Copied(_identity, _order, 0, 0);
        present.Weights.AsSpan(0, _order + 1).CopyTo(smoothed.Weights);
        for (int k = _samples.Count, links = _links.Count; k >= 0; k--)
        {
            work.Report(1 - ((double)k / (_samples.Count + 1)));
            (WeightedRows rows, int until) = k < _samples.Count ? _samples[k] : (present, links);
            for (; links > until; links--)
            {
                smoothed = Earlier(_links[links - 1], smoothed);
            }

            WeightedRows states = Mapped(smoothed, rows, rows, 0);
            states.Row(0)[.._order].CopyTo(estimates.Row(k));
            Belief.Deviations(states, deviations.Row(k));
        }

        return (estimates.Checked("The smoothed estimate"), deviations.Checked("The smoothed covariance"));
    }

    private static WeightedRows Copied(WeightedRows rows, int width, int offset, int room)
    {
        WeightedRows copy = new(rows.Count + room, offset + width) { Count = rows.Count };
        for (int k = 0; k < rows.Count; k++)
        {
            rows.Row(k)[..width].CopyTo(copy.Row(k)[offset..]);
            copy.Weights[k] = rows.Weights[k];
        }

        return copy;
    }

    /// <summary>Each row of coordinates as a combination of a basis, with a mean added to the first.</summary>
    private WeightedRows Mapped(WeightedRows coordinates, WeightedRows basis, WeightedRows mean, int room)
    {
        WeightedRows result = new(coordinates.Count + room, _order) { Count = coordinates.Count };
        mean.Row(0)[.._order].CopyTo(result.Row(0));
        for (int k = 0; k < coordinates.Count; k++)
        {
            result.Weights[k] = coordinates.Weights[k];
            for (int j = 0; j < _order; j++)
            {
                Vectorized.AddScaled(result.Row(k)[.._order], coordinates.Row(k)[j], basis.Row(j + 1)[.._order]);
            }
        }

        return result;
    }

    private WeightedRows Earlier(Link link, WeightedRows later)
    {
        WeightedRows all = Mapped(later, link.Gains, link.Unexplained, link.Unexplained.Count),
            compact = new(_order + 1, _order);
        for (int k = 1; k < link.Unexplained.Count; k++)
        {
            link.Unexplained.Row(k)[.._order].CopyTo(all.Row(all.Count));
            all.Weights[all.Count++] = link.Unexplained.Weights[k];
        }

        all.Eliminate(_order, _order, null, compact, 1);
        all.Row(0).CopyTo(compact.Row(0));
        return compact;
    }

    /// <summary>The earlier coordinates are the later ones times the gains, plus the rows that those leave unexplained.</summary>
    public sealed record Link(WeightedRows Unexplained, WeightedRows Gains);
}
