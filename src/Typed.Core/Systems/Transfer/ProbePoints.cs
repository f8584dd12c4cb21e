using System.Numerics;

namespace Typed.Systems;

/// <summary>
/// Points that span a system's poles. Each lies beside one pole, where that mode shows most, and just outside the
/// stable region, where an error bound holds. Discrete poles are placed by their logarithms.
/// </summary>
internal static class ProbePoints
{
    /// <summary>A system with more poles than this gets a point for some, spread by their rates.</summary>
    private const int MostPoles = 16;

    /// <summary>
    /// The least damped poles always get a point, since their peaks are too narrow for any other to see.
    /// </summary>
    private const int Resonances = 3;

    /// <summary>Keeps a point off an undamped pole, as a fraction of its frequency.</summary>
    private const double LeastOffset = 1e-5;

    /// <summary>Near 1, and not a ratio that the poles of a model could have.</summary>
    private const double Detuning = 1.0737;

    /// <summary>Angles at which delays and polynomial parts show, whatever the poles are.</summary>
    private static readonly double[] Angles = [0.31, 1.13, 2.91];

    /// <param name="poles">The finite poles.</param>
    /// <param name="discrete">Whether the stable region is the unit disc.</param>
    /// <param name="driftSize">The rate to use for a continuous system whose poles are all zero.</param>
    public static Complex[] Spanning(IEnumerable<Complex> poles, bool discrete, double driftSize)
    {
        IEnumerable<Complex> upper = poles.Where(pole => pole.Imaginary >= 0 && pole != 0);
        Complex[] rates =
        [
            .. (discrete ? upper.Select(pole => Complex.Log(pole)) : upper)
                .Where(rate => rate != 0)
                .Distinct()
                .OrderBy(rate => rate.Magnitude),
        ];
        double slowest =
            rates.Length > 0 ? rates[0].Magnitude
            : driftSize > 0 ? driftSize
            : 1;
        double[] frequencies = discrete
            ? [Math.Min(slowest, 1) / 10, .. Angles]
            : [slowest / 10, 10 * Math.Max(slowest, rates.LastOrDefault().Magnitude)];
        IEnumerable<Complex> leastDamped = rates
            .Where(rate => rate.Imaginary > 0)
            .OrderBy(rate => Math.Abs(rate.Real) / rate.Magnitude)
            .Take(Resonances);
        IEnumerable<Complex> points = Spread(rates)
            .Union(leastDamped)
            .Select(rate => Beside(rate, discrete))
            .Concat(frequencies.Select(frequency => new Complex(0, Detuning * frequency)))
            .Append(0);
        return [.. (discrete ? points.Select(Complex.Exp) : points).Where(Complex.IsFinite).Distinct()];
    }

    private static IEnumerable<Complex> Spread(Complex[] rates) =>
        rates.Length <= MostPoles
            ? rates
            : Enumerable.Range(0, MostPoles).Select(k => rates[k * (rates.Length - 1) / (MostPoles - 1)]);

    private static Complex Beside(Complex rate, bool discrete)
    {
        double frequency = Math.Max(rate.Imaginary, Detuning * Math.Abs(rate.Real));
        double offset = rate.Real > 0 ? Detuning * rate.Real : 0;
        return new(
            offset + (LeastOffset * Math.Min(frequency, discrete ? 1 : frequency)),
            discrete ? Math.Min(frequency, Math.PI) : frequency
        );
    }
}
