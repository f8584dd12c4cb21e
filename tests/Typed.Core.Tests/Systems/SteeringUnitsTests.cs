namespace Typed.Tests;

/// <summary>
/// Steering judges each component of a target by its own size, and does not take "hard to reach" for "unreachable".
/// </summary>
public class SteeringUnitsTests
{
    private static readonly AnyMatrix TwoRates = M("-1 0; 0 -2");

    public static TheoryData<double> Units => [1e-15, 1e-9, 1, 1e6, 1e9, 1e15];

    /// <summary>The first state needs 1 − exp(−t) ≥ ½.</summary>
    [Theory]
    [MemberData(nameof(Units))]
    public void TheShortestHorizonDoesNotDependOnAnInputsUnits(double w)
    {
        var system = ContinuousDiscreteSystem.Create(a2: TwoRates, b0: Identity(2));
        Close(Math.Log(2), system.ShortestHorizon([0.5, 0.1 * w], [1, w]), 2e-6);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void TheShortestHorizonDoesNotDependOnAStatesUnits(double w)
    {
        static double Horizon(double unit) =>
            ContinuousDiscreteSystem
                .Create(a2: AnyMatrix.Create(2, 2, (i, j) => i == j ? -1 - i
                        : i > j ? unit
                        : 0), b0: AnyMatrix.Diagonal([1, unit]))
                .ShortestHorizon([0.5, 0.3 * unit], [1, 1]);
        Close(Math.Log(2), Horizon(w), 2e-6);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void ABoundedInputLandsEachComponent(double w)
    {
        var system = ContinuousDiscreteSystem.Create(a2: TwoRates, b0: Identity(2));
        Dynamic landed = system.BoundedMinimumEnergy([0.5, 0.1 * w], 0.72, upper: [1, w]).Trajectory([0.72])[0, 1];
        Close(0.5, landed[0], 1e-6);
        Close(0.1 * w, landed[1], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Units))]
    public void ASmallComponentBeyondItsBoundIsRefused(double w)
    {
        var system = ContinuousDiscreteSystem.Create(a2: TwoRates, b0: Identity(2));
        Assert.Throws<UnreachableTargetException>(() =>
            system.BoundedMinimumEnergy([0.5, 0.1 * w], 0.6, upper: [1, w])
        );
    }

    /// <summary>The slow lag needs 0.1(1 − exp(−t/1000)) to reach its target.</summary>
    [Theory]
    [InlineData(1, 0.0999)]
    [InlineData(1e3, 0.09)]
    [InlineData(1e4, 0.01)]
    public void AFastStateDoesNotShortenASlowOnesHorizon(double rate, double slow)
    {
        var system = ContinuousDiscreteSystem.Create(
            a2: AnyMatrix.Diagonal([-rate, -1e-3]),
            b0: AnyMatrix.Diagonal([rate, 1e-4])
        );
        double horizon = system.ShortestHorizon([0.5, slow], [1, 1]);
        Close(-1e3 * Math.Log(1 - (10 * slow)), horizon, 2e-6);
        Close(
            slow,
            system.BoundedMinimumEnergy([0.5, slow], horizon, upper: [1, 1]).Trajectory([horizon])[0, 1][1],
            1e-8
        );
        Assert.Throws<UnreachableTargetException>(() => system.ShortestHorizon([0.5, 0.1], [1, 1]));
    }

    /// <summary>A move of least snap costs 100800 x²/T⁷.</summary>
    [Theory]
    [InlineData(0.01)]
    [InlineData(10)]
    public void ZeroComponentsDoNotDependOnTheUnitOfTime(double time) =>
        Close(
            100800e-6 / Math.Pow(time, 7),
            ContinuousStateSpace
                .Create(M("0 1 0 0; 0 0 1 0; 0 0 0 1; 0 0 0 0"), M("0; 0; 0; 1"))
                .MinimumEnergy([1e-3, 0, 0, 0], time)
                .Energy,
            1e-9
        );

    [Fact]
    public void ASmallComponentThatNoInputMovesIsRefused()
    {
        Dynamic target = [1e10, 0.5];
        Assert.Throws<UnreachableTargetException>(() =>
            ContinuousStateSpace.Create(TwoRates, M("1; 0")).MinimumEnergy(target, 1)
        );
        Assert.Throws<UnreachableTargetException>(() =>
            DiscreteStateSpace.Create(0.25 * TwoRates, M("1; 0")).MinimumEnergy(target, 5)
        );
        Assert.Throws<UnreachableTargetException>(() =>
            AttasiSystem.Create(TwoRates, TwoRates, M("1; 0")).MinimumEnergy(target, 1, 1)
        );
        Assert.Throws<UnreachableTargetException>(() =>
            ContinuousDiscreteSystem.Create(a2: TwoRates, b0: M("1; 0")).MinimumEnergy(target, 1)
        );
    }

    [Fact]
    public void AComponentThatIsOnlyRoundingCountsAsZero()
    {
        var mass = ContinuousStateSpace.Create(M("0 1; 0 0"), M("0; 1"));
        Close(12, mass.MinimumEnergy([1, Math.Cos(Math.PI / 2)], 1).Energy, 1e-12);
        Close(12, mass.MinimumEnergy([1, 1e-12], 1).Energy, 1e-11);
        Close(
            2 / (1 - Math.Exp(-2)),
            ContinuousStateSpace.Create(TwoRates, M("1; 0")).MinimumEnergy([1, 1e-17], 1).Energy,
            1e-12
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ALongChainIsHardToReachButNotUnreachable(int passes)
    {
        const int Length = 20;
        AnyMatrix chain = AnyMatrix.Create(Length, Length, (i, j) => i == j ? -1
                : i == j + 1 ? 1
                : 0),
            first = AnyMatrix.Create(Length, 1, (i, _) => i == 0 ? 1 : 0);
        var system = ContinuousDiscreteSystem.Create(a0: 0.1 * Identity(Length), a2: chain, b0: first);
        Assert.Throws<AccuracyException>(() =>
            system.MinimumEnergy(Dynamic.FromSpan([.. Enumerable.Repeat(1.0, Length)]), 10, passes)
        );
    }
}
