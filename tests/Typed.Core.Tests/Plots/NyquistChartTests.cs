using System.Numerics;
using ScottPlot;
using ScottPlot.Plottables;
using Typed.Plots;
using static Typed.Tests.Drawn;

namespace Typed.Tests;

public class NyquistChartTests
{
    /// <summary>Each count is that of the unstable roots of the numerator plus the denominator, less those of the denominator.</summary>
    [Theory]
    [InlineData(new[] { 1.0 }, new[] { 1.0, 1, 1, 1 }, 2)]
    [InlineData(new[] { -0.5 }, new[] { 1.0, 1, 1, 1 }, 0)]
    [InlineData(new[] { 1e-6 }, new[] { 1.0, 1, 1, 1 }, 2)]
    [InlineData(new[] { 5.999 }, new[] { 1.0, 3, 2, 0 }, 0)]
    [InlineData(new[] { 6.001 }, new[] { 1.0, 3, 2, 0 }, 2)]
    [InlineData(new[] { -1.0 }, new[] { 1.0, 1, 0 }, 1)]
    [InlineData(new[] { 1e-9 }, new[] { 1.0, 1, 0, 0 }, 2)]
    [InlineData(new[] { 4.0, 8, 4 }, new[] { 1.0, 0, 0, 0 }, 0)]
    [InlineData(new[] { 0.1, 0.2, 0.1 }, new[] { 1.0, 0, 0, 0 }, 2)]
    [InlineData(new[] { 1.0, 1 }, new[] { 1.0, 0, 2, 0, 1 }, 2)]
    [InlineData(new[] { 3.0 }, new[] { 1.0, -1 }, -1)]
    [InlineData(new[] { -2.0, 1 }, new[] { 1.0, 1 }, 1)]
    [InlineData(new[] { 2e5 }, new[] { 1.0, 111, 1110, 1000 }, 2)]
    public void ThePictureCirclesMinusOneAsOftenAsTheLibraryCounts(double[] numerator, double[] denominator, int count)
    {
        AnyContinuous loop = Ratio(numerator, denominator);
        Assert.Equal(count, loop.Encirclements());
        Assert.Equal(count, ClockwiseTurns(Charts.Nyquist(loop)), 1e-6);
    }

    [Fact]
    public void SoDoesThatOfASampledOrImproperOrDelayedLoop()
    {
        AnyContinuous type1 = Ratio([2], [1, 3, 2, 0]);
        AnyDiscrete[] sampled =
        [
            type1.Discretize(0.5),
            type1.Discretize(1e-4),
            (2.5 * type1).Discretize(0.5),
            Ratio([1], [1, 1, 1, 1]).Discretize(0.1),
            DiscreteStateSpace.FromTransferFunction([0.5], [1, 1]),
            DiscreteStateSpace.FromTransferFunction([-0.5], [1, 1]),
        ];
        Assert.Equal([0, 0, 2, 2, 1, 0], sampled.Select(loop => loop.Encirclements()));
        Assert.All(sampled, loop => Assert.Equal(loop.Encirclements(), ClockwiseTurns(Charts.Nyquist(loop)), 1e-6));

        // 1 − s has a root on the right.
        var derivative = ContinuousDescriptorSystem.Create(M("0 1; 0 0"), Identity(2), M("0; 1"), M("1 0"));
        Assert.Equal(1, ClockwiseTurns(Charts.Nyquist(derivative)), 1e-6);

        // The spiral is left open near the origin.
        Assert.All([0.5, 2, 30], delay =>
            Assert.Equal(
                Ratio([1], [1, 0]).WithInputDelay(delay).Encirclements(),
                ClockwiseTurns(Charts.Nyquist(Ratio([1], [1, 0]).WithInputDelay(delay))),
                0.2
            )
        );
    }

    [Fact]
    public void SoDoesThatOfARandomLoopInAnyUnits()
    {
        var random = new Random(34);
        for (int trial = 0; trial < 25; trial++)
        {
            double scale = Math.Pow(10, random.Next(-3, 5));
            Complex[] Factor()
            {
                double size = scale * Math.Pow(10, (2 * random.NextDouble()) - 1);
                return random.Next(5) switch
                {
                    0 => [0],
                    1 => [new(0, size), new(0, -size)],
                    2 => [new(-1e-3 * size, size), new(-1e-3 * size, -size)],
                    3 => [size],
                    _ => [-size],
                };
            }

            Complex[] poles = [-scale, .. Factor(), .. Factor()];
            double gain = Math.Pow(scale, poles.Length - 1) * Math.Pow(10, (4 * random.NextDouble()) - 2);
            AnyContinuous loop = ContinuousStateSpace.FromZerosAndPoles([-0.3 * scale], poles, gain);
            Assert.Equal(loop.Encirclements(), ClockwiseTurns(Charts.Nyquist(loop)), 1e-6);
        }
    }

    [Fact]
    public void AnEndlessCurveIsToScaleRoundMinusOneAndClosedWithinTheView()
    {
        Plot plot = Charts.Nyquist(Ratio([1], [1, 1, 1, 1]));
        AxisLimits view = plot.Axes.GetLimits();
        Assert.InRange(Math.Max(view.HorizontalSpan, view.VerticalSpan), 4, 8);
        Assert.All(Curves(plot).SelectMany(curve => curve).Where(point => !double.IsNaN(point.X)), point =>
            Assert.True(view.Rect.Contains(point))
        );

        // 1/L is (1 − ω²)(1 + iω), so with ω = y/x its real part is 1 − (y/x)².
        Assert.All(
            Curves(plot)[0]
                .Select(point => 1 / new Complex(point.X, point.Y))
                .Where(inverse => inverse.Magnitude is > 0.51 and < 1e3),
            inverse => Close(1 - Math.Pow(inverse.Imaginary / inverse.Real, 2), inverse.Real, 1e-9, 1)
        );
        Assert.Contains("2 clockwise turns round -1", Legend(plot));
    }

    [Fact]
    public void ArrowsFollowTheContour()
    {
        // 1/s comes up the negative imaginary axis, goes on up the positive one, and returns clockwise on the right.
        Arrow[] arrows = [.. Charts.Nyquist(Ratio([1], [1, 0])).GetPlottables<Arrow>()];
        ILookup<bool, Arrow> onAxis = arrows.ToLookup(arrow => Math.Abs(arrow.Tip.X) < 1e-9);
        Assert.Equal((2, 2), (onAxis[true].Count(), onAxis[false].Count()));
        Assert.All(onAxis[true], arrow => Assert.True(arrow.Tip.Y > arrow.Base.Y));
        Assert.All(onAxis[false], arrow => Assert.True(arrow.Tip.X > 0 && arrow.Tip.Y < arrow.Base.Y));
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e3)]
    public void WhatIsNoLoopIsDrawnWholeAndToScale(double gain) =>
        Assert.InRange(
            Charts.Nyquist(Ratio([gain], [1, 1]), margins: false).Axes.GetLimits().HorizontalSpan,
            gain,
            1.2 * gain
        );

    /// <summary>The angle that every drawn segment subtends at −1, in turns. It is whole only if they close.</summary>
    private static double ClockwiseTurns(Plot plot) =>
        Curves(plot)
            .SelectMany(curve =>
                curve.Zip(curve.Skip(1), (one, next) =>
                    (new Complex(one.X + 1, one.Y) / new Complex(next.X + 1, next.Y)).Phase
                )
            )
            .Where(double.IsFinite)
            .Sum() / Math.Tau;
}
