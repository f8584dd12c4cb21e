using System.Numerics;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// Follows the closed loop's poles as the gain rises. Each step of the gain is halved until every pole has moved little, both beside
/// its own size and beside its distance from the others, so that no branch is taken for another.
/// </summary>
internal sealed class LocusTracer
{
    /// <summary>The longest move, as a share of a pole's distance from the origin.</summary>
    private const double Stride = 0.08;

    /// <summary>A move this short is taken even where branches meet.</summary>
    private const double Touch = 1e-3;

    /// <summary>The longest move otherwise, as a share of the distance to the nearest other pole.</summary>
    private const double Clearance = 0.4;

    /// <summary>How far the default gains take a branch: this factor past the outermost root, or past a crossing.</summary>
    private const double Reach = 4;

    /// <summary>A zero this far beyond the poles does not stretch the default gains, and a pole there is as good as infinite.</summary>
    private const double Far = 1e3;

    private const int MostGains = 20_000;

    private readonly LinearModel _loop;
    private readonly Work _work;
    private readonly ChannelTransfer _factored;
    private readonly double _origin;
    private readonly double _smallest;
    private readonly double _largest;
    private readonly List<(double Gain, Complex[] Poles)> _path = [];

    private LocusTracer(LinearModel loop, Work work)
    {
        (_loop, _work, _origin) = (loop, work, loop.Region.Origin());
        _factored = loop.Roots.Channel(0, 0, work);
        double[] sizes =
        [
            .. _factored
                .Poles.Concat(_factored.Zeros)
                .Select(root => root.From(_origin).Magnitude)
                .Where(size => size > 0)
                .DefaultIfEmpty(1),
        ];
        double fastestPole = _factored.Poles.Select(root => root.From(_origin).Magnitude).Append(sizes.Min()).Max();
        (_smallest, _largest) = (sizes.Min(), sizes.Where(size => size <= Far * fastestPole).Max());
        _path.Add((0, PolesAt(0)));
    }

    public static RootLocus Of(LinearModel loop, IReadOnlyList<double>? gains, in Work work)
    {
        double[]? given = gains is null ? null : Guard.Times(gains, nameof(gains));
        Guard.ZeroToInfinity(given?[0] ?? 0, nameof(gains));
        StabilityMargins margins = LoopMargins.Of(loop, work.Quiet);
        LocusCrossing[] crossings =
        [
            .. margins
                .PhaseCrossovers.Concat(margins.AtEnds)
                .Select(crossover => new LocusCrossing(crossover.GainMargin, crossover.Frequency))
                .Where(crossing => crossing.Gain > 0 && double.IsFinite(crossing.Gain))
                .OrderBy(crossing => crossing.Gain),
        ];

        // A loop that is real throughout crosses nowhere; its margin of 1 only says that the closed loop is on the boundary.
        var tracer = new LocusTracer(loop, work.Quiet);
        crossings = tracer.IsRealOnBoundary ? [] : crossings;
        double[] stops = given ?? [.. crossings.Select(crossing => crossing.Gain), tracer.LastGain(crossings)];
        foreach ((int k, double stop) in stops.Index())
        {
            tracer.FollowTo(stop);
            work.Report((k + 1.0) / stops.Length);
        }

        (double Gain, Complex[] Poles)[] points =
        [
            .. tracer._path.Where(point => given is null || Array.BinarySearch(given, point.Gain) >= 0),
        ];
        return new(
            points.Select(point => point.Gain),
            points[0].Poles.Select((_, branch) => points.Select(point => point.Poles[branch])),
            crossings
        );
    }

    private bool IsRealOnBoundary
    {
        get
        {
            FactoredTransfer onAxis = _factored.OnAxis(_loop.Time);
            return onAxis
                .Zeros.Concat(onAxis.Poles)
                .Select(root => 1.0737 * root.Magnitude)
                .Where(height => height > 0)
                .Append(Math.E)
                .All(height => Math.Abs(Math.Sin(onAxis.Phase(height))) <= Crossovers.Flat);
        }
    }

    /// <summary>The gain that puts a pole at a point is 1/|L| there.</summary>
    private double LastGain(LocusCrossing[] crossings)
    {
        IEnumerable<Complex> ends = _factored
            .Zeros.Where(zero => zero.From(_origin).Magnitude <= _largest)
            .Select(zero => zero.Value + Complex.FromPolarCoordinates(Stride / 2 * Size(zero.Value), 1))
            .Append(_origin + Complex.FromPolarCoordinates(Reach * _largest, 2));
        return ends.Select(point => Math.Exp(-_factored.LogAt(point).Real))
            .Concat(crossings.Select(crossing => Reach * crossing.Gain))
            .Where(gain => gain > 0 && double.IsFinite(gain))
            .DefaultIfEmpty(1)
            .Max();
    }

    private void FollowTo(double last)
    {
        Stack<(double Gain, Complex[] Poles)> ahead = last > _path[^1].Gain ? new([(last, PolesAt(last))]) : [];
        while (ahead.TryPeek(out (double Gain, Complex[] Poles) next))
        {
            if (_path.Count + ahead.Count > MostGains)
            {
                throw Failure.TooLarge(
                    "gains",
                    $"Following the branches takes more than the limit of {MostGains} gains"
                );
            }

            (double gain, Complex[] poles) = _path[^1];
            Complex[] matched = Match(poles, next.Poles);
            double middle = gain == 0 ? next.Gain / 16 : Math.Sqrt(gain) * Math.Sqrt(next.Gain);
            if (IsShortStep(poles, matched) || next.Gain - gain <= Touch * Touch * gain || middle < Precision.Tiny)
            {
                _path.Add((ahead.Pop().Gain, matched));
            }
            else
            {
                ahead.Push((middle, PolesAt(middle)));
            }
        }
    }

    private Complex[] PolesAt(double gain)
    {
        _work.CheckCancellation();
        Complex[] poles = Root.Sorted(_loop.Roots.ClosedLoopPoles(_work, gain));
        int missing = Math.Max(_factored.Poles.Length, _factored.Zeros.Length) - poles.Length;
        return [.. poles, .. Enumerable.Repeat(new Complex(double.PositiveInfinity, 0), Math.Max(missing, 0))];
    }

    private double Size(Complex pole) => Math.Max((pole - _origin).Magnitude, _smallest);

    /// <summary>The distance relative to the sizes. Infinity is the nearer to a pole, the larger that is.</summary>
    private double Distance(Complex one, Complex other) =>
        Complex.IsFinite(one) && Complex.IsFinite(other)
            ? (one - other).Magnitude / Math.Max(Size(one), Size(other))
            : _largest / Math.Min(Size(one), Size(other));

    /// <summary>The new poles in the order of the old: the nearest pair first, and so on.</summary>
    private Complex[] Match(Complex[] before, Complex[] after)
    {
        var matched = new Complex?[before.Length];
        bool[] isTaken = new bool[after.Length];
        IEnumerable<(int Old, int New)> pairs =
            from i in Enumerable.Range(0, before.Length)
            from j in Enumerable.Range(0, after.Length)
            orderby Distance(before[i], after[j])
            select (i, j);
        foreach ((int i, int j) in pairs.Where(pair => matched[pair.Old] is null && !isTaken[pair.New]))
        {
            (matched[i], isTaken[j]) = (after[j], true);
        }

        return [.. matched.OfType<Complex>()];
    }

    private bool IsShortStep(Complex[] before, Complex[] after)
    {
        bool canPassInfinity = _factored.Zeros.Length >= _factored.Poles.Length;
        return before
            .Index()
            .All(pole =>
            {
                double move = Distance(pole.Item, after[pole.Index]),
                    nearest = before
                        .Where((_, k) => k != pole.Index)
                        .Select(other => Distance(pole.Item, other))
                        .DefaultIfEmpty(1)
                        .Min();
                return move <= Math.Clamp(Clearance * nearest, Touch, Stride)
                    || (canPassInfinity && Math.Min(Size(pole.Item), Size(after[pole.Index])) > Far * _largest);
            });
    }
}
