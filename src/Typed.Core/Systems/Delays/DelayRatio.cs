using System.Numerics;
using Typed.Kernels;

namespace Typed.Systems.Delays;

/// <summary>One channel of a system with delays, as the ratio of two quasi-polynomials, along the imaginary axis.</summary>
internal sealed class DelayRatio
{
    /// <summary>Where the discs spread and turn no more than this, the logarithm of the ratio is nearly a parabola.</summary>
    private const double Smooth = 0.2;

    /// <summary>A stretch from 0 that ends this far below the slowest rate is as good as the point 0.</summary>
    private const double Floor = 1e-9;

    private readonly QuasiPolynomial _top;
    private readonly QuasiPolynomial _bottom;
    private readonly double _slowest;

    public DelayRatio(QuasiPolynomial numerator, QuasiPolynomial denominator)
    {
        (Numerator, Denominator) = (numerator, denominator);
        int shared = Math.Min(numerator.OriginOrder, denominator.OriginOrder);
        (_top, _bottom) = (numerator.OverPowerOfS(shared), denominator.OverPowerOfS(shared));
        _slowest = numerator.Rates.Concat(denominator.Rates).DefaultIfEmpty(1).Min();
    }

    public QuasiPolynomial Numerator { get; }

    /// <summary>The characteristic function, with no factor cancelled.</summary>
    public QuasiPolynomial Denominator { get; }

    public bool IsZero => Numerator.Terms.Length == 0;

    /// <summary>
    /// Real values that the ratio comes ever nearer to at high frequency: where all the delays are in phase and, if only one
    /// difference of delay is left there, where that is a half turn.
    /// </summary>
    public double[] Limits
    {
        get
        {
            if (IsZero || _top.Degree != _bottom.Degree || _top.Leads is [] || _bottom.Leads is not [var bottom, ..])
            {
                return [IsZero || _top.Degree < _bottom.Degree ? 0 : double.PositiveInfinity];
            }

            double[] differences =
            [
                .. _top
                    .Leads.Concat(_bottom.Leads)
                    .Select(lead => Math.Abs(lead.Delay - bottom.Delay))
                    .Where(difference => difference > 0),
            ];
            double Limit(int turned)
            {
                double Sum(QuasiPolynomial function) =>
                    function.Leads.Sum(lead => (lead.Delay == bottom.Delay ? 1 : turned) * lead.Coefficient);
                return Math.Exp(_top.LogLead - _bottom.LogLead) * Sum(_top) / Sum(_bottom);
            }

            return
                differences.Length > 0
                && differences.Max() - differences.Min() <= Precision.DataRounding * differences.Max()
                ? [Limit(1), Limit(-1)]
                : [Limit(1)];
        }
    }

    /// <summary>The logarithm of the value at iω, with a phase that is known only up to whole turns.</summary>
    public Complex LogAt(double frequency) => _top.LogAt(new(0, frequency)) - _bottom.LogAt(new(0, frequency));

    /// <summary>
    /// The smooth stretches of frequency that matter, rising. What matters may shrink as they are taken. Stretches about a pole or a
    /// zero on the axis, within rounding, are left out.
    /// </summary>
    public IEnumerable<Stretch> Survey(Func<Stretch, bool> matters, Work work)
    {
        var ahead = new Stack<(double, double)>([(_slowest, double.PositiveInfinity), (0, _slowest)]);
        for (int count = 0; !IsZero && ahead.TryPop(out (double From, double To) next); count++)
        {
            work.CheckCancellation();
            (double from, double to) = count < Winding.MostStretches ? next : throw Winding.TooMany;
            (Stretch stretch, bool isSmooth, bool isLost) = double.IsInfinity(to) ? Beyond(from) : Between(from, to);
            if (!matters(stretch))
            {
                continue;
            }

            if (isSmooth)
            {
                yield return stretch;
            }
            else if (!isLost)
            {
                ahead.Push((Winding.Middle(from, to), to));
                ahead.Push((from, Winding.Middle(from, to)));
            }
        }
    }

    /// <summary>
    /// The largest magnitude that any phases of the delays could give, as a logarithm; or infinity if the polynomials are not smooth
    /// there. Where a ripple rises to its limit for ever, this shows that no crest passes it.
    /// </summary>
    public double Envelope(Stretch stretch)
    {
        (Complex middle, double half) = (new(0, 0.5 * (stretch.From + stretch.To)), 0.5 * (stretch.To - stretch.From));
        double At(double frequency) =>
            _top.Unaligned(new(0, frequency)).LogMost - _bottom.Unaligned(new(0, frequency)).LogLeast;
        return
            double.IsFinite(half)
            && ((Disc[])[_top.Around(middle, half), _bottom.Around(middle, half)]).All(disc =>
                disc.PolynomialRadius <= Smooth * (disc.Centre.Magnitude - disc.Radius)
            )
            ? Arcs.Landmarks(At, stretch.From, stretch.To).Max(At)
            : double.PositiveInfinity;
    }

    private (Stretch Stretch, bool IsSmooth, bool IsLost) Between(double from, double to)
    {
        (Complex middle, double half) = (new(0, 0.5 * (from + to)), 0.5 * (to - from));
        (Disc top, Disc bottom) = (_top.Around(middle, half), _bottom.Around(middle, half));
        double delay = top.Delay - bottom.Delay,
            swing = Math.Max(top.Spread, bottom.Spread) < 1
                ? Math.Asin(top.Spread) + Math.Asin(bottom.Spread) + (Math.Abs(delay) * half)
                : Math.PI;
        var stretch = new Stretch(from, to, top.LogLeast - bottom.LogMost, top.LogMost - bottom.LogLeast, delay)
        {
            CanBeNegative =
                swing >= Math.PI - Math.Abs(Math.IEEERemainder(top.Centre.Phase - bottom.Centre.Phase, Math.Tau)),
        };
        static bool IsDrowned(Disc disc) => disc.IsLost && disc.Spread > Smooth / 2;
        return (
            stretch,
            top.Spread + bottom.Spread <= Smooth && Math.Max(top.Turn, bottom.Turn) <= Smooth,
            IsDrowned(top)
                || IsDrowned(bottom)
                || !Winding.CanHalve(from, to)
                || (from == 0 && to < Floor * _slowest && !stretch.CanBeOne)
        );
    }

    private (Stretch Stretch, bool IsSmooth, bool IsLost) Beyond(double from)
    {
        (Disc top, Disc bottom) = (_top.Beyond(from), _bottom.Beyond(from));
        int excess = _top.Degree - _bottom.Degree;
        double power = excess * Math.Log(from);
        var stretch = new Stretch(
            from,
            double.PositiveInfinity,
            excess < 0 ? double.NegativeInfinity : top.LogLeast - bottom.LogMost + power,
            excess > 0 ? double.PositiveInfinity : top.LogMost - bottom.LogLeast + power,
            top.Delay - bottom.Delay
        )
        {
            CanBeNegative = true,
        };
        bool hasConverged = top.PolynomialRadius + bottom.PolynomialRadius <= QuasiPolynomial.Negligible;
        return (stretch, false, hasConverged && (excess == 0 || (!stretch.CanBeOne && from * Floor > _slowest)));
    }
}

/// <summary>What is known of a ratio between two frequencies.</summary>
/// <param name="From">The lower frequency.</param>
/// <param name="To">The upper one, or infinity.</param>
/// <param name="Least">No logarithm of the magnitude there is lower.</param>
/// <param name="Most">None is higher.</param>
/// <param name="Delay">The delay that turns the phase there.</param>
internal readonly record struct Stretch(double From, double To, double Least, double Most, double Delay)
{
    /// <summary>Whether the ratio may be real and negative there.</summary>
    public bool CanBeNegative { get; init; }

    public bool CanBeOne => Least <= 0 && Most >= 0;
}
