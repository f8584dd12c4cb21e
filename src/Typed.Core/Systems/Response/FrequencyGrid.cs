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

    /// <summary>Their distances from a resonance, in units of its rate of decay.</summary>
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
                .Concat(
                    roots
                        .Where(root => root.Imaginary > 0 && Math.Abs(root.Real) < LightDamping * root.Magnitude)
                        .SelectMany(Around)
                        .Select(time.Frequency)
                )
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
        (int outputs, int inputs) = (model.System.D.Rows, model.System.D.Columns);
        FactoredTransfer[] channels =
        [
            .. Enumerable
                .Range(0, outputs * inputs == 0 ? 0 : Math.Max(outputs, inputs))
                .Select(k =>
                    model.Roots.Channel(k % outputs, k % inputs, work, BodeSweep.GuideAccuracy).OnAxis(model.Time)
                ),
        ];
        FactoredTransfer whole = channels is [var only] ? only : model.Roots.Landmarks(work).OnAxis(model.Time);
        return Of(model.Time, channels, whole.Zeros);
    }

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
        double width = root.Real == 0 ? LeastDamping * root.Imaginary : Math.Abs(root.Real);
        return Offsets
            .Where(offset => offset * width < LightDamping * root.Imaginary)
            .SelectMany(offset => (double[])[-offset, offset])
            .Concat(root.Real == 0 ? [] : [0])
            .Select(offset => root.Imaginary + (offset * width));
    }
}
