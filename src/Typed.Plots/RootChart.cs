using System.Numerics;
using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>Poles and zeros in their plane, over a damping grid.</summary>
internal sealed class RootChart
{
    /// <summary>A zero this factor beyond the poles would squeeze them into a dot.</summary>
    private const double Far = 20;

    /// <summary>The same beyond the unit circle. The zero at −3.7 that sampling gives three lags is still shown.</summary>
    private const double FarFromCircle = 4;

    /// <summary>Marks within this share of the view hide one another.</summary>
    private const double Touching = 0.006;

    private const int MostNamedZeros = 3;

    private readonly NamedSystem[] _systems;
    private readonly IReadOnlyList<Complex>[] _poles;
    private readonly IReadOnlyList<Complex>[] _zeros;

    public RootChart(NamedSystem[] systems)
    {
        if (systems.Any(named => named.IsDiscrete != systems[0].IsDiscrete))
        {
            throw new ArgumentException(
                "'systems' must be all continuous or all discrete, since their poles lie in different planes",
                nameof(systems)
            );
        }

        _systems = systems;
        _poles = Array.ConvertAll(systems, named => named.System.Poles());
        _zeros = Array.ConvertAll(systems, named => named.Channels.Count > 0 ? named.System.Zeros() : []);
        Plot = Style.Panel("Real part", "Imaginary part");
        Notes = new(Plot);
        Plot.HideGrid();
        Plot.Add.Plottable(
            new DampingGrid(
                systems[0],
                !IsDiscrete || systems.All(named => named.SampleTime == systems[0].SampleTime),
                Notes
            )
        );
        Plot.Level(0);
        if (IsDiscrete)
        {
            Ellipse boundary = Plot.Add.Circle(0, 0, 1);
            (boundary.LineColor, boundary.LineWidth) = (Style.Guide, 1);
            Plot.Axes.SquareUnits();
        }
        else
        {
            Plot.Add.VerticalLine(0, 1, Style.Guide);
        }
    }

    public Plot Plot { get; }

    public Notes Notes { get; }

    private bool IsDiscrete => _systems[0].IsDiscrete;

    public static Plot Draw(NamedSystem[] systems)
    {
        var chart = new RootChart(systems);
        return chart.Finish(chart.Landmarks([]));
    }

    /// <summary>The poles and some other points, with the zeros that are not far beyond them.</summary>
    public Complex[] Landmarks(IEnumerable<Complex> others, double farFromCircle = FarFromCircle)
    {
        Complex[] near = [.. _poles.SelectMany(poles => poles), .. others, IsDiscrete ? 1 : 0],
            zeros = [.. _zeros.SelectMany(zeros => zeros)];
        double size = near.Max(point => point.Magnitude);
        if (size == 0)
        {
            size = zeros.Select(zero => zero.Magnitude).Where(distance => distance > 0).DefaultIfEmpty().Min();
        }

        return [.. near, .. zeros.Where(zero => zero.Magnitude <= (IsDiscrete ? farFromCircle : Far) * size)];
    }

    /// <summary>Fits the view to some points and to the boundary of stability, and marks the roots over all else.</summary>
    public Plot Finish(Complex[] shown)
    {
        double least = IsDiscrete ? 1 : 0,
            left = Math.Min(shown.Min(point => point.Real), -least),
            right = Math.Max(shown.Max(point => point.Real), least),
            top = Math.Max(shown.Max(point => Math.Abs(point.Imaginary)), least);

        // Roots that all lie on one axis give the other no scale. Nor does the rounding of a repeated or undamped root.
        const double Flat = 1e-4;
        double size = Math.Max(right - left, top) is > 0 and var extent ? extent : 1;
        (left, right) = right - left < Flat * size ? (-size, size / 2) : (left, right);
        top = top < 100 * Flat * size ? size / 2 : top;
        double room = 0.1 * (right - left);
        var view = new AxisLimits(left - room, right + room, -1.18 * top, 1.18 * top);
        for (int index = 0; index < _systems.Length; index++)
        {
            Mark(_poles[index], MarkerShape.Eks, index, "Poles", view);
            Mark(_zeros[index], MarkerShape.OpenCircle, index, "Zeros", view);
        }

        Plot.Axes.SetLimits(view);
        Plot.LegendAbove();
        return Plot;
    }

    private static string Text(Complex root) =>
        Labels.Rounded(root.Real) + (root.Imaginary == 0 ? "" : $" ± {Labels.Rounded(root.Imaginary)}i");

    private void Mark(IReadOnlyList<Complex> roots, MarkerShape shape, int index, string kind, AxisLimits view)
    {
        if (roots.Count == 0)
        {
            return;
        }

        List<(Complex Root, int Count)> groups = RootGroups.Of(roots, IsDiscrete);
        bool IsInView(Complex root) => view.Rect.Contains(root.Real, root.Imaginary);
        Scatter marks = Plot.Add.ScatterPoints(
            groups
                .SelectMany(group =>
                    Enumerable.Repeat(new Coordinates(group.Root.Real, group.Root.Imaginary), group.Count)
                )
                .ToArray(),
            Style.Colour(index)
        );
        (marks.MarkerShape, marks.MarkerSize, marks.MarkerLineWidth) = (shape, 10, 2);
        string[] far =
        [
            .. from one in groups
            where !IsInView(one.Root) && one.Root.Imaginary >= 0
            orderby one.Root.Magnitude
            select Text(one.Root) + (one.Count > 1 ? $" {one.Count} times" : ""),
        ];
        string legend = Labels.Joined(_systems[index].Name, kind);
        marks.LegendText =
            far.Length == 0 ? legend
            : far.Length <= MostNamedZeros ? $"{legend} (far off: {string.Join(", ", far)})"
            : $"{legend} ({roots.Count(root => !IsInView(root))} far off)";
        Count([.. groups.Where(group => IsInView(group.Root))], index, kind.ToLowerInvariant(), view);
    }

    /// <summary>Says how many roots a mark stands for: "3 poles" if they are equal, and "3 close poles" if it merely hides them.</summary>
    private void Count(List<(Complex Root, int Count)> groups, int index, string kind, AxisLimits view)
    {
        const int MostCrowds = 3;
        List<(string Text, Coordinates Place)> crowds = [];
        while (groups is [var (root, _), ..])
        {
            bool Touches((Complex Root, int) other) =>
                Math.Abs(other.Root.Real - root.Real) < Touching * view.HorizontalSpan
                && Math.Abs(other.Root.Imaginary - root.Imaginary) < Touching * view.VerticalSpan;
            int count = groups.Where(Touches).Sum(group => group.Count);
            var place = new Coordinates(root.Real, root.Imaginary);
            if (groups.RemoveAll(group => Touches(group)) > 1)
            {
                crowds.Add(($"{count} close {kind}", place));
            }
            else if (count > 1)
            {
                Notes.Add($"{count} {kind}", place, Style.Colour(index));
            }
        }

        // A large model's roots plainly crowd, and would be buried in notes.
        if (crowds.Count <= MostCrowds)
        {
            crowds.ForEach(crowd => Notes.Add(crowd.Text, crowd.Place, Style.Colour(index)));
        }
    }
}
