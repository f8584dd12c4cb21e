using System.Numerics;
using ScottPlot;

namespace Typed.Plots;

/// <summary>A root locus, over the open loop's poles and zeros.</summary>
internal static class LocusChart
{
    /// <summary>The view reaches this factor past the outermost pole, zero or crossing.</summary>
    private const double Room = 1.6;

    /// <summary>A zero this factor beyond the poles is left out of the view.</summary>
    private const double Far = 1e3;

    private const int MostNamedCrossings = 6;

    public static Plot Draw(NamedSystem loop, IReadOnlyList<double>? gains)
    {
        RootLocus locus = loop.System.RootLocus(gains);
        Plot plot = PointCharts.PolesAndZeros([loop]);
        Complex[] crossings =
        [
            .. locus.Crossings.Select(crossing =>
                loop.IsDiscrete
                    ? Complex.FromPolarCoordinates(1, crossing.Frequency * (loop.SampleTime ?? 1))
                    : new Complex(0, crossing.Frequency)
            ),
        ];
        double poles = loop
                .System.Poles()
                .Concat(crossings.Where(Complex.IsFinite))
                .Select(pole => pole.Magnitude)
                .DefaultIfEmpty()
                .Max(),
            size = loop
                .System.Zeros()
                .Select(zero => zero.Magnitude)
                .Where(zero => poles == 0 || zero <= Far * poles)
                .Append(poles)
                .Append(loop.IsDiscrete ? 1 : 0)
                .Max(),
            reach = Room * (size > 0 ? size : 1);
        foreach ((int index, IReadOnlyList<Complex> branch) in locus.Branches.Index())
        {
            // A branch that passes through infinity must not be joined across the picture.
            Complex[] points = [.. branch.Select(pole => pole.Magnitude < Far / Room * reach / 2 ? pole : Complex.NaN)];
            if (points.Any(Complex.IsFinite))
            {
                plot.Curve(
                    Array.ConvertAll(points, pole => pole.Real),
                    Array.ConvertAll(points, pole => pole.Imaginary),
                    index + 1
                ).LinePattern = LinePattern.Solid;
            }
        }

        foreach (
            (LocusCrossing crossing, Complex point) in locus
                .Crossings.Zip(crossings)
                .Where(pair => Complex.IsFinite(pair.Second))
                .Take(MostNamedCrossings)
        )
        {
            plot.Add.Marker(point.Real, point.Imaginary, MarkerShape.FilledCircle, 8, Colors.Black);
            ScottPlot.Plottables.Text name = plot.Add.Text(
                $" gain {Labels.Rounded(crossing.Gain)}",
                point.Real,
                point.Imaginary
            );
            (name.LabelFontColor, name.LabelAlignment) = (Colors.Black, Alignment.UpperLeft);
        }

        Complex[] shown =
        [
            .. locus
                .Branches.SelectMany(branch => branch)
                .Concat(loop.System.Zeros())
                .Where(pole => pole.Magnitude <= reach)
                .Append(0),
        ];
        double margin = 0.08 * reach,
            height = Math.Max(shown.Max(pole => pole.Imaginary), loop.IsDiscrete ? 1 : 0) + margin;
        plot.Axes.SetLimits(
            Math.Min(shown.Min(pole => pole.Real), loop.IsDiscrete ? -1 : 0) - margin,
            Math.Max(shown.Max(pole => pole.Real), loop.IsDiscrete ? 1 : margin) + margin,
            -height,
            height
        );
        return plot;
    }
}
