using System.Numerics;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Delays;

/// <summary>
/// A sum of polynomials, each times some exp(−sτ). It has no poles, so a disc that holds all its values on a stretch of frequency
/// can be written down, and nothing can hide between two samples.
/// </summary>
internal sealed class QuasiPolynomial
{
    /// <summary>A delay whose terms are this small beside the largest makes no ripple that counts.</summary>
    public const double Negligible = 1e-10;

    /// <summary>The terms by their delay, rising. Sums of delays that differ only by rounding are one.</summary>
    private readonly List<(double Delay, List<Term> Terms)> _groups = [];

    public QuasiPolynomial(Term[] terms)
    {
        Terms = terms;
        foreach (Term term in terms.OrderBy(term => term.Delay))
        {
            if (_groups.Count == 0 || term.Delay - _groups[^1].Delay > Precision.DataRounding * term.Delay)
            {
                _groups.Add((term.Delay, []));
            }

            _groups[^1].Terms.Add(term);
        }

        Degree = terms.Select(term => term.Roots.Length).DefaultIfEmpty().Max();
        Rates =
        [
            .. terms
                .SelectMany(term => term.Roots.Select(root => root.Value.Magnitude).Append(1 / term.Delay))
                .Where(rate => rate > 0 && double.IsFinite(rate)),
        ];
    }

    public Term[] Terms { get; }

    public int Degree { get; }

    /// <summary>The sizes of the roots, and the reciprocals of the delays.</summary>
    public double[] Rates { get; }

    /// <summary>The roots at the origin that every term has.</summary>
    public int OriginOrder => Terms.Select(term => term.Roots.Count(root => root.Value == 0)).DefaultIfEmpty().Min();

    /// <summary>For each delay that has a term of the highest degree, that coefficient over exp(<see cref="LogLead"/>).</summary>
    public (double Delay, double Coefficient)[] Leads =>
        [
            .. _groups
                .Select(group =>
                    (
                        group.Delay,
                        Coefficient: group
                            .Terms.Where(term => term.Roots.Length == Degree)
                            .Sum(term => term.Sign * Math.Exp(term.LogGain - LogLead))
                    )
                )
                .Where(lead => Math.Abs(lead.Coefficient) > Negligible),
        ];

    public double FastestRoot =>
        Terms.SelectMany(term => term.Roots).Select(root => root.Value.Magnitude).DefaultIfEmpty().Max();

    private double LogLead => Terms.Where(term => term.Roots.Length == Degree).Max(term => term.LogGain);

    public static QuasiPolynomial operator +(QuasiPolynomial left, QuasiPolynomial right) =>
        new([.. left.Terms, .. right.Terms]);

    /// <summary>Times a number that is given as its logarithm and its sign.</summary>
    public QuasiPolynomial Scaled(double logFactor, bool isNegative = false) =>
        new([
            .. Terms.Select(term =>
                term with
                {
                    LogGain = term.LogGain + logFactor,
                    IsNegative = term.IsNegative != isNegative,
                }
            ),
        ]);

    /// <summary>The limit of f(s)/s^degree.</summary>
    public QuasiPolynomial Leading() =>
        new([
            .. Leads.Select(lead => new Term(
                [],
                LogLead + Math.Log(Math.Abs(lead.Coefficient)),
                lead.Coefficient < 0,
                lead.Delay
            )),
        ]);

    public QuasiPolynomial OverPowerOfS(int power) =>
        new([
            .. Terms.Select(term => term with { Roots = [.. term.Roots.OrderBy(root => root.Value != 0).Skip(power)] }),
        ]);

    /// <summary>The logarithm of the value, with a phase that is known only up to whole turns.</summary>
    public Complex LogAt(Complex point) => Around(point, 0).LogCentre;

    /// <summary>
    /// The values within a distance of a point, along a line that is upright or nearly so. A product ∏(s − r) stays within
    /// ∏(|point − r| + distance) − ∏|point − r| of its value at the point.
    /// </summary>
    public Disc Around(Complex point, double distance) =>
        Combine(point, distance, term => Polynomial(term, point, distance));

    /// <summary>The values at a point if each delay could have any phase.</summary>
    public Disc Unaligned(Complex point) => Combine(point, double.PositiveInfinity, term => Polynomial(term, point, 0));

    /// <summary>The values of f(s)/s^degree in all the right half-plane beyond a radius. Each factor is 1 − r/s.</summary>
    public Disc Beyond(double radius) => Combine(0, double.PositiveInfinity, term =>
        {
            double growth = term.Roots.Sum(root => Math.Log(1 + (root.Value.Magnitude / radius)));
            int lacking = Degree - term.Roots.Length;
            return (
                lacking == 0 ? term.Sign * Math.Exp(-growth) : 0,
                term.LogGain + growth - (lacking * Math.Log(radius))
            );
        });

    private static (Complex Share, double LogBound) Polynomial(Term term, Complex point, double distance)
    {
        (Complex centre, double size, int exponent) = (term.Sign, 1, 0);
        foreach (Root root in term.Roots)
        {
            Complex factor = point - root.Value;
            double most = factor.Magnitude + distance;
            centre *= most == 0 ? 0 : factor / most;
            size *= most;
            if (size is > 0 and (< 1e-100 or > 1e100))
            {
                (size, exponent) = (Math.ScaleB(size, -Math.ILogB(size)), exponent + Math.ILogB(size));
            }
        }

        return (centre, term.LogGain + Math.Log(size) + (exponent * Math.Log(2)));
    }

    /// <param name="point">Where the delays are taken.</param>
    /// <param name="distance">How far they turn from there.</param>
    /// <param name="polynomial">A term's value over its bound, and the logarithm of that bound.</param>
    private Disc Combine(Complex point, double distance, Func<Term, (Complex Share, double LogBound)> polynomial)
    {
        Span<(Complex Centre, double Radius, double Size, double LogScale)> parts = new (
            Complex,
            double,
            double,
            double
        )[_groups.Count];
        double logScale = double.MinValue;
        for (int g = 0; g < parts.Length; g++)
        {
            (Complex centre, double radius, double size, double scale) = (0, 0, 0, double.MinValue);
            foreach (Term term in _groups[g].Terms)
            {
                (Complex share, double logBound) = polynomial(term);
                double larger = Math.Max(scale, logBound),
                    old = Math.Exp(scale - larger),
                    own = Math.Exp(logBound - larger);
                (centre, radius, size, scale) = (
                    (old * centre) + (own * share),
                    (old * radius) + (own * Math.Max(0, 1 - share.Magnitude)),
                    (old * size) + own,
                    larger
                );
            }

            parts[g] = (
                centre * Complex.FromPolarCoordinates(1, -point.Imaginary * _groups[g].Delay),
                radius,
                size,
                scale - (point.Real * _groups[g].Delay)
            );
            logScale = Math.Max(logScale, parts[g].LogScale);
        }

        int largest = 0;
        for (int g = 0; g < parts.Length; g++)
        {
            double weight = Math.Exp(parts[g].LogScale - logScale);
            parts[g] = (weight * parts[g].Centre, weight * parts[g].Radius, weight * parts[g].Size, logScale);
            largest = parts[g].Centre.Magnitude > parts[largest].Centre.Magnitude ? g : largest;
        }

        // The largest delay's own turning is left out, so the others turn by their differences from it.
        var disc = new Disc { LogScale = logScale, Delay = _groups[largest].Delay };
        for (int g = 0; g < parts.Length; g++)
        {
            (Complex centre, double radius, double size, _) = parts[g];
            double turn = g == largest ? 0 : distance * Math.Abs(_groups[g].Delay - disc.Delay);
            disc = disc with
            {
                Centre = disc.Centre + (turn < 1 ? centre : 0),
                Radius = disc.Radius + radius + (Math.Min(turn, 1) * centre.Magnitude),
                PolynomialRadius = disc.PolynomialRadius + radius,
                Turn =
                    centre.Magnitude > Negligible * parts[largest].Centre.Magnitude
                        ? Math.Max(disc.Turn, turn)
                        : disc.Turn,
                Noise =
                    disc.Noise
                    + (
                        Precision.DataRounding
                        * size
                        * (1 + Degree + (g == largest || turn >= 1 ? 0 : point.Magnitude * _groups[g].Delay))
                    ),
            };
        }

        return disc;
    }

    /// <summary>A gain times ∏(s − root) times exp(−s · delay).</summary>
    internal sealed record Term(Root[] Roots, double LogGain, bool IsNegative, double Delay)
    {
        public int Sign => IsNegative ? -1 : 1;
    }
}

/// <summary>
/// Holds f(s) exp((s − point) · Delay) over a stretch of s. The lengths are in units of exp(LogScale), so nothing overflows.
/// </summary>
/// <param name="Centre">The centre.</param>
/// <param name="Radius">The radius.</param>
/// <param name="PolynomialRadius">The part of it that is not due to the delays.</param>
/// <param name="Noise">The effect of rounding the data.</param>
/// <param name="LogScale">The unit.</param>
/// <param name="Delay">The delay of the largest terms.</param>
/// <param name="Turn">The largest angle by which other terms turn against those.</param>
internal readonly record struct Disc(
    Complex Centre,
    double Radius,
    double PolynomialRadius,
    double Noise,
    double LogScale,
    double Delay,
    double Turn
)
{
    public Complex LogCentre => Complex.Log(Centre) + LogScale;

    /// <summary>Below 1, the disc does not hold 0.</summary>
    public double Spread => Centre == 0 ? double.PositiveInfinity : (Radius + Noise) / Centre.Magnitude;

    /// <summary>Whether a shorter stretch would tell no more.</summary>
    public bool IsLost => Radius <= Noise;

    public double LogLeast => Math.Log(Math.Max(0, Centre.Magnitude - Radius - Noise)) + LogScale;

    public double LogMost => Math.Log(Centre.Magnitude + Radius + Noise) + LogScale;
}
