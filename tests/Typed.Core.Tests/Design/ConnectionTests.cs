using System.Numerics;
using System.Text.Json;

namespace Typed.Tests;

public class ConnectionTests
{
    [Fact]
    public void ConnectionsHaveTheirTransferFunctions() => ForAll(30, random =>
        {
            AnyContinuous Draw(int outputs, int inputs)
            {
                int n = random.Next(4);
                return ContinuousStateSpace.Create(
                    random.Matrix(n, n),
                    random.Matrix(n, inputs),
                    random.Matrix(outputs, n),
                    random.Matrix(outputs, inputs)
                );
            }

            (AnyContinuous g, AnyContinuous h, AnyContinuous other) = (Draw(2, 3), Draw(3, 2), Draw(2, 3));
            static AnyMatrix At(AnyContinuous system) => system.Transfer(9).Real;
            Close(At(h) * At(g), At(g.Series(h)), 1e-10);
            Close(At(g) + At(other), At(g.Parallel(other)), 1e-10);
            Close(At(g), (Identity(2) + (At(g) * At(h))) * At(g.Feedback(h)), 1e-9);
            Close(At(g.Series(h).Feedback()), At(h) * At(g.Feedback(h)), 1e-9);
        });

    [Fact]
    public void TheObserverBasedLoopHasBothSetsOfPoles() => ForAll(20, random =>
        {
            AnyContinuous bare = Plants.Draw(random, 2, 2);
            AnyDiscrete plant = ContinuousStateSpace
                .Create(bare.A, bare.B, bare.C, random.Matrix(2, 2))
                .Discretize(0.3);
            var regulator = plant.Lqr(Identity(plant.Order), Identity(2));
            var filter = plant.KalmanFilter(Identity(plant.Order), 3 * Identity(2));
            AnyDiscrete closed = plant.Feedback(plant.ObserverController(regulator.Gain, filter.Gain));
            Plants.SameRoots(regulator.Poles.Concat(filter.Poles), closed.Poles(), 1e-7, floor: 1);
            Plants.SameRoots(regulator.Poles, plant.StateFeedback(regulator.Gain).Poles(), 1e-9, floor: 1);
            Assert.Equal(0.3, closed.SampleTime);
        });

    [Fact]
    public void AClosedLoopKeepsTheNamesOfItsStates()
    {
        var plant = ContinuousStateSpace.Create<Body, One, One>(
            [
                [-1, 0],
                [1, -0.5],
            ],
            [
                [1],
                [0],
            ],
            [
                [0, 1],
            ]
        );
        var closed = ContinuousStateSpace.Pid<One, One>(0.2, 0.1).Series(plant).Feedback();
        Joined<Dynamic, Body> last = closed.Simulate([0, 400], _ => [1]).States[^1];
        Close(1, last.Second.Blood, 1e-9);
        Assert.Equal(1, last.First.Size);
        Assert.Equal(plant.A - (0.2 * plant.B * plant.C), closed.A.Bottom().Right());
    }

    [Fact]
    public void LoopsThatCannotBeClosedAreRefused()
    {
        AnyContinuous gain = ContinuousStateSpace.Pid(Hidden(-0.1 * 3));
        Refused(
            FailureReason.NoUniqueSolution,
            () => gain.Feedback(ContinuousStateSpace.Pid(1 / 0.3)),
            "algebraic loop"
        );
        Refused(FailureReason.ShapeMismatch, () => gain.Series(Plants.Draw(new Random(1), 2)), "'next' has 2 inputs");
    }

    [Fact]
    public void TheSampleTimeIsKeptAndCompared()
    {
        AnyDiscrete plant = ContinuousStateSpace.FromTransferFunction([1], [1, 3, 2]).Discretize(0.3),
            bare = DiscreteStateSpace.FromTransferFunction([1], [1, -0.5]);
        Assert.Null(bare.SampleTime);
        Assert.All(
            [
                plant.Reduce(1).System,
                plant.Balance().System,
                plant.MinimalRealization(),
                bare.Series(plant),
                plant.Parallel(bare.WithSampleTime(0.1 * 3)),
                JsonSerializer.Deserialize<AnyDiscrete>(JsonSerializer.Serialize(plant))!,
            ],
            system => Assert.Equal(0.3, system.SampleTime)
        );
        Refused(FailureReason.InvalidArgument, () => plant.Feedback(bare.WithSampleTime(0.2)), "0.3 and 0.2");
        Refused(FailureReason.InvalidArgument, () => bare.WithSampleTime(0), "'sampleTime'");
    }

    [Fact]
    public void TustinsMethodWarpsTheFrequencyAxis() => ForAll(20, random =>
        {
            AnyContinuous plant = Plants.Draw(random, 2, 2);
            plant = plant.In(random.ExactUnits(plant.Order));
            double step = Math.Pow(10, random.Between(-3, -0.5)),
                frequency = random.Between(0.5, 5);
            Close(
                plant.FrequencyResponse([2 / step * Math.Tan(frequency * step / 2)])[0],
                plant.DiscretizeTustin(step).FrequencyResponse([frequency * step])[0],
                1e-9
            );
            Close(
                plant.FrequencyResponse([frequency])[0],
                plant.DiscretizeTustin(step, frequency).FrequencyResponse([frequency * step])[0],
                1e-9
            );
        });

    [Fact]
    public void TransferFunctionsGoBothWaysAtAnyScale() => ForAll(60, random =>
        {
            double speed = Math.Pow(10, random.Between(-6, 8));
            Complex[] Roots(int count) => [.. Plants.Poles(random, count).Select(root => speed * root)];
            Complex[] poles = Roots(random.Next(8)),
                zeros = [.. Roots(random.Next(poles.Length + 1)).Select(zero => -zero)];
            double gain = random.Between(-9, 9) * Math.Pow(speed, poles.Length - zeros.Length);
            RationalFunction back = ContinuousStateSpace.FromZerosAndPoles(zeros, poles, gain).ToTransferFunction();
            Plants.SameRoots(zeros, back.Zeros, 1e-8);
            Plants.SameRoots(poles, back.Poles, 1e-14);
            Close(gain, back.Gain, 1e-12);

            AnyContinuous again = ContinuousStateSpace.FromTransferFunction(back.Numerator, back.Denominator);
            var point = new Complex(0, speed);
            Complex Product(Complex[] roots) =>
                roots.Aggregate(Complex.One, (product, root) => product * (point - root));
            Plants.SameRoots([gain * Product(zeros) / Product(poles)], [again.Transfer(point)[0, 0]], 1e-10);
            Assert.InRange(again.A.Norm(), 0, 300 * speed);
            Assert.All(back.Numerator.Zip(again.ToTransferFunction().Numerator), pair =>
                Close(pair.First, pair.Second, 1e-9)
            );
        });

    [Fact]
    public void PidAndPadeAreWhatTheySay()
    {
        var s = new Complex(0, 3);
        Plants.SameRoots(
            [2 + (5 / s) + (0.7 * s / ((0.01 * s) + 1))],
            [ContinuousStateSpace.Pid(2, 5, 0.7, 0.01).Transfer(s)[0, 0]],
            1e-12
        );
        Assert.Equal([0, 1], [ContinuousStateSpace.Pid(2).Order, ContinuousStateSpace.Pid(2, 5).Order]);
        Close([1, -12, 48], ContinuousStateSpace.PadeDelay(0.5, 2).ToTransferFunction().Numerator, 1e-14);
        Assert.All([10, 20], order =>
            Plants.SameRoots(
                [Complex.Exp(-s)],
                [ContinuousStateSpace.PadeDelay(1e-6, order).Transfer(1e6 * s)[0, 0]],
                1e-10
            )
        );
        Refused(FailureReason.ShapeMismatch, () => ContinuousStateSpace.Pid<Two, One>(1));
    }
}
