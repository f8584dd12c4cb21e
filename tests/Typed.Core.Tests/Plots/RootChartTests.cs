using System.Numerics;
using ScottPlot;
using Typed.Plots;
using static Typed.Tests.Drawn;

namespace Typed.Tests;

public class RootChartTests
{
    [Fact]
    public void RepeatedRootsAreCountedAndNearOnesAreNotCalledEqual()
    {
        Assert.Equal(["8 poles"], Notes(Charts.PolesAndZeros(Ratio([1], [1, 8, 28, 56, 70, 56, 28, 8, 1]))));
        Assert.Equal(
            ["2 poles", "2 poles", "2 zeros"],
            Notes(Charts.PolesAndZeros(Ratio([1, 0.6, 0.09], [1, 0.4, 2.04, 0.4, 1])))
        );
        Assert.Equal(
            ["2 close poles"],
            Notes(Charts.PolesAndZeros(ContinuousStateSpace.FromZerosAndPoles([], [-1, -1.001, -5], 1)))
        );
        Assert.Equal(["3 close poles"], Notes(Charts.PolesAndZeros(Ratio([2], [1, 3, 2, 0]).Discretize(1e-4))));
        Assert.Equal(["3 poles"], Notes(Charts.PolesAndZeros(Ratio([1], [1, 1]).WithInputDelay(1.5).Discretize(0.5))));
        Assert.Empty(Notes(Charts.PolesAndZeros(Ratio([1], [1, 3, 2]))));
    }

    [Fact]
    public void AFarZeroIsNamedAndLeftOutOfTheView()
    {
        AnyContinuous system = ContinuousStateSpace.FromZerosAndPoles([-1e6, -4], [-1, new(-1, 2), new(-1, -2)], 1e-6);
        foreach (Plot plot in (Plot[])[Charts.PolesAndZeros(system), Charts.RootLocus(system)])
        {
            Assert.InRange(plot.Axes.GetLimits().Left, -10, -4);
            Assert.Contains("Zeros (far off: -1e6)", Legend(plot));
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.5)]
    public void TheDampingGridPassesThroughAPoleOfThatDamping(double? step)
    {
        AnyContinuous system = Ratio([1], [1, 1, 1]);
        Plot plot = step is { } h ? Charts.PolesAndZeros(system.Discretize(h)) : Charts.PolesAndZeros(system);
        IPlottable grid = Assert.Single(plot.GetPlottables(), part =>
            part.LegendItems.Any(item => item.LabelText == "Damping ratio")
        );
        plot.PlottableList.ForEach(part => part.IsVisible = part == grid);
        byte[,,] picture = plot.GetImage(600, 600).GetArrayRGB();
        bool IsInked(double ratio)
        {
            Complex pole = 0.77 * new Complex(-ratio, -Math.Sqrt(1 - (ratio * ratio)));
            pole = step is { } h ? Complex.Exp(3 * h * pole) : pole * 0.6;
            Pixel at = plot.GetPixel(new(pole.Real, pole.Imaginary));
            return Enumerable.Range(0, 9).Any(k => picture[(int)at.Y - 1 + (k / 3), (int)at.X - 1 + (k % 3), 0] < 250);
        }

        Assert.Equal((true, false), (IsInked(0.5), IsInked(0.42)));
    }

    [Fact]
    public void NotesDoNotCoverOneAnother()
    {
        Plot plot = Charts.PolesAndZeros([
            Ratio([1, 2, 1], [1, 3, 3, 1]).Named("One"),
            Ratio([1], [1, 4, 5, 2]).Named("Other"),
        ]);
        plot.GetImage(480, 360);
        PixelRect[] places =
        [
            .. plot.GetPlottables<ScottPlot.Plottables.Text>()
                .Select(note => note.LabelStyle.LastRenderPixelRect.Contract(2)),
        ];
        Assert.Equal(3, places.Length);
        Assert.All(places, one =>
            Assert.Single(places, other =>
                one.Left < other.Right && other.Left < one.Right && one.Top < other.Bottom && other.Top < one.Bottom
            )
        );
    }

    [Fact]
    public void TheErrorBoundAtEachOrderIsThatOfTheReduction()
    {
        AnyContinuous system = Ratio([1, 2], [1, 4, 9, 8, 3]);
        IReadOnlyList<Coordinates> bounds = Curves(Charts.HankelSingularValues(system))[1];
        Assert.Equal([0, 1, 2, 3], bounds.Select(point => point.X));
        Assert.All(bounds, point => Close(system.Reduce((int)point.X).ErrorBound, Math.Pow(10, point.Y), 1e-9));
    }
}
