using Microsoft.CodeAnalysis;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>
/// The table of contracts: for each attribute, its diagnostic and its rule. A test holds it to the library's
/// attributes.
/// </summary>
internal static class ContractRules
{
    public static readonly ContractRule Hurwitz = new("Hurwitz", Descriptors.NotStable, given =>
        Stable(given.Matrix, discrete: false, backward: false)
    );

    public static readonly ContractRule SchurStable = new("SchurStable", Descriptors.NotStable, given =>
        Stable(given.Matrix, discrete: true, backward: false)
    );

    public static readonly IReadOnlyList<ContractRule> All =
    [
        new("CommutesWith", Descriptors.NotCommuting, CommutesWith) { HoldsForZero = true, HoldsBesideZero = true },
        new("Metzler", Descriptors.NotMetzler, Metzler) { TakesAnyShape = true, HoldsForZero = true },
        new("Nonnegative", Descriptors.NegativeEntry, Nonnegative) { TakesAnyShape = true, HoldsForZero = true },
        new("NonnegativePlusProduct", Descriptors.NegativeEntry, NonnegativePlusProduct),
        new("Monomial", Descriptors.NotMonomial, Monomial) { TakesAnyShape = true },
        new("Diagonal", Descriptors.NotDiagonal, Diagonal) { TakesAnyShape = true, HoldsForZero = true },
        new("Symmetric", Descriptors.NotPositiveDefinite, Symmetric),
        new("PositiveDefinite", Descriptors.NotPositiveDefinite, PositiveDefinite),
        new("PositiveSemidefinite", Descriptors.NotPositiveDefinite, PositiveSemidefinite) { HoldsForZero = true },
        new("RegularPencil", Descriptors.NotRegular, RegularPencil),
        Hurwitz,
        SchurStable,
        new("StableAlongThePass", Descriptors.NotStable, StableAlongThePass),
        new("Nilpotent", Descriptors.NotNilpotent, Nilpotent),
        new("Reachable", Descriptors.NotReachable, Reachable) { TakesAnyShape = true },
    ];

    public static ContractRule? For(INamedTypeSymbol attribute) =>
        All.FirstOrDefault(rule => attribute.Name == rule.Name + nameof(Attribute));

    /// <param name="matrix">The drift.</param>
    /// <param name="discrete">Whether stable means inside the unit circle.</param>
    /// <param name="backward">Whether it is the negative of the drift that must be stable.</param>
    public static Verdict Stable(RuleMatrix matrix, bool discrete, bool backward)
    {
        bool? holds = discrete
            ? SpectralRules.IsSchurStable(matrix) ?? EnclosedSpectrum.IsSchurStable(matrix)
            : SpectralRules.IsHurwitz(matrix, backward) ?? EnclosedSpectrum.IsHurwitz(matrix, backward);
        string sentence = discrete
            ? SpectralRules.NotSchurStable(matrix.Name)
            : SpectralRules.NotHurwitz((backward ? "-" : "") + matrix.Name);
        return Verdict.Of(holds, new(DiagnosticIds.NotStable, matrix.Name, sentence));
    }

    private static Verdict CommutesWith(Evidence given) =>
        given is { IsSmall: true, Others: [var other] }
            ? new(ProductRules.Commute(given.Matrix, other.Rules, given.Tolerance), given.IsAllKnown)
            : Verdict.Open;

    private static Verdict Metzler(Evidence given) =>
        new(
            EntryRules.Metzler(given.Matrix, given.Tolerance).FirstOrDefault(),
            given.OffDiagonal(given.IsSurelyNonnegative)
        );

    private static Verdict Nonnegative(Evidence given) =>
        new(
            EntryRules.Nonnegative(given.Matrix, given.Tolerance).FirstOrDefault(),
            given.Everywhere(given.IsSurelyNonnegative)
        );

    private static Verdict NonnegativePlusProduct(Evidence given)
    {
        if (given is not { IsSmall: true, Others: [var left, var right] })
        {
            return Verdict.Open;
        }

        bool isSumKnown = given.IsAllKnown || (given.Matrix.IsKnown && (left.Value.IsZero || right.Value.IsZero));
        return new(
            ProductRules.NonnegativeSum(given.Matrix, left.Rules, right.Rules, given.Tolerance).FirstOrDefault(),
            isSumKnown
        );
    }

    private static Verdict Monomial(Evidence given)
    {
        bool isPatternKnown = given.Everywhere(
            (i, j) => given.Matrix.Radius(i, j) == 0 || given.Matrix.Least(i, j) > 0
        );
        return new(EntryRules.Monomial(given.Matrix, given.Tolerance).FirstOrDefault(), isPatternKnown);
    }

    private static Verdict Diagonal(Evidence given) =>
        new(EntryRules.Diagonal(given.Matrix, given.Tolerance).FirstOrDefault(), given.OffDiagonal(given.IsSurelyZero));

    private static Verdict Symmetric(Evidence given) =>
        new(EntryRules.Symmetric(given.Matrix, given.Tolerance).FirstOrDefault(), given.IsAllKnown);

    private static Verdict PositiveDefinite(Evidence given)
    {
        RuleMatrix matrix = given.Matrix;
        if (
            EntryRules
                .PositiveDiagonal(matrix)
                .Concat(EntryRules.Symmetric(matrix, given.Tolerance))
                .FirstOrDefault() is
            { } entry
        )
        {
            return new(entry, IsProven: false);
        }

        bool? holds = SpectralRules.IsPositiveDefinite(matrix) ?? EnclosedSpectrum.IsPositiveDefinite(matrix);
        return Verdict.Of(holds, SpectralRules.NotPositiveDefinite(matrix.Name));
    }

    private static Verdict PositiveSemidefinite(Evidence given) =>
        given.IsSmall
            ? new(
                EntryRules
                    .Symmetric(given.Matrix, given.Tolerance)
                    .Concat(EntryRules.PositiveSemidefinite(given.Matrix, given.Tolerance))
                    .FirstOrDefault(),
                given.IsAllKnown
            )
            : Verdict.Open;

    private static Verdict RegularPencil(Evidence given) =>
        given.Others is [{ Rules: var other }]
            ? Verdict.Of(
                SpectralRules.IsRegular(given.Matrix, other),
                SpectralRules.NotRegular(given.Matrix.Name, other.Name)
            )
            : Verdict.Open;

    private static Verdict StableAlongThePass(Evidence given)
    {
        if (given.Others is not [{ Rules: var a1 }, { Rules: var a2 }])
        {
            return Verdict.Open;
        }

        Verdict between = Stable(a1, discrete: true, backward: false),
            within = Stable(a2, discrete: false, backward: false);
        return between.IsProven && within.IsProven
            ? Verdict.Of(
                PassRules.HasNoCrossing(given.Matrix, a1, a2),
                new(DiagnosticIds.NotStable, given.Matrix.Name, PassRules.Growth)
            )
            : new(between.Violation ?? within.Violation, IsProven: false);
    }

    private static Verdict Nilpotent(Evidence given) =>
        Verdict.Of(
            SpectralRules.IsNilpotent(given.Matrix, given.Tolerance),
            SpectralRules.NotNilpotent(given.Matrix.Name)
        );

    private static Verdict Reachable(Evidence given)
    {
        RuleMatrix input = given.Matrix;
        RuleMatrix[] drifts = [.. given.Others.Select(drift => drift.Rules)];
        if (
            drifts.Length == 0
            || PairRules.ReachableDimension(drifts, input) is not { } dimension
            || dimension >= input.Rows
        )
        {
            return Verdict.Open;
        }

        string sentence = Wording.NotReachable(input.Name, dimension, input.Rows);
        return new(new(DiagnosticIds.NotReachable, input.Name, sentence), IsProven: false);
    }
}
