using System.Numerics;
using Typed.Kernels;

namespace Typed.Systems.Sparse;

/// <summary>A range of frequencies, and whether an error there counts beside the gain at the same point or beside the peak.</summary>
internal sealed record Band(double Lowest, double Highest, bool IsPointwise)
{
    /// <summary>
    /// The point about which a small model is evaluated. Rounding grows with the distance below it, and with a power of the distance above
    /// it, since poles at infinity are defective. So it is near the top.
    /// </summary>
    public double Center => At(0.8);

    /// <summary>The frequency at a share of the way, on a logarithmic axis.</summary>
    public double At(double share) => Math.Clamp(Lowest * Math.Pow(Highest / Lowest, share), Lowest, Highest);
}

/// <summary>A small model's response over a band, at even steps, between its poles, and about each resonance.</summary>
internal sealed class BandSurvey
{
    private const int PointsPerDecade = 16;
    private const int LeastPoints = 64;

    /// <summary>A pole with more damping makes a peak that the even steps resolve.</summary>
    private const double LightDamping = 0.1;

    /// <summary>A response that is exactly zero has no relative error. A gain counts as at least this share of the peak.</summary>
    private const double DeepestDip = 1e-12;

    /// <summary>Nearer to a pole than this share of its frequency, an error is mostly the rounding of the pole.</summary>
    private const double NearestApproach = 1e-4;

    /// <summary>The times that the first and the last step are halved.</summary>
    private const int EndHalvings = 3;

    /// <summary>So many of the highest peaks of an error are found more closely, by so many halvings of the steps beside them.</summary>
    private const int PeaksRefined = 4;
    private const int PeakHalvings = 2;

    private readonly Band _band;
    private readonly Complex[] _poles;
    private readonly double _peak;

    public BandSurvey(Band band, InvertedPencil model, in Work work)
    {
        int count = Math.Max(LeastPoints, (int)(PointsPerDecade * Math.Log10(band.Highest / band.Lowest)));
        (_band, Model) = (band, model);
        _poles = [.. model.Poles];
        double[] steps = [.. Enumerable.Range(0, count + 1).Select(k => band.At((double)k / count))];

        // An error swings about once for each pole, and faster toward the ends of the band.
        double[] knots =
        [
            .. steps
                .Concat(_poles.Select(pole => pole.Imaginary).Where(IsInBand))
                .Concat(
                    Enumerable
                        .Range(1, EndHalvings)
                        .Select(k => Math.ScaleB(1.0 / count, -k))
                        .SelectMany(share => (double[])[band.At(share), band.At(1 - share)])
                )
                .Order(),
        ];
        IEnumerable<double> between = knots
            .Zip(knots.Skip(1), (low, high) => (double[])[((2 * low) + high) / 3, (low + (2 * high)) / 3])
            .SelectMany(pair => pair);
        Frequencies =
        [
            .. between
                .Where(frequency => IsClear(frequency, _poles))
                .Concat(steps)
                .Concat(Resonances(_poles))
                .Distinct()
                .Order(),
        ];
        work.CheckCancellation();
        Values = Array.ConvertAll(Frequencies, model.At);
        Gains = Array.ConvertAll(Values, value => value.Gain());

        // A narrow spike would loosen the tolerance of the whole band, and one with no damping would void it.
        _peak = steps.Where((_, k) => k % 2 == 0).Max(step => Gains[Array.BinarySearch(Frequencies, step)]);
    }

    public InvertedPencil Model { get; }

    public double[] Frequencies { get; }

    public TransferValue[] Values { get; }

    public double[] Gains { get; }

    /// <summary>What an error is divided by, where the response has a gain.</summary>
    public double Scale(double gain) =>
        Math.Max(_band.IsPointwise ? Math.Max(gain, DeepestDip * _peak) : Math.Max(gain, _peak), Precision.Tiny);

    public double Error(TransferValue truth, TransferValue other) => Bounded((truth - other), Scale(truth.Gain()));

    /// <summary>The error of another small model, at these frequencies and at its own resonances, in rising order.</summary>
    public (double Frequency, double Error)[] Compare(InvertedPencil other)
    {
        Complex[] own = [.. other.Poles],
            both = [.. _poles, .. own];
        (double, double) At(double frequency) => (frequency, Error(Model.At(frequency), other.At(frequency)));
        List<(double Frequency, double Error)> errors =
        [
            .. Frequencies.Select(
                (frequency, k) => (frequency, Bounded(Values[k] - other.At(frequency), Scale(Gains[k])))
            ),
            .. Resonances(own).Select(At),
        ];
        errors.Sort();
        for (int halving = 0; halving < PeakHalvings; halving++)
        {
            double[] beside =
            [
                .. from peak in Peaks([.. errors]).Take(PeaksRefined)
                let k = errors.FindIndex(point => point.Frequency == peak)
                from next in (int[])[k - 1, k + 1]
                where next >= 0 && next < errors.Count
                select (peak + errors[next].Frequency) / 2,
            ];
            errors.AddRange(beside.Where(frequency => IsClear(frequency, both)).Select(At));
            errors.Sort();
        }

        return [.. errors];
    }

    /// <summary>The frequencies of the local maxima of some errors, from the highest down.</summary>
    public static IEnumerable<double> Peaks((double Frequency, double Error)[] errors) =>
        errors
            .Where(
                (point, k) =>
                    (k == 0 || point.Error > errors[k - 1].Error)
                    && (k + 1 == errors.Length || point.Error >= errors[k + 1].Error)
            )
            .OrderByDescending(point => point.Error)
            .Select(point => point.Frequency);

    private static double Bounded(TransferValue miss, double scale) =>
        Vectorized.IsFinite(miss.Real.Entries) && Vectorized.IsFinite(miss.Imaginary.Entries)
            ? miss.Gain() / scale
            : double.PositiveInfinity;

    private static bool IsClear(double frequency, Complex[] poles) =>
        Array.TrueForAll(poles, pole =>
            Math.Max(Math.Abs(pole.Real), Math.Abs(pole.Imaginary - frequency)) >= NearestApproach * frequency
        );

    private bool IsInBand(double frequency) => frequency >= _band.Lowest && frequency <= _band.Highest;

    /// <summary>Each peak and its two flanks. One with next to no damping has only the flanks.</summary>
    private IEnumerable<double> Resonances(IEnumerable<Complex> poles) =>
        from pole in poles
        where pole.Imaginary > 0 && Math.Abs(pole.Real) < LightDamping * pole.Imaginary
        let width = Math.Max(Math.Abs(pole.Real), NearestApproach * pole.Imaginary)
        from offset in (double[])(width > Math.Abs(pole.Real) ? [-1.5, 1.5] : [-1.5, 0.1, 1.5])
        let frequency = pole.Imaginary + (offset * width)
        where IsInBand(frequency)
        select frequency;
}
