using System.Numerics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>Well-scaled realizations of a transfer function with one input and one output.</summary>
internal static class RationalRealization
{
    /// <summary>The companion form, balanced by powers of two, so that the coefficients keep their digits.</summary>
    public static Realization OfPolynomials(IReadOnlyList<double> numerator, IReadOnlyList<double> denominator)
    {
        double[] top = Coefficients(numerator, nameof(numerator)),
            bottom = Coefficients(denominator, nameof(denominator));
        if (bottom.Length == 0)
        {
            throw Failure.Invalid(nameof(denominator), "'denominator' must have a coefficient that is not zero");
        }

        Arguments.ThrowIfViolated(RootRules.Proper(nameof(numerator), top.Length - 1, bottom.Length - 1));
        return Balanced(Companion(top, bottom));
    }

    /// <summary>
    /// The same, with an E if the function is not proper. The states are then w and its derivatives, highest first, and the
    /// equation without a derivative is denominator · w = u.
    /// </summary>
    public static (Dense? E, Realization System) OfAnyDegrees(
        IReadOnlyList<double> numerator,
        IReadOnlyList<double> denominator
    )
    {
        double[] top = Coefficients(numerator, nameof(numerator)),
            bottom = Coefficients(denominator, nameof(denominator));
        if (top.Length <= bottom.Length || bottom.Length == 0)
        {
            return (null, OfPolynomials(top, bottom));
        }

        int n = top.Length;
        double[] padded = [.. new double[n - bottom.Length], .. bottom];
        double Drift(int i, int j) =>
            i == 0 ? 0 - padded[j]
            : i == j + 1 ? 1
            : 0;
        Dense first = Dense.Identity(n).ColumnRange(0, 1);
        return (Dense.Identity(n) - first.Gram(), new([Dense.Generate(n, n, Drift)], first, new(1, n, top), new(1, 1)));
    }

    /// <summary>Kp + Ki/s + Kd·s. The derivative has two states of its own, after the integral's.</summary>
    public static (Dense? E, Realization System) IdealPid(double proportional, double integral, double derivative)
    {
        Guard.Finite(derivative, nameof(derivative));
        Realization proper = Pid(proportional, integral, 0, 0);
        return OfAnyDegrees([derivative, 0], [1]) is ({ } e, var slope)
            ? (Dense.BlockDiagonal(Dense.Identity(proper.Order), e), Connection.Parallel(proper, slope))
            : (null, proper);
    }

    /// <summary>
    /// A chain of sections of order 1 and 2, each with the zeros that are nearest to its poles. No polynomial is
    /// formed, so the poles are kept as they are given.
    /// </summary>
    public static Realization OfRoots(IReadOnlyList<Complex> zeros, IReadOnlyList<Complex> poles, double gain)
    {
        List<Complex> tops = [.. Roots(zeros, nameof(zeros)).Where(root => root.Imaginary >= 0)],
            bottoms = [.. Roots(poles, nameof(poles)).Where(root => root.Imaginary >= 0)];
        Guard.Finite(gain, nameof(gain));
        Arguments.ThrowIfViolated(RootRules.Proper(nameof(zeros), zeros.Count, poles.Count));
        var sections = new List<Realization>();
        foreach (Complex zero in tops.Where(zero => zero.Imaginary > 0).ToArray())
        {
            tops.Remove(zero);
            Complex[] own = TakeNearest(bottoms, zero, isComplex: true) is { } pair
                ? [pair, Complex.Conjugate(pair)]
                :
                [
                    TakeNearest(bottoms, zero, isComplex: false)!.Value,
                    TakeNearest(bottoms, zero, isComplex: false)!.Value,
                ];
            sections.Add(Section([zero, Complex.Conjugate(zero)], own));
        }

        foreach (Complex pole in bottoms)
        {
            Complex[] own = pole.Imaginary > 0 ? [pole, Complex.Conjugate(pole)] : [pole];
            sections.Add(
                Section([.. own.Select(_ => TakeNearest(tops, pole, isComplex: false)).OfType<Complex>()], own)
            );
        }

        return Balanced(sections.Aggregate(Realization.OfGain(Scalar(gain)), Connection.Series));
    }

    /// <summary>Kp + Ki/s + Kd·s/(Tf·s + 1), with a state only for each term that is there.</summary>
    public static Realization Pid(double proportional, double integral, double derivative, double filterTime)
    {
        Guard.Finite(proportional, nameof(proportional));
        Guard.Finite(integral, nameof(integral));
        Guard.Finite(derivative, nameof(derivative));
        Guard.ZeroToInfinity(filterTime, nameof(filterTime));
        Guard.Finite(filterTime, nameof(filterTime));
        Arguments.ThrowIfViolated(RootRules.FilteredDerivative(derivative, filterTime));
        var sum = Realization.OfGain(Scalar(proportional));
        if (integral != 0)
        {
            sum = Connection.Parallel(sum, Companion([integral], [1, 0]));
        }

        return Balanced(derivative == 0 ? sum : Connection.Parallel(sum, Companion([derivative, 0], [filterTime, 1])));
    }

    /// <summary>It is realized for a delay of 1, and then scaled in time.</summary>
    /// <param name="delay">The delay.</param>
    /// <param name="order">The number of poles.</param>
    /// <param name="fewerZeros">By how many the zeros are fewer.</param>
    public static Realization Pade(double delay, int order, int fewerZeros = 0)
    {
        Guard.ZeroToInfinity(delay, nameof(delay));
        Guard.Finite(delay, nameof(delay));
        if (order is < 1 or > SystemRules.LargestPadeOrder)
        {
            throw Failure.Invalid(nameof(order), $"from 1 to {SystemRules.LargestPadeOrder}", order);
        }

        if (delay == 0)
        {
            return Realization.OfGain(Scalar(1));
        }

        (double[] top, double[] bottom) = SystemRules.Pade(order, fewerZeros);
        Realization unit = Companion(top, bottom);
        return Balanced(unit with { Drifts = [(1 / delay) * unit.A], B = (1 / delay) * unit.B });
    }

    /// <summary>A checked list of roots, with each complex one beside its exact conjugate.</summary>
    public static List<Complex> Roots(IReadOnlyList<Complex> roots, string name)
    {
        ArgumentNullException.ThrowIfNull(roots, name);
        Guard.Order(roots.Count, name);
        Guard.Finite([.. roots.Select(root => root.Magnitude)], name);
        Arguments.ThrowIfViolated(RootRules.Pair(name, roots, RootRules.PairTolerance, out List<Complex> paired));
        return paired;
    }

    private static Dense Scalar(double value) => new(1, 1, [value]);

    private static double[] Coefficients(IReadOnlyList<double> polynomial, string name)
    {
        ArgumentNullException.ThrowIfNull(polynomial, name);
        Guard.Order(polynomial.Count - 1, name);
        Guard.Finite([.. polynomial], name);
        return [.. polynomial.SkipWhile(coefficient => coefficient == 0)];
    }

    private static Complex? TakeNearest(List<Complex> roots, Complex point, bool isComplex)
    {
        Complex? nearest = roots
            .Where(root => root.Imaginary > 0 == isComplex)
            .Cast<Complex?>()
            .MinBy(root => (root!.Value - point).Magnitude);
        if (nearest is { } taken)
        {
            roots.Remove(taken);
        }

        return nearest;
    }

    private static Realization Companion(double[] numerator, double[] denominator)
    {
        int n = denominator.Length - 1;
        double[] top = [.. new double[n + 1 - numerator.Length], .. numerator];
        Doubled lead = denominator[0],
            direct = top[0] / lead;
        return new([Dense.Generate(n, n, (i, j) => i == 0 ? (-denominator[j + 1] / denominator[0]) + 0.0
                    : i == j + 1 ? 1
                    : 0)], Dense.Generate(n, 1, (i, _) => i == 0 ? 1 : 0), Dense.Generate(1, n, (_, j) => ((top[j + 1] - (direct * denominator[j + 1])) / lead).High), Scalar(direct.High));
    }

    /// <summary>
    /// One pole, or two with A = [p₁ −ω; ω p₂] and B = e₁, where two real poles have a 0 above the diagonal and a 1
    /// below. The numerator is written about the poles, so that roots near 1 in discrete time keep their digits.
    /// </summary>
    private static Realization Section(Complex[] zeros, Complex[] poles)
    {
        double direct = zeros.Length == poles.Length ? 1 : 0,
            first = poles[0].Real,
            second = poles[^1].Real,
            frequency = poles[0].Imaginary;
        double atSecond = zeros.Aggregate(Complex.One, (product, zero) => product * (second - zero)).Real;
        if (poles.Length == 1)
        {
            return new([Scalar(first)], Scalar(1), Scalar(atSecond), Scalar(direct));
        }

        // The states are (s − p₂)/Δ and link/Δ times the input, where Δ = (s − p₁)(s − p₂) + ω².
        double link = frequency == 0 ? 1 : frequency,
            slope = zeros.Length == 2 ? first - zeros[0].Real + (second - zeros[1].Real) : zeros.Length;
        return new(
            [new Dense(2, 2, [first, 0 - frequency, link, second])],
            Dense.Column([1, 0]),
            new Dense(1, 2, [slope, (atSecond - (direct * frequency * frequency)) / link]),
            Scalar(direct)
        );
    }

    /// <summary>Balances [A B; C 0], and then gives B and C the same size.</summary>
    private static Realization Balanced(Realization system)
    {
        const string What = "The realization";
        int n = system.Order;
        var whole = Dense.OfBlocks(system.A, system.B, system.C, new Dense(1, 1));
        double[] scales = new double[n + 1];
        DiagonalScaling.Scale(whole.Checked(What), scales);
        Dense b = whole.Slice(0, n, n, 1),
            c = whole.Slice(n, 0, 1, n);
        double even = Math.ScaleB(1, (Precision.Exponent(c.Norm()) - Precision.Exponent(b.Norm())) / 2);
        return new([whole.Slice(0, 0, n, n)], even * b, (1 / even) * c, system.D.Checked(What));
    }
}
