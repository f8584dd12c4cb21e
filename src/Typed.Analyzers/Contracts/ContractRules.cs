using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>Applies the shared rule that each contract attribute names.</summary>
internal static class ContractRules
{
    /// <param name="contract">The attribute's name, without its suffix.</param>
    /// <param name="subject">The matrix that carries it.</param>
    /// <param name="others">The matrices that the attribute names.</param>
    /// <param name="tolerance">The caller's tolerance, or NaN if it is not known.</param>
    public static Verdict Judge(string contract, Subject? subject, Subject?[] others, double tolerance)
    {
        if (contract == "CommutesWith" && (subject?.Value.IsZero == true || others.FirstOrDefault()?.Value.IsZero == true))
        {
            return Verdict.Proven;
        }

        if (subject is null || others.Any(other => other is not { IsSquare: true } || other.Value.Rows != subject.Value.Rows) || !(tolerance is >= 0 and < 1)
            || (!subject.IsSquare && contract is not ("Nonnegative" or "Monomial" or "Diagonal" or "Metzler" or "Reachable")))
        {
            return Verdict.Open;
        }

        RuleMatrix matrix = subject.Rules;
        RuleMatrix[] related = [.. others.Select(other => other!.Rules)];
        bool allKnown = matrix.IsKnown && related.All(other => other.IsKnown);
        bool small = matrix.Rows <= Limits.InlineSide;
        bool SurelyNonnegative(int i, int j) => matrix[i, j] - matrix.Radius(i, j) >= -matrix.Negligible(tolerance);
        return (contract, related.Length) switch
        {
            ("Metzler", _) => new(EntryRules.Metzler(matrix, tolerance).FirstOrDefault(), All(matrix, (i, j) => i == j || SurelyNonnegative(i, j))),
            ("Nonnegative", _) => new(EntryRules.Nonnegative(matrix, tolerance).FirstOrDefault(), All(matrix, SurelyNonnegative)),
            ("Diagonal", _) => new(EntryRules.Diagonal(matrix, tolerance).FirstOrDefault(), All(matrix, (i, j) => i == j || matrix.Most(i, j) <= matrix.Negligible(tolerance))),
            ("Monomial", _) => new(EntryRules.Monomial(matrix, tolerance).FirstOrDefault(), All(matrix, (i, j) => matrix.Radius(i, j) == 0 || matrix.Least(i, j) > 0)),
            ("Symmetric", _) => new(EntryRules.Symmetric(matrix, tolerance).FirstOrDefault(), allKnown),
            ("PositiveDefinite", _) => EntryRules.PositiveDiagonal(matrix).Concat(EntryRules.Symmetric(matrix, tolerance)).FirstOrDefault() is { } fault
                ? new(fault, false)
                : Verdict.Of(SpectralRules.IsPositiveDefinite(matrix) ?? EnclosedSpectrum.IsPositiveDefinite(matrix), SpectralRules.NotPositiveDefinite(matrix.Name)),
            ("Nilpotent", _) => Verdict.Of(SpectralRules.IsNilpotent(matrix, tolerance), SpectralRules.NotNilpotent(matrix.Name)),
            ("Hurwitz", _) => Stable(matrix, discrete: false, backward: false),
            ("SchurStable", _) => Stable(matrix, discrete: true, backward: false),
            ("CommutesWith", 1) when small => new(ProductRules.Commute(matrix, related[0], tolerance), allKnown),
            ("NonnegativePlusProduct", 2) when small =>
                new(ProductRules.NonnegativeSum(matrix, related[0], related[1], tolerance).FirstOrDefault(), allKnown || (matrix.IsKnown && others.Any(other => other!.Value.IsZero))),
            ("RegularPencil", 1) => Verdict.Of(SpectralRules.IsRegular(matrix, related[0]), SpectralRules.NotRegular(matrix.Name, related[0].Name)),
            ("Reachable", > 0) => Reachable(matrix, related),
            _ => Verdict.Open,
        };
    }

    /// <param name="matrix">The drift.</param>
    /// <param name="discrete">Whether stable means inside the unit circle.</param>
    /// <param name="backward">Whether it is the negative of the drift that must be stable.</param>
    /// <param name="isUnsampled">Whether the matrix is the continuous drift that a discrete one was sampled from.</param>
    public static Verdict Stable(RuleMatrix matrix, bool discrete, bool backward, bool isUnsampled = false)
    {
        bool? holds = discrete && !isUnsampled
            ? SpectralRules.IsSchurStable(matrix) ?? EnclosedSpectrum.IsSchurStable(matrix)
            : SpectralRules.IsHurwitz(matrix, backward) ?? EnclosedSpectrum.IsHurwitz(matrix, backward);
        return Verdict.Of(holds, new(DiagnosticIds.NotStable, matrix.Name, discrete ? SpectralRules.NotSchurStable(matrix.Name) : SpectralRules.NotHurwitz((backward ? "-" : "") + matrix.Name)));
    }

    private static Verdict Reachable(RuleMatrix input, RuleMatrix[] drifts) => SpectralRules.ReachableDimension(drifts, input) is { } dimension && dimension < input.Rows
        ? new(new(DiagnosticIds.NotReachable, input.Name, $"The system is not reachable: through '{input.Name}', the reachable dimension is {Wording.Number(dimension)} of {Wording.Number(input.Rows)}"), false)
        : Verdict.Open;

    private static bool All(RuleMatrix matrix, Func<int, int, bool> holds) =>
        Enumerable.Range(0, matrix.Rows * matrix.Columns).All(k => holds(k / matrix.Columns, k % matrix.Columns));
}
