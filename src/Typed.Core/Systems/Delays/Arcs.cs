namespace Typed.Systems.Delays;

/// <summary>Extremes and zeros of a function on a stretch where it is nearly a parabola.</summary>
internal static class Arcs
{
    /// <summary>A function is flat at an extreme, so this many golden sections give its value to rounding.</summary>
    private const int Sections = 40;

    /// <summary>A stretch from 0 is searched from this share of its end, since the bisection goes by ratios.</summary>
    private const double Start = 1e-12;

    /// <summary>Where the function is 0 at 0, a zero within this share of the stretch is that one.</summary>
    private const double AtStart = 1e-4;

    private static readonly double GoldenSection = (3 - Math.Sqrt(5)) / 2;

    /// <summary>The ends, the middle and any extreme, rising. The function is monotone between them.</summary>
    public static double[] Landmarks(Func<double, double> function, double from, double to)
    {
        double middle = 0.5 * (from + to);
        (double first, double centre, double last) = (function(from), function(middle), function(to));
        double bend = first + last - (2 * centre);

        // The parabola's vertex lies (first − last)/(2 · bend) half-widths from the middle.
        return Math.Abs(first - last) < 4 * Math.Abs(bend)
            ? [.. ((double[])[from, middle, to, Lowest(x => Math.Sign(bend) * function(x), from, to)]).Order()]
            : [from, middle, to];
    }

    /// <summary>Where the function changes its sign, rising. One that is flat at 0 has none.</summary>
    public static IEnumerable<double> Zeros(Func<double, double> function, double from, double to)
    {
        double start = from > 0 ? from : Start * to;
        (double Point, double Value)[] marks =
        [
            .. Landmarks(function, start, to).Select(point => (point, function(point))),
        ];
        double least = from == 0 && Math.Abs(marks[0].Value) <= Crossovers.Flat ? AtStart * to : 0;
        return marks.All(mark => Math.Abs(mark.Value) <= Crossovers.Flat)
            ? []
            : marks
                .Zip(marks.Skip(1))
                .Where(pair => pair.First.Value < 0 != pair.Second.Value < 0)
                .Select(pair => Crossovers.Bisect(function, pair.First.Point, pair.Second.Point))
                .Where(zero => zero > least);
    }

    private static double Lowest(Func<double, double> function, double from, double to)
    {
        double inner = from + (GoldenSection * (to - from)),
            lowest = function(inner);
        for (int step = 0; step < Sections; step++)
        {
            bool isAbove = to - inner > inner - from;
            double trial = inner + (GoldenSection * ((isAbove ? to : from) - inner)),
                value = function(trial);
            if (value < lowest)
            {
                (from, to) = isAbove ? (inner, to) : (from, inner);
                (inner, lowest) = (trial, value);
            }
            else
            {
                (from, to) = isAbove ? (from, trial) : (trial, to);
            }
        }

        return inner;
    }
}
