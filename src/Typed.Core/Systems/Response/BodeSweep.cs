using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// Magnitudes and phases from the caller's own matrices. The factored form chooses the grid, and the whole turns of
/// each phase, which are therefore right however coarse the grid is.
/// </summary>
internal sealed class BodeSweep
{
    private const int PointsPerDecade = 40;

    /// <summary>The factored form gives no value itself, so it need be no better than this.</summary>
    private const double GuideAccuracy = 1e-2;

    /// <summary>A root with less damping than this gets points of its own.</summary>
    private const double LightDamping = 0.2;

    /// <summary>Those points of an undamped root lie as if it had this much.</summary>
    private const double LeastDamping = 1e-4;

    /// <summary>A zero this far beyond the fastest pole, or the slowest, does not stretch the grid.</summary>
    private const double FarZero = 1e6;

    /// <summary>Their distances from a resonance, in units of its rate of decay.</summary>
    private static readonly double[] Offsets = [0.25, 0.5, 1, 1.5, 2, 3, 5, 8, 16, 32, 64, 128];

    private readonly LinearModel _model;
    private readonly TimeBase _time;
    private readonly FactoredTransfer[] _channels;

    public BodeSweep(LinearModel model, Work work)
    {
        _model = model;
        _time = model.Time;
        int inputs = model.System.D.Columns;
        _channels =
        [
            .. Enumerable
                .Range(0, model.System.D.Entries.Length)
                .Select(k => model.Roots.Channel(k / inputs, k % inputs, work, GuideAccuracy).OnAxis(model.Time)),
        ];
    }

    private double Nyquist => _time.Frequency(double.PositiveInfinity);

    /// <summary>With no frequencies given, it chooses them, and leaves out any that falls on a pole.</summary>
    public BodeResponse<TOutput, TInput> At<TOutput, TInput>(IReadOnlyList<double>? frequencies, in Work work)
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput>
    {
        double[] grid = frequencies is null ? Grid() : Checked(frequencies, _time);
        TransferFunction transfer = _model.Transfer(work.Quiet);
        var points = new List<(double Frequency, Dense Magnitude, Dense Phase)>();
        foreach (double frequency in grid)
        {
            work.Report((double)points.Count / grid.Length);
            Complex point = _time.PointAt(frequency);
            if (
                (frequencies is null ? transfer.TryAt(point, work) : transfer.At(point, nameof(frequencies), work)) is
                { } value
            )
            {
                points.Add(
                    (
                        frequency,
                        value.Magnitudes().Checked("The transfer function"),
                        Phases(value, (i, j) => Guide(i, j, frequency))
                    )
                );
            }
        }

        return new(
            [.. points.Select(point => point.Frequency)],
            [.. points.Select(point => new Matrix<TOutput, TInput>(point.Magnitude))],
            [.. points.Select(point => new Matrix<TOutput, TInput>(point.Phase))]
        );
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

    public static double[] Checked(IReadOnlyList<double> frequencies, TimeBase time)
    {
        double[] grid = [.. frequencies];
        Guard.Finite(grid, nameof(frequencies));
        foreach (
            double frequency in grid.Where(frequency =>
                frequency < 0 || frequency > (1 + Precision.DataRounding) * time.Frequency(double.PositiveInfinity)
            )
        )
        {
            throw Failure.Invalid(
                nameof(frequencies),
                time.IsDiscrete ? "from 0 to the Nyquist frequency" : "at least 0",
                frequency
            );
        }

        return grid;
    }

    /// <summary>A channel's phase by its factored form, in radians, or null if the channel is zero.</summary>
    public double? Guide(int output, int input, double frequency) =>
        _channels[(output * _model.System.D.Columns) + input] is { IsZero: false } channel
            ? channel.Phase(Math.Max(_time.Height(frequency), Precision.Tiny))
            : null;

    /// <summary>Each entry's phase in degrees, with the whole turns of its guide.</summary>
    public static Dense Phases(TransferValue value, Func<int, int, double?> guides) =>
        Dense.Generate(value.Real.Rows, value.Real.Columns, (i, j) =>
        {
            if (guides(i, j) is not { } guide)
            {
                return 0;
            }

            // At a zero on the boundary, the value is only rounding and has no phase of its own.
            var own = new Complex(value.Real[i, j], value.Imaginary[i, j]);
            double miss = Math.IEEERemainder(own.Phase - guide, Math.Tau);
            return double.RadiansToDegrees(guide + (own == 0 || Math.Abs(miss) > 1 ? 0 : miss));
        });

    /// <summary>
    /// Whole decades, from one below the slowest root to one above the fastest, and points at each resonance.
    /// </summary>
    public double[] Grid()
    {
        Complex[] poles = [.. _channels.Take(1).SelectMany(channel => channel.Poles).Where(pole => pole != 0)];
        bool IsNear(double size) =>
            poles.Length == 0 || poles.Any(pole => Math.Abs(Math.Log(size / pole.Magnitude)) < Math.Log(FarZero));
        Complex[] roots =
        [
            .. poles.Union(
                _channels.SelectMany(channel => channel.Zeros).Where(zero => zero != 0 && IsNear(zero.Magnitude))
            ),
        ];
        double slowest = roots.Select(root => root.Magnitude).DefaultIfEmpty(double.PositiveInfinity).Min(),
            fastest = roots.Select(root => root.Magnitude).DefaultIfEmpty().Max();
        double[] corners =
        [
            .. _channels
                .SelectMany(channel => AsymptoticCrossovers(channel, slowest, fastest))
                .Where(height => height > 0 && double.IsFinite(height) && IsNear(height))
                .Concat(roots.Select(root => root.Magnitude))
                .DefaultIfEmpty(1)
                .Select(_time.Frequency),
        ];
        int first = (int)Math.Floor(Math.Log10(corners.Min()) + Precision.DataRounding) - 1,
            last =
                (int)Math.Ceiling(Math.Log10(_time.IsDiscrete ? Nyquist : 10 * corners.Max()) - Precision.DataRounding);
        return
        [
            .. Enumerable
                .Range(first * PointsPerDecade, ((last - first) * PointsPerDecade) + 1)
                .Select(k => Math.Pow(10, (double)k / PointsPerDecade))
                .Concat(
                    roots
                        .Where(root => root.Imaginary > 0 && Math.Abs(root.Real) < LightDamping * root.Magnitude)
                        .SelectMany(Around)
                )
                .Select(frequency => Math.Min(frequency, Nyquist))
                .Distinct()
                .Order(),
        ];
    }

    private IEnumerable<double> Around(Complex root)
    {
        double width = root.Real == 0 ? LeastDamping * root.Imaginary : Math.Abs(root.Real);
        return Offsets
            .Where(offset => offset * width < LightDamping * root.Imaginary)
            .SelectMany(offset => (double[])[-offset, offset])
            .Concat(root.Real == 0 ? [] : [0])
            .Select(offset => _time.Frequency(root.Imaginary + (offset * width)));
    }
}
