using System.Numerics;
using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>The frequency response in the complex plane.</summary>
internal static class NyquistChart
{
    /// <summary>Drawn to scale, a curve that reaches past this gain would leave −1 too near the origin to tell them apart.</summary>
    private const double LargestToScale = 15;

    /// <summary>A curve that is said to be no loop, and stays below this gain, fills the view without −1.</summary>
    private const double LeastBesideCritical = 0.1;

    /// <summary>The disc that is then to scale has a radius between these, and holds the gain margin if it can.</summary>
    private const double LeastRadius = 2,
        MostRadius = 5;

    private static readonly LinePattern Beyond = new([4, 3], 0, nameof(Beyond));

    public static Plot Draw(NamedSystem[] systems, bool? withMargins, FrequencyAxis axis)
    {
        Sweep[] sweeps = Sweep.Of(systems, withMargins, axis);
        Sample[][] paths = Array.ConvertAll(sweeps, sweep => new NyquistContour(sweep).Trace());
        double radius = Radius(sweeps, paths, mayBeLoops: withMargins != false);
        var disc = new NyquistDisc(radius);
        List<(bool IsToScale, List<Complex> Points)>[] curves = Array.ConvertAll(paths, disc.Stretches);
        bool showsCritical =
            withMargins != false
            || paths.SelectMany(path => path).Max(sample => sample.Gain) is 0 or > LeastBesideCritical;
        Complex[] all =
        [
            .. curves.SelectMany(curve => curve).SelectMany(stretch => stretch.Points),
            showsCritical ? -1 : 0,
            0,
        ];
        double left = all.Min(point => point.Real),
            right = all.Max(point => point.Real),
            top = all.Max(point => Math.Abs(point.Imaginary)),
            size = Math.Max(right - left, 2 * top),
            room = 0.06 * size;

        Plot plot = Style.Panel("Real part", "Imaginary part");
        if (double.IsFinite(radius))
        {
            plot.Add.Plottable(disc);
            plot.Legend.ManualItems.Add(NyquistDisc.Entry);
        }

        foreach ((int index, Sweep sweep) in sweeps.Index())
        {
            DrawCurve(plot, curves[index], index, SweepLabels.Legend(sweep, sweeps, axis));
            MarkMargins(plot, sweep, disc, index);
            if (Turns(sweep) is { } turns)
            {
                plot.Legend.ManualItems.Add(new() { LabelText = Labels.Joined(sweep.System.Name, turns) });
            }
        }

        if (showsCritical)
        {
            plot.UnitCircle();
            Marker critical = plot.Add.Marker(-1, 0, MarkerShape.Cross, 14, Colors.Black);
            (critical.LineWidth, critical.LegendText) = (2, "The point -1");
        }

        foreach ((int index, var curve) in curves.Index())
        {
            MarkDirection(plot, curve.ConvertAll(stretch => stretch.Points), index, size);
        }

        plot.Axes.SetLimits(left - room, right + room, -top - room, top + room);
        plot.Axes.SquareUnits();
        SweepLabels.Head(plot, sweeps);
        return plot;
    }

    /// <summary>A curve is squeezed if it is endless, or if it is a loop that comes near −1 from afar.</summary>
    private static double Radius(Sweep[] sweeps, Sample[][] paths, bool mayBeLoops)
    {
        double[] gains = [.. paths.SelectMany(path => path).Select(sample => sample.Gain)];
        if (double.IsFinite(gains.Max()) && !(mayBeLoops && gains.Max() > LargestToScale && gains.Min() < LeastRadius))
        {
            return double.PositiveInfinity;
        }

        return sweeps
            .Select(sweep => Math.Ceiling(1.2 / sweep.Margins?.GainMargin ?? 0))
            .Where(radius => radius <= MostRadius)
            .Append(LeastRadius)
            .Max();
    }

    /// <summary>The positive frequencies, then the faint negative ones, each in the direction of the contour.</summary>
    private static void DrawCurve(
        Plot plot,
        List<(bool IsToScale, List<Complex> Points)> stretches,
        int index,
        string legend
    )
    {
        Scatter Line(IEnumerable<Complex> points) =>
            plot.Curve([.. points.Select(point => point.Real)], [.. points.Select(point => point.Imaginary)], index);
        foreach (var kind in stretches.GroupBy(stretch => stretch.IsToScale).OrderBy(kind => !kind.Key))
        {
            Complex[] points = [.. kind.SelectMany(stretch => stretch.Points.Append(Complex.NaN)).SkipLast(1)];
            Scatter positive = Line(points),
                negative = Line(Mirrored(points));
            (positive.LegendText, legend) = (legend, "");
            (negative.LineWidth, negative.Color) = (1.25f, Faint(index));
            if (!kind.Key)
            {
                (positive.LineWidth, positive.LinePattern, negative.LinePattern) = (1.5f, Beyond, Beyond);
            }
        }
    }

    private static Complex[] Mirrored(IEnumerable<Complex> points) => [.. points.Reverse().Select(Complex.Conjugate)];

    private static Color Faint(int index) => Style.Colour(index).WithAlpha(0.55);

    /// <summary>An arrow on each long stretch, or on the longest, clear of the other marks; or a dot for a constant.</summary>
    private static void MarkDirection(Plot plot, List<List<Complex>> stretches, int index, double size)
    {
        const int MostArrows = 5;
        static double Length(List<Complex> points) =>
            points.Zip(points.Skip(1), (one, next) => (next - one).Magnitude).Sum();
        List<Complex>[] longest = [.. stretches.OrderByDescending(Length).Take(MostArrows)];
        if (Length(longest[0]) < 1e-3 * size)
        {
            plot.Dot(longest[0][0].Real, longest[0][0].Imaginary, index);
            return;
        }

        foreach (List<Complex> points in longest.Where((points, rank) => rank == 0 || Length(points) > 0.15 * size))
        {
            Coordinates[] marks =
            [
                .. plot.GetPlottables<Marker>().Select(mark => mark.Location),
                .. plot.GetPlottables<Arrow>().Select(arrow => arrow.Tip),
            ];
            double Clearance(Complex point) =>
                marks.Select(mark => (point - new Complex(mark.X, mark.Y)).Magnitude).Append(0.12 * size).Min();
            double length = Length(points),
                along =
                    length
                    * ((double[])[0.45, 0.3, 0.6, 0.75, 0.15, 0.85]).MaxBy(share =>
                        Clearance(Along(points, share * length))
                    ),
                step = Math.Min(0.02 * size, 0.1 * length);
            Complex tail = Along(points, along),
                tip = Along(points, along + step);
            Arrowhead(plot, tail, tip, Style.Colour(index));
            Arrowhead(plot, Complex.Conjugate(tip), Complex.Conjugate(tail), Faint(index));
        }
    }

    private static Complex Along(List<Complex> points, double distance)
    {
        foreach ((Complex one, Complex next) in points.Zip(points.Skip(1)))
        {
            double length = (next - one).Magnitude;
            if (distance < length)
            {
                return one + ((next - one) * (distance / length));
            }

            distance -= length;
        }

        return points[^1];
    }

    private static void Arrowhead(Plot plot, Complex tail, Complex tip, Color colour)
    {
        Arrow arrow = plot.Add.Arrow(tail.Real, tail.Imaginary, tip.Real, tip.Imaginary);
        (arrow.ArrowFillColor, arrow.ArrowLineWidth, arrow.ArrowWidth) = (colour, 0, 0);
        (arrow.ArrowheadLength, arrow.ArrowheadAxisLength, arrow.ArrowMinimumLength, arrow.ArrowheadWidth) = (
            11,
            11,
            11,
            9
        );
    }

    private static void MarkMargins(Plot plot, Sweep sweep, NyquistDisc disc, int index)
    {
        if (sweep.Margins is { GainMarginFrequency: not null } gain)
        {
            plot.Dot(disc.Place(new(0, 1 / gain.GainMargin, 180)).Real, 0, index);
        }

        if (sweep.At(sweep.Margins?.PhaseMarginFrequency) is { } cross)
        {
            plot.Dot(cross.Value.Real, cross.Value.Imaginary, index);
        }
    }

    /// <summary>The library's count for an open loop, in words.</summary>
    private static string? Turns(Sweep sweep)
    {
        try
        {
            return (sweep.Margins is null ? 0 : sweep.System.Encirclements()) switch
            {
                0 => null,
                var count =>
                    $"{Math.Abs(count)} {(count > 0 ? "clockwise" : "anticlockwise")} {(Math.Abs(count) == 1 ? "turn" : "turns")} round -1",
            };
        }
        catch (TypedException)
        {
            // A curve that passes through −1, or circles it without end, has no count. It still has a picture.
            return null;
        }
    }
}
