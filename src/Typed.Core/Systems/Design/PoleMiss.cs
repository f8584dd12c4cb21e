using System.Numerics;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>How far a loop's poles are from those that were asked for.</summary>
internal static class PoleMiss
{
    /// <summary>A pole with less damping than this is tested as if it had this much.</summary>
    private const double LeastDamping = 1e-3;

    /// <summary>
    /// The way from a pole to its test point, in units of its rate of decay. No two poles have that ratio.
    /// </summary>
    private static readonly Complex Aside = new(2.1473, 0.3119);

    /// <summary>Poles within this share of their size of each other are tested as one repeated pole.</summary>
    private const double Near = 0.01;

    /// <summary>
    /// Any rounding splits a pole that is repeated k times by its k-th root. So each pole is held to its nearest
    /// partner by the k-th power of their distance, and the polynomial, which does not feel the splitting, beside it.
    /// </summary>
    /// <param name="reached">The loop's poles, less the origin of their region.</param>
    /// <param name="wanted">Those asked for, likewise.</param>
    /// <param name="driftSize">The scale to use if all are at the origin.</param>
    public static double Of(Complex[] reached, Complex[] wanted, double driftSize)
    {
        double least = wanted
            .Select(pole => pole.Magnitude)
            .Where(size => size > 0)
            .DefaultIfEmpty(Math.Max(driftSize, Precision.Tiny))
            .Min();
        List<Complex> unmatched = [.. reached];
        double miss = 0;
        foreach (Complex pole in wanted)
        {
            double size = Math.Max(pole.Magnitude, least);
            Complex partner = unmatched.MinBy(own => (own - pole).Magnitude);
            unmatched.Remove(partner);
            int repeats = wanted.Count(other => (other - pole).Magnitude <= Near * size);
            miss = Math.Max(miss, Math.Pow((partner - pole).Magnitude / size, repeats));

            Complex point = pole + (Aside * (pole == 0 ? least : Math.Max(Math.Abs(pole.Real), LeastDamping * size))),
                logarithm = reached
                    .Zip(wanted, (own, other) => Complex.Log((point - own) / (point - other)))
                    .Aggregate(Complex.Add);
            miss = Math.Max(miss, (Complex.Exp(logarithm) - 1).Magnitude);
        }

        return miss;
    }
}
