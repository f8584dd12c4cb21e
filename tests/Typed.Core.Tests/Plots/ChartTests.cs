using ScottPlot;
using ScottPlot.Plottables;
using Typed.Plots;
using static Typed.Tests.Drawn;

namespace Typed.Tests;

public class ChartTests
{
    /// <summary>4/(s + 1)³, whose gain margin is 2 at √3 rad/s.</summary>
    private static readonly AnyContinuous Loop = ContinuousStateSpace.FromTransferFunction([4], [1, 3, 3, 1]);

    [Fact]
    public void BodeDrawsTheResponseAndMarksTheMargins()
    {
        Multiplot figure = Charts.Bode(Loop);
        Assert.All(Curves(figure.GetPlot(0))[0], point =>
            Close(20 * Math.Log10(4 / Math.Pow(1 + Math.Pow(10, 2 * point.X), 1.5)), point.Y, 1e-9, 1)
        );
        Assert.All(Curves(figure.GetPlot(1))[0], point =>
            Close(-3 * double.RadiansToDegrees(Math.Atan(Math.Pow(10, point.X))), point.Y, 1e-9)
        );
        Coordinates mark = Assert.Single(figure.GetPlot(0).GetPlottables<Marker>()).Location;
        Close([Math.Log10(Math.Sqrt(3)), -20 * Math.Log10(2)], [mark.X, mark.Y], 1e-9);
        figure.Render(600, 400);
        Assert.Equal(
            ["0.01", "0.1", "1", "10", "100"],
            figure.GetPlot(1).Axes.Bottom.TickGenerator.Ticks.Where(tick => tick.IsMajor).Select(tick => tick.Label)
        );
        Assert.Empty(Charts.Bode(Loop, margins: false).GetPlot(0).GetPlottables<Marker>());
    }

    [Fact]
    public void AnOverlaidDiscreteSystemEndsAtItsNyquistFrequency()
    {
        IReadOnlyList<Coordinates>[] curves = Curves(
            Charts.Bode([Loop.Named("Plant"), Loop.Discretize(1).Named("Sampled")]).GetPlot(0)
        );
        Close(Math.PI, Math.Pow(10, curves[1][^1].X), 1e-9);
        Assert.True(curves[0][^1].X > curves[1][^1].X);
    }

    [Fact]
    public void NyquistAndPoleChartsHoldTheirPoints()
    {
        Assert.Contains(Charts.Nyquist(Loop).GetPlottables<Marker>(), mark =>
            Math.Abs(mark.X + 0.5) + Math.Abs(mark.Y) < 1e-9
        );
        IReadOnlyList<Coordinates>[] roots = Curves(
            Charts.PolesAndZeros(ContinuousStateSpace.FromZerosAndPoles([-3], [-1, -2], 1))
        );
        Close([-2, -1, -3], [.. roots.SelectMany(points => points).Select(point => point.X)], 1e-12);
        Close(
            Math.Log10(0.25),
            Curves(Charts.HankelSingularValues(ContinuousStateSpace.FromTransferFunction([1], [1, 2])))[0][0].Y,
            1e-12
        );
    }

    [Fact]
    public void TheClassicalChartsHoldTheirPoints()
    {
        Assert.Contains(Charts.RootLocus(Loop).GetPlottables<Marker>(), mark =>
            Math.Abs(mark.X) + Math.Abs(mark.Y - Math.Sqrt(3)) < 1e-9
        );
        Assert.Contains(Charts.Nichols(Loop).GetPlottables<Marker>(), mark =>
            Math.Abs(mark.X + 180) + Math.Abs(mark.Y + (20 * Math.Log10(2))) < 1e-9
        );
        IReadOnlyList<Coordinates>[] values = Curves(Charts.SingularValues(Loop.BlockDiagonal(10 * Loop)));
        Assert.All(values[0].Zip(values[1]), pair => Close(20, pair.First.Y - pair.Second.Y, 1e-9));
    }

    [Fact]
    public void ADelayIsDrawnExactly()
    {
        var late = ContinuousStateSpace.FromTransferFunction([1], [1, 0]).WithInputDelay(0.5);
        Assert.All(Curves(Charts.Bode(late).GetPlot(1))[0], point =>
            Close(-90 - double.RadiansToDegrees(0.5 * Math.Pow(10, point.X)), point.Y, 1e-9)
        );
        Assert.All(Curves(Charts.Step(late, 2).GetPlot(0))[0], point =>
            Close(Math.Max(0, point.X - 0.5), point.Y, 1e-9, 1)
        );
        Assert.Contains(Charts.Nyquist(late).GetPlottables<Marker>(), mark =>
            Math.Abs(mark.X + (1 / Math.PI)) + Math.Abs(mark.Y) < 1e-9
        );
        Assert.Throws<ArgumentException>(() => Charts.PolesAndZeros([late.Named("Late")]));
    }

    [Fact]
    public void EachOutputHasAPanelWithItsName()
    {
        var body = ContinuousStateSpace.Create<Body, One, Body>(
            [
                [-1, 0],
                [1, -2],
            ],
            [
                [1],
                [0],
            ],
            Body.By<Body>.Identity
        );
        Multiplot figure = Charts.Step(body);
        Assert.Equal(["Gut", "Blood"], figure.GetPlots().Select(panel => panel.Axes.Left.Label.Text));
        Assert.All(Curves(figure.GetPlot(0))[0], point => Close(1 - Math.Exp(-point.X), point.Y, 1e-12, 1));
        Assert.Equal("Blood", Assert.Single(Charts.Step([body.Named("", output: 1)]).GetPlots()).Axes.Left.Label.Text);
    }

    [Fact]
    public void RingingIsNotLostBetweenSamples()
    {
        double square = Math.Pow(Math.Tau * 50, 2);
        IReadOnlyList<Coordinates> mains = Curves(
            Charts.Step(ContinuousStateSpace.FromTransferFunction([square], [1, 0.01, square]), 1200).GetPlot(0)
        )[0];
        Close(1 + Math.Exp(-0.005 * 100), mains.Where(point => point.X >= 100).Max(point => point.Y), 1e-2);
        IReadOnlyList<Coordinates> alternating = Curves(
            Charts.Step(DiscreteStateSpace.FromTransferFunction([1], [1, 0.9999]), 40000).GetPlot(0)
        )[0];
        Close(1, alternating.Max(point => point.Y), 1e-12);
    }

    [Fact]
    public void ANotchDoesNotFlattenTheMagnitude() =>
        Assert.InRange(
            Charts
                .Bode(ContinuousStateSpace.FromTransferFunction([1, 0, 100], [1, 2, 100]))
                .GetPlot(0)
                .Axes.GetLimits()
                .VerticalSpan,
            30,
            150
        );

    [Fact]
    public void NyquistStartsAtZeroFrequency() =>
        Close(-3, Curves(Charts.Nyquist(ContinuousStateSpace.FromTransferFunction([3], [1, -1])))[0][0].X, 1e-14);

    [Fact]
    public void AHeatMapPlacesUnevenTimes()
    {
        // Two integrations of 1 give t₁t₂.
        double[] times1 = [0, 0.1, 2],
            times2 = [0, 2.9, 3];
        Grid<One> states = AttasiSystem
            .Create<One, One>(
                b:
                [
                    [1],
                ]
            )
            .Simulate(times1, times2, (_, _) => [1])
            .States;
        double[,] cells = Charts
            .HeatMap(states, times1, times2)
            .GetPlot(0)
            .GetPlottables<Heatmap>()
            .Single()
            .Intensities;
        Close(2 * 100 / 499.0 * (3 * 300 / 499.0), cells[300, 100], 1e-9);
        Assert.Equal(
            "times1",
            Assert.Throws<ArgumentException>(() => Charts.HeatMap(states, [0, 1], times2)).ParamName
        );
    }

    [Fact]
    public void SteeringEndsOnItsMarkedTarget()
    {
        Multiplot figure = Charts.Passes(
            ContinuousDiscreteSystem
                .Create<One, One>(
                    a0:
                    [
                        [1],
                    ],
                    a2:
                    [
                        [-1],
                    ],
                    b2:
                    [
                        [1],
                    ]
                )
                .MinimumEnergy([3], 2, passes: 2)
        );
        Close(3, Assert.Single(figure.GetPlot(1).GetPlottables<Marker>()).Y, 1e-6);
        Close(3, Curves(figure.GetPlot(1))[2][^1].Y, 1e-6);
    }

    [Fact]
    public void SystemsThatCannotShareAxesAreRefused()
    {
        NamedSystem[] mixed =
        [
            Loop.Named("Seconds"),
            DiscreteStateSpace.FromTransferFunction([1], [1, -0.5]).Named("Steps"),
        ];
        Assert.Throws<ArgumentException>(() => Charts.Step(mixed));
        Assert.Throws<ArgumentException>(() => Charts.PolesAndZeros(mixed));
        Assert.Throws<ArgumentException>(() => Charts.Bode([]));
    }

    [Fact]
    public void DescriptorSystemsAreDrawnWithTheirSampleTimeAndNeedNotBeProper()
    {
        // y = s·u, and a lag with an algebraic output.
        var derivative = ContinuousDescriptorSystem.Create(M("0 1; 0 0"), Identity(2), M("0; -1"), M("1 0"));
        Scatter gain = Charts.Bode(derivative, margins: false).GetPlot(0).GetPlottables<Scatter>().First();
        Assert.All(gain.Data.GetScatterPoints(), point => Close(20 * point.X, point.Y, 1e-9, 1));

        var lag = ContinuousDescriptorSystem.Create(M("1 0; 0 0"), M("-1 0; 1 -1"), M("1; 0"), M("0 1"));
        Multiplot steps = Charts.Step([lag.Named("Continuous"), lag.Discretize(0.25).Named("Sampled")], horizon: 2);
        Assert.All(
            steps.GetPlot(0).GetPlottables<Scatter>().SelectMany(curve => curve.Data.GetScatterPoints()),
            point => Close(1 - Math.Exp(-point.X), point.Y, 1e-9, 1)
        );
    }

    [Fact]
    public void AnAxisShowsTheUnitOfItsComponent()
    {
        var cart = ContinuousStateSpace.Create<Carriage, Thrust, Carriage>(
            [
                [0, 1],
                [-1, -1],
            ],
            [
                [0],
                [1],
            ],
            Carriage.By<Carriage>.Identity
        );
        Assert.Equal(
            ["Position (m)", "Speed (m/s)"],
            Charts.Step(cart).GetPlots().Select(panel => panel.Axes.Left.Label.Text)
        );
    }

    [Fact]
    public void ATrajectoryHasAPanelForEachComponent()
    {
        var lag = NonlinearSystem.Create((Dynamic x, Dynamic u) => u - x);
        Multiplot figure = Charts.Trajectory(
            lag.Simulate((_, _, _) => [1], [0], step: 0.5, horizon: 2, initialInput: [0])
        );
        Scatter[] curves = [.. figure.GetPlots().Select(panel => panel.GetPlottables<Scatter>().Single())];
        Assert.Equal(["Output", "Input"], figure.GetPlots().Select(panel => panel.Axes.Left.Label.Text));
        Assert.Equal([ConnectStyle.Straight, ConnectStyle.StepHorizontal], curves.Select(curve => curve.ConnectStyle));
        Assert.Equal(1 - Math.Exp(-2), curves[0].Data.GetScatterPoints()[^1].Y, 1e-9);

        var sampled = DiscreteStateSpace
            .FromTransferFunction([1], [1, -0.5])
            .Simulate([
                [1],
                [0],
                [0],
            ]);
        Assert.Equal(
            [0, 1, 0.5],
            Charts
                .Trajectory(sampled)
                .GetPlot(0)
                .GetPlottables<Scatter>()
                .Single()
                .Data.GetScatterPoints()
                .Select(point => point.Y)
        );
        Assert.Single(Charts.Trajectory(sampled, [0, 0.1, 0.2], states: true).GetPlots());
        Assert.Throws<ArgumentException>(() => Charts.Trajectory(sampled, [0, 0.1]));
    }
}
