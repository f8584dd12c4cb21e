using System.Numerics;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// Every frequency at which a loop L has a gain of 1, or is real and negative. The axis is cut into pieces, on each of which
/// the Taylor series of log L shows that it is monotone, or that it stays clear of the level, so nothing can step over a
/// crossing. Each is then found by bisection on the factored form.
/// </summary>
internal sealed class Crossovers
{
    /// <summary>A function that stays this near zero is zero throughout, as the gain of an all-pass loop is.</summary>
    public const double Flat = 1e-11;

    /// <summary>
    /// The search keeps this far from an undamped root, relative to it. Any nearer, a pole and a zero that cancel but for
    /// their rounding would seem to cross.
    /// </summary>
    private const double Berth = 1e3 * Precision.Epsilon;

    /// <summary>A piece reaches at most this share of the way from its middle to the nearest root.</summary>
    private const double Reach = 0.25;

    /// <summary>That share to this power is below rounding, and so is the rest of the series.</summary>
    private const int Terms = 28;

    private const int MostBisections = 200;

    private readonly FactoredTransfer _loop;
    private readonly bool _isPhase;
    private readonly Work _work;

    /// <summary>Those that vary. The phase of an undamped root only jumps, at the end of a stretch.</summary>
    private readonly FactoredTransfer.Factor[] _factors;

    /// <summary>The logarithm of the gain at the crossings, or the phase up to whole turns.</summary>
    private readonly double _level;

    private Crossovers(FactoredTransfer loop, bool isPhase, double level, in Work work)
    {
        (_loop, _isPhase, _level, _work) = (loop, isPhase, level, work);
        _factors =
            isPhase ? [.. loop.Factors.Where(factor => factor.Root.Real != 0)]
            : loop.LowSlope == 0 ? loop.Factors
            : [.. loop.Factors, new(0, loop.LowSlope)];
    }

    /// <summary>Where the logarithm of the gain passes a level, rising. Each is found when it is asked for.</summary>
    public static IEnumerable<double> OfGain(FactoredTransfer loop, double level, in Work work) =>
        new Crossovers(loop, isPhase: false, level, work).All();

    public static IEnumerable<double> OfPhase(FactoredTransfer loop, in Work work) =>
        new Crossovers(loop, isPhase: true, Math.PI, work).All();

    /// <summary>Halves the ratio of the ends, which may be many decades apart, until they are neighbours.</summary>
    public static double Bisect(Func<double, double> function, double lower, double upper)
    {
        bool rises = function(lower) < 0;
        for (int step = 0; step < MostBisections && upper - lower > Precision.Epsilon * upper; step++)
        {
            double middle = Middle(lower, upper);
            (lower, upper) = function(middle) < 0 == rises ? (middle, upper) : (lower, middle);
        }

        return lower;
    }

    private static double Middle(double lower, double upper) =>
        upper > 2 * lower ? Math.Sqrt(lower) * Math.Sqrt(upper) : 0.5 * (lower + upper);

    private double Value(double frequency) =>
        (_isPhase ? _loop.Phase(frequency) : _loop.LogMagnitude(frequency)) - _level;

    /// <summary>How far a value is from the nearest level.</summary>
    private double Clearance(double value) => Math.Abs(_isPhase ? Math.IEEERemainder(value, Math.Tau) : value);

    /// <summary>The number of the next level below a value.</summary>
    private int Band(double value) =>
        _isPhase ? (int)Math.Floor(value / Math.Tau)
        : value > 0 ? 0
        : -1;

    /// <summary>The function is smooth on each stretch between the undamped roots.</summary>
    private IEnumerable<double> All()
    {
        double[] undamped =
        [
            .. _loop
                .Factors.Where(factor => factor.Root is { Real: 0, Imaginary: > 0 })
                .Select(factor => factor.Size)
                .Order(),
        ];
        (double lowest, double highest) = Ends();
        return undamped
            .Select(root => root * (1 + Berth))
            .Prepend(lowest)
            .Zip(undamped.Select(root => root * (1 - Berth)).Append(highest))
            .Where(stretch => stretch.First < stretch.Second)
            .SelectMany(stretch => Between(stretch.First, stretch.Second));
    }

    /// <summary>
    /// Beyond these the loop is within <see cref="Flat"/> of its asymptotes, and those have passed the level if they ever do.
    /// </summary>
    private (double Lowest, double Highest) Ends()
    {
        int excess = _loop.Poles.Length - _loop.Zeros.Length;
        List<double> corners = [.. _loop.Factors.Select(factor => factor.Size).DefaultIfEmpty(1)];
        if (!_isPhase && _loop.LowSlope != 0)
        {
            corners.Add(Math.Exp((_level - _loop.LowGain.Real) / _loop.LowSlope));
        }

        if (!_isPhase && excess != 0)
        {
            corners.Add(Math.Exp((_loop.LogGain - _level) / excess));
        }

        double share = Flat / (1 + _loop.Poles.Length + _loop.Zeros.Length);
        return (Math.Max(corners.Min() * share, Precision.Tiny), Math.Min(corners.Max() / share, 1 / Precision.Tiny));
    }

    /// <summary>A value that is at a level says nothing, so a curve that only touches one does not cross it.</summary>
    private IEnumerable<double> Between(double lowest, double highest)
    {
        (double Frequency, int Band)? last = null;
        foreach (double frequency in Cuts(lowest, highest))
        {
            double value = Value(frequency);
            if (!(Clearance(value) > Flat && double.IsFinite(value)))
            {
                continue;
            }

            int next = Band(value);
            (double from, int band) = last ?? (frequency, next);
            for (; band != next; band += Math.Sign(next - band))
            {
                double level = Math.Tau * (next > band ? band + 1 : band);
                yield return Bisect(point => Value(point) - level, from, frequency);
            }

            last = (frequency, next);
        }
    }

    /// <summary>Rising frequencies, between which the function passes no level twice.</summary>
    private IEnumerable<double> Cuts(double lower, double highest)
    {
        yield return lower;
        Stack<double> ends = new([highest]);
        while (ends.TryPeek(out double upper))
        {
            _work.CheckCancellation();
            if (upper - lower <= 4 * Precision.Epsilon * upper || IsPlain(lower, upper))
            {
                yield return lower = ends.Pop();
            }
            else
            {
                ends.Push(Middle(lower, upper));
            }
        }
    }

    /// <summary>
    /// Whether a piece needs no further cut. At ω = middle + t · radius, log(iω − root) is its value at the middle less the
    /// sum of (qt)ᵏ/k, where q = i · radius/(root − i · middle). The roots are summed before anything is bounded, so
    /// those that nearly cancel, as in an all-pass or a maximally flat filter, cost no further cuts.
    /// </summary>
    private bool IsPlain(double lower, double upper)
    {
        double radius = 0.5 * (upper - lower),
            middle = lower + radius;
        foreach (FactoredTransfer.Factor factor in _factors)
        {
            if (radius > Reach * Math.Max(Math.Abs(factor.Root.Real), Math.Abs(factor.Root.Imaginary - middle)))
            {
                return false;
            }
        }

        // The coefficients of the derivative, but for their sign.
        Span<double> slopes = stackalloc double[Terms];
        slopes.Clear();
        foreach (FactoredTransfer.Factor factor in _factors)
        {
            Complex ratio = new Complex(0, radius) / (factor.Root - new Complex(0, middle)),
                term = factor.Power * ratio;
            for (int k = 0; k < Terms && Math.Abs(term.Real) + Math.Abs(term.Imaginary) > Precision.Epsilon; k++)
            {
                slopes[k] += _isPhase ? term.Imaginary : term.Real;
                term *= ratio;
            }
        }

        double change = 0;
        for (int k = 0; k < Terms; k++)
        {
            change += Math.Abs(slopes[k]) / (k + 1);
        }

        bool isMonotone = Math.Abs(slopes[0]) > Vectorized.SumOfMagnitudes(slopes[1..]);
        return isMonotone || change <= 0.1 * Flat || change < Clearance(Value(middle)) - Flat;
    }
}
