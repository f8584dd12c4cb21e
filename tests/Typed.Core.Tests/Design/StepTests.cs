using System.Numerics;

namespace Typed.Tests;

public class StepTests
{
    [Theory]
    [InlineData(1e-7, 3)]
    [InlineData(1e4, -1e-9)]
    public void ALagHasItsClosedFormFigures(double time, double gain)
    {
        AnyContinuous lag = ContinuousStateSpace.FromTransferFunction([gain], [time, 1]);
        StepMetrics step = lag.StepMetrics();
        Close([Math.Log(9), Math.Log(50)], [step.RiseTime!.Value / time, step.SettlingTime / time], 1e-7);
        Close(gain, step.FinalValue, 1e-14);
        Assert.Equal((0, step.FinalValue, double.PositiveInfinity), (step.Overshoot, step.Peak, step.PeakTime));

        var (times, values) = lag.StepResponse();
        Close(
            [.. times.Select(t => gain * (1 - Math.Exp(-t / time)))],
            [.. values.Select(value => value[0, 0])],
            1e-12
        );
        Assert.InRange(times[^1] / time, 5, 10);
        Close(gain / time * Math.Exp(-2), lag.ImpulseResponse(2 * time).Values[^1][0, 0], 1e-12);
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(0.3)]
    [InlineData(0.002)]
    public void AnOscillatorHasItsClosedFormOvershoot(double damping)
    {
        double frequency = Math.Sqrt(1 - (damping * damping));
        StepMetrics step = ContinuousStateSpace.FromTransferFunction([1], [1, 2 * damping, 1]).StepMetrics();
        Close(Math.Exp(-Math.PI * damping / frequency), step.Overshoot!.Value, 1e-6);
        Close(Math.PI / frequency, step.PeakTime, 1e-5);
    }

    [Fact]
    public void TheFiguresAreThoseOfAFineSimulation() => ForAll(25, random =>
        {
            int n = random.Next(1, 7);
            AnyContinuous plant = ContinuousStateSpace.FromZerosAndPoles(
                Plants.Poles(random, random.Next(n + 1)),
                [.. Plants.Poles(random, n), -1e6],
                1e6
            );
            const double Step = 0.005;
            double[] times = Linspace(0, 100, 20_001);
            Dynamic input = [1 / plant.DcGain()[0, 0]];
            double[] shares = [.. plant.Simulate(times, _ => input).Outputs.Select(output => output[0])];
            StepMetrics sampled = plant.Discretize(Step).StepMetrics();
            double settling = times[Array.FindLastIndex(shares, share => Math.Abs(share - 1) > 0.02) + 1],
                rise =
                    times[Array.FindIndex(shares, share => share >= 0.9)]
                    - times[Array.FindIndex(shares, share => share >= 0.1)];
            Close([rise, settling], [sampled.RiseTime!.Value, sampled.SettlingTime], 1e-9);
            Close(Math.Max(0, shares.Max() - 1), sampled.Overshoot!.Value, 1e-7, 1);
            StepMetrics step = plant.StepMetrics();
            Close([rise, settling], [step.RiseTime!.Value, step.SettlingTime], Step, 1);
        });

    [Fact]
    public void AResponseThatReturnsToZeroSettlesBesideItsPeak()
    {
        StepMetrics step = ContinuousStateSpace.FromZerosAndPoles([0], [-1, -1], 1).StepMetrics();
        Assert.Equal((0, null, null), (step.FinalValue, step.RiseTime, step.Overshoot));
        Close([1 / Math.E, 1], [step.Peak, step.PeakTime], 1e-5);
        Close(0.02 / Math.E, step.SettlingTime * Math.Exp(-step.SettlingTime), 1e-6);
    }

    [Fact]
    public void DiscreteResponsesCountTheirSteps()
    {
        AnyDiscrete average = DiscreteStateSpace.FromTransferFunction([1, 2, 3], [1, 0, 0], sampleTime: 0.5);
        var (times, values) = average.ImpulseResponse(horizon: 2);
        Assert.Equal([0, 0.5, 1, 1.5, 2], times);
        Assert.Equal([1, 2, 3, 0, 0], values.Select(value => value[0, 0]));
        Assert.Equal(1, average.StepMetrics().SettlingTime);
        Refused(
            FailureReason.InvalidArgument,
            () => Plants.Draw(new Random(1), 2).ToTransferFunction(),
            "'input' must be given"
        );
    }

    [Fact]
    public void AReductionKeepsWhatIsNotStable() => ForAll(30, random =>
        {
            Complex[] kept = random.Next(3) switch
            {
                0 => [0, 0],
                1 => [new(0, 2), new(0, -2), 0.5],
                _ => [1.5],
            };
            AnyContinuous plant = ContinuousStateSpace.FromZerosAndPoles(
                Plants.Poles(random, 3),
                [.. kept, .. Plants.Poles(random, 6)],
                1
            );
            plant = plant.In(
                random.ExactUnits(plant.Order)
                    * (random.Next(2) == 0 ? random.Orthogonal(plant.Order) : Identity(plant.Order))
            );
            var (small, bound) = plant.ReduceKeepingUnstable(kept.Length + 3);
            Assert.Equal(kept.Length + 3, small.Order);
            Plants.SameRoots(kept, small.Poles().TakeLast(kept.Length), 1e-5, floor: 1);
            double[] frequencies = [0.1, 0.7, 1.9, 5, 40];
            Assert.All(plant.FrequencyResponse(frequencies).Zip(small.FrequencyResponse(frequencies)), pair =>
                Assert.InRange((pair.First - pair.Second).Gain(), 0, bound + 1e-8)
            );
            Assert.Equal(0.01, plant.Discretize(0.01).ReduceKeepingUnstable(kept.Length + 2).System.SampleTime);
            Refused(FailureReason.InvalidArgument, () => plant.ReduceKeepingUnstable(kept.Length - 1), "not stable");
            Refused(FailureReason.NotStable, () => plant.Reduce(4));
        });

    [Fact]
    public void AFreeDriveKeepsItsRigidBody() => ForAll(40, random =>
        {
            (double k, double c, double ratio) = (
                random.Between(1, 1000),
                random.Between(0.05, 2),
                random.Between(0.2, 3)
            );
            AnyMatrix a =
            [
                [0, 0, 1, 0],
                [0, 0, 0, 1],
                [-k, k, -c, c],
                [ratio * k, -ratio * k, ratio * c, -ratio * c],
            ];
            bool isSpeed = random.Next(2) == 0;
            AnyContinuous drive = ContinuousStateSpace.Create(a, M("0; 0; 1; 0"), M(isSpeed ? "0 0 0 1" : "0 1 0 0"));
            AnyContinuous rigid = drive.ReduceKeepingUnstable(2).System;
            Assert.Equal([0, 0], rigid.Poles());
            Close(ratio / (1 + ratio) / (isSpeed ? 2 : 4), rigid.Transfer(2)[0, 0].Real, 1e-9);
            Assert.Equal([1, 1], drive.Discretize(0.01).ReduceKeepingUnstable(2).System.Poles());
        });

    [Fact]
    public void AFinelySampledLagHasItsMetrics()
    {
        StepMetrics metrics = ContinuousStateSpace.FromTransferFunction([1], [1000, 1]).Discretize(1e-3).StepMetrics();
        Close(1000 * Math.Log(9), metrics.RiseTime!.Value, 1e-6);
        Close(1000 * Math.Log(50), metrics.SettlingTime, 1e-6);
    }

    [Fact]
    public void AFinelySampledResponseSkipsItsSteps()
    {
        AnyDiscrete lag = DiscreteStateSpace.FromZerosAndPoles([], [1 - Math.ScaleB(1, -27)], Math.ScaleB(1, -27));
        double Power(double steps) => Math.Exp(-steps * (Math.ScaleB(1, -27) + Math.ScaleB(1, -55)));
        var (times, values) = lag.StepResponse();
        Assert.True(times[^1] > 5e8);
        Close([.. times.Select(k => 1 - Power(k))], [.. values.Select(value => value[0, 0])], 1e-11);
        (times, values) = lag.ImpulseResponse(1e9);
        Close(Math.ScaleB(Power(times[^1] - 1), -27), values[^1][0, 0], 1e-11);
    }
}
