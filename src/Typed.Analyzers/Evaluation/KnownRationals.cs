using Typed.Rules;

namespace Typed.Analyzers.Evaluation;

/// <summary>The systems of transfer functions. The run time's differ only by powers of two, unless they come from roots.</summary>
internal static class KnownRationals
{
    private static readonly KnownNumber One = KnownNumber.Exact(1);

    /// <summary>The companion form, for a denominator whose first coefficient is not zero.</summary>
    public static SystemMatrices<KnownMatrix> Companion(KnownNumber[] numerator, KnownNumber[] denominator)
    {
        int n = denominator.Length - 1;
        KnownNumber[] top = [.. new KnownNumber[n + 1 - numerator.Length], .. numerator];
        KnownNumber Monic(KnownNumber coefficient) =>
            coefficient.IsExactlyZero ? coefficient : coefficient / denominator[0];
        KnownNumber direct = Monic(top[0]);

        // The run time takes the feedthrough out in doubled precision.
        KnownNumber Rest(int k) =>
            direct.IsExactlyZero || denominator[k].IsExactlyZero
                ? Monic(top[k])
                : Monic(top[k]).Widened(RuleMatrix.Epsilon)
                    - (direct.Widened(2 * RuleMatrix.Epsilon) * Monic(denominator[k]));
        return new(KnownMatrix.Sized(n, n, (i, j) => i == 0 ? -Monic(denominator[j + 1])
                : i == j + 1 ? One
                : default), KnownMatrix.Sized(n, 1, (i, _) => i == 0 ? One : default), KnownMatrix.Sized(1, n, (_, j) => Rest(j + 1)), KnownMatrix.Sized(1, 1, (_, _) => direct));
    }

    /// <summary>The same with an E. If it is not proper, the states are w and its derivatives, with denominator · w = u.</summary>
    public static (KnownMatrix E, SystemMatrices<KnownMatrix> System) OfAnyDegrees(
        KnownNumber[] numerator,
        KnownNumber[] denominator
    )
    {
        int n = numerator.Length;
        if (n <= denominator.Length)
        {
            return (KnownSystems.Algebra.Identity(denominator.Length - 1), Companion(numerator, denominator));
        }

        KnownNumber[] padded = [.. new KnownNumber[n - denominator.Length], .. denominator];
        KnownNumber Drift(int i, int j) =>
            i == 0 ? -padded[j]
            : i == j + 1 ? One
            : default;
        return (
            KnownMatrix.Sized(n, n, (i, j) => i > 0 && i == j ? One : default),
            new(
                KnownMatrix.Sized(n, n, Drift),
                KnownMatrix.Sized(n, 1, (i, _) => i == 0 ? One : default),
                KnownMatrix.Sized(1, n, (_, j) => numerator[j]),
                KnownSystems.Algebra.Zero(1, 1)
            )
        );
    }

    /// <summary>Enclosures of the real parts of the coefficients of gain · ∏(s − root).</summary>
    public static KnownNumber[] WithRoots(IEnumerable<ComplexNumber> roots, KnownNumber gain)
    {
        ComplexNumber zero = new(default, default);
        ComplexNumber[] product = [new(gain, default)];
        foreach (ComplexNumber root in roots)
        {
            // The run time forms no polynomial, so each product's rounding is an error here.
            ComplexNumber negative = -new ComplexNumber(
                root.Real.Widened(RuleMatrix.Epsilon),
                root.Imaginary.Widened(RuleMatrix.Epsilon)
            );
            product = [.. product.Append(zero).Zip(product.Prepend(zero), (own, higher) => own + (negative * higher))];
        }

        return [.. product.Select(coefficient => coefficient.Real)];
    }

    /// <summary>The terms that are there, in parallel. A gain that may be zero may have no state, so gives null.</summary>
    public static SystemMatrices<KnownMatrix>? Pid(
        KnownNumber proportional,
        KnownNumber integral,
        KnownNumber derivative,
        KnownNumber filterTime
    )
    {
        SystemMatrices<KnownMatrix>? sum = Companion([proportional], [One]);
        SystemMatrices<KnownMatrix>? With(KnownNumber[] numerator, KnownNumber[] denominator) =>
            numerator[0].IsExactlyZero ? sum
            : numerator[0].IsSurelyNonzero && denominator[0].IsSurelyNonzero && sum is not null
                ? KnownSystems.Formulas.Parallel(sum, Companion(numerator, denominator))
            : null;
        sum = With([integral], [One, default]);
        return With([derivative, default], [filterTime, One]);
    }

    /// <summary>The approximant to a delay of 1, scaled in time.</summary>
    public static SystemMatrices<KnownMatrix>? Pade(KnownNumber delay, int order)
    {
        if (order is < 1 or > SystemRules.LargestPadeOrder || !(delay.Value > delay.Radius))
        {
            return null;
        }

        (double[] top, double[] bottom) = SystemRules.Pade(order);
        SystemMatrices<KnownMatrix> unit = Companion(
            [.. top.Select(KnownNumber.Exact)],
            [.. bottom.Select(KnownNumber.Exact)]
        );
        KnownNumber Faster(KnownNumber entry) => entry.IsExactlyZero ? entry : One / delay * entry;
        return unit with { A = unit.A.Map(Faster), B = unit.B.Map(Faster) };
    }
}
