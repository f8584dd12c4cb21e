using System.Numerics;
using Typed.Analyzers.Evaluation;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>Whether a 1D system is stable, and if it surely is not, about where its worst pole is.</summary>
internal readonly record struct SystemStability(bool? IsStable, Complex Pole = default)
{
    /// <summary>A relative change of the entries that is far beyond what the run time takes for rounding.</summary>
    public const double Margin = 1e-9;

    /// <param name="system">The system.</param>
    /// <param name="discrete">Its kind of time.</param>
    /// <param name="margin">The verdict must hold for entries that are off by this share.</param>
    public static SystemStability Of(SystemValue system, bool discrete, double margin = 0)
    {
        // A sampled system is stable just when the continuous one is, whatever the step.
        if (system.Unsampled is { } continuous)
        {
            SystemStability unsampled = Of(continuous, discrete: false, margin);
            return unsampled.IsStable switch
            {
                false => new(false, SampledPole(system, unsampled.Pole)),
                true when margin > 0 => OfMatrices(system, discrete, margin),
                _ => unsampled,
            };
        }

        if (!system.Stages.IsEmpty)
        {
            SystemStability[] stages = [.. system.Stages.Select(stage => Of(stage, discrete, margin))];
            return stages
                .Where(stage => stage.IsStable == false)
                .OrderByDescending(stage => Excess(stage.Pole, discrete))
                .DefaultIfEmpty(new(stages.All(stage => stage.IsStable == true) ? true : null))
                .First();
        }

        return
            system
                .Poles?.Where(pole => IsOutside(pole, discrete, isPlaced: system.IsClosedLoop))
                .OrderByDescending(pole => Excess(pole.Middle, discrete))
                .FirstOrDefault()
                is { } worst
            ? new(false, worst.Middle)
            : OfMatrices(system, discrete, margin);
    }

    /// <summary>The coefficients about the region's origin, starting with 1; or null if their number is in doubt.</summary>
    public static Ball[]? Characteristic(SystemValue system, bool discrete, double margin)
    {
        double origin = discrete ? 1 : 0;
        if (system["a"] is not { } a || a.Rows != a.Columns || system.IsOverruled)
        {
            return null;
        }

        if (!system.IsDescriptor)
        {
            return Determinants.Characteristic(a.Map(entry => entry.Widened(margin)), origin);
        }

        // The run time takes a coefficient that is only rounding for zero, and with it the pole that it would give.
        return
            system["e"] is { } e
            && (e.Rows, e.Columns) == (a.Rows, a.Rows)
            && Determinants.OfPencil(
                e.Map(entry => entry.Widened(Margin)),
                a.Map(entry => entry.Widened(Margin)),
                origin
            )
                is [{ IsSurelyNonzero: true } lead, ..] polynomial
            ? [.. polynomial.Select(coefficient => coefficient / lead)]
            : null;
    }

    private static SystemStability OfMatrices(SystemValue system, bool discrete, double margin)
    {
        Ball[]? polynomial = Characteristic(system, discrete, margin);
        RuleMatrix? exact =
            margin == 0 && !system.IsDescriptor && polynomial is not null
                ? system["a"]!.ForRules("a", Axis.Dynamic, Axis.Dynamic)
                : null;
        bool? isStable = polynomial is null
            ? null
            : EnclosedSpectrum.HasStableRoots(polynomial, discrete)
                ?? (
                    exact is null ? null
                    : discrete ? SpectralRules.IsSchurStable(exact)
                    : SpectralRules.IsHurwitz(exact)
                );
        if (polynomial is null || isStable == true)
        {
            return new(isStable);
        }

        // Routh's test is lost where one of its pivots is near zero, however far outside the root is.
        Complex worst = WorstRoot(polynomial, discrete);
        return
            isStable == false || Excess(worst, discrete) > PolynomialRoots.Reach(polynomial, worst - (discrete ? 1 : 0))
            ? new(false, worst)
            : new(null);
    }

    private static Complex WorstRoot(Ball[] polynomial, bool discrete)
    {
        Complex worst = PolynomialRoots
            .Estimate(polynomial)
            .Select(root => root + (discrete ? 1 : 0))
            .OrderByDescending(root => Excess(root, discrete))
            .First();

        // The verdict is sure, so a root that seems to be inside is on the boundary.
        return discrete || worst.Real > PolynomialRoots.Accuracy * worst.Magnitude ? worst : new(0, worst.Imaginary);
    }

    private static Complex SampledPole(SystemValue sampled, Complex pole) =>
        pole == 0 ? 1
        : sampled.BilinearRate is { } rate ? (rate + pole) / (rate - pole)
        : Complex.Exp(pole * (sampled.SampleTime?.Value ?? double.NaN));

    private static double Excess(Complex pole, bool discrete) => discrete ? pole.Magnitude - 1 : pole.Real;

    /// <summary>A pole that was placed on the boundary may land on either side of it.</summary>
    private static bool IsOutside(ComplexNumber pole, bool discrete, bool isPlaced)
    {
        const double PlacementError = 1e-3;
        double doubt =
                (discrete ? pole.Radius : pole.Real.Radius)
                + (isPlaced ? PlacementError * (pole.Middle - (discrete ? 1 : 0)).Magnitude : 0),
            excess = Excess(pole.Middle, discrete);
        return isPlaced ? excess > doubt : excess >= doubt;
    }
}
