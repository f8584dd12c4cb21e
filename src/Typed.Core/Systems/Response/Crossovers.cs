using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// Every frequency at which a loop L has a gain of 1, or is real and negative. They are the zeros on the imaginary axis
/// of L(s)L(−s) − 1 and of L(s) − L(−s), so no grid can step over one. Those zeros only separate the crossings; each is
/// then found by bisection on the factored form.
/// </summary>
internal static class Crossovers
{
    /// <summary>A function that stays this near zero is zero throughout, as the gain of an all-pass loop is.</summary>
    public const double Flat = 1e-11;

    /// <summary>Where a change of sign leaves more than this, it was a jump at an undamped pole or zero.</summary>
    private const double Jump = 1e-3;

    /// <summary>How far the search goes past the outermost zeros, as a factor.</summary>
    private const double Reach = 1e3;

    private const int MostBisections = 200;

    public static double[] OfGain(FactoredTransfer loop, in Work work)
    {
        (Realization own, Realization mirrored, double unit) = Realize(loop);
        Realization product = Connection.Series(own, mirrored);
        return Roots(
            product with
            {
                D = product.D - Dense.Identity(1),
            },
            unit,
            loop,
            frequency => loop.LogOnAxis(frequency).Real,
            work
        );
    }

    public static double[] OfPhase(FactoredTransfer loop, in Work work)
    {
        (Realization own, Realization mirrored, double unit) = Realize(
            loop with
            {
                LogGain = loop.LogGain - AtMiddle(loop),
            }
        );
        Realization difference = Connection.Parallel(own, mirrored with { C = -mirrored.C, D = -mirrored.D });
        return
        [
            .. Roots(difference, unit, loop, frequency => Math.Sin(loop.LogOnAxis(frequency).Imaginary), work)
                .Where(frequency => Math.Cos(loop.LogOnAxis(frequency).Imaginary) < 0),
        ];
    }

    /// <summary>The geometric mean of the roots that are not at the origin.</summary>
    private static double Middle(FactoredTransfer loop) =>
        Math.Exp(
            loop.Zeros.Concat(loop.Poles)
                .Where(root => root != 0)
                .Select(root => Math.Log(root.Magnitude))
                .DefaultIfEmpty()
                .Average()
        );

    private static double AtMiddle(FactoredTransfer loop) =>
        loop.LogGain + ((loop.Zeros.Length - loop.Poles.Length) * Math.Log(Middle(loop)));

    /// <summary>
    /// L(s) and L(−s), with frequencies in a unit that keeps the gain in range. An improper L has the crossings of 1/L.
    /// </summary>
    private static (Realization Own, Realization Mirrored, double Unit) Realize(FactoredTransfer loop)
    {
        if (loop.Zeros.Length > loop.Poles.Length)
        {
            loop = new(loop.Poles, loop.Zeros, -loop.LogGain, loop.IsNegative);
        }

        double unit = Middle(loop);
        Realization own = RationalRealization.OfRoots(
            [.. loop.Zeros.Select(zero => zero / unit)],
            [.. loop.Poles.Select(pole => pole / unit)],
            Math.Exp(AtMiddle(loop))
        );
        return (own, own with { Drifts = [-own.A], B = -own.B }, unit);
    }

    private static double[] Roots(
        Realization system,
        double unit,
        FactoredTransfer loop,
        Func<double, double> function,
        in Work work
    )
    {
        // The loop's own roots are added, since a crossing may lie closer to a resonance than the zeros are accurate.
        UncertainMatrix drift = SystemPencil
            .Reduce(null, UncertainMatrix.Of(system.Whole), system.Order, 0, work.Quiet)
            .Drift;
        Complex[] zeros = LinearAlgebra.Roots.Unjudged(drift.Value, work.Quiet);
        double[] marks =
        [
            .. zeros
                .Select(zero => unit * zero)
                .Concat(loop.Zeros)
                .Concat(loop.Poles)
                .SelectMany(root => (double[])[root.Imaginary, root.Magnitude])
                .Append(unit)
                .Where(mark => mark > 0)
                .Order(),
        ];
        (double Frequency, double Value)[] samples =
        [
            .. marks
                .Zip(marks.Skip(1))
                .SelectMany(Between)
                .Prepend(marks[0] / Reach)
                .Append(marks[^1] * Reach)
                .Concat(marks)
                .Order()
                .Select(frequency => (Frequency: frequency, Value: function(frequency)))
                .Where(sample => Math.Abs(sample.Value) > Flat && double.IsFinite(sample.Value)),
        ];
        return
        [
            .. samples
                .Zip(samples.Skip(1))
                .Where(pair => pair.First.Value > 0 != pair.Second.Value > 0)
                .Select(pair => Bisect(function, pair.First.Frequency, pair.Second.Frequency))
                .Where(root => Math.Abs(function(root)) <= Jump && !IsOnAxisRoot(loop, root)),
        ];
    }

    /// <summary>The middle of a gap or, where the function may be flat there, a point towards each end.</summary>
    private static double[] Between((double Lower, double Upper) gap)
    {
        double middle = Math.Sqrt(gap.Lower) * Math.Sqrt(gap.Upper);
        return [Math.Min(middle, gap.Lower * Reach), middle, Math.Max(middle, gap.Upper / Reach)];
    }

    private static bool IsOnAxisRoot(FactoredTransfer loop, double frequency) =>
        loop
            .Zeros.Concat(loop.Poles)
            .Any(root => root.Real == 0 && Math.Abs(root.Imaginary - frequency) <= Precision.DataRounding * frequency);

    /// <summary>Halves the ratio of the ends, which may be many decades apart, until they are neighbours.</summary>
    public static double Bisect(Func<double, double> function, double lower, double upper)
    {
        bool rises = function(lower) < 0;
        for (int step = 0; step < MostBisections && upper - lower > Precision.Epsilon * upper; step++)
        {
            double middle = upper > 2 * lower ? Math.Sqrt(lower) * Math.Sqrt(upper) : 0.5 * (lower + upper);
            (lower, upper) = function(middle) < 0 == rises ? (middle, upper) : (lower, middle);
        }

        return lower;
    }
}
