using System.Numerics;
using System.Text.Json;
using static Typed.ContinuousStateSpace;
using AnyDelay = Typed.DelaySystem<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

public class DelayTests
{
    private static readonly AnyContinuous Lag = FromTransferFunction([2], [5, 1]);
    private static readonly AnyContinuous Integrator = FromTransferFunction([1], [1, 0]);

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(3e4)]
    public void ADelayedIntegratorHasClosedForms(double delay)
    {
        AnyDelay Loop(double gain) => (gain / delay * Integrator).WithInputDelay(delay);
        StabilityMargins margins = Loop(1).Margins();
        Close(
            [Math.PI / 2, 90 - (180 / Math.PI), (Math.PI / 2) - 1],
            [margins.GainMargin, margins.PhaseMargin, margins.DelayMargin / delay],
            1e-12
        );
        Assert.True(Loop(Math.PI / 2 * (1 - 1e-9)).Feedback().IsStable());
        Assert.False(Loop(Math.PI / 2).Feedback().IsStable());
        Assert.Equal([0, 2, 4], ((double[])[1, 2, 8]).Select(gain => Loop(gain).Encirclements()));
        Close([-90 - (180e3 / Math.PI)], Loop(1).Bode([1e3 / delay]).Channel().Phases, 1e-13);

        // Each round trip adds a term: y = Σ (−1)^(k+1) (t − k)^k / k!.
        double[] times = Linspace(0, 9, 37);
        double Exact(double time) =>
            Enumerable
                .Range(1, (int)time)
                .Sum(k => -Math.Pow(k - time, k) / MathNet.Numerics.SpecialFunctions.Factorial(k));
        Close(
            [.. times.Select(Exact)],
            Loop(1).Feedback().StepResponseAt([.. times.Select(time => time * delay)]).Channel(),
            1e-9
        );
    }

    [Fact]
    public void ASmithPredictorHasItsNominalLoopDelayed()
    {
        AnyDelay plant = Lag.WithInputDelay(12),
            controller = Pid(2.5, 0.5).Feedback(Lag - plant),
            loop = plant * controller;

        // The nominal loop is 1/s, so T is exp(−12s)/(s + 1).
        Assert.True(loop.Feedback().IsStable());
        StepMetrics step = loop.Feedback().StepMetrics();
        Close(
            [1, Math.Log(9), 12 + Math.Log(50), 0],
            [step.FinalValue, step.RiseTime!.Value, step.SettlingTime, step.Overshoot!.Value],
            1e-7
        );
        Close(Math.Sqrt(Math.Pow(10, 0.3) - 1), loop.Feedback().Bandwidth(), 1e-10);
        Close([-double.RadiansToDegrees(120 + Math.Atan(10))], loop.Feedback().Bode([10]).Channel().Phases, 1e-12);
        AgreesWithAFineGrid(loop, 20);
    }

    [Fact]
    public void MarginsAndStabilityAgreeWithAFineGrid() => ForAll(12, random =>
        {
            AnyDelay Block() =>
                (
                    random.Between(-3, 3) * FromZerosAndPoles([], Plants.Poles(random, random.Next(1, 4)), 1)
                ).WithInputDelay(random.Between(0.1, 4));
            AnyDelay loop = random.Next(3) switch
            {
                0 => Block() * Pid(1, 0.3),
                1 => Block() + Block(),
                _ => Block() * Block().Feedback(0.2),
            };
            Complex[] curve = AgreesWithAFineGrid(loop, 12);
            if (loop.IsStable())
            {
                int turns = (int)
                    Math.Round(
                        -curve.Zip(curve.Skip(1), (one, next) => ((1 + next) / (1 + one)).Phase).Sum() / Math.PI
                    );
                Assert.Equal(
                    (turns, turns == 0, turns == 0),
                    (loop.Encirclements(), loop.Feedback().IsStable(), loop.Margins().IsClosedLoopStable)
                );
            }
        });

    [Fact]
    public void AStepResponseHasItsLaplaceTransform() => ForAll(8, random =>
        {
            AnyDelay Block() =>
                (
                    random.Between(-1, 1) * FromZerosAndPoles([], Plants.Poles(random, random.Next(1, 3)), 1)
                ).WithInputDelay(Math.Pow(10, random.Between(-3, 0.3)));
            AnyDelay closed = (
                DelaySystem.FromTransferFunctions([
                    [Block(), Block()],
                    [Block(), Block()],
                ]) * Pid(0.5, 0.1).BlockDiagonal(Pid(0.3))
            ).Feedback();
            const double Rate = 4;
            double[] times = Linspace(0, 10, 20_001);
            IReadOnlyList<AnyMatrix> values = closed.StepResponseAt(times).Values;
            AnyMatrix transform = values
                .Select((value, k) => (k % 2 == 0 ? 2 : 4) * times[1] / 3 * Math.Exp(-Rate * times[k]) * value)
                .Aggregate((sum, term) => sum + term);
            Close(closed.Transfer(Rate).Real, Rate * transform, 1e-7, 1);
        });

    [Fact]
    public void AFeedthroughLoopStepsInStairs()
    {
        AnyDelay Loop(double gain) => gain * DelaySystem.Delay(0.1);
        Close(
            [0, 0.5, 0.5, 0.25, 0.375],
            Loop(0.5).Feedback().StepResponseAt([0.05, 0.1, 0.15, 0.2, 0.3]).Channel(),
            1e-14
        );
        Assert.Equal(
            [true, false, false],
            ((double[])[0.99, 1, -1.5]).Select(gain => Loop(gain).Feedback().IsStable())
        );
        Close(2, Loop(0.5).Margins().GainMargin, 1e-12);
        Close(2.0 / 3, Loop(0.5).DiskMargin().Value, 1e-9);
        Close(1.0 / 3, Loop(0.5).Feedback().StepMetrics().FinalValue, 1e-12);
    }

    [Fact]
    public void ARippleThatNeverEndsIsSearchedOverItsPeriod()
    {
        static AnyDelay Echo(double gain, double delay) => gain * DelaySystem.Delay(delay);
        Close(2 * Math.Acos(Math.Pow(10, -0.15)), (0.5 + Echo(0.5, 1)).Bandwidth(), 1e-10);
        Close(0.8, (Echo(0.4, 1) - Echo(0.4, 3)).HInfinityNorm().Value, 1e-9);
        Close(2, ((0.5 + Echo(0.5, 1)) * FromTransferFunction([2, 1], [1, 1])).HInfinityNorm().Value, 1e-9);
        AnyDelay paths = Echo(0.4, 1) + Echo(0.4, 2.5);
        Close(1 / (0.8 * Math.Cos(Math.PI / 7)), paths.Margins().GainMargin, 1e-9);
        AgreesWithAFineGrid(paths, 13);
        AgreesWithAFineGrid(paths * Pid(0.3, 0.2), 13);
        Close(
            2.70,
            (Lag.WithInputDelay(3) * ContinuousDescriptorSystem.Pid(2, 0.5, 1).Feedback(Lag - Lag.WithInputDelay(3)))
                .Margins()
                .GainMargin,
            5e-3
        );
        Refused(FailureReason.InvalidArgument, () => (0.9 + Echo(0.5, 1)).Margins(), "without end");
    }

    [Fact]
    public void ClosingTheDelaysAddsNoPathThatIsNotThere()
    {
        AnyDelay closed = (
            FromTransferFunction([0.01], [8.8e-12, 1.28e-5, 7.6e-4, 0]).WithInputDelay(1e-4)
            * ContinuousDescriptorSystem.Pid(21, 500, 0.15)
        ).Feedback();
        Assert.Equal(8, closed.ToPade(4).Order);
        Close(closed.StepMetrics().Overshoot!.Value, closed.ToPade(4).StepMetrics().Overshoot!.Value, 1e-6);
    }

    [Fact]
    public void AnIdealPidMayDriveADelay()
    {
        // 0.4(s + 1)²/s on exp(−s)/(s + 1)² is 0.4 exp(−s)/s, wherever the delay lies.
        (var pid, AnyContinuous plant) = (
            ContinuousDescriptorSystem.Pid(0.8, 0.4, 0.4),
            FromTransferFunction([1], [1, 2, 1])
        );
        IReadOnlyList<double> expected = (0.4 * Integrator)
            .WithInputDelay(1)
            .Feedback()
            .StepResponseAt([1, 1.5, 4, 20])
            .Channel();
        foreach (AnyDelay loop in (AnyDelay[])[plant.WithInputDelay(1) * pid, pid * plant.WithOutputDelay(1)])
        {
            Close(Math.PI / 0.8, loop.Margins().GainMargin, 1e-10);
            Close(expected, loop.Feedback().StepResponseAt([1, 1.5, 4, 20]).Channel(), 1e-9);
            Close(1, loop.Feedback().ToPade(4).DcGain()[0, 0], 1e-12);
        }

        Refused(FailureReason.NotProper, () => pid.WithInputDelay(1).StepResponse(1));

        // On a lag the loop keeps a gain of 0.4 at infinite frequency, which it nears from below.
        AnyDelay biproper = FromTransferFunction([1], [1, 4]).WithInputDelay(0.01) * pid;
        Close(2.5, biproper.Margins().GainMargin, 1e-9);
        Close(2 * 0.6 / 1.4, biproper.DiskMargin().Value, 1e-8);
    }

    [Fact]
    public void SamplesAreThoseOfTheStepResponse() => ForAll(20, random =>
        {
            AnyContinuous Plant() => Plants.Draw(random, 2, 2) + random.Matrix(2, 2);
            double Delay() => random.Next(3) == 0 ? 0.1 * random.Next(4) : random.Between(0, 0.5);
            AnyDelay system = random.Next(3) switch
            {
                0 => Plant().WithInputDelay(Delay(), Delay()).WithOutputDelay(Delay(), Delay()),
                1 => Plant().WithInputDelay(Delay()) * Lag.BlockDiagonal(Lag),
                _ => Plant().WithOutputDelay(Delay(), Delay()) + Plant().WithInputDelay(Delay(), Delay()),
            };
            var sampled = system.Discretize(0.1).StepResponse(1.5);
            IReadOnlyList<AnyMatrix> exact = system.StepResponseAt(sampled.Times).Values;
            Assert.All(exact.Zip(sampled.Values), pair => Close(pair.First, pair.Second, 1e-9, exact[^1].Norm()));
        });

    [Fact]
    public void WholeStepsOfDelayTakeNoFurtherState()
    {
        Assert.Equal(
            [4, 5],
            ((double[])[0.3, 0.3000001]).Select(delay => Lag.WithInputDelay(delay).Discretize(0.1).Order)
        );
        Refused(FailureReason.InvalidArgument, () => Lag.WithInputDelay(1).Feedback().Discretize(0.1), "in a loop");
        Refused(FailureReason.TooLarge, () => Lag.WithInputDelay(1e9).Discretize(0.1));
        Refused(FailureReason.InvalidArgument, () => Lag.WithInputDelay(-1), "'delays'");
        Refused(FailureReason.ShapeMismatch, () => Lag.WithInputDelay(1, 2));
    }

    [Fact]
    public void AHoldHasItsPeriodForItsGain()
    {
        AnyDelay hold = Integrator * (1 - DelaySystem.Delay(0.25));
        Close(0.25, hold.DcGain()[0, 0], 1e-12);
        Close([-double.RadiansToDegrees(30 * 0.125) + 180], hold.Bode([30]).Channel().Phases, 1e-12);
    }

    [Fact]
    public void JsonKeepsEveryDelay()
    {
        AnyDelay loop = (Lag.WithInputDelay(1.5) * ContinuousDescriptorSystem.Pid(1, 1, 1)).Feedback(
            DelaySystem.Delay(0.2)
        );
        AnyDelay stored = JsonSerializer.Deserialize<AnyDelay>(JsonSerializer.Serialize(loop))!;
        Assert.Equal(loop.Transfer(new(0, 2)), stored.Transfer(new(0, 2)));
        const string Text =
            """{"version":1,"kind":"continuous-delay","stateDelays":[[2],[0]],"a":[[0,0],[1,-1]],"b":[[1],[0]],"c":[[0,1]]}""";
        Close(Math.Exp(-2) / 2, JsonSerializer.Deserialize<DelaySystem<One, One>>(Text)!.Transfer(1).Real[0, 0], 1e-15);
        Assert.Throws<JsonException>(() =>
            JsonSerializer.Deserialize<AnyDelay>(Text.Replace("[[2]", "[[-2]", StringComparison.Ordinal))
        );
    }

    /// <summary>The grid's values come from the equations, and the margins from the roots of minors.</summary>
    private static Complex[] AgreesWithAFineGrid(AnyDelay loop, double highest)
    {
        double[] grid =
        [
            .. Linspace(-6, Math.Log10(0.1), 500).Select(power => Math.Pow(10, power)),
            .. Linspace(0.1, highest, 2500).Skip(1),
        ];
        FrequencyCurve curve = loop.Bode(grid).Channel();
        Complex At(double frequency) => loop.Transfer(new(0, frequency))[0, 0];
        StabilityMargins margins = loop.Margins();
        Assert.All(curve.Phases.Zip(curve.Phases.Skip(1)), pair => Assert.InRange(pair.First - pair.Second, -180, 180));
        Assert.Equal(
            curve.Magnitudes.Zip(curve.Magnitudes.Skip(1)).Count(pair => pair.First < 1 != pair.Second < 1),
            margins.GainCrossovers.Count
        );
        Assert.All(margins.GainCrossovers, crossover => Close(1, At(crossover.Frequency).Magnitude, 1e-10));
        Assert.All(margins.PhaseCrossovers, crossover =>
            Close(0, (1 + (crossover.GainMargin * At(crossover.Frequency))).Magnitude, 1e-9, 1)
        );
        double nearest = curve
            .Points.Zip(curve.Points.Skip(1))
            .Where(pair =>
                pair.First.Imaginary < 0 != pair.Second.Imaginary < 0 && Math.Max(pair.First.Real, pair.Second.Real) < 0
            )
            .Select(pair =>
                Math.Max(Math.Abs(Math.Log(pair.First.Magnitude)), Math.Abs(Math.Log(pair.Second.Magnitude)))
            )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        Assert.InRange(Math.Abs(Math.Log(margins.GainMargin)), 0, nearest + 1e-3);
        if (margins.IsClosedLoopStable)
        {
            DiskMargin disk = loop.DiskMargin();
            Assert.InRange(disk.Value * curve.Points.Max(point => ((1 / (1 + point)) - 0.5).Magnitude), 0.5, 1 + 1e-9);
            Close(1 / disk.Value, ((1 / (1 + At(Math.Max(disk.Frequency!.Value, 1e-12)))) - 0.5).Magnitude, 1e-9);
        }

        return [.. curve.Points];
    }
}
