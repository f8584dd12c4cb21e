using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Integration;

/// <summary>Writes a vector function's value at a time.</summary>
internal delegate void Sampler(double time, Span<double> values);

/// <summary>
/// Fits polynomials to a caller's function, halving each panel until its error is within a tolerance.
/// </summary>
/// <param name="Tolerance">The error allowed, relative to each component's largest magnitude.</param>
/// <param name="Rate">
/// How fast the system can respond. An error that lasts much less than its reciprocal counts in proportion.
/// </param>
/// <param name="Work">The caller's cancellation.</param>
internal sealed record AdaptiveFit(double Tolerance, double Rate, Work Work)
{
    private const int MostPanels = 1 << 16;
    private const long MostValues = 1 << 25;

    /// <summary>No fit is better than the rounding of the function's own values.</summary>
    public const double FinestTolerance = 1e-14;

    public PanelBasis Basis { get; init; } = PanelBasis.Chebyshev;

    /// <summary>
    /// Further times, rising, at which the fit must match. They catch pulses that fall between the nodes.
    /// </summary>
    public double[] Probes { get; init; } = [];

    /// <summary>The number of neighbouring components that are one quantity, and so share a scale.</summary>
    public int GroupSize { get; init; } = 1;

    public static double RateOf(Dense drift, double duration) => Math.Max(drift.Block.InfinityNorm(), 1 / duration);

    /// <summary>How much an error on a panel of this length counts, from 0 to 1.</summary>
    public static double Weight(double length, double rate) => Math.Min(1, 64 * length * rate);

    public static bool CanHalve(double start, double end) =>
        end - start > 64 * Precision.Epsilon * Math.Max(Math.Abs(start), Math.Abs(end)) && end - start > Precision.Tiny;

    /// <summary>
    /// The ends of a panel are sampled just inside it, so that a jump at a break belongs to neither side.
    /// </summary>
    public static double NodeTime(double start, double end, double node)
    {
        static double Nudge(double time) => Math.Max(4 * Precision.Epsilon * Math.Abs(time), Precision.Tiny);
        double middle = start + (0.5 * (end - start));
        return node == 0 ? Math.Min(start + Nudge(start), middle)
            : node == 1 ? Math.Max(end - Nudge(end), middle)
            : start + ((end - start) * node);
    }

    /// <exception cref="AccuracyException">The tolerance cannot be met within the budget.</exception>
    public Piecewise Fit(Sampler function, int width, double[] breaks, string name)
    {
        if ((long)breaks.Length * Basis.Count * width > MostValues)
        {
            throw Failure.TooLarge(
                name,
                $"Following '{name}' on this grid needs more than the limit of {MostValues} samples"
            );
        }

        double[] scales = new double[(width + GroupSize - 1) / Math.Max(GroupSize, 1)];
        List<Panel> panels =
        [
            .. Enumerable
                .Range(0, breaks.Length - 1)
                .Select(k => Sample(function, width, breaks[k], breaks[k + 1], scales)),
        ];
        double target = Math.Max(Tolerance, FinestTolerance);
        while (true)
        {
            double[] errors = [.. panels.Select(panel => Error(panel, scales))];
            bool[] split = [.. panels.Select((panel, k) => errors[k] > target && CanHalve(panel.Start, panel.End))];
            int count = panels.Count + split.Count(halve => halve);
            if (
                count == panels.Count
                || count > Math.Max(MostPanels, 2 * breaks.Length)
                || (long)count * Basis.Count * width > MostValues
            )
            {
                // What is left in a panel too short to halve is the rounding of time itself.
                double reached = Math.Max(FinestTolerance, errors.Where((_, k) => split[k]).DefaultIfEmpty().Max());
                return reached <= Tolerance
                    ? Join(panels, width)
                    : throw new AccuracyException($"'{name}' cannot be followed closely enough", Tolerance, reached);
            }

            panels = [.. panels.SelectMany((panel, k) => split[k] ? Halves(panel) : [panel])];
        }

        Panel[] Halves(Panel panel)
        {
            // Jumps and kinks tend to lie at the caller's own times, where one cut settles them.
            double middle = panel.Probes.Count == 1 ? panel.Probes[0] : panel.Start + (0.5 * (panel.End - panel.Start));
            return
            [
                Sample(function, width, panel.Start, middle, scales),
                Sample(function, width, middle, panel.End, scales),
            ];
        }
    }

    private Panel Sample(Sampler function, int width, double start, double end, double[] scales)
    {
        Work.CheckCancellation();
        var values = new Dense(Basis.Count, width);
        for (int k = 0; k < Basis.Count; k++)
        {
            function(NodeTime(start, end, Basis.Nodes[k]), values.Row(k));
            Accumulate(scales, values.Row(k));
        }

        double[] misfit = new double[width],
            errors = new double[scales.Length],
            weights = new double[Basis.Count];
        Basis.Tails(values, misfit);
        Accumulate(errors, misfit);
        int first = ProbesUpTo(NodeTime(start, end, 0));
        var probes = new ArraySegment<double>(
            Probes,
            first,
            Math.Max(0, ProbesUpTo(Math.BitDecrement(NodeTime(start, end, 1))) - first)
        );
        foreach (double probe in probes)
        {
            function(probe, misfit);
            Accumulate(scales, misfit);
            Basis.Weights((probe - start) / (end - start), weights);
            Product.AddTransposed(misfit, values, weights, -1);
            Accumulate(errors, misfit);
        }

        return new(start, end, values, errors, probes);
    }

    private int ProbesUpTo(double time) =>
        Array.BinarySearch(Probes, time) is var index && index < 0 ? ~index : index + 1;

    private void Accumulate(double[] largest, ReadOnlySpan<double> values)
    {
        for (int group = 0; group < largest.Length; group++)
        {
            largest[group] = Math.Max(
                largest[group],
                Vectorized.MaxMagnitude(values.Slice(group * GroupSize, GroupSize))
            );
        }
    }

    private double Error(Panel panel, double[] scales)
    {
        // A component may be nothing but the rounding of the others, and could then never be fitted on its own scale.
        double floor = Math.Max(
            Precision.Tiny,
            Vectorized.MaxMagnitude(scales) * Math.Min(1, FinestTolerance / Tolerance)
        );
        double weight = panel.Probes.Count > 0 ? 1 : Weight(panel.End - panel.Start, Rate);
        return weight
            * panel.Errors.Select((error, group) => error / Math.Max(scales[group], floor)).DefaultIfEmpty().Max();
    }

    private Piecewise Join(List<Panel> panels, int width)
    {
        var result = new Piecewise(
            [.. panels.Select(panel => panel.Start), panels[^1].End],
            Basis,
            new Dense(panels.Count * Basis.Count, width)
        );
        for (int k = 0; k < panels.Count; k++)
        {
            panels[k].Values.Block.CopyTo(result.Panel(k));
        }

        return result;
    }

    private sealed record Panel(double Start, double End, Dense Values, double[] Errors, ArraySegment<double> Probes);
}
