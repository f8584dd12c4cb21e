using ScottPlot;
using ScottPlot.Plottables;
using Typed.Plots;
using static Typed.Tests.Drawn;

namespace Typed.Tests;

public class FrequencyChartTests
{
    /// <summary>2/(s(s + 1)(s + 2)), whose gain margin is 3 at √2 rad/s.</summary>
    private static readonly AnyContinuous Loop = Ratio([2], [1, 3, 2, 0]);

    [Fact]
    public void MarginsAreMarkedByDefaultOnOpenLoopsAlone()
    {
        var late = Ratio([1], [1, 0]).WithInputDelay(0.5);
        AnyDiscrete sampled = Loop.Discretize(0.5);
        NamedSystem[] loops = [Loop.Named(""), sampled.Named(""), late.Named(""), Ratio([1], [1, 1, 1, 1]).Named("")],
            others =

            [
                (1 - Loop.Feedback()).Named("Sensitivity"),
                (1 - sampled.Feedback()).Named("Sampled sensitivity"),
                (1 - late.Feedback()).Named("Sensitivity with a delay"),
                Loop.Feedback().Named("Complement"),
                Ratio([10, 1], [1, 2]).Named("Lead"),
                (0.5 * Ratio([1], [1, 3, 3, 1])).Named("Small"),
            ];
        Assert.All(loops, loop => Assert.True(IsMarked(Charts.Bode([loop]).GetPlots())));
        Assert.All(others, other =>
            Assert.False(
                IsMarked([.. Charts.Bode([other]).GetPlots(), Charts.Nyquist([other]), Charts.Nichols([other])])
            )
        );
        Assert.True(IsMarked(Charts.Bode(1 - Loop.Feedback(), margins: true).GetPlots()));
    }

    [Fact]
    public void TheReleasedSignaturesStillBind()
    {
        Func<IReadOnlyList<NamedSystem>, bool, Multiplot> bode = Charts.Bode;
        Func<StateSpace<Dynamic, Dynamic, Dynamic>, bool, Plot> nyquist = Charts.Nyquist;
        Func<IReadOnlyList<NamedSystem>, double?, Multiplot> step = Charts.Step;
        Assert.True(IsMarked(bode([Loop.Feedback().Named("")], true).GetPlots()));
        Assert.False(IsMarked([nyquist(Loop, false)]));
        Assert.Equal(3, step([Loop.Named("")], 3).GetPlot(0).Axes.GetLimits().Right);
    }

    [Fact]
    public void ARangeInHertzReadsTheSameOnEachChart()
    {
        var late = Loop.WithInputDelay(0.1);
        Plot[] panels =
        [
            Assert.Single(Charts.Bode(Loop, lowest: 0.1, highest: 1000, hertz: true, phase: false).GetPlots()),
            Charts.Bode(late, lowest: 0.1, highest: 1000, hertz: true).GetPlot(0),
            Charts.SingularValues([late.Named("Late")], lowest: 0.1, highest: 1000, hertz: true),
        ];
        foreach (Plot panel in panels)
        {
            IReadOnlyList<Coordinates> curve = Curves(panel)[0];
            Close([-1, 3], [panel.Axes.GetLimits().Left, panel.Axes.GetLimits().Right], 1e-12);
            Close([-1, 3], [curve[0].X, curve[^1].X], 1e-5);
            Assert.All(curve, point =>
            {
                double square = Math.Pow(Math.Tau * Math.Pow(10, point.X), 2);
                Close(10 * Math.Log10(4 / (square * (square + 1) * (square + 4))), point.Y, 1e-9, 1);
            });
        }

        Assert.Equal("Frequency (Hz)", panels[0].Axes.Bottom.Label.Text);
        Assert.All([panels[0], Charts.Nyquist(Loop, hertz: true), Charts.Nichols(Loop, hertz: true)], plot =>
            Assert.Contains("gain margin 9.54 dB at 0.225 Hz", Legend(plot)[0])
        );
    }

    [Theory]
    [InlineData(0.0, null, "lowest")]
    [InlineData(double.NaN, null, "lowest")]
    [InlineData(40.0, null, "lowest")]
    [InlineData(null, double.PositiveInfinity, "highest")]
    [InlineData(2.0, 2.0, "highest")]
    public void ABadRangeIsRefusedByName(double? lowest, double? highest, string name) =>
        Assert.Equal(
            name,
            Assert
                .Throws<ArgumentOutOfRangeException>(() =>
                    Charts.Bode(Loop.Discretize(0.1), lowest: lowest, highest: highest)
                )
                .ParamName
        );

    [Fact]
    public void ARangeMayEndOnAnUndampedPole() =>
        Close(0, Curves(Charts.Bode(Ratio([1], [1, 0, 1]), highest: 1).GetPlot(0))[0][^1].X, 1e-5, 1);

    [Fact]
    public void AnEndlessPeakLeavesTheViewAndAFiniteOneDoesNot()
    {
        static double Headroom(AnyContinuous system)
        {
            Plot panel = Charts.Bode(system).GetPlot(0);
            return panel.Axes.GetLimits().Top - Curves(panel)[0].Max(point => point.Y);
        }

        Assert.True(Headroom(Ratio([1], [1, 0, 1])) < 0);
        Assert.True(Headroom(Ratio([1], [1, 1e-7, 1])) > 0);
    }

    [Theory]
    [InlineData(480, 360)]
    [InlineData(1000, 700)]
    public void PhaseTicksAreMultiplesOf45AndPanelsLineUp(int width, int height)
    {
        NamedSystem[] systems =
        [
            Loop.Named("Loop"),
            Ratio([1, 1], [1, 1.1]).Named("Flat"),
            Loop.WithInputDelay(3).Named("Late"),
        ];
        foreach (Multiplot figure in systems.Select(system => Charts.Bode([system])))
        {
            figure.Render(width, height);
            Tick[] ticks = Ticks(figure.GetPlot(1).Axes.Left);
            Assert.InRange(ticks.Length, 2, 12);
            Assert.All(ticks, tick => Assert.Equal(0, tick.Position % 45));
            (PixelRect upper, PixelRect lower) = (
                figure.GetPlot(0).LastRender.DataRect,
                figure.GetPlot(1).LastRender.DataRect
            );
            Assert.Equal((upper.Left, upper.Right), (lower.Left, lower.Right));
            Assert.Equal(upper.Height, lower.Height, 2f);
        }
    }

    [Fact]
    public void TheLabelsOfAnAxisShareOneFormat()
    {
        static string[] Labels(Multiplot figure, bool isAcross)
        {
            figure.Render(600, 300);
            AxisManager axes = figure.GetPlot(0).Axes;
            return [.. Ticks(isAcross ? axes.Bottom : axes.Left).Select(tick => tick.Label)];
        }

        Assert.Equal(["1e2", "1e3", "1e4", "1e5", "1e6"], Labels(Charts.Bode(Loop, lowest: 100, highest: 1e6), true));
        Assert.Equal(["0.001", "0.01", "0.1", "1"], Labels(Charts.Bode(Loop, lowest: 1e-3, highest: 1), true));
        Assert.Equal(["0.0", "0.2", "0.4", "0.6", "0.8", "1.0"], Labels(Charts.Step(Ratio([1], [1, 1])), false));
        Assert.Equal(
            ["0", "0.5e-12", "1.0e-12", "1.5e-12", "2.0e-12"],
            Labels(Charts.Step(Ratio([2e-12], [1, 1])), false)
        );
    }

    [Fact]
    public void OverlaidPhasesAgreeInWholeTurns()
    {
        // A slow zero on either side of the axis: the library's phases end a turn apart.
        IReadOnlyList<Coordinates>[] alike = Curves(
            Charts
                .Bode([Ratio([1, 1e-3], [1, 2, 1]).Named("Full"), Ratio([1, -1e-3], [1, 2, 1]).Named("Reduced")])
                .GetPlot(1)
        );
        Assert.Equal(alike[0][^1].Y, alike[1][^1].Y, 0.1);

        // These truly part by a turn.
        IReadOnlyList<Coordinates>[] unlike = Curves(
            Charts
                .Bode([Ratio([1], [1, 1]).Named("One lag"), Ratio([1], [1, 5, 10, 10, 5, 1]).Named("Five")])
                .GetPlot(1)
        );
        Assert.InRange(unlike[0][^1].Y - unlike[1][^1].Y, 330, 360);
    }

    [Fact]
    public void ASharedChannelIsTheTitle()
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
        Plot top = Charts.Bode([cart.Named("", output: 1)]).GetPlot(0);
        Assert.EndsWith(" to Speed (m/s)", top.Axes.Title.Label.Text);
        Assert.Equal("Magnitude (dB)", top.Axes.Left.Label.Text);
    }

    [Fact]
    public void TheFontIsSansSerifAndOtherPlotsKeepTheirs()
    {
        string before = new Plot().Axes.Left.Label.FontName;
        Plot plot = Charts.Nichols(Loop);
        plot.GetImage(480, 360);
        string?[] fonts =
        [
            plot.Legend.FontName,
            plot.Axes.Title.Label.FontName,
            plot.Axes.Left.Label.FontName,
            plot.Axes.Bottom.TickLabelStyle.FontName,
            .. plot.GetPlottables<ScottPlot.Plottables.Text>().Select(note => note.LabelFontName),
        ];
        Assert.Matches("Sans$|Segoe|Helvetica|Arial", Assert.Single(fonts.Distinct()));
        Assert.Equal(before, new Plot().Axes.Left.Label.FontName);
    }

    private static bool IsMarked(Plot[] panels) =>
        panels.SelectMany(Legend).Any(text => text.Contains("margin"))
        || panels
            .SelectMany(panel => panel.GetPlottables<Marker>())
            .Any(mark => mark.MarkerShape == MarkerShape.FilledCircle);
}
