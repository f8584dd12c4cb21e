using System.Numerics;
using Both = Typed.Joined<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

public class SynthesisTests
{
    [Theory]
    [InlineData(1, 0.4, 4, 1e-3)]
    [InlineData(1, 12, 20.02, 1e-4)]
    [InlineData(500, 200, 2e5, 1e-4)]
    public void AFinelySampledPlantLearns(double mass, double damping, double stiffness, double step)
    {
        var law = ContinuousStateSpace
            .FromTransferFunction([1], [mass, damping, stiffness])
            .Discretize(step)
            .LearningController();
        Assert.InRange(law.Contraction, 0, 0.5);
        Assert.True(law.ErrorProcess.IsStable());
    }

    [Fact]
    public void MixedSensitivityIsNearItsBoundOnEngineeringPlants() => ForAll(40, random =>
        {
            double rate = Math.Pow(10, random.Next(-3, 6)),
                gain = Math.Pow(10, random.Next(-4, 5)),
                band = rate * random.Between(0.05, 2);
            AnyContinuous plant = gain * Plant(random, rate, isMinimumPhase: false),
                error = ContinuousStateSpace.FromTransferFunction([0.5, band], [1, 1e-4 * band]),
                effort = ContinuousStateSpace.Gain(gain * Math.Pow(10, random.Between(-3, 0))),
                output = ContinuousStateSpace.FromTransferFunction([1, 5 * band], [0.01, 10 * band]);
            (AnyContinuous controller, double norm, double bound) = plant.MixedSensitivity(error, effort, output);
            Assert.InRange(norm, bound, 1.01 * bound);
            Assert.True((plant * controller).Feedback().IsStable());
            double Weighted(double frequency)
            {
                Complex At(AnyContinuous system) => system.Transfer(new(0, frequency))[0, 0];
                Complex[] terms = [At(error), At(effort) * At(controller), At(output) * At(plant) * At(controller)];
                return Math.Sqrt(terms.Sum(term => Math.Pow((term / (1 + (At(plant) * At(controller)))).Magnitude, 2)));
            }

            Assert.InRange(
                Linspace(-6, 3, 60).Max(decade => Weighted(rate * Math.Pow(10, decade))),
                0.97 * norm,
                (1 + 1e-7) * norm
            );

            // Tustin's method keeps every gain, so the discrete optimum is the same.
            double step = 1e-3 / rate;
            OptimalDesign<AnyDiscrete> sampled = plant
                .DiscretizeTustin(step)
                .MixedSensitivity(
                    error.DiscretizeTustin(step),
                    effort.DiscretizeTustin(step),
                    output.DiscretizeTustin(step)
                );
            Assert.True(sampled.LowerBound <= (1 + 1e-6) * norm && bound <= (1 + 1e-6) * sampled.Norm);
            Assert.Equal(step, sampled.Controller.SampleTime);
        });

    [Fact]
    public void TheOptimumDoesNotDependOnUnitsWithEveryFeedthrough() => ForAll(40, random =>
        {
            (int n, int m, int p) = (random.Next(1, 7), random.Next(1, 3), random.Next(1, 3));
            (int w, int z) = (p + random.Next(1, 3), m + random.Next(1, 3));
            (AnyMatrix a, AnyMatrix b, AnyMatrix c, AnyMatrix d) = (
                random.Matrix(n, n),
                random.Matrix(n, w + m),
                random.Matrix(z + p, n),
                random.Matrix(z + p, w + m)
            );
            (AnyMatrix s, AnyMatrix inputs, AnyMatrix outputs) = (
                random.Units(n, 20),
                Blocks(Identity(w), random.Units(m, 20)),
                Blocks(Identity(z), random.Units(p, 20))
            );
            var plain = Parted(a, b, c, d, w, z);
            var mixed = Parted(
                s * a * s.Inverse(),
                s * b * inputs,
                outputs * c * s.Inverse(),
                outputs * d * inputs,
                w,
                z
            );
            (var first, var second) = (plain.HInfinityController(1e-3), mixed.HInfinityController(1e-3));
            Assert.True(first.LowerBound <= second.Norm && second.LowerBound <= first.Norm);
            Close(second.Norm, mixed.LowerLinearFractional(second.Controller).HInfinityNorm().Value, 1e-8);

            (var sampled, var other) = (
                DiscreteStateSpace.Create(plain.A, plain.B, plain.C, plain.D),
                DiscreteStateSpace.Create(mixed.A, mixed.B, mixed.C, mixed.D)
            );
            (var robust, var quiet) = (other.HInfinityController(), other.H2Controller());
            Close(sampled.H2Controller().Norm, quiet.Norm, 1e-7);
            Assert.True(other.LowerLinearFractional(robust.Controller).H2Norm() >= quiet.LowerBound);
            Assert.True(other.LowerLinearFractional(quiet.Controller).HInfinityNorm().Value >= robust.LowerBound);
        });

    [Fact]
    public void NoNearbyControllerHasALowerH2Norm() => ForAll(20, random =>
        {
            AnyMatrix d = random.Matrix(3, 3),
                through = random.Matrix(1, 1);
            AnyMatrix cancellable = (d.Slice(..2, 2..) * through * d.Slice(2.., ..2))
                .Beside(d.Slice(..2, 2..))
                .Above(d.Slice(2.., ..));
            var plant = Parted(random.Matrix(3, 3), random.Matrix(3, 3), random.Matrix(3, 3), cancellable, 2, 2);
            var sampled = DiscreteStateSpace.Create(plant.A, plant.B, plant.C, plant.D);
            (AnyContinuous k, double norm, _) = plant.H2Controller();
            (AnyDiscrete l, double sampledNorm, _) = sampled.H2Controller();
            foreach (double change in (double[])[1 - 1e-4, 1 + 1e-4])
            {
                var loop = plant.LowerLinearFractional(ContinuousStateSpace.Create(k.A, change * k.B, k.C, k.D));
                Assert.True(ContinuousStateSpace.Create(loop.A, loop.B, loop.C).H2Norm() > norm);
                Assert.True(
                    sampled.LowerLinearFractional(DiscreteStateSpace.Create(l.A, l.B, l.C, change * l.D)).H2Norm()
                        > sampledNorm
                );
            }
        });

    [Fact]
    public void AnUnstablePlantWithAQuietResonanceIsSampledFinely()
    {
        AnyContinuous plant = ContinuousStateSpace.FromZerosAndPoles(
                [],
                [-0.73, 0.0176, new(-8e-5, 0.022), new(-8e-5, -0.022)],
                1
            ),
            error = ContinuousStateSpace.FromTransferFunction([0.5, 0.05], [1, 5e-6]),
            effort = ContinuousStateSpace.Gain(115);
        Close(
            plant.MixedSensitivity(error, effort).Norm,
            plant
                .DiscretizeTustin(0.01)
                .MixedSensitivity(error.DiscretizeTustin(0.01), effort.DiscretizeTustin(0.01))
                .Norm,
            0.01
        );
    }

    [Fact]
    public void ASingularProblemIsRefusedWithItsCure()
    {
        AnyContinuous lag = ContinuousStateSpace.FromTransferFunction([1], [1, 1]),
            weight = ContinuousStateSpace.FromTransferFunction([0.5, 1], [1, 0.01]),
            one = ContinuousStateSpace.Gain(1);
        Refused(FailureReason.SingularProblem, () => lag.MixedSensitivity(weight, lag), "Give each input a weight");
        Refused(
            FailureReason.SingularProblem,
            () => ContinuousStateSpace.FromTransferFunction([1], [1, 1, 0]).MixedSensitivity(weight, one),
            "a load on an integrator"
        );
        Refused(
            FailureReason.NotStable,
            () => lag.MixedSensitivity(ContinuousStateSpace.Pid(1, 1), one),
            "errorWeight"
        );
        Refused(
            FailureReason.NoStabilizingSolution,
            () => Parted(M("1"), M("1 0"), M("1; 1"), M("0 1; 1 0"), 1, 1).HInfinityController(),
            "controls do not move its mode at 1"
        );
        Refused(
            FailureReason.SingularProblem,
            () => Parted(M("-1"), M("1 1"), M("1; 0; 1"), M("1 0; 0 1; 1 0"), 1, 2).H2Controller(),
            "infinite"
        );
        Refused(FailureReason.InvalidArgument, () => lag.MixedSensitivity(weight, one, tolerance: 0), "tolerance");
    }

    [Fact]
    public void ADisturbanceThatCanBeCancelledLeavesNothing()
    {
        var design = Parted(M("-1"), M("1 2"), M("1; 3"), M("0.5 1; 1 0"), 1, 1).HInfinityController();
        Assert.Equal(0, design.LowerBound);
        Assert.InRange(design.Norm, 0, 1e-7);
    }

    [Fact]
    public void ALawMakesAProcessStableAlongThePassInAnyUnits() => ForAll(30, random =>
        {
            (int n, int p, int m) = (random.Next(1, 6), random.Next(1, 4), random.Next(1, 3));
            (AnyMatrix a, AnyMatrix b, AnyMatrix b0, AnyMatrix c, AnyMatrix d) = (
                random.Hurwitz(n),
                random.Matrix(n, m),
                random.Matrix(n, p),
                random.Matrix(p, n),
                random.Next(2) * random.Matrix(p, m)
            );
            AnyMatrix d0 = random.Matrix(p, p);
            double shrink = 0.7 / ContinuousStateSpace.Create(a, b0, c, d0).HInfinityNorm().Value,
                rate = Math.Pow(10, random.Next(-4, 5));
            (AnyMatrix k1, AnyMatrix k2, AnyMatrix s, AnyMatrix t, AnyMatrix y) = (
                2 * random.Matrix(m, n),
                2 * random.Matrix(m, p),
                random.Units(n, 15),
                random.Units(m, 15),
                random.Units(p, 15)
            );
            var process = RepetitiveProcess.Create(
                rate * s * (a + (b * k1)) * s.Inverse(),
                rate * s * b * t,
                rate * s * ((shrink * b0) + (b * k2)) * y.Inverse(),
                y * (c + (d * k1)) * s.Inverse(),
                y * d * t,
                y * ((shrink * d0) + (d * k2)) * y.Inverse()
            );
            var design = process.StabilizeAlongThePass();
            Assert.True(design.ClosedLoop.IsStable() && design.Contraction < 1);
            Close(
                s.Inverse() * (process.B0 - (process.B * design.ProfileGain)) * y,
                s.Inverse() * design.ClosedLoop.B0 * y,
                1e-9,
                rate
            );
            Assert.True(process.Discretize(1e-3 / rate).StabilizeAlongThePass().ClosedLoop.IsStable());
        });

    [Fact]
    public void LearningShrinksTheErrorOfARealPlantInEveryPass() => ForAll(20, random =>
        {
            const int Steps = 60;
            AnyContinuous continuous = Math.Pow(10, random.Next(-3, 4)) * Plant(random, 1, isMinimumPhase: true);
            Assert.InRange(continuous.LearningController().Contraction, 0, 0.5);

            AnyDiscrete plant = DiscreteStateSpace.FromZerosAndPoles(
                [.. continuous.Zeros().Select(zero => Complex.Exp(0.1 * zero))],
                [.. continuous.Poles().Select(pole => Complex.Exp(0.1 * pole))],
                random.Between(0.01, 5)
            );
            var law = plant.LearningController(0.6);
            int degree = law.ErrorGains.Count - 1;
            (double[] u, double[] error) = (
                new double[Steps],
                [.. Enumerable.Range(0, Steps + degree).Select(k => k < degree ? 0 : Math.Sin(0.2 * k))]
            );
            (double[] reference, Dynamic[] states) = (error, [.. u.Select(_ => 0 * plant.B.Column(0))]);
            for (int pass = 0; pass < 4; pass++)
            {
                double[] next = [.. reference];
                Dynamic x = 0 * states[0];
                for (int k = 0; k < Steps; k++)
                {
                    u[k] +=
                        law.ErrorGains.Index().Sum(term => term.Item[0, 0] * error[k + term.Index])
                        - (law.StateGain * (x - states[k]))[0];
                    (states[k], next[k]) = (x, reference[k] - (plant.C * x)[0]);
                    x = (plant.A * x) + (u[k] * plant.B.Column(0));
                }

                for (int k = Steps; k < Steps + degree; k++, x = plant.A * x)
                {
                    next[k] = reference[k] - (plant.C * x)[0];
                }

                Assert.InRange(
                    Dynamic.FromSpan(next).Norm(),
                    0,
                    (1 + 1e-9) * law.Contraction * Dynamic.FromSpan(error).Norm()
                );
                error = next;
            }
        });

    [Fact]
    public void TheLearningLawIsTheOneThatItsErrorsObey()
    {
        AnyContinuous plant = ContinuousStateSpace.Create(M("0 1; -4 -0.4"), M("0; 3"), M("2 0"));
        var law = plant.LearningController(0.8);
        Complex s = new(0, 1.7),
            learnt = law
                .ErrorGains.Index()
                .Aggregate(Complex.Zero, (sum, term) => sum + (term.Item[0, 0] * Complex.Pow(s, term.Index))),
            expected = 1 - (plant.StateFeedback(law.StateGain).Transfer(s)[0, 0] * learnt);
        Assert.Equal(3, law.ErrorGains.Count);
        Assert.InRange(
            (
                expected
                - ContinuousStateSpace
                    .Create(law.ErrorProcess.A, law.ErrorProcess.B0, law.ErrorProcess.C, law.ErrorProcess.D0)
                    .Transfer(s)[0, 0]
            ).Magnitude,
            0,
            1e-12
        );
        Refused(
            FailureReason.NoStabilizingSolution,
            () => ContinuousStateSpace.FromTransferFunction([1, -1], [1, 3, 2]).LearningController(),
            "no zero outside"
        );
        Refused(
            FailureReason.NoStabilizingSolution,
            () => RepetitiveProcess.Create(M("-1"), M("1"), M("0"), M("-1"), M("0"), M("1")).StabilizeAlongThePass(),
            "'d0'"
        );
    }

    /// <summary>Lags, resonances and perhaps an unstable pole and a zero, within two decades of a rate.</summary>
    private static AnyContinuous Plant(Random random, double rate, bool isMinimumPhase)
    {
        double Rate() => rate * Math.Pow(10, random.Between(-1, 1));
        Complex resonance = Rate() * new Complex(-Math.Pow(10, random.Between(-2.5, -0.3)), 1);
        Complex[] poles =
        [
            .. Enumerable
                .Range(0, random.Next(1, 3))
                .Select(k => (Complex)(k == 1 && random.Next(2) == 0 ? 0.1 * Rate() : -Rate())),
            .. random.Next(2) == 0 ? [resonance, Complex.Conjugate(resonance)] : Array.Empty<Complex>(),
        ];
        Complex[] zeros =
            poles.Length > 1 && random.Next(2) == 0
                ? [!isMinimumPhase && random.Next(2) == 0 ? 10 * Rate() : -Rate()]
                : [];
        return ContinuousStateSpace.FromZerosAndPoles(zeros, poles, Math.Pow(rate, poles.Length - zeros.Length));
    }

    private static ContinuousStateSpace<Dynamic, Both, Both> Parted(
        AnyMatrix a,
        AnyMatrix b,
        AnyMatrix c,
        AnyMatrix d,
        int w,
        int z
    )
    {
        Matrix<Dynamic, Both> Split(AnyMatrix matrix) =>
            MatrixBlocks.Beside<Dynamic, Dynamic, Dynamic>(matrix.Slice(.., ..w), matrix.Slice(.., w..));
        return ContinuousStateSpace.Create(
            a,
            Split(b),
            MatrixBlocks.Above<Dynamic, Dynamic, Dynamic>(c.Slice(..z, ..), c.Slice(z.., ..)),
            MatrixBlocks.Above<Dynamic, Dynamic, Both>(Split(d.Slice(..z, ..)), Split(d.Slice(z.., ..)))
        );
    }
}
