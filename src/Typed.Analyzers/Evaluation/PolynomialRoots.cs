using System.Numerics;

namespace Typed.Analyzers.Evaluation;

/// <summary>Estimates of roots, and how far they may be from true ones.</summary>
internal static class PolynomialRoots
{
    /// <summary>A part this small beside its root may be the iteration's error, where roots repeat.</summary>
    public const double Accuracy = 1e-5;

    private const int Sweeps = 200;

    /// <summary>After a step this small, quadratic convergence has left only rounding.</summary>
    private const double Settled = 1e-10;

    /// <summary>By the iteration of Weierstrass, Durand and Kerner, for a polynomial that starts with 1.</summary>
    public static IEnumerable<Complex> Estimate(Ball[] polynomial)
    {
        double[] rest =
        [
            .. Enumerable
                .Reverse(polynomial)
                .SkipWhile(coefficient => coefficient.Middle == 0)
                .Reverse()
                .Select(coefficient => coefficient.Middle),
        ];
        int degree = Math.Max(rest.Length - 1, 0);
        double radius = rest.Skip(1)
            .Select((coefficient, k) => Math.Pow(Math.Abs(coefficient), 1.0 / (k + 1)))
            .DefaultIfEmpty()
            .Max();
        Complex[] roots =
        [
            .. Enumerable
                .Range(0, degree)
                .Select(k => Complex.FromPolarCoordinates(radius, 0.4 + (2 * Math.PI * k / degree))),
        ];
        for (int step = 0, settled = 0; step < Sweeps * degree && settled < degree; step++)
        {
            int k = step % degree;
            Complex value = 0,
                others = 1;
            for (int j = 0; j <= degree; j++)
            {
                value = (value * roots[k]) + rest[j];
                others *= j == k || j == degree ? 1 : roots[k] - roots[j];
            }

            Complex change = others == 0 ? 0 : value / others;
            roots[k] -= change;
            settled = change.Magnitude <= Settled * roots[k].Magnitude ? settled + 1 : 0;
        }

        return roots
            .Select(root => Math.Abs(root.Imaginary) <= Accuracy * root.Magnitude ? root.Real : root)
            .Concat(Enumerable.Repeat(Complex.Zero, polynomial.Length - 1 - degree));
    }

    /// <summary>A polynomial of degree n has a root within n|p(z)/p′(z)| of any z. This bounds that for all its enclosure.</summary>
    public static double Reach(Ball[] polynomial, Complex point)
    {
        int degree = polynomial.Length - 1;
        Complex value = 0,
            slope = 0;
        double valueDoubt = 0,
            slopeDoubt = 0;
        foreach (Ball coefficient in polynomial)
        {
            (slope, slopeDoubt) = ((slope * point) + value, (slopeDoubt * point.Magnitude) + valueDoubt);
            value = (value * point) + coefficient.Middle;
            valueDoubt =
                (valueDoubt * point.Magnitude)
                + coefficient.Radius
                + (8 * degree * Rules.RuleMatrix.Epsilon * coefficient.Most);
        }

        return slope.Magnitude > slopeDoubt
            ? degree * (value.Magnitude + valueDoubt) / (slope.Magnitude - slopeDoubt)
            : double.PositiveInfinity;
    }
}
