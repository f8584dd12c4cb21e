namespace Typed.Rules;

/// <summary>
/// Rules on products of square matrices, whose tolerances follow the rounding error of those products.
/// </summary>
internal static partial class ProductRules
{
    /// <summary>How far an entry of a commutator may be from zero, relative to the terms that it sums.</summary>
    private const double CommutatorTolerance = 1e-11;

    /// <summary>
    /// Reports the largest entry of AB − BA that exceeds both its own rounding and the noise that computed data
    /// carries. A tolerance allows entries up to tolerance · n · max|A| · max|B|. Where one change of sign would mend
    /// the pair, it says which; if A and B depend on each other linearly, there is one such entry in each.
    /// </summary>
    public static Violation? Commute(RuleMatrix first, RuleMatrix second, double tolerance)
    {
        if (LargestCommutatorEntry(first, second, tolerance) is not (int row, int column, double value))
        {
            return null;
        }

        string a = first.Name;
        string b = second.Name;
        string sentence =
            $"'{a}' and '{b}' must commute, but ({a}*{b} - {b}*{a}){first.Position(row, column)} is {Wording.Number(value)}";
        List<Violation> flips =
            first.Rows > Limits.ExactOrder ? [] : [.. MendingFlips(first, second), .. MendingFlips(second, first)];
        return flips.Count is 1 or 2
            ? flips[0] with
            {
                Sentence = $"{sentence}; they would {string.Join(", or ", flips.Select(flip => flip.Sentence))}",
                Alternative = flips.ElementAtOrDefault(1),
            }
            : new Violation(DiagnosticIds.NotCommuting, a, sentence);

        IEnumerable<Violation> MendingFlips(RuleMatrix suspect, RuleMatrix other) =>
            from i in Enumerable.Range(0, suspect.Rows)
            from j in Enumerable.Range(0, suspect.Rows)
            where suspect[i, j] != 0 && LargestCommutatorEntry(suspect.WithSignFlipped(i, j), other, tolerance) is null
            select new Violation(
                DiagnosticIds.NotCommuting,
                suspect.Name,
                $"if {suspect.Entry(i, j)} were {Wording.Number(-suspect[i, j])}",
                i,
                j
            );
    }

    /// <summary>Reports each entry of S + LR that is negative by more than the rounding of its own terms.</summary>
    public static IEnumerable<Violation> NonnegativeSum(
        RuleMatrix summand,
        RuleMatrix left,
        RuleMatrix right,
        double tolerance
    )
    {
        int n = summand.Rows;
        Terms product = Multiply(left.Normalized(out double leftScale), right.Normalized(out double rightScale));
        double widened = tolerance == 0 ? 0 : tolerance * Math.Max(summand.Largest(), left.Largest() * right.Largest());
        string expression = $"{summand.Name} + {left.Name}*{right.Name}";
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                // Compared in the product's units, where nothing can overflow.
                int k = (i * n) + j;
                double Scaled(double value) => value / leftScale / rightScale;
                double sum = Scaled(summand[i, j]) + product.Sums[k];
                double rounding =
                    4 * (n + 2) * RuleMatrix.Epsilon * (Scaled(summand.Most(i, j)) + product.Magnitudes[k]);
                if (sum + Scaled(summand.Radius(i, j)) + product.Radii[k] < -Math.Max(rounding, Scaled(widened)))
                {
                    double value = sum * leftScale * rightScale;
                    yield return new(
                        DiagnosticIds.NegativeEntry,
                        summand.Name,
                        $"'{expression}' must be nonnegative, but ({expression}){summand.Position(i, j)} is {Wording.Number(value)}",
                        i,
                        j
                    );
                }
            }
        }
    }

    private static (int Row, int Column, double Value)? LargestCommutatorEntry(
        RuleMatrix first,
        RuleMatrix second,
        double tolerance
    )
    {
        int n = first.Rows;
        RuleMatrix a = first.Normalized(out double firstScale);
        RuleMatrix b = second.Normalized(out double secondScale);
        Terms forward = Multiply(a, b);
        Terms backward = Multiply(b, a);
        double floor = Math.Max(tolerance, 64 * RuleMatrix.Epsilon) * n * a.Largest() * b.Largest();
        int worst = -1;
        double Difference(int k) => forward.Sums[k] - backward.Sums[k];
        for (int k = 0; k < n * n; k++)
        {
            double allowed = Math.Max(floor, CommutatorTolerance * (forward.Magnitudes[k] + backward.Magnitudes[k]));
            if (
                Math.Abs(Difference(k)) - forward.Radii[k] - backward.Radii[k] > allowed
                && (worst < 0 || Math.Abs(Difference(k)) > Math.Abs(Difference(worst)))
            )
            {
                worst = k;
            }
        }

        return worst < 0 ? null : (worst / n, worst % n, Difference(worst) * firstScale * secondScale);
    }

    private static Terms Multiply(RuleMatrix left, RuleMatrix right)
    {
        int n = left.Rows;
        var terms = new Terms(new double[n * n], new double[n * n], new double[n * n]);
        if (n > Limits.InlineSide)
        {
            MultiplyLarge(left, right, terms);
            return terms;
        }

        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < n; k++)
            {
                for (int j = 0; j < n; j++)
                {
                    // An exact zero annihilates even an unknown entry, since every entry is finite.
                    if (left.Most(i, k) != 0 && right.Most(k, j) != 0)
                    {
                        double magnitude = left.Most(i, k) * right.Most(k, j);
                        double radius = (left.Radius(i, k) * right.Most(k, j)) + (left.Most(i, k) * right.Radius(k, j));
                        terms.Sums[(i * n) + j] += left[i, k] * right[k, j];
                        terms.Magnitudes[(i * n) + j] += magnitude;
                        terms.Radii[(i * n) + j] += radius == 0 ? 0 : radius + (2 * n * RuleMatrix.Epsilon * magnitude);
                    }
                }
            }
        }

        return terms;
    }

    /// <summary>Core supplies its vectorized product. The analyzer leaves matrices of this size to run time.</summary>
    static partial void MultiplyLarge(RuleMatrix left, RuleMatrix right, Terms terms);

    /// <summary>
    /// For each entry of a product: its value, the sum of its terms' magnitudes, and its uncertainty.
    /// </summary>
    private sealed record Terms(double[] Sums, double[] Magnitudes, double[] Radii);
}
