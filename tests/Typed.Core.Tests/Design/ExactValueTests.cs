using System.Numerics;
using static Typed.ContinuousStateSpace;

namespace Typed.Tests;

/// <summary>Textbook loops whose answers hang on a root or a gain that is exactly 0, 1 or −1.</summary>
public class ExactValueTests
{
    [Fact]
    public void ALoadResponseUnderIntegralActionEndsAtZero()
    {
        AnyContinuous load = FromTransferFunction([1], [1, 1]).Feedback(Pid(0.3, 0.1));
        StepMetrics metrics = load.StepMetrics();
        Assert.Equal((0, null), (metrics.FinalValue, metrics.Overshoot));
        Close(50.87, metrics.SettlingTime, 1e-4);
        Assert.Equal([Complex.Zero], load.Zeros());
        Close(90, load.Bode([1e-9]).Phases[0][0, 0], 1e-6);
    }

    [Fact]
    public void ASmithPredictorKeepsItsIntegrator()
    {
        AnyContinuous delay = PadeDelay(38.13, 2),
            model = FromTransferFunction([0.1499], [28.69, 1]).Series(Pid(1).Parallel(delay.Series(Pid(-1)))),
            controller = Pid(2 / 0.1499, 2 / 0.1499 / 28.69).Feedback(model),
            load = FromTransferFunction([0.1649], [28.69, 1]).Series(delay).Feedback(controller);
        Close(89.82, load.Bode([3.409e-5]).Phases[0][0, 0], 1e-4);
        Assert.Contains(Complex.Zero, load.Zeros());
    }

    [Fact]
    public void AMinimalRealizationKeepsItsIntegrator()
    {
        AnyContinuous loop = Pid(3, 1.5).Series(FromTransferFunction([1], [2, 1])).MinimalRealization();
        Assert.Equal([Complex.Zero], loop.Poles());
        Assert.False(loop.IsStable());
        Assert.Throws<TypedException>(() => loop.DcGain());
    }

    [Fact]
    public void TustinsDoubleZeroStaysAtMinusOne()
    {
        AnyDiscrete loop = Pid(1, 0.2, 0.5, 0.1).Series(FromTransferFunction([1], [3, 1, 0])).DiscretizeTustin(0.1);
        Assert.Equal(2, loop.Zeros().Count(zero => zero == -1));
        Assert.Equal(double.PositiveInfinity, loop.Margins().GainMargin);
    }

    [Fact]
    public void ASlowPoleKeepsItsDigitsBesideFastOnes() =>
        Close(-1, Create(M("-2 1 0; 1e15 -2e15 1e15; 0 1e12 -1e12")).Poles()[^1].Real, 1e-9);

    [Fact]
    public void ASampledOscillatorIsNeverStable()
    {
        AnyDiscrete sampled = FromTransferFunction([1], [1, 0, 1e4]).Discretize(2);
        Assert.False(sampled.IsStable());
        Assert.False(DiscreteStateSpace.Create(sampled.A, sampled.B, sampled.C).IsStable());
        Assert.False(sampled.Series(DiscreteStateSpace.FromTransferFunction([1], [1, -0.5])).IsStable());
    }

    [Fact]
    public void SamplingKeepsTheLastOfALongChainOfIntegrators()
    {
        AnyDiscrete sampled = FromTransferFunction([1], [1, .. new double[18]]).Discretize(0.1);
        double first = Math.Pow(0.1, 18) / Enumerable.Range(1, 18).Aggregate(1.0, (product, k) => product * k);
        Close(first, (sampled.C * sampled.B)[0, 0], 1e-10);
        Assert.Equal(17, sampled.Zeros().Count);
    }

    [Fact]
    public void TheDefaultHorizonIgnoresACancelledPole() =>
        Assert.InRange(
            Pid(100, 1).Series(FromTransferFunction([1], [100, 1])).Feedback().StepResponse().Times[^1],
            3.9,
            15
        );

    [Theory]
    [InlineData(0)]
    [InlineData(114.64)]
    public void AStageWithThreeIntegratorsIsReducedWithinItsBound(double notchDepth)
    {
        AnyContinuous loop = Pid(5296000, 571095048.8513513, 18416.997347735127, 0.00019319609503750342)
            .Series(FromTransferFunction([26791887.564030502], [1, 7246.523278476361, 26791887.564030502]))
            .Series(FromTransferFunction([1, notchDepth, 32855824], [1, 2292.8, 32855824]))
            .Series(
                FromTransferFunction([1], [22.47, 0, 0])
                    .Parallel(FromTransferFunction([0.0009710725411659991], [1, 29.989824, 32855824]))
            )
            .Series(PadeDelay(0.0001159, 2));
        (AnyContinuous reduced, double bound) = loop.ReduceKeepingUnstable(8);
        Assert.Equal(3, reduced.Poles().Count(pole => pole == 0));
        Assert.All([10, 1e3, 5732, 1e5], frequency =>
            Assert.InRange((loop.Transfer(new(0, frequency)) - reduced.Transfer(new(0, frequency))).Gain(), 0, bound)
        );
    }

    [Fact]
    public void ALongDelayThatAPredictorCancelsLeavesTheLoopStable()
    {
        const int Samples = 40;
        AnyDiscrete lag = FromTransferFunction([1], [20, 1]).Discretize(1),
            delay = DiscreteStateSpace.FromTransferFunction([1], [1, .. new double[Samples]]),
            lead = DiscreteStateSpace.FromTransferFunction(
                [1, .. new double[Samples - 1], -1],
                [1, .. new double[Samples]]
            );
        Assert.True(
            Pid(2, 0.15)
                .DiscretizeTustin(1)
                .Feedback(lag.Series(lead))
                .Series(lag)
                .Series(delay)
                .Margins()
                .IsClosedLoopStable
        );
    }

    [Fact]
    public void TwoCriticallyDampedAxesHaveTheirPoles() =>
        Assert.All(
            Create(
                    M(
                        "0 0 1 0; 0 0 0 1; -0.9999999999999999 6.938893903907228E-18 -1.9999999999999998 1.3877787807814457E-17;"
                            + "2.753308603153571E-19 -0.9999999999999999 5.506617206307142E-19 -1.9999999999999998"
                    )
                )
                .Poles(),
            pole => Assert.InRange((pole + 1).Magnitude, 0, 2e-8)
        );
}
