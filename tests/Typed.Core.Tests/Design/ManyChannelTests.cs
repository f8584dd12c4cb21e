using System.Numerics;
using Typed.Arrays;
using Typed.Systems;

namespace Typed.Tests;

public class ManyChannelTests
{
    [Fact]
    public void FollowedPhasesHaveTheTurnsOfTheFactoredForm() => ForAll(40, random =>
        {
            AnyContinuous plant = Structure(random, 1 + random.Next(6), 2, 3, unstable: 0.2);
            double[] frequencies = [8 * random.NextDouble(), 0, 30, 3 * random.NextDouble()];
            foreach (LinearModel model in Models(plant))
            {
                Dense[] followed = PhaseWalk.Along(model, frequencies, default);
                var factored = new BodeSweep(model, default);
                foreach ((int k, double frequency) in frequencies.Index())
                {
                    Assert.All(followed[k].Entries, (phase, channel) =>
                        Assert.InRange(phase - factored.Guide(channel / 2, channel % 2, frequency)!.Value, -1, 1)
                    );
                }
            }
        });

    [Theory]
    [InlineData(1e-7, -90, true)]
    [InlineData(-1e-7, -450, true)]
    [InlineData(0, -90, false)]
    public void ANarrowNotchTurnsThePhaseByItsSide(double decay, double phase, bool isFollowed)
    {
        AnyContinuous notch = ContinuousStateSpace.FromZerosAndPoles(
            [new(-decay, 2), new(-decay, -2)],
            [-1, -3, -5],
            1
        );
        Assert.Equal(phase, notch.Bode([1e4]).Phases[0][0, 0], 0.1);
        Assert.Equal(
            isFollowed,
            double.IsFinite(PhaseWalk.Along(SystemAnalysis.ModelOf(notch), [1e4], default)[0][0, 0])
        );
    }

    [Fact]
    public void TheDefaultGridReachesTheDipsOfEveryChannel()
    {
        AnyContinuous plant = Structure(new(1), 15, 6, 6);
        var all = plant.Bode();
        double[] grid = [.. all.Frequencies];
        int dips = 0;
        foreach ((int output, int input) in ((int, int)[])[(0, 1), (2, 5), (4, 3), (5, 0)])
        {
            var alone = ContinuousStateSpace
                .Create(
                    plant.A,
                    AnyMatrix.Create(30, 1, (i, _) => plant.B[i, input]),
                    AnyMatrix.Create(1, 30, (_, j) => plant.C[output, j])
                )
                .Bode();
            double[] gains = [.. alone.Magnitudes.Select(gain => gain[0, 0])];
            foreach (
                int k in Enumerable
                    .Range(1, gains.Length - 2)
                    .Where(k => gains[k] < Math.Min(gains[k - 1], gains[k + 1]))
            )
            {
                int next = Array.FindIndex(grid, frequency => frequency >= alone.Frequencies[k]);
                double least = Math.Min(all.Magnitudes[next - 1][output, input], all.Magnitudes[next][output, input]);
                Assert.InRange(20 * Math.Log10(least / gains[k]), -3, 2);
                dips++;
            }
        }

        Assert.InRange(dips, 30, 100);
        Assert.InRange(grid.Length, 100, 1000);
    }

    [Fact]
    public void ManyPortsGiveTheValuesOfOne()
    {
        AnyContinuous plant = Structure(new(2), 10, 17, 19);
        var point = new Complex(0, 2.5);
        var all = plant.Transfer(point);
        for (int j = 0; j < 17; j++)
        {
            var one = ContinuousStateSpace
                .Create(plant.A, AnyMatrix.Create(20, 1, (i, _) => plant.B[i, j]), plant.C)
                .Transfer(point);
            Assert.All(Enumerable.Range(0, 19), i => Assert.InRange((all[i, j] / one[i, 0] - 1).Magnitude, 0, 1e-10));
        }
    }

    [Fact]
    public void ASensorAndItsRateShareTheirZeros()
    {
        AnyContinuous plant = Structure(new(3), 10, 1, 1);
        AnyMatrix rate = plant.C * plant.A,
            c = AnyMatrix.Create(2, 20, (i, j) => i == 0 ? plant.C[0, j] : rate[0, j]),
            d = M("0; 1") * plant.C * plant.B;
        Plants.SameRoots(plant.Zeros(), ContinuousStateSpace.Create(plant.A, plant.B, c, d).Zeros(), 1e-8);
        Plants.SameRoots(
            plant.Zeros(),
            ContinuousStateSpace.Create(plant.A.Transpose(), c.Transpose(), plant.B.Transpose(), d.Transpose()).Zeros(),
            1e-8
        );
    }

    private static LinearModel[] Models(AnyContinuous plant) =>
        [SystemAnalysis.ModelOf(plant), SystemAnalysis.ModelOf(plant.Discretize(0.1))];

    /// <summary>Modes from 1 rad/s up with 0.1% to 10% of damping, in a dense basis with mixed units.</summary>
    private static AnyContinuous Structure(Random random, int modes, int inputs, int outputs, double unstable = 0)
    {
        double[] damping =
        [
            .. Enumerable
                .Range(0, modes)
                .Select(_ => Math.Pow(10, -1 - (2 * random.NextDouble())) * (random.NextDouble() < unstable ? -1 : 1)),
        ];
        int n = 2 * modes;
        AnyMatrix a = AnyMatrix.Create(n, n, (i, j) =>
            i / 2 != j / 2 ? 0 : (1 + (i / 2)) * (i == j ? -damping[i / 2] : j - i)
        );
        return ContinuousStateSpace
            .Create(a, random.Matrix(n, inputs), random.Matrix(outputs, n))
            .In(random.ExactUnits(n) * random.Orthogonal(n));
    }
}
