using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The test that every split, minimal, balanced and reduced system passes before it is returned: at points that span
/// the poles, its transfer function must be the one that the caller's own equations confirm.
/// </summary>
internal sealed class TransferCheck
{
    /// <summary>How far an entry may be off, relative to its own size at that point.</summary>
    public const double Accuracy = 1e-8;

    /// <summary>
    /// How far it may be off besides, relative to its peak, since a change of basis leaves a floor under a stop band.
    /// </summary>
    public const double Floor = 1e-10;

    /// <summary>
    /// And how many times the effect of one rounding in the data, since the result has to be rounded too.
    /// </summary>
    private const double Roundings = 4;

    /// <summary>
    /// A value that rounding changes by more than this fraction is too near a pole to count as a peak.
    /// </summary>
    private const double Determined = 1e-4;

    private readonly Probe[] _probes;
    private readonly Dense _peaks;

    /// <param name="reference">The caller's system.</param>
    /// <param name="spectrum">The finite poles that the points are to span.</param>
    /// <param name="region">The stable region.</param>
    /// <param name="work">The caller's cancellation.</param>
    /// <param name="onlyDetermined">Whether to leave out the points at which rounding decides the value.</param>
    /// <param name="polynomial">
    /// The coefficients of a part that grows without bound, from the constant up. It is judged by its own size at each point,
    /// and the rest by its own, or a capacitor's sC would hide any fault of the rest.
    /// </param>
    public TransferCheck(
        TransferFunction reference,
        Spectrum spectrum,
        Stability region,
        Work work,
        bool onlyDetermined = false,
        Dense[]? polynomial = null
    )
    {
        Complex[] points = ProbePoints.Spanning(
            spectrum.Landmarks(region, work.Quiet),
            region == Stability.Schur,
            spectrum.Matrix.MaxMagnitude()
        );
        _probes = [.. points.Select(Confirm).OfType<Probe>().Where(probe => probe.IsDetermined || !onlyDetermined)];
        Dense[] sizes = [.. _probes.Where(probe => probe.IsDetermined).Select(probe => probe.FiniteSize)];
        _peaks = Dense.Generate(reference.OutputCount, reference.InputCount, (i, j) =>
            sizes.Select(size => size[i, j]).DefaultIfEmpty().Max()
        );
        IsInformative = sizes.Length > 0;

        Probe? Confirm(Complex point)
        {
            work.CheckCancellation();
            return reference.Confirm(point, work) is var (value, sensitivity) && value.Magnitudes().Block.IsFinite()
                ? new(point, value, sensitivity, Growing(polynomial ?? [], point, value))
                : null;
        }
    }

    /// <summary>
    /// Whether the data fixes the transfer function at some point, rather than leaving it to rounding.
    /// </summary>
    public bool IsInformative { get; }

    /// <summary>The caller's transfer function at each point, with the effect of one rounding in the data.</summary>
    public IEnumerable<(Complex Point, TransferValue Value, Dense Sensitivity)> Confirmed =>
        _probes.Select(probe => (probe.Point, probe.Value, probe.Sensitivity));

    /// <summary>The largest magnitude of any entry at any point.</summary>
    public double Peak => _peaks.MaxMagnitude();

    /// <summary>Whether the transfer function is zero, to within the rounding of the data.</summary>
    public bool IsZero =>
        _probes.Length > 0 && _probes.All(probe => probe.Size.IsWithin(Roundings * probe.Sensitivity));

    /// <summary>
    /// The first result that passes. The safer, dearer ways come later, and are not computed unless they are needed.
    /// </summary>
    /// <param name="attempts">The results, with null for a way that gave none.</param>
    /// <param name="miss">A result's error over what is allowed.</param>
    /// <param name="doubt">What to say if none passes.</param>
    /// <exception cref="AccuracyException">None passes.</exception>
    public static T FirstPassing<T>(IEnumerable<T?> attempts, Func<T, double> miss, string doubt)
        where T : class
    {
        double least = double.PositiveInfinity;
        foreach (T attempt in attempts.OfType<T>())
        {
            double excess = miss(attempt);
            if (excess <= 1)
            {
                return attempt;
            }

            least = double.MinNumber(least, excess);
        }

        throw Refusal(doubt, least);
    }

    public static AccuracyException Refusal(string doubt, double miss) =>
        new(doubt, Accuracy, double.MinNumber(1, Accuracy * miss));

    /// <summary>
    /// What a caller's tolerance adds to the floor. Neglecting couplings of that size can move a pole by its root.
    /// </summary>
    public static double Widening(double tolerance) => Math.Sqrt(tolerance);

    /// <summary>The worst error of any entry over what is allowed for it. Up to 1 passes.</summary>
    /// <param name="candidate">The transfer function of the result.</param>
    /// <param name="sharedFloor">
    /// A further allowance, relative to the peak of all entries, for a method that mixes the inputs and outputs.
    /// </param>
    /// <param name="work">The caller's cancellation.</param>
    public double Miss(TransferFunction candidate, double sharedFloor, in Work work) =>
        Worst(candidate, work, (probe, error) =>
            error.Magnitudes().Entries.Zip(Allowed(probe, sharedFloor).Entries, Ratio).DefaultIfEmpty().Max()
        );

    /// <summary>The same for a reduced system, whose error may have a gain of up to its bound besides.</summary>
    public double MissBeyond(TransferFunction candidate, double bound, double sharedFloor, in Work work) =>
        Worst(candidate, work, (probe, error) =>
            Ratio(Math.Max(0, error.Gain() - ((1 + Accuracy) * bound)), Allowed(probe, sharedFloor).Norm())
        );

    /// <summary>The largest gain of the error.</summary>
    public double LargestError(TransferFunction candidate, in Work work) =>
        Worst(candidate, work, (_, error) => error.Gain());

    /// <summary>A polynomial at a point, without its constant.</summary>
    private static TransferValue Growing(Dense[] polynomial, Complex point, TransferValue like) =>
        polynomial
            .Skip(1)
            .Reverse()
            .Aggregate(like - like, (sum, coefficient) =>
                new(
                    (point.Real * (sum.Real + coefficient)) - (point.Imaginary * sum.Imaginary),
                    (point.Imaginary * (sum.Real + coefficient)) + (point.Real * sum.Imaginary)
                )
            );

    private static double Ratio(double error, double allowed) => error == 0 ? 0 : error / allowed;

    private Dense Allowed(Probe probe, double sharedFloor)
    {
        double shared =
            (sharedFloor * Peak) + (Math.Max(Floor, sharedFloor) * probe.Growing.Magnitudes().MaxMagnitude());
        return Dense.Generate(_peaks.Rows, _peaks.Columns, (i, j) =>
            (Accuracy * probe.FiniteSize[i, j])
            + (Floor * _peaks[i, j])
            + shared
            + (Roundings * probe.Sensitivity[i, j])
        );
    }

    private double Worst(TransferFunction candidate, in Work work, Func<Probe, TransferValue, double> measure)
    {
        double worst = _probes.Length > 0 ? 0 : double.PositiveInfinity;
        foreach (Probe probe in _probes)
        {
            work.CheckCancellation();
            if (candidate.TryAt(probe.Point, work) is { } value && value.Magnitudes().Block.IsFinite())
            {
                worst = Math.Max(worst, measure(probe, value - probe.Value));
            }
            else if (probe.IsDetermined)
            {
                return double.PositiveInfinity;
            }
        }

        return worst;
    }

    private sealed record Probe(Complex Point, TransferValue Value, Dense Sensitivity, TransferValue Growing)
    {
        public Dense Size { get; } = Value.Magnitudes();

        public Dense FiniteSize { get; } = (Value - Growing).Magnitudes();

        public bool IsDetermined => Sensitivity.MaxMagnitude() <= Determined * Size.MaxMagnitude();
    }
}
