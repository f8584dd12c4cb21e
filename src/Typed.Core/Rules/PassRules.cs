using System.Numerics;

namespace Typed.Rules;

/// <summary>Stability along the pass of a small continuous-discrete system, decided without rounding.</summary>
internal static class PassRules
{
    public const string Growth =
        "The system must be stable along the pass, but a frequency does not die out from pass to pass";

    /// <summary>The determinants have the square of this order.</summary>
    private const int LargestOrder = 4;

    /// <summary>The most that the order's square times the bits of an entry may be.</summary>
    private const int MostBits = 1280;

    /// <summary>
    /// Whether G(iω) = (iωI − A₂)⁻¹(A₀ + iωA₁) has no two eigenvalues with λμ̄ = 1, at any ω. For a Schur stable A₁ and
    /// a Hurwitz A₂, that is stability. The determinant of (A₀ + sA₁) ⊗ (A₀ − sA₁) − (sI − A₂) ⊗ (−sI − A₂) is a
    /// polynomial in s², which must have no root up to 0. Null if an entry is not exact, or past the budget.
    /// </summary>
    public static bool? HasNoCrossing(RuleMatrix a0, RuleMatrix a1, RuleMatrix a2)
    {
        int n = a0.Rows;
        if (n > LargestOrder || !a0.IsExact || !a1.IsExact || !a2.IsExact)
        {
            return null;
        }

        // One row for each matrix, and one for 1, puts them all over one power of two.
        double[] entries = [.. a0.Values, .. a1.Values, .. a2.Values, .. a0.Values.Select(_ => 1.0)];
        if (
            ExactMatrix.From(new(a0.Name, 4, n * n, entries, null, Axis.Dynamic, Axis.Dynamic))
                is not { Rows: var rows }
            || rows.Any(row => row.Any(entry => 8 * entry.ToByteArray().Length * n * n > MostBits))
        )
        {
            return null;
        }

        BigInteger Forcing(int s, int i, int j) => rows[0][(i * n) + j] + (s * rows[1][(i * n) + j]);
        BigInteger Motion(int s, int i, int j) => (i == j ? s * rows[3][0] : 0) - rows[2][(i * n) + j];
        BigInteger At(int s) =>
            ExactMatrix.Determinant(
                ExactMatrix.Build(n * n, n * n, (i, j) =>
                    (Forcing(s, i / n, j / n) * Forcing(-s, i % n, j % n))
                    - (Motion(s, i / n, j / n) * Motion(-s, i % n, j % n))
                )
            );
        return !HasRootUpToZero(ThroughSquares([.. Enumerable.Range(0, (n * n) + 1).Select(At)]));
    }

    /// <summary>
    /// The polynomial, lowest power first, that has the given values at 0, 1, 4, 9 and so on, by Newton's divided
    /// differences.
    /// </summary>
    private static BigInteger[] ThroughSquares(BigInteger[] values)
    {
        int count = values.Length;
        for (int order = 1; order < count; order++)
        {
            for (int k = count - 1; k >= order; k--)
            {
                values[k] = (values[k] - values[k - 1]) / ((k * k) - ((k - order) * (k - order)));
            }
        }

        for (int node = count - 2; node >= 0; node--)
        {
            for (int k = node; k < count - 1; k++)
            {
                values[k] -= node * node * values[k + 1];
            }
        }

        return Trimmed(values);
    }

    /// <summary>
    /// Sturm's theorem: the signs of the sequence change more often at −∞ than at 0 if a root lies between.
    /// </summary>
    private static bool HasRootUpToZero(BigInteger[] polynomial)
    {
        if (polynomial.Length == 0 || polynomial[0].IsZero)
        {
            return true;
        }

        List<BigInteger[]> sequence = [polynomial];
        for (
            BigInteger[] next = [.. polynomial.Select((coefficient, k) => k * coefficient).Skip(1)];
            next.Length > 0;
            next = NegatedRemainder(sequence[sequence.Count - 2], next)
        )
        {
            sequence.Add(next);
        }

        int Changes(Func<BigInteger[], int> sign)
        {
            int[] signs = [.. sequence.Select(sign).Where(value => value != 0)];
            return signs.Skip(1).Where((value, k) => value != signs[k]).Count();
        }

        return Changes(term => term.Last().Sign * (term.Length % 2 == 1 ? 1 : -1)) > Changes(term => term[0].Sign);
    }

    /// <summary>Up to a positive factor, which keeps the coefficients whole and small.</summary>
    private static BigInteger[] NegatedRemainder(BigInteger[] dividend, BigInteger[] divisor)
    {
        BigInteger lead = divisor.Last();
        while (dividend.Length >= divisor.Length)
        {
            int shift = dividend.Length - divisor.Length;
            BigInteger top = dividend.Last() * lead.Sign;
            dividend = Trimmed([
                .. dividend.Select(
                    (term, k) => (term * BigInteger.Abs(lead)) - (k < shift ? 0 : top * divisor[k - shift])
                ),
            ]);
        }

        BigInteger common = dividend.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
        return [.. dividend.Select(term => -term / common)];
    }

    private static BigInteger[] Trimmed(BigInteger[] polynomial) =>
        [.. polynomial.Take(Array.FindLastIndex(polynomial, term => !term.IsZero) + 1)];
}
