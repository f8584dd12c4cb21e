using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.LinearAlgebra;

/// <summary>
/// The one verdict on stability. A matrix is stable if its eigenvalues are inside the region, and rounding its entries
/// could not put one on the boundary. Where the Schur form leaves doubt, the poles nearest the boundary are tested on
/// the caller's own data.
/// </summary>
internal static class StabilityTest
{
    /// <summary>The oscillating poles that are tested, least damped first. Each costs an inverse.</summary>
    private const int MostOscillations = 4;

    /// <summary>
    /// A pole this far outside, relative to the norm, is not there through the rounding of a working basis's Schur
    /// form.
    /// </summary>
    private const double PlainlyOutside = 1e-4;

    /// <summary>A pole this far inside the circle is not there through the rounding of an exponential.</summary>
    private const double PlainlyInside = 1e-6;

    /// <summary>
    /// Whether a form's eigenvalues are on the side of the boundary where they appear. Allocates nothing.
    /// </summary>
    public static bool IsConclusive(SchurForm form, Stability region, in Work work) =>
        form.IsExact || BoundaryResolvent.Of(form, region, work).Sensitivity < BoundaryResolvent.Negligible;

    /// <summary>Why a matrix is not stable, or null if it is.</summary>
    /// <exception cref="AccuracyException">That cannot be told.</exception>
    public static Instability? Judge(Spectrum spectrum, Stability region, in Work work)
    {
        if (IsConclusive(spectrum, region, work))
        {
            Complex least = spectrum.Form().LeastStable(region, out double leastMargin);
            return leastMargin > 0 ? null : new(least);
        }

        Spectrum working = spectrum.Working(region, work);
        SchurForm form = working.Form();
        Complex worst = form.LeastStable(region, out double margin);
        double sensitivity = form.IsExact ? 0 : working.Boundary(region, work).Sensitivity;
        bool isResolved = sensitivity < 1;
        if (margin <= 0 && (isResolved || -margin > Math.ScaleB(PlainlyOutside * form.Norm, form.Exponent)))
        {
            return new(worst);
        }

        Pencil data = spectrum.Origin?.Pencil ?? new(null, InBalancedUnits(spectrum));
        foreach (Complex pole in Suspects(form.SortedEigenvalues(), region))
        {
            if (data.HasMarginalPoleNear(region.Nearest(pole), region.Outward(pole), work))
            {
                return new(pole, IsWithinRounding: region.Margin(pole) > 0);
            }
        }

        // The compiler's exact test applies too, so that the two agree.
        return Exact(spectrum, region) switch
        {
            false => new(worst, IsWithinRounding: margin > 0),
            true => null,
            null when isResolved => null,
            null => throw Doubt(spectrum.Name, sensitivity),
        };
    }

    /// <summary>
    /// The rounding of exp(Ah) can pull a pole just inside the circle, so there a sampled drift takes the verdict on A.
    /// </summary>
    public static Instability? Inherited(Spectrum spectrum, in Work work)
    {
        spectrum.Form(work).LeastStable(Stability.Schur, out double margin);
        return
            spectrum.Sampled is var (drift, step)
            && margin is > 0 and < PlainlyInside
            && drift.Unstable(Stability.Hurwitz, work) is { } instability
            ? new(Complex.Exp(step * instability.Pole), IsWithinRounding: true)
            : null;
    }

    /// <summary>For a matrix whose slowest poles are smaller than the rounding of its fastest.</summary>
    public static AccuracyException Doubt(string name, double sensitivity) =>
        new(
            $"The poles of '{name}' that are nearest the stability boundary are lost in the rounding of the others",
            1,
            sensitivity
        );

    private static bool IsConclusive(Spectrum spectrum, Stability region, in Work work)
    {
        SchurForm form = spectrum.Form(work);
        if (spectrum.Origin is not { TermSize: var termSize })
        {
            return form.IsExact || spectrum.Boundary(region, work).Sensitivity < BoundaryResolvent.Negligible;
        }

        double magnification = Math.Max(1, Math.ScaleB(termSize / form.Norm, -form.Exponent));
        return form.Order == 0
            || magnification * spectrum.Boundary(region, work).Sensitivity < BoundaryResolvent.Negligible;
    }

    /// <summary>
    /// The pole nearest each point where the boundary meets the real axis, and the least damped of the others.
    /// </summary>
    private static IEnumerable<Complex> Suspects(Complex[] poles, Stability region)
    {
        IEnumerable<Complex> real = poles
            .Select(pole => new Complex(pole.Real, 0))
            .Where((_, k) => poles[k].Imaginary == 0)
            .OrderBy(pole => region.Margin(pole))
            .DistinctBy(pole => region.Nearest(pole));
        IEnumerable<Complex> oscillating = poles
            .Where(pole => pole.Imaginary > 0)
            .OrderBy(pole => region.Margin(pole) / pole.Magnitude)
            .Take(MostOscillations);
        return real.Concat(oscillating);
    }

    /// <summary>The caller's data to the bit, but in units that suit an elimination's pivoting.</summary>
    private static Dense InBalancedUnits(Spectrum spectrum)
    {
        double[] scales = spectrum.Form().Scales.ToArray();
        return spectrum.Matrix.ScaleRows(Vectorized.Reciprocals(scales)).ScaleColumns(scales);
    }

    private static bool? Exact(Spectrum spectrum, Stability region)
    {
        if (spectrum.Origin is not null)
        {
            return null;
        }

        RuleMatrix rules = spectrum.Matrix.ForRules(spectrum.Name);
        return region == Stability.Schur
            ? SpectralRules.IsSchurStable(rules)
            : SpectralRules.IsHurwitz(rules, negated: region == Stability.Reversed);
    }
}
