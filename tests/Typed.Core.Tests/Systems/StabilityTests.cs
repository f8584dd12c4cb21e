using System.Numerics;
using static Typed.Tests.PhysicalModels;

namespace Typed.Tests;

public class StabilityTests
{
    [Fact]
    public void AnExactIntegratorIsNotStableAtAnyOrder() => ForAll(40, random =>
        {
            int count = random.Next(2, 16);
            var system = ContinuousStateSpace.Create(
                Chain(random, count, grounded: false),
                Unit(2 * count, count),
                Unit(2 * count, 0).Transpose()
            );
            Assert.False(system.IsStable());
            Refused(FailureReason.NotStable, () => system.H2Norm());
            Refused(FailureReason.NotStable, () => MatrixEquations.SolveLyapunovFactor(system.A, system.B));
            Refused(FailureReason.NoUniqueSolution, () => MatrixEquations.SolveLyapunov(system.A, Identity(2 * count)));
            Refused(FailureReason.NoUniqueSolution, () => system.Transfer(0), "pole");
            Assert.False(AttasiSystem.Create(system.A, -Identity(2 * count)).IsStable());
            Assert.False(system.Discretize(Math.Pow(10, random.Between(-4, 1))).IsStable());
        });

    [Fact]
    public void ADelayedIntegratorIsNotStableInAnyFamily() => ForAll(40, random =>
        {
            AnyMatrix a = Companion([
                1,
                .. Enumerable
                    .Range(0, random.Next(2, 5))
                    .Select(_ => (Complex)(1 - Math.ScaleB(1, -random.Next(1, 5)))),
                .. new Complex[random.Next(12)],
            ]);
            (AnyMatrix b, AnyMatrix c, AnyMatrix e) = (
                Unit(a.RowCount, 0),
                Unit(a.RowCount, a.RowCount - 1).Transpose(),
                Diagonal(a.RowCount, _ => Math.ScaleB(1, random.Next(-9, 9)))
            );
            Assert.False(DiscreteStateSpace.Create(a, b, c).IsStable());
            Assert.False(DescriptorSystem.Create(e, e * a, b, c).IsStable());
            Refused(FailureReason.NotStable, () => DescriptorSystem.Create(e, e * a, b, c).HankelSingularValues());
            Refused(FailureReason.NotStable, () => MatrixEquations.SolveSteinFactor(a, b));
            Refused(FailureReason.NoUniqueSolution, () => MatrixEquations.SolveStein(a, b * b.Transpose()));
            Refused(FailureReason.NoUniqueSolution, () => DiscreteStateSpace.Create(a, b, c).Transfer(1), "pole");
            Refused(
                FailureReason.NoUniqueSolution,
                () => DescriptorSystem.Create(e, e * a, b, c).FrequencyResponse([0]),
                "pole"
            );
        });

    [Fact]
    public void AnIllConditionedEigenvalueOfOneHasNoSteinFactor() =>
        Refused(FailureReason.NotStable, () =>
            MatrixEquations.SolveSteinFactor(M("2.375 -1.8125 0.4375; 1 0 0; 0 1 0"), M("1; 0; 0"))
        );

    [Fact]
    public void AnUndampedChainIsNotStable() => ForAll(20, random =>
        {
            int count = random.Next(2, 12);
            AnyMatrix chain = Chain(random, count, grounded: true),
                masses = random.Units(count, 6);
            Assert.False(
                ContinuousStateSpace
                    .Create(AnyMatrix.Create(2 * count, 2 * count, (i, j) => i < count ? chain[i, j]
                            : j < count ? chain[i, j] / masses[i - count, i - count]
                            : 0))
                    .IsStable()
            );
        });

    [Fact]
    public void APoleThatRoundingCouldMoveIsRefusedWithThatCause()
    {
        var system = DiscreteStateSpace.Create(Companion(Enumerable.Repeat<Complex>(1 - (1.0 / 64), 8)), Unit(8, 0));
        Assert.InRange(system.Poles().Max(pole => pole.Magnitude), 0.98, 0.99);
        Refused(FailureReason.NotStable, () => system.ReachabilityGramian(), "rounding the data");
    }

    /// <summary>The variance of the first-order lag's eighth power is Σ C(k + 7, 7)² a²ᵏ (1 − a)¹⁶.</summary>
    [Fact]
    public void ClusteredPolesThatAreStableKeepTheirDigits()
    {
        const double Pole = 15.0 / 16;
        var system = DiscreteStateSpace.Create(
            Companion(Enumerable.Repeat<Complex>(Pole, 8)),
            Unit(8, 0),
            Math.Pow(1 - Pole, 8) * Unit(8, 7).Transpose()
        );
        double Impulse(int k) =>
            Enumerable
                .Range(1, 7)
                .Aggregate(Math.Pow(Pole, k) * Math.Pow(1 - Pole, 8), (product, j) => product * (k + j) / j);
        Close(Math.Sqrt(Enumerable.Range(0, 2000).Sum(k => Impulse(k) * Impulse(k))), system.H2Norm(), 1e-11);
        Assert.Equal((8, 7), (system.Balance().System.Order, system.Reduce(7).System.Order));
        Close(1, system.Balance().System.Transfer(1).Real[0, 0], 1e-10);
    }

    /// <summary>
    /// A coupling of 1e-40 back into a state whose pole is zero must not scale that state out of sight.
    /// </summary>
    [Fact]
    public void AFaintFeedbackIntoADelayChangesNothing()
    {
        static DiscreteStateSpace<Dynamic, Dynamic, Dynamic> System(string faint) =>
            DiscreteStateSpace.Create(M($"0 1 2; {faint} 0.9 0.05; {faint} -0.05 0.9"), M("1; 1; 0"), M("1 0 1"));
        Close(System("0").HankelSingularValues(), System("1e-40").HankelSingularValues(), 1e-12);
        Close(
            MatrixEquations.SolveStein(System("0").A, Identity(3)),
            MatrixEquations.SolveStein(System("1e-40").A, Identity(3)),
            1e-12
        );
    }

    [Theory]
    [InlineData(4, 1e-2, 1)]
    [InlineData(6, 1e-3, 1)]
    [InlineData(7, 1e-4, 10)]
    [InlineData(8, 1e-4, 100)]
    [InlineData(9, 1e-3, 10)]
    [InlineData(12, 1e-3, 1)]
    [InlineData(8, 1e-2, 0.1)]
    [InlineData(10, 1e3, 1e-6)]
    public void ASampledButterworthFilterInCompanionFormKeepsItsPoles(int order, double cutoff, double step)
    {
        double angle = Math.PI / (2 * order);
        double[] denominator = new double[order + 1];
        denominator[0] = 1;
        for (int k = 1; k <= order; k++)
        {
            denominator[k] = denominator[k - 1] * cutoff * Math.Cos((k - 1) * angle) / Math.Sin(k * angle);
        }

        AnyDiscrete filter = ContinuousStateSpace
            .Create(AnyMatrix.Create(order, order, (i, j) => i == 0 ? -denominator[j + 1]
                    : i == j + 1 ? 1
                    : 0), Unit(order, 0), denominator[order] * Unit(order, order - 1).Transpose())
            .Discretize(step);
        double radius = Math.Exp(-cutoff * step * Math.Sin(angle));
        AnyDiscrete delay = DiscreteStateSpace.FromTransferFunction([1], [1, 0, 0, 0]),
            lag = DiscreteStateSpace.FromTransferFunction([0.99], [1, -0.01]);
        foreach (AnyDiscrete system in (AnyDiscrete[])[filter, delay.Series(filter), filter.Series(lag)])
        {
            Assert.True(system.IsStable());
            Close(radius, system.Poles().Max(pole => pole.Magnitude), 1e-10);
            Close(radius, system.A.Eigenvalues().Max(pole => pole.Magnitude), 1e-10);
            Close(1, system.HInfinityNorm().Value, 1e-5);
        }
    }
}
