using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>Finds every point at which a polynomial, given at Chebyshev nodes, crosses a level.</summary>
internal static class Crossings
{
    private const int MostHalvings = 24;
    private const int MostRootSteps = 100;

    /// <summary>
    /// A crossing is located to this fraction of its bracket, which is about as well as the polynomial is known.
    /// </summary>
    private const double RootAccuracy = 1e-13;

    private static readonly PanelBasis Basis = PanelBasis.Chebyshev;

    /// <summary>
    /// Adds the crossings, as fractions of the panel. Wiggles no larger than the noise are not told apart.
    /// </summary>
    public static void Find(ReadOnlySpan<double> values, double level, double noise, List<double> found)
    {
        if (double.IsFinite(level))
        {
            Search(
                values,
                level,
                Math.Max(noise, 256 * Precision.Epsilon * Vectorized.MaxMagnitude(values)),
                0,
                1,
                MostHalvings,
                found
            );
        }
    }

    public static double Evaluate(ReadOnlySpan<double> values, double x)
    {
        Span<double> weights = stackalloc double[Basis.Count];
        Basis.Weights(x, weights);
        return Vectorized.Dot(weights, values);
    }

    /// <summary>
    /// |Tₖ| ≤ 1 and |Tₖ′| ≤ k², so the Chebyshev coefficients can rule a crossing out, or show that there is at most
    /// one.
    /// </summary>
    private static void Search(
        ReadOnlySpan<double> values,
        double level,
        double noise,
        double from,
        double to,
        int halvings,
        List<double> found
    )
    {
        Span<double> work = stackalloc double[Basis.Count];
        Product.Apply(work, Basis.ToCoefficients, values);
        double swing = Vectorized.SumOfMagnitudes(work[1..]),
            bending = 0;
        if (Math.Abs(work[0] - level) >= swing || swing <= noise)
        {
            return;
        }

        for (int k = 2; k < work.Length; k++)
        {
            bending += k * k * Math.Abs(work[k]);
        }

        if (Math.Abs(work[1]) > bending || halvings == 0)
        {
            if (values[0] > level != values[^1] > level)
            {
                found.Add(from + ((to - from) * Root(values.ToArray(), level)));
            }

            return;
        }

        double middle = 0.5 * (from + to);
        Product.Apply(work, Basis.FirstHalf, values);
        Search(work, level, noise, from, middle, halvings - 1, found);
        Product.Apply(work, Basis.SecondHalf, values);
        Search(work, level, noise, middle, to, halvings - 1, found);
    }

    private static double Root(double[] values, double level)
    {
        double size = Math.Abs(values[^1] - values[0]);
        MathNet.Numerics.RootFinding.Brent.TryFindRoot(
            x => (Evaluate(values, x) - level) / size,
            0,
            1,
            RootAccuracy,
            MostRootSteps,
            out double root
        );

        // Short of its accuracy, Brent's method still holds a bracket's best point, and the error enters squared.
        return Math.Clamp(root, 0, 1);
    }
}
