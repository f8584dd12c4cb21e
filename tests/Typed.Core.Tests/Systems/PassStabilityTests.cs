using System.Numerics;
using System.Text.Json;
using Typed.LinearAlgebra;
using Typed.Passes;
using Typed.Rules;

namespace Typed.Tests;

public class PassStabilityTests
{
    [Fact]
    public void TheVerdictIsTheExactOneInAnyUnits() => ForAll(150, random =>
        {
            int n = random.Next(1, 4);
            AnyMatrix Coarse(AnyMatrix m) => AnyMatrix.Create(n, n, (i, j) => Math.Round(1024 * m[i, j]) / 1024);
            AnyMatrix a0 = Coarse(random.Between(0, 0.6) * random.Matrix(n, n)),
                a1 = Coarse(0.8 * random.SchurStable(n)),
                a2 = Coarse(random.Hurwitz(n));
            bool? exact = PassRules.HasNoCrossing(
                a0.Dense.ForRules("a0"),
                a1.Dense.ForRules("a1"),
                a2.Dense.ForRules("a2")
            );
            AnyMatrix units = random.Units(n, 20),
                inverse = units.Inverse();
            double rate = Math.ScaleB(1, random.Next(-20, 30));
            Assert.Equal(
                exact,
                ContinuousDiscreteSystem
                    .Create(rate * units * a0 * inverse, units * a1 * inverse, rate * units * a2 * inverse)
                    .IsStable()
            );
        });

    [Fact]
    public void TheEigenproblemFindsEveryCrossing() => ForAll(20, random =>
        {
            var map = new PassMap(
                random.Hurwitz(4).Dense,
                random.Matrix(4, 2).Dense,
                (3 * random.Matrix(2, 4)).Dense,
                random.SchurStable(2).Dense
            );
            double[] found = map.PossibleCrossings(random.Next(2) == 0 ? 1 : 1e6, default),
                grid = Linspace(0, 20, 200);
            bool[] isOutside = [.. grid.Select(frequency => map.DominantEigenvalue(frequency, default).Magnitude > 1)];
            Assert.All(Enumerable.Range(1, 199).Where(k => isOutside[k] != isOutside[k - 1]), k =>
                Assert.Contains(found, frequency =>
                    frequency >= grid[k - 1]
                    && frequency <= grid[k]
                    && Math.Abs(map.DominantEigenvalue(frequency, default).Magnitude - 1) < 1e-9
                )
            );
        });

    [Theory]
    [InlineData(1 + 1e-7, 1e-5)]
    [InlineData(1 - 1e-7, 1e-5)]
    [InlineData(1 + 1e-7, 0.3)]
    [InlineData(1 - 1e-7, 0.3)]
    public void AResonanceIsJudgedByItsPeak(double peak, double damping)
    {
        const double Natural = 2e4;
        double gain = peak * 2 * damping * Math.Sqrt(1 - (damping * damping)) * Natural * Natural;
        var process = RepetitiveProcess.Create<Two, One>(
            a:
            [
                [0, 1],
                [-Natural * Natural, -2 * damping * Natural],
            ],
            b0:
            [
                [0],
                [gain],
            ],
            c:
            [
                [1, 0],
            ]
        );
        PassStabilityVerdict verdict = process.StabilityAlongThePass();
        Assert.Equal(peak > 1 ? PassCondition.EveryFrequency : null, verdict.FailedCondition);
        Close(peak > 1 ? Natural * Math.Sqrt(1 - (2 * damping * damping)) : 0, verdict.Frequency ?? 0, 1e-3);
        Assert.True(process.ConvergesOnAFinitePass());
    }

    [Fact]
    public void EachConditionIsNamed()
    {
        static PassCondition? Failed(string a0, string a1, string a2) =>
            ContinuousDiscreteSystem.Create(M(a0), M(a1), M(a2)).StabilityAlongThePass().FailedCondition;
        Assert.Equal(PassCondition.PassToPass, Failed("0", "-1", "-1"));
        Assert.Equal(PassCondition.WithinAPass, Failed("0", "0.5", "0"));
        Assert.Equal(PassCondition.EveryFrequency, Failed("0.3", "0", "-0.30000000000000004"));
        Refused(FailureReason.NotStable, () => ContinuousDiscreteSystem.Create(a1: M("2")).LimitProfile(), "'a1'");
    }

    [Fact]
    public void APositiveSystemIsStableWhenItsSumIsHurwitz() => ForAll(10, random =>
        {
            const int Order = 60;
            AnyMatrix a0 = 2.0 / Order * random.Nonnegative(Order, Order),
                a2 = -random.Between(0.9, 1.1) * Identity(Order);
            Assert.Equal(
                (a0 + a2).Eigenvalues()[^1].Real < 0,
                ContinuousDiscreteSystem.CreatePositive(a0, 0.1 * a0, a2).IsStable()
            );
        });

    [Fact]
    public void PassesConvergeToTheLimitProfile() => ForAll(4, random =>
        {
            double[] times = Linspace(0, 1, 5);
            Dynamic Input(double t) => [Math.Sin(3 * t)];
            var system = ContinuousDiscreteSystem
                .Create(
                    random.Matrix(2, 2),
                    0.2 * random.SchurStable(2),
                    random.Matrix(2, 2),
                    random.Matrix(2, 1),
                    random.Matrix(2, 1),
                    random.Matrix(2, 1)
                )
                .WithOutputs(random.Matrix(1, 2), random.Matrix(1, 1));
            var read = JsonSerializer.Deserialize<ContinuousDiscreteSystem<Dynamic, Dynamic, Dynamic>>(
                JsonSerializer.Serialize(system)
            )!;
            Close(
                system.LimitProfile().Simulate(times, Input).Outputs[4],
                read.Simulate(times, 40, (t, _) => Input(t)).Outputs[4, 40],
                1e-8,
                1
            );

            var process = RepetitiveProcess.Create(
                random.Matrix(3, 3),
                random.Matrix(3, 1),
                random.Matrix(3, 2),
                random.Matrix(2, 3),
                random.Matrix(2, 1),
                0.2 * random.SchurStable(2)
            );
            var copy = JsonSerializer.Deserialize<RepetitiveProcess<Dynamic, Dynamic, Dynamic>>(
                JsonSerializer.Serialize(process)
            )!;
            Close(
                process.LimitProfile().Simulate(times, Input, [1, 2, 3]).Outputs[4],
                copy.Simulate(times, 40, (t, _) => Input(t), t => [t, 1], _ => [1, 2, 3]).Outputs[4, 40],
                1e-8,
                1
            );
        });

    [Fact]
    public void AnIntegratingProcessGivesTaylorsTerms()
    {
        var process = RepetitiveProcess.Create<One, One>(
            b0:
            [
                [1],
            ],
            c:
            [
                [1],
            ]
        );
        Close(8.0 / 6, process.Simulate([0, 2], 3, firstPass: _ => [1]).Outputs[1, 3][0], 1e-12);
        Close(
            16.0 / 24,
            process
                .Simulate(
                    [0, 2],
                    new Dynamic[2, 4],
                    [
                        [0],
                        [2],
                    ]
                )
                .Outputs[1, 3][0],
            1e-12
        );
    }

    [Fact]
    public void EachPassReachesOneMoreStageOfAChain()
    {
        AnyMatrix shift = M("0 0 0; 1e-6 0 0; 0 1e5 0"),
            first = M("1; 0; 0"),
            a2 = M("-1 0 0; 0 -2 0; 0 0 -3");
        Assert.All(
            [
                ContinuousDiscreteSystem.Create(a0: shift, a2: a2, b0: first),
                ContinuousDiscreteSystem.Create(a1: shift, a2: a2, b1: first),
            ],
            system =>
                Assert.Equal(
                    [1, 2, 3, 3],
                    Enumerable.Range(1, 4).Select(passes => system.Reachability(passes).Dimension)
                )
        );
    }

    [Fact]
    public void AHiddenModeIsOutOfReachInEveryPass() => ForAll(20, random =>
        {
            AnyMatrix basis = random.Orthogonal(4);
            AnyMatrix Drift() =>
                basis
                * AnyMatrix.Create(4, 4, (i, j) => i == 3 && j < 3 ? 0 : random.Between(-1, 1))
                * basis.Transpose();
            AnyMatrix Input() => basis * AnyMatrix.Create(4, 1, (i, _) => i == 3 ? 0 : random.Between(-1, 1));
            var verdict = ContinuousDiscreteSystem
                .Create(Drift(), Drift(), Drift(), Input(), random.Next(2) * Input(), Input())
                .Reachability(random.Next(1, 4));
            Assert.Equal(3, verdict.Dimension);
            Close(1, Math.Abs(verdict.Complement.Column(0).Dot(basis.Column(3))), 1e-10);
        });

    [Theory]
    [InlineData(0.5, 1e5)]
    [InlineData(1.01, 1e3)]
    public void AFilterInCompanionFormIsJudgedByItsGain(double gain, double cutoff)
    {
        double[] bottom = Polynomial.WithRoots(
            Enumerable.Range(0, 8).Select(k => Complex.FromPolarCoordinates(cutoff, Math.PI * ((2 * k) + 9) / 16))
        );
        var process = RepetitiveProcess.Create(a: AnyMatrix.Create(8, 8, (i, j) => i == 0 ? -bottom[j + 1]
                : i == j + 1 ? 1
                : 0), b0: AnyMatrix.Create(8, 1, (i, _) => i == 0 ? 1 : 0), c: AnyMatrix.Create(1, 8, (_, j) => j == 7 ? gain * bottom[8] : 0));
        Assert.Equal(gain < 1, process.IsStable());
    }
}
