using System.Numerics;
using static Typed.ContinuousStateSpace;

namespace Typed.Tests;

public class ClassicalTests
{
    [Fact]
    public void TheLocusOfAServoCrossesWhereRouthSays()
    {
        RootLocus locus = FromZerosAndPoles([], [0, -1, -2], 1).RootLocus();
        LocusCrossing crossing = Assert.Single(locus.Crossings);
        Close([6, Math.Sqrt(2)], [crossing.Gain, crossing.Frequency], 1e-12);
        Assert.Contains(crossing.Gain, locus.Gains);
        Assert.All(locus.Branches[0], pole => Assert.True(pole is { Imaginary: 0, Real: <= -2 }));
        Assert.Empty(FromTransferFunction([1], [1, 0, 0]).RootLocus().Crossings);
        Assert.Equal(
            [new LocusCrossing(1, double.PositiveInfinity)],
            FromTransferFunction([-1, 2], [1, 1]).RootLocus().Crossings,
            (x, y) => Math.Abs(x.Gain - y.Gain) < 1e-12 && x.Frequency == y.Frequency
        );
    }

    [Fact]
    public void EachPointOfALocusIsAPoleAndEachBranchIsUnbroken() => ForAll(10, random =>
        {
            AnyContinuous plant = Plants.Draw(random);
            ILinearSystem<Dynamic, Dynamic, Dynamic> loop = random.Next(2) == 0 ? plant : plant.Discretize(0.1);
            RootLocus locus = loop.RootLocus();
            int k = random.Next(1, locus.Gains.Count);
            Plants.SameRoots(
                (loop.A - (locus.Gains[k] * loop.B * loop.C)).Eigenvalues(),
                [.. locus.Branches.Select(branch => branch[k])],
                1e-4,
                floor: 1
            );
            double scale = loop.Poles().Max(pole => pole.Magnitude) + 1;
            Assert.All(locus.Branches, branch =>
                Assert.All(branch.Zip(branch.Skip(1)), move =>
                    Close(0, (move.First - move.Second).Magnitude, 0.2, scale + move.First.Magnitude)
                )
            );
        });

    [Fact]
    public void EncirclementsAreTheTurnsOfTheCurve() => ForAll(20, random =>
        {
            AnyContinuous loop =
                random.Between(-20, 20) * FromZerosAndPoles([], [.. Plants.Poles(random, 3), random.Between(-2, 2)], 1);
            ILinearSystem<Dynamic, Dynamic, Dynamic> system = random.Next(2) == 0 ? loop : loop.Discretize(0.1);
            Complex[] curve =
            [
                .. system
                    .TransferAtFrequencies([
                        0,
                        .. Linspace(-4, Math.Log10(10 * Math.PI), 3000).Select(power => Math.Pow(10, power)),
                    ])
                    .Select(value => 1 + value[0, 0]),
            ];
            Assert.Equal(
                Math.Round(-curve.Zip(curve.Skip(1), (one, next) => (next / one).Phase).Sum() / Math.PI),
                system.Encirclements()
            );
        });

    [Fact]
    public void MarginsOfAnIntegratorHaveClosedForms()
    {
        AnyContinuous loop = FromTransferFunction([4], [1, 0]);
        DiskMargin disk = loop.DiskMargin();
        Close([2, 90, 0], [disk.Value, disk.PhaseMargin, disk.LowerGain], 1e-12);
        Close(Math.PI / 8, loop.Margins().DelayMargin, 1e-12);
        Close(4 * Math.Sqrt(Math.Pow(10, 0.3) - 1), loop.Feedback().Bandwidth(), 1e-12);
        Assert.Equal(0, loop.Encirclements());
        Assert.Equal(0, (-loop).DiskMargin().Value);
        Assert.Equal(double.PositiveInfinity, FromTransferFunction([2, 1], [1, 1]).Bandwidth());
        Refused(
            FailureReason.NoUniqueSolution,
            () => FromTransferFunction([1], [1, 0, 0]).Encirclements(),
            "passes through"
        );
        Refused(FailureReason.NoUniqueSolution, () => loop.Bandwidth(), "infinite");
        Close(2, loop.Above(FromTransferFunction([2], [1, 1])).DcGain(1, 0), 1e-15);
    }

    [Fact]
    public void SingularValuesOfADiagonalSystemAreItsGains()
    {
        AnyContinuous pair = FromTransferFunction([1], [1, 0]).BlockDiagonal(Gain(2));
        SingularValueResponse response = pair.SingularValues();
        Assert.All(response.Frequencies.Zip(response.Values), point =>
            Close([Math.Max(2, 1 / point.First), Math.Min(2, 1 / point.First)], point.Second, 1e-12)
        );
    }

    [Fact]
    public void TheGridOfSingularValuesResolvesAZeroThatNoChannelHas()
    {
        // The determinant of [1 g; −g 1], with g = 3/(s + 0.001), vanishes at −0.001 ± 3i. There the values are near 2 and 0.001/3.
        AnyContinuous turning = Create(M("-0.001 0; 0 -0.001"), M("3 0; 0 3"), M("0 1; -1 0"), M("1 0; 0 1"));
        Close(0.001 / 3, turning.SingularValues().Values.Min(values => values[1]), 1e-6);
    }

    [Fact]
    public void SamplingCanBeUndone() => ForAll(15, random =>
        {
            AnyContinuous plant = Plants.Draw(random, 2, 2);
            double step = Math.Pow(10, random.Between(-5, -1));
            AnyContinuous back = plant.Discretize(step).ToContinuous();
            Close(plant.A, back.A, 1e-8);
            Close(plant.B, back.B, 1e-8);
            Close(
                plant.Transfer(new(1, 1)),
                plant.DiscretizeTustin(step, 2).ToContinuousTustin(2).Transfer(new(1, 1)),
                1e-7
            );
            foreach (double factor in (double[])[3, 0.7])
            {
                Close(plant.Discretize(factor * step).A, plant.Discretize(step).Resample(factor * step).A, 1e-12);
                Close(plant.Discretize(factor * step).B, plant.Discretize(step).Resample(factor * step).B, 1e-10);
            }
        });

    [Fact]
    public void AnIntegratorComesBackAsOne()
    {
        AnyContinuous servo = FromTransferFunction([5], [1, 3, 0, 0]);
        Assert.Equal(2, servo.Discretize(1e-3).ToContinuous().Poles().Count(pole => pole == 0));
        Assert.Empty(servo.Discretize(1e-3).ToContinuous().Zeros());
        Assert.Empty(servo.DiscretizeTustin(1e-2).ToContinuousTustin().Zeros());
        Refused(FailureReason.NoLogarithm, () => DiscreteStateSpace.Delay(2).ToContinuous());
        Close(1, DiscreteStateSpace.Delay(2).Resample(2).DcGain()[0, 0], 1e-15);
    }

    [Fact]
    public void MatchedSamplingKeepsRootsAndLowFrequencies()
    {
        AnyContinuous plant = FromZerosAndPoles([-2], [0, -1, new(-1, 3), new(-1, -3)], -5);
        AnyDiscrete matched = plant.DiscretizeMatched(0.1);
        Plants.SameRoots(plant.Poles().Select(pole => Complex.Exp(0.1 * pole)), matched.Poles(), 1e-12, floor: 1);
        Plants.SameRoots([-1, -1, Math.Exp(-0.2)], matched.Zeros(), 1e-6, floor: 1);
        Close(plant.TransferAtFrequencies([1e-5])[0], matched.TransferAtFrequencies([1e-5])[0], 1e-5);
    }
}
