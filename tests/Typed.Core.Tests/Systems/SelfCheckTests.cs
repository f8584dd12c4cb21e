using System.Numerics;
using Typed.LinearAlgebra;
using Typed.Systems;
using static Typed.Tests.PhysicalModels;

namespace Typed.Tests;

public class SelfCheckTests
{
    [Theory]
    [InlineData(8)]
    [InlineData(20)]
    public void AStopBandIsRightToItsOwnSize(int n)
    {
        var lag = ContinuousStateSpace.Create(
            Companion(Enumerable.Repeat<Complex>(-1, n)),
            Unit(n, 0),
            Unit(n, n - 1).Transpose()
        );
        double[] frequencies = [0.1, 3, 30, 1000];
        foreach (
            (double frequency, TransferMatrix<Dynamic, Dynamic> value) in frequencies.Zip(
                lag.FrequencyResponse(frequencies)
            )
        )
        {
            Close(0, ((value[0, 0] * Complex.Pow(new Complex(1, frequency), n)) - 1).Magnitude, 1e-10, scale: 1);
        }
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-7)]
    [InlineData(1e-10)]
    public void AZeroNearAPoleCancelsNothing(double gap)
    {
        var system = ContinuousStateSpace.Create(
            Companion([-1, -2]),
            Unit(2, 0),
            AnyMatrix.Create(1, 2, (_, j) => j == 0 ? 1 : 1 + gap)
        );
        Assert.Equal((2, 2), (system.Observability().Dimension, system.MinimalRealization().Order));
    }

    [Theory]
    [InlineData(8, 1e-3)]
    [InlineData(12, 1e-4)]
    [InlineData(16, 1e-5)]
    public void BalancingAFinelySampledSystemWithRepeatedModesKeepsItStable(int order, double step)
    {
        AnyDiscrete system = ContinuousStateSpace
            .Create(
                AnyMatrix.Create(order, order, (i, j) =>
                    i / 2 != j / 2 ? 0 : (1 + (i / 4)) * (i == j ? -0.001 : j - i)
                ),
                AnyMatrix.Create(order, 1, (_, _) => 1),
                AnyMatrix.Create(2, order, (i, j) => Math.Sin((i + 1) * (j + 1)))
            )
            .Discretize(step);
        Assert.True(system.Balance().System.IsStable());
        Assert.True(system.Reduce(order).System.IsStable());
    }

    [Fact]
    public void AZeroOnAPoleCancelsIt()
    {
        var minimal = ContinuousStateSpace
            .Create(Companion([-0.1, -2.3, -7]), Unit(3, 0), M("0 1 0.1"))
            .MinimalRealization();
        Assert.Equal(2, minimal.Order);
        Close(1 / (2.3 * 7), minimal.Transfer(0).Real[0, 0], 1e-12);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-6)]
    public void FineSamplingHidesNoState(double step)
    {
        var held = ContinuousStateSpace
            .Create(Chain(new Random(3), 8, grounded: true), Unit(16, 8), Unit(16, 7).Transpose())
            .Discretize(step);
        Assert.Equal(
            (16, 16, 16),
            (held.Reachability().Dimension, held.Observability().Dimension, held.MinimalRealization().Order)
        );
    }

    /// <summary>
    /// The force that holds a mass to a prescribed position is m(z − 1)²/h² times it, which takes three backward
    /// states.
    /// </summary>
    [Theory]
    [InlineData(1500, 1e-4)]
    [InlineData(1e5, 1e-3)]
    [InlineData(2, 1e-6)]
    public void AFinelySampledPolynomialPartKeepsItsStates(double mass, double h)
    {
        AnyMatrix a =
        [
            [1, h, 0],
            [0, mass, h],
            [h, 0, 0],
        ];
        var system = DescriptorSystem.Create(
            AnyMatrix.Diagonal([1, mass, 0]),
            a,
            -h * Unit(3, 2),
            Unit(3, 2).Transpose()
        );
        Assert.Equal(
            (3, 3, 3),
            (
                system.Reachability().Backward.Dimension,
                system.Observability().Backward.Dimension,
                system.Balance().System.Order
            )
        );
        Close(mass / (h * h), system.Balance().System.Transfer(2).Real[0, 0], 1e-9);
    }

    [Fact]
    public void AnIdealDifferentiatorIsTwoBackwardStates()
    {
        AnyMatrix e = Blocks(M("1e-7 -1e-7; -1e-7 1e-7"), Zeros(3, 3)),
            conductances = M("0 0 0 -1 0; 0 -1e-5 1e-5 0 0; 0 1e-5 -1e-5 0 -1; 1 0 0 0 0; 0 -1 0 0 0");
        var system = DescriptorSystem.Create(e, e + (1e-9 * conductances), -1e-9 * Unit(5, 3), Unit(5, 2).Transpose());
        Assert.Equal((2, 2), (system.MinimalRealization().Order, system.Balance().System.Order));
        Close(-1e7, system.MinimalRealization().Transfer(2).Real[0, 0], 1e-6);
    }

    [Fact]
    public void AStableDriftIsNeverSaidToHaveNoUniqueSolution()
    {
        AnyMatrix a = Companion(Enumerable.Repeat<Complex>(15.0 / 16, 8)),
            b = Unit(8, 0);
        Close(
            DiscreteStateSpace.Create(a, b).ReachabilityGramian(),
            MatrixEquations.SolveStein(a, b * b.Transpose()),
            1e-9
        );
        Assert.Throws<AccuracyException>(() =>
            MatrixEquations.SolveLyapunov(M("-1e9 1e9; 1e-3 -1.001e-3"), Identity(2))
        );
    }

    [Fact]
    public void TheCheckTellsAResultFromOneThatLostAWeakResonance()
    {
        static Realization System(double weight) =>
            Realization.From(
                [(M("-1 0 0; 0 -0.01 100; 0 -100 -0.01"), "a")],
                M("1; 1; 0"),
                AnyMatrix.Create(1, 3, (_, j) => j == 0 ? 1 : weight),
                null
            );
        static TransferFunction Function(Realization system) => TransferFunction.Of(system, Stability.Hurwitz, default);
        var check = new TransferCheck(
            Function(System(1e-9)),
            new Spectrum(System(0).A, "a"),
            Stability.Hurwitz,
            default
        );
        Assert.InRange(check.Miss(Function(System(1e-9)), 0, default), 0, 1);
        Assert.InRange(check.Miss(Function(System(0)), 0, default), 10, 1e4);
    }

    [Fact]
    public void ASaferWayIsTriedOnlyAfterAMiss()
    {
        static IEnumerable<string?> Attempts()
        {
            yield return "wrong";
            yield return null;
            yield return "right";
            throw new InvalidOperationException("A result had passed");
        }

        Assert.Equal("right", TransferCheck.FirstPassing(Attempts(), result => result == "right" ? 1 : 50, "doubt"));
        Assert.Equal(
            50 * TransferCheck.Accuracy,
            Assert
                .Throws<AccuracyException>(() => TransferCheck.FirstPassing(Attempts().Take(2), _ => 50, "doubt"))
                .Reached
        );
    }

    [Fact]
    public void ACallersToleranceDoesNotRemoveAStateThatMatters()
    {
        var modal = ContinuousStateSpace.Create(M("-1 0; 0 -2"), M("1e-12; 1e12"), M("1e12 1e-12"));
        Close(1.5, modal.MinimalRealization(1e-9).Transfer(0).Real[0, 0], 1e-12);
        Assert.Equal(
            1,
            ContinuousStateSpace.Create(M("-1 0; 0 -2"), M("1e-6; 1"), M("1 1")).MinimalRealization(1e-4).Order
        );
    }
}
