using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Rules;

namespace Typed.Passes;

/// <summary>
/// Stability along the pass (Rogers, Gałkowski and Owens, Control Systems Theory and Applications for Linear Repetitive
/// Processes, 2007). The spectral radius of G(iω) is below 1 at infinity, so it is below 1 everywhere unless it crosses
/// 1. An eigenproblem proposes the crossings, and G itself is evaluated at and between them.
/// </summary>
/// <param name="map">G.</param>
/// <param name="driftName">The caller's name for its A.</param>
/// <param name="carryName">And for its D.</param>
internal class PassStability(PassMap map, string driftName, string carryName)
{
    /// <summary>
    /// Beyond this spread, the frequencies in the middle are lost to both the test of s and that of 1/s.
    /// </summary>
    private const double WidestSpread = 1e13;

    /// <summary>A radius this near 1 may be 1 but for the rounding of the data.</summary>
    private const double NearCircle = 1e-5;

    /// <summary>Each takes a third off the interval around a peak.</summary>
    private const int ClimbingSteps = 30;

    private readonly Spectrum _carry = new(map.D, carryName, Scaling.ForUnitCircle);
    private PassStabilityVerdict? _verdict;

    protected virtual Spectrum Drift { get; } = new(map.A, driftName);

    /// <summary>
    /// (sI − A₂)⁻¹(A₀ + sA₁) has the eigenvalues of its factors in the other order, which keeps positivity in sight.
    /// </summary>
    public static PassStability Of(Dense a0, Dense a1, Dense a2, string driftName = "a2", string carryName = "a1") =>
        new(
            new(
                a2,
                Dense.Identity(a2.Rows),
                (a0 + ((Extended)a1 * a2))
                    .High.Checked("a0 + a1*a2")
                    .WithoutNoise(Precision.DataRounding * a1.Magnitudes() * a2.Magnitudes()),
                a1
            ),
            driftName,
            carryName
        );

    public bool Converges(in Work work) => work.Done(_carry.IsStable(Stability.Schur, work));

    public void RequireConvergence(in Work work) => _carry.RequireStable(Stability.Schur, work);

    /// <exception cref="AccuracyException">Stability cannot be told.</exception>
    public PassStabilityVerdict Verdict(in Work work) => work.Done(_verdict ??= Judge(work));

    /// <summary>A frequency that does not die out, with the spectral radius there. A and D are known to be stable.</summary>
    public virtual (double Frequency, double Radius)? Growth(Work work)
    {
        PassMap[] stages = [.. map.Stages()];
        return stages
            .Select((stage, k) => Fault(stage, work.Part((double)k / stages.Length, (k + 1.0) / stages.Length)))
            .FirstOrDefault(fault => fault is not null);
    }

    /// <summary>Whether a peak of the spectral radius reaches 1, or would with other roundings of the data.</summary>
    protected static bool Fails(PassMap stage, double frequency, double radius, in Work work) =>
        radius >= 1 || (radius > 1 - NearCircle && IsMarginal(stage, frequency, work.Quiet));

    private static Complex[] Eigenvalues(Dense matrix, in Work work) => SchurForm.EigenvaluesOf(matrix, work.Quiet);

    /// <summary>The frequency at which a stage fails, with its spectral radius there.</summary>
    private static (double Frequency, double Radius)? Fault(PassMap stage, in Work work)
    {
        if (FaultAmong(stage, [0], work) is { } steady)
        {
            return steady;
        }

        if (stage.IsPositive)
        {
            return null;
        }

        // Most faults show at the poles' own frequencies, at a fraction of the eigenproblem's cost.
        double[] rates = Rates(stage, work);
        double spread = rates[^1] / rates[0];
        return FaultAmong(stage, rates, work)
            ?? FaultAmong(stage, stage.PossibleCrossings(spread, work), work)
            ?? (
                spread <= WidestSpread
                    ? null
                    : throw new AccuracyException(
                        "The rates are too far apart for every frequency to be tested",
                        1 / WidestSpread,
                        Math.Min(1, spread * Precision.Epsilon)
                    )
            );
    }

    /// <summary>
    /// The magnitudes of the poles within a pass, and of those when each pass is ±1 times the one before.
    /// </summary>
    private static double[] Rates(PassMap stage, in Work work)
    {
        List<Complex> poles = [.. Eigenvalues(stage.A, work)];
        foreach (double factor in (double[])[1, -1])
        {
            if (Lu.Solve((factor * Dense.Identity(stage.D.Rows)) - stage.D, stage.C) is { } loop)
            {
                poles.AddRange(Eigenvalues((stage.A + (stage.B * loop)).Checked("The limit profile"), work));
            }
        }

        return [.. poles.Select(pole => pole.Magnitude).Where(rate => rate > 0).Distinct().Order()];
    }

    /// <summary>
    /// Tries some rising frequencies and the points between them, and climbs from the worst to its peak.
    /// </summary>
    private static (double Frequency, double Radius)? FaultAmong(PassMap stage, double[] frequencies, Work work)
    {
        double Radius(double frequency) => stage.DominantEigenvalue(frequency, work.Quiet).Magnitude;
        double[] points =
        [
            .. frequencies
                .Concat(frequencies.Zip(frequencies.Skip(1), (low, high) => Math.Sqrt(low) * Math.Sqrt(high)))
                .Order(),
        ];
        if (points.Length == 0)
        {
            return null;
        }

        (int best, double radius) = points.Select(Radius).Index().MaxBy(point => point.Item);
        double peak = points[best],
            lower = best > 0 ? points[best - 1] : peak / 2,
            upper = best + 1 < points.Length ? points[best + 1] : 2 * peak;
        for (int step = 0; step < ClimbingSteps && lower < upper; step++)
        {
            bool isAbove = upper - peak > peak - lower;
            double trial = peak + (0.4 * ((isAbove ? upper : lower) - peak)),
                value = Radius(trial);
            if (value > radius)
            {
                (lower, upper) = isAbove ? (peak, upper) : (lower, peak);
                (peak, radius) = (trial, value);
            }
            else
            {
                (lower, upper) = isAbove ? (lower, trial) : (trial, upper);
            }
        }

        return Fails(stage, peak, radius, work) ? (peak, radius) : null;
    }

    private static bool IsMarginal(PassMap stage, double frequency, in Work work)
    {
        Complex point = Stability.Schur.Nearest(stage.DominantEigenvalue(frequency, work));
        return stage.IsSingularAt(frequency, point, work)
            || stage.IsSingularAt(frequency, Complex.Conjugate(point), work);
    }

    private PassStabilityVerdict Judge(in Work work)
    {
        if (_carry.Unstable(Stability.Schur, work.Quiet) is { } carried)
        {
            return new(PassCondition.PassToPass, null, carried.Refusal(Stability.Schur, carryName).Message);
        }

        if (Drift.Unstable(Stability.Hurwitz, work.Quiet) is { } drifting)
        {
            return new(PassCondition.WithinAPass, null, drifting.Refusal(Stability.Hurwitz, driftName).Message);
        }

        if (Growth(work) is var (frequency, radius))
        {
            return new(
                PassCondition.EveryFrequency,
                frequency,
                $"{PassRules.Growth}: at {Wording.Number(frequency)} radians per unit of time, each pass is {Wording.Number(radius)} times the one before"
            );
        }

        return new(null, null, "The system is stable along the pass");
    }
}
