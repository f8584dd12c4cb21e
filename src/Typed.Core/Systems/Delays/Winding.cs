using System.Numerics;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems.Delays;

/// <summary>
/// The turning of a quasi-polynomial along the imaginary axis, and by the argument principle its zeros to the right of it. Each
/// stretch is halved until its disc is clear of 0, so no turn is missed.
/// </summary>
/// <param name="function">The function.</param>
/// <param name="passesAxis">Whether the path keeps just right of the axis, so that a zero on it counts as stable.</param>
/// <param name="work">The caller's cancellation.</param>
internal sealed class Winding(QuasiPolynomial function, bool passesAxis, Work work)
{
    public const int MostStretches = 500_000;

    /// <summary>That path's distance from the axis, as a share of the frequency or of the slowest rate.</summary>
    public const double Tilt = 1e-8;

    /// <summary>A disc of this spread shows less than a quarter turn to either side.</summary>
    private const double Clear = 0.9;

    private readonly double _offset = passesAxis ? Tilt * function.Rates.DefaultIfEmpty(1).Min() : 0;
    private int _stretches;

    public static TypedException TooMany =>
        Failure.TooLarge(
            "system",
            $"The response of 'system' ripples over more than the limit of {MostStretches} stretches of frequency"
        );

    /// <summary>Whether every zero is left of the axis by more than rounding, and stays so at high frequency.</summary>
    public static bool IsStable(QuasiPolynomial function, in Work work) =>
        function.Terms is [{ Delay: 0 } polynomial]
            ? polynomial.Roots.All(root => root.IsStable(LinearAlgebra.Stability.Hurwitz))
            : new Winding(function, passesAxis: false, work).UnstableZeros() == 0;

    /// <summary>Halves a stretch of frequency: by its ratio if that is large.</summary>
    public static double Middle(double from, double to) =>
        from == 0 ? to / 8
        : double.IsInfinity(to) ? 8 * from
        : to > 4 * from ? Math.Sqrt(from) * Math.Sqrt(to)
        : 0.5 * (from + to);

    public static bool CanHalve(double from, double to) =>
        to - from > Math.Max(Precision.DataRounding * from, Precision.Tiny);

    /// <summary>The number of zeros right of the path. It is null if one is on the path, or if they never end.</summary>
    /// <exception cref="AccuracyException">It cannot be told whether they end.</exception>
    public int? UnstableZeros()
    {
        if (function.Terms.Length == 0 || !HasFinitelyMany())
        {
            return null;
        }

        double radius = function.Rates.DefaultIfEmpty(1).Min();
        while (!(function.Beyond(radius).Spread < 1))
        {
            radius = Guard.NoOverflow(2 * radius, "The largest unstable pole");
        }

        // Along the large arc, f/s^degree stays within a quarter turn of its limit.
        Complex end = Point(radius);
        double polynomial = function.Degree * end.Phase,
            rest = Math.IEEERemainder(
                function.LogAt(end).Imaginary - polynomial - function.Beyond(radius).Centre.Phase,
                Math.Tau
            );
        return Between(0, radius) is { } turned ? (int)Math.Round((polynomial + rest - turned) / Math.PI) : null;
    }

    /// <summary>The change of the phase between two frequencies, or null if a zero lies on the way.</summary>
    public double? Between(double first, double last)
    {
        double turned = 0;
        for (
            var ahead = new Stack<(double, double)>([(first, last)]);
            ahead.TryPop(out (double From, double To) stretch);

        )
        {
            work.CheckCancellation();
            (double from, double to) = ++_stretches <= MostStretches ? stretch : throw TooMany;
            Disc disc = function.Around(Point(0.5 * (from + to)), 0.5 * (to - from));
            if (disc.Spread < Clear)
            {
                double lag = disc.Delay * (to - from);
                turned +=
                    Math.IEEERemainder(
                        (function.LogAt(Point(to)) - function.LogAt(Point(from))).Imaginary + lag,
                        Math.Tau
                    ) - lag;
            }
            else if (disc.IsLost || !CanHalve(from, to))
            {
                return null;
            }
            else
            {
                ahead.Push((Middle(from, to), to));
                ahead.Push((from, Middle(from, to)));
            }
        }

        return turned;
    }

    private Complex Point(double frequency) => new(passesAxis ? _offset + (Tilt * frequency) : 0, frequency);

    /// <summary>
    /// Far out, the zeros are those of the terms of the highest degree. They stay left of the axis if the term with no delay outweighs
    /// the others, and do not if the longest delay's term weighs as much as it.
    /// </summary>
    private bool HasFinitelyMany()
    {
        (double Delay, double Coefficient)[] leads = function.Leads;
        if (leads is not [{ Delay: 0, Coefficient: var first }, ..])
        {
            return false;
        }

        double own = (1 - QuasiPolynomial.Negligible) * Math.Abs(first),
            others = leads.Skip(1).Sum(lead => Math.Abs(lead.Coefficient));
        if (others >= own && Math.Abs(leads[^1].Coefficient) < own)
        {
            throw new AccuracyException(
                "Several delays close loops of direct feedthrough whose gains add to 1 or more, so stability may hang on the last digits of the delays",
                1,
                others / own
            );
        }

        return others < own;
    }
}
