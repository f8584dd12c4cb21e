using System.Numerics;
using ScottPlot;

namespace Typed.Plots;

/// <summary>A root locus, under the open loop's poles and zeros.</summary>
internal static class LocusChart
{
    /// <summary>The branches are shown to this factor past the outermost pole, near zero or crossing.</summary>
    private const double Room = 1.6;

    /// <summary>A branch this factor beyond the view may be passing through infinity, and is not joined across the picture.</summary>
    private const double Far = 300;

    private const int MostNamedCrossings = 6;

    public static Plot Draw(NamedSystem loop, IReadOnlyList<double>? gains)
    {
        RootLocus locus = loop.System.RootLocus(gains);
        var chart = new RootChart([loop]);
        (double Gain, Complex Point)[] crossings =
        [
            .. from crossing in locus.Crossings
            where double.IsFinite(crossing.Frequency)
            select (
                crossing.Gain,
                loop.IsDiscrete
                    ? Complex.FromPolarCoordinates(1, crossing.Frequency * (loop.SampleTime ?? 1))
                    : new Complex(0, crossing.Frequency)
            ),
        ];
        Complex[] landmarks = chart.Landmarks(crossings.Select(crossing => crossing.Point), farFromCircle: Room);
        double reach = Room * (landmarks.Max(point => point.Magnitude) is > 0 and var size ? size : 1);
        foreach ((int index, IReadOnlyList<Complex> branch) in locus.Branches.Index())
        {
            Complex[] points = [.. branch.Select(pole => pole.Magnitude < Far * reach ? pole : Complex.NaN)];
            if (points.Any(Complex.IsFinite))
            {
                chart
                    .Plot.Curve(
                        Array.ConvertAll(points, pole => pole.Real),
                        Array.ConvertAll(points, pole => pole.Imaginary),
                        index + 1
                    )
                    .LinePattern = LinePattern.Solid;
            }
        }

        foreach ((double gain, Complex point) in crossings.Take(MostNamedCrossings))
        {
            chart.Plot.Add.Marker(point.Real, point.Imaginary, MarkerShape.FilledCircle, 8, Colors.Black);
            chart.Notes.Add($"gain {Labels.Rounded(gain)}", new(point.Real, point.Imaginary), Colors.Black);
        }

        return chart.Finish([
            .. landmarks,
            .. locus.Branches.SelectMany(branch => branch).Where(pole => pole.Magnitude <= reach),
        ]);
    }
}
