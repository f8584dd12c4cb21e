using ScottPlot;
using ScottPlot.Plottables;
using Typed.Plots;
using static Typed.Tests.Drawn;

namespace Typed.Tests;

public class TimeChartTests
{
    [Fact]
    public void AStepChartShowsAFinalValueOnlyWhereThereIsOne()
    {
        Plot lag = Charts.Step(Ratio([3], [1, 2]), horizon: 0.1).GetPlot(0);
        Close(1.5, Assert.Single(lag.GetPlottables<HorizontalLine>()).Y, 1e-12);
        Assert.Equal(["final 1.5"], Notes(lag));
        Assert.True(lag.Axes.GetLimits().Top > 1.5);
        Assert.Equal(["final 0.5"], Notes(Charts.Step(Ratio([1], [1, 1]).WithInputDelay(1).Feedback()).GetPlot(0)));

        // Each of these has a finite DC gain.
        Assert.Empty(Notes(Charts.Step(Ratio([1], [1, -1])).GetPlot(0)));
        Assert.Empty(Notes(Charts.Step(Ratio([1], [1, 0, 1])).GetPlot(0)));

        var motor = ContinuousStateSpace.Create(M("0 1; 0 -2"), M("0; 1"), Identity(2));
        Assert.Equal(
            [
                [],
                ["final 0.5"],
            ],
            Charts.Step(motor).GetPlots().Select(Notes)
        );
    }

    [Fact]
    public void MetricsAreMarkedOnRequest()
    {
        // A damping ratio of 0.5 at 1 rad/s.
        AnyContinuous system = Ratio([2], [1, 1, 1]);
        double peakTime = Math.PI / Math.Sqrt(0.75);
        Plot plot = Charts.Step(system, metrics: true).GetPlot(0);
        Marker[] marks = [.. plot.GetPlottables<Marker>()];
        Close([peakTime, 2 + (2 * Math.Exp(-peakTime / 2))], [marks[0].X, marks[0].Y], 1e-6);
        Close(
            [0.2, 1.8, system.StepMetrics().RiseTime!.Value],
            [marks[1].Y, marks[2].Y, marks[2].X - marks[1].X],
            1e-3
        );
        Close(system.StepMetrics().SettlingTime, Assert.Single(plot.GetPlottables<VerticalLine>()).X, 1e-9);
        Assert.Equal(["rise time 1.64, overshoot 16.3%, peak 2.33 at 3.63, settling time 8.08"], Legend(plot));
        Assert.Empty(Charts.Step(system).GetPlot(0).GetPlottables<Marker>());
        Assert.Equal(["no final value"], Legend(Charts.Step(Ratio([1], [1, 0]), metrics: true).GetPlot(0)));
    }

    [Fact]
    public void LaterPassesAreLighterInWhateverOrderTheyAreListed()
    {
        Plot plot = Charts
            .Passes(Grid<One>.Create(2, 30, (_, pass) => [pass]), [0, 1], passes: [29, 0, 7, 3])
            .GetPlot(0);
        Scatter[] curves = [.. plot.GetPlottables<Scatter>().OrderBy(curve => curve.Color.R + (6 * curve.Color.G))];
        Assert.Equal([0, 3, 7, 29], curves.Select(curve => curve.Data.GetScatterPoints()[0].Y));
    }

    [Fact]
    public void HeatMapsFillThePictureInRows()
    {
        Multiplot figure = Charts.HeatMap(Grid<Dynamic>.Create(2, 2, (i, j) => [i, j, i * j]), [0, 1], [0, 1]);
        PixelRect[] places = figure.Layout.GetSubplotRectangles(figure.Subplots, new(0, 600, 500, 0));
        Assert.Equal([(300, 250), (300, 250), (600, 250)], places.Select(place => (place.Width, place.Height)));
    }

    [Fact]
    public void AGridWithoutTimesIsDrawnAgainstItsIndices()
    {
        var grid = Grid<One>.Create(3, 2, (i, j) => [i + (10 * j)]);
        Plot map = Charts.HeatMap(grid).GetPlot(0);
        Assert.Equal(
            new double[,]
            {
                { 0, 1, 2 },
                { 10, 11, 12 },
            },
            map.GetPlottables<ScottPlot.Plottables.Heatmap>().Single().Intensities
        );
        Assert.Equal(new AxisLimits(-0.5, 2.5, -0.5, 1.5), map.Axes.GetLimits());

        Plot passes = Charts.Passes(grid).GetPlot(0);
        Assert.Equal([new(0, 10), new(1, 11), new(2, 12)], Curves(passes)[1]);
        Assert.Equal("Sample", passes.Axes.Bottom.Label.Text);
    }

    [Fact]
    public void TheErrorByPassIsTheLargestAndTheMeanOverTime()
    {
        // The last sample stands for a third of the time, but is one of four.
        var errors = Grid<One>.Create(4, 3, (k, pass) => [k == 3 && pass < 2 ? -6e200 / (1 + pass) : 0]);
        Plot plot = Charts.ErrorByPass(errors, [0, 0.5, 1, 3]).GetPlot(0);
        static double[] Sizes(IReadOnlyList<Coordinates> curve) =>
            [.. curve.Take(2).Select(point => Math.Pow(10, point.Y - 200))];
        Close([6, 3], Sizes(Curves(plot)[0]), 1e-12);
        Close([6 / Math.Sqrt(3), 3 / Math.Sqrt(3)], Sizes(Curves(plot)[1]), 1e-12);
        Close([3, 1.5], Sizes(Curves(Charts.ErrorByPass(errors).GetPlot(0))[1]), 1e-12);
        Assert.Equal(2, Assert.Single(plot.GetPlottables<Marker>()).X);
        Assert.Equal("times", Assert.Throws<ArgumentException>(() => Charts.ErrorByPass(errors, [0, 1])).ParamName);
    }
}
