using System.Numerics;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>The frequencies of a response for which the caller gives none.</summary>
internal static class FrequencyGrid
{
    private const int PointsPerDecade = 40;

    /// <summary>A root with less damping than this gets points of its own.</summary>
    private const double LightDamping = 0.2;

    /// <summary>Those points of an undamped root lie as if it had this much.</summary>
    private const double LeastDamping = 1e-4;

    /// <summary>A zero this far beyond the fastest pole, or the slowest, does not stretch the grid.</summary>
    private const double FarZero = 1e6;

    /// <summary>Within this many widths of its bottom, the factor of a zero is within 1 dB of its least.</summary>
    private const double DipReach = 0.5;

    /// <summary>The distances of points from a resonance, in units of its rate of decay.</summary>
    private static readonly double[] Offsets = [0.25, 0.5, 1, 1.5, 2, 3, 5, 8, 16, 32, 64, 128];

    /// <summary>
    /// Whole decades, from one below the slowest root to one above the fastest, and points at each resonance.
    /// </summary>
    public static double[] Of(TimeBase time, FactoredTransfer[] channels, IEnumerable<Complex> zeros)
    {
        double nyquist = time.Frequency(double.PositiveInfinity);
        Complex[] poles = [.. channels.Take(1).SelectMany(channel => channel.Poles).Where(pole => pole != 0)];
        bool IsNear(double size) =>
            poles.Length == 0 || poles.Any(pole => Math.Abs(Math.Log(size / pole.Magnitude)) < Math.Log(FarZero));
        Complex[] roots = [.. poles.Union(zeros.Where(zero => zero != 0 && IsNear(zero.Magnitude)))];
        double slowest = roots.Select(root => root.Magnitude).DefaultIfEmpty(double.PositiveInfinity).Min(),
            fastest = roots.Select(root => root.Magnitude).DefaultIfEmpty().Max();
        double[] corners =
        [
            .. channels
                .SelectMany(channel => AsymptoticCrossovers(channel, slowest, fastest))
                .Where(height => height > 0 && double.IsFinite(height) && IsNear(height))
                .Concat(roots.Select(root => root.Magnitude))
                .DefaultIfEmpty(1)
                .Select(time.Frequency),
        ];
        int first = (int)Math.Floor(Math.Log10(corners.Min()) + Precision.DataRounding) - 1,
            last =
                (int)Math.Ceiling(Math.Log10(time.IsDiscrete ? nyquist : 10 * corners.Max()) - Precision.DataRounding);
        return
        [
            .. Enumerable
                .Range(first * PointsPerDecade, ((last - first) * PointsPerDecade) + 1)
                .Select(k => Math.Pow(10, (double)k / PointsPerDecade))
                .Concat(roots.Where(IsLightlyDamped).SelectMany(Around).Select(time.Frequency))
                .Select(frequency => Math.Min(frequency, nyquist))
                .Distinct()
                .Order(),
        ];
    }

    /// <summary>
    /// Singular values dip at the zeros of the whole system, and not at those of its channels, whose number grows as the square
    /// of the ports. A channel for each port still shows how far out the gain is 1.
    /// </summary>
    public static double[] OfSingularValues(LinearModel model, Work work)
    {
        FactoredTransfer[] channels = OneForEachPort(model, work);
        FactoredTransfer whole = channels is [var only] ? only : model.Roots.Landmarks(work).OnAxis(model.Time);
        return Of(model.Time, channels, whole.Zeros);
    }

    /// <summary>
    /// Points around every zero of very many channels would be too many, so the channels share them: each dip has one near
    /// its bottom. A channel is factored only if it cannot be followed, or to show how far out the grid must go.
    /// </summary>
    public static double[] OfManyChannels(LinearModel model, Func<int, FactoredTransfer> factor, Work work)
    {
        TimeBase time = model.Time;
        FactoredTransfer[] channels = OneForEachPort(model, work);
        Complex[] zeros = [.. channels.SelectMany(channel => channel.Zeros)];

        // As a real one, a zero stretches the grid but gets no points.
        double[] Spanning(IEnumerable<Complex> roots) =>
            Of(time, channels, roots.Select(root => new Complex(root.Magnitude, 0)));
        Complex[] dips =
        [
            .. PhaseWalk
                .Dips(model, Spanning(zeros)[^1], work)
                .SelectMany(
                    (found, k) => found?.Select(dip => time.IsDiscrete ? (dip - 1) / (dip + 1) : dip) ?? factor(k).Zeros
                ),
        ];
        double[] grid = Spanning(zeros.Concat(dips));
        List<double> heights = [.. grid.Select(time.Height)];
        List<double> added = [];
        foreach (Complex dip in dips.Where(IsLightlyDamped).OrderBy(dip => Math.Abs(dip.Real)))
        {
            double reach = DipReach * Width(dip),
                bottom = dip.Imaginary + (dip.Real == 0 ? Offsets[0] * Width(dip) : 0);
            int next = heights.BinarySearch(dip.Imaginary - reach) is < 0 and var gap ? ~gap : 0;
            if (next > 0 && next < heights.Count && heights[next] > dip.Imaginary + reach)
            {
                heights.Insert(next, bottom);
                added.Add(time.Frequency(bottom));
            }
        }

        return [.. grid.Union(added).Order()];
    }

    private static FactoredTransfer[] OneForEachPort(LinearModel model, Work work)
    {
        (int outputs, int inputs) = (model.System.D.Rows, model.System.D.Columns);
        return
        [
            .. Enumerable
                .Range(0, outputs * inputs == 0 ? 0 : Math.Max(outputs, inputs))
                .Select(k =>
                    model.Roots.Channel(k % outputs, k % inputs, work, BodeSweep.GuideAccuracy).OnAxis(model.Time)
                ),
        ];
    }

    private static bool IsLightlyDamped(Complex root) =>
        root.Imaginary > 0 && Math.Abs(root.Real) < LightDamping * root.Magnitude;

    private static double Width(Complex root) => root.Real == 0 ? LeastDamping * root.Imaginary : Math.Abs(root.Real);

    /// <summary>Where the asymptotes at either end have a gain of 1.</summary>
    private static IEnumerable<double> AsymptoticCrossovers(FactoredTransfer channel, double slowest, double fastest)
    {
        int excess = channel.Poles.Length - channel.Zeros.Length;
        if (channel.LowSlope < 0 && Math.Exp(channel.LowGain.Real / -channel.LowSlope) is var low && low < slowest)
        {
            yield return low;
        }

        if (excess > 0 && Math.Exp(channel.LogGain / excess) is var high && high > fastest)
        {
            yield return high;
        }
    }

    private static IEnumerable<double> Around(Complex root)
    {
        double width = Width(root);
        return Offsets
            .Where(offset => offset * width < LightDamping * root.Imaginary)
            .SelectMany(offset => (double[])[-offset, offset])
            .Concat(root.Real == 0 ? [] : [0])
            .Select(offset => root.Imaginary + (offset * width));
    }
}
