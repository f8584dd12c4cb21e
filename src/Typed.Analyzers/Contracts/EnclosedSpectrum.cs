using Typed.Analyzers.Evaluation;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>
/// The spectral rules for a matrix that is known only within a radius: Routh's test on an enclosure of its
/// characteristic polynomial. Each gives a verdict only if it holds for every matrix within the radius.
/// </summary>
internal static class EnclosedSpectrum
{
    public static bool? IsHurwitz(RuleMatrix matrix, bool negated) =>
        Polynomial(matrix, (i, j) => negated ? -Entry(matrix, i, j) : Entry(matrix, i, j)) is { } polynomial
            ? PassesRouthTest(polynomial)
            : null;

    public static bool? IsSchurStable(RuleMatrix matrix) =>
        Polynomial(matrix, (i, j) => Entry(matrix, i, j) - new Ball(i == j ? 1 : 0)) is { } polynomial
            ? HasStableRoots(polynomial, discrete: true)
            : null;

    /// <summary>
    /// For a polynomial that starts with 1. A discrete one is in μ = z − 1, which keeps its digits under fine sampling, and
    /// μ = 2w/(1 − w) maps the left half-plane to its disc.
    /// </summary>
    public static bool? HasStableRoots(Ball[] polynomial, bool discrete)
    {
        if (!discrete)
        {
            return PassesRouthTest(polynomial);
        }

        // Horner's rule for Σ cₖ (2w)ⁿ⁻ᵏ (1 − w)ᵏ, highest power first.
        Ball[] mapped = [],
            power = [new(1)];
        foreach (Ball coefficient in polynomial)
        {
            mapped =
            [
                .. mapped
                    .Select(term => new Ball(2) * term)
                    .Append(default)
                    .Zip(power, (sum, term) => sum + (coefficient * term)),
            ];
            power = [.. power.Append(default).Zip(power.Prepend(default), (higher, own) => own - higher)];
        }

        return PassesRouthTest(mapped);
    }

    public static bool? IsPositiveDefinite(RuleMatrix matrix) =>
        Polynomial(matrix, (i, j) => -(Entry(matrix, i, j) + Entry(matrix, j, i))) is { } polynomial
            ? PassesRouthTest(polynomial)
            : null;

    private static Ball Entry(RuleMatrix matrix, int row, int column) =>
        new(matrix[row, column], matrix.Radius(row, column));

    private static Ball[]? Polynomial(RuleMatrix matrix, Func<int, int, Ball> entry) =>
        matrix is { IsKnown: true, Rows: <= Limits.ExactOrder }
            ? Determinants.Characteristic(matrix.Rows, entry)
            : null;

    /// <summary>For a polynomial whose coefficients are all positive if it is stable.</summary>
    private static bool? PassesRouthTest(Ball[] polynomial)
    {
        if (polynomial.Any(coefficient => coefficient.IsSurelyNotPositive))
        {
            return false;
        }

        static Ball At(Ball[] row, int k) => k < row.Length ? row[k] : default;
        Ball[] upper = [.. polynomial.Where((_, k) => k % 2 == 0)],
            lower = [.. polynomial.Where((_, k) => k % 2 == 1)];
        while (lower.Length > 0)
        {
            if (!upper[0].IsSurelyPositive || !lower[0].IsSurelyPositive)
            {
                return lower[0].IsSurelyNotPositive ? false : null;
            }

            Ball ratio = upper[0] / lower[0];
            Ball[] above = upper;
            Ball[] below = lower;
            (upper, lower) = (
                lower,
                [.. Enumerable.Range(1, above.Length - 1).Select(k => above[k] - (ratio * At(below, k)))]
            );
        }

        return true;
    }
}
