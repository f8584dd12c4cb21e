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

    /// <summary>This factor past the fastest root, the polynomials move the crests of a ripple only slowly and steadily.</summary>
    private const double Settled = 300;

    /// <summary>From there, one period is searched at each of so many doublings of the frequency.</summary>
    private const int Doublings = 10;

    /// <summary>The most turns of the longest delay in a period.</summary>
    private const int MostTurns = 5000;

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

    /// <summary>The zeros less the poles: at high frequency the gain grows as this power.</summary>
    public int Excess => IsZero ? -1 : _top.Degree - _bottom.Degree;

    /// <summary>Whether it is made of delays and constants alone.</summary>
    public bool IsStatic => _top.Degree == 0 && _bottom.Degree == 0;

    /// <summary>What the ratio comes ever nearer to at high frequency, or null if that is 0 or infinite.</summary>
    public DelayRatio? Limit =>
        Excess != 0 || _top.Leads is [] || _bottom.Leads is [] ? null
        : IsStatic ? this
        : new(_top.Leading(), _bottom.Leading());

    /// <summary>The frequency past which a survey only samples a ripple that never ends, or infinity.</summary>
    public double Far =>
        Period is { } period
            ? Math.Max(period, Settled * Math.Max(_top.FastestRoot, _bottom.FastestRoot))
            : double.PositiveInfinity;

    /// <summary>Whether the magnitude goes on rippling at high frequency.</summary>
    private bool Ripples => Excess == 0 && Math.Max(_top.Leads.Length, _bottom.Leads.Length) > 1;

    /// <summary>The frequency after which the delays of such a ripple are all in phase again, or null if that is not soon.</summary>
    private double? Period
    {
        get
        {
            double[] delays = [.. _top.Terms.Concat(_bottom.Terms).Select(term => term.Delay).Distinct()];
            bool Divides(int turns) =>
                delays
                    .Select(delay => turns * (delay / delays.Max()))
                    .All(own => Math.Abs(own - Math.Round(own)) <= Precision.DataRounding * turns);
            return Ripples && Enumerable.Range(1, MostTurns).FirstOrDefault(Divides) is > 0 and var count
                ? Math.Tau * count / delays.Max()
                : null;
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
        var ahead = new Stack<(double, double)>(Enumerable.Reverse(Ranges()));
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

    /// <summary>All frequencies; or of an endless ripple, the near ones and then some whole periods.</summary>
    private (double From, double To)[] Ranges() =>
        Period is { } period
            ?
            [
                (0, Far),
                .. Enumerable
                    .Range(0, IsStatic ? 0 : Doublings)
                    .Select(k => (Math.ScaleB(Far, k), Math.ScaleB(Far, k) + period)),
            ]
            : [(0, 2 * Math.Tau * _slowest), (2 * Math.Tau * _slowest, double.PositiveInfinity)];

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
        return (
            stretch,
            false,
            hasConverged && (excess == 0 ? !Ripples : (!stretch.CanBeOne && from * Floor > _slowest))
        );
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
