using System.Numerics;

namespace Typed.Tests;

public class PlacementTests
{
    [Fact]
    public void PolesArePlacedInAnyUnits() => ForAll(80, random =>
        {
            AnyContinuous plant = Plants.Draw(random, random.Next(1, 4), random.Next(1, 3));
            Complex[] poles = Plants.Poles(random, plant.Order);
            AnyMatrix units = random.ExactUnits(plant.Order);
            double speed = Math.ScaleB(1, random.Next(-20, 21));
            Complex[] faster = [.. poles.Select(pole => speed * pole)];
            var feedback = plant.In(units, speed).PlacePoles(faster);
            Plants.SameRoots(faster, feedback.Poles, 1e-5);
            HasPolynomial(plant.A - (plant.B * feedback.Gain * units), poles);
            HasPolynomial(
                plant.A - (units.Inverse() * plant.In(units, speed).PlaceObserverPoles(faster).Gain * plant.C / speed),
                poles
            );
        });

    [Fact]
    public void PolesMayRepeatAnyNumberOfTimes() => ForAll(60, random =>
        {
            AnyContinuous plant = Plants.Draw(random, random.Next(1, 4));
            Complex[] poles =
            [
                .. Enumerable
                    .Repeat(random.Next(2) == 0 ? [-2, -2] : (Complex[])[new(-1, 1), new(-1, -1)], plant.Order / 2)
                    .SelectMany(pair => pair),
            ];
            HasPolynomial(plant.A - (plant.B * plant.PlacePoles(poles).Gain), poles);
        });

    [Fact]
    public void DeadbeatControlTakesTheFewestSteps() => ForAll(20, random =>
        {
            (AnyMatrix a, AnyMatrix b) = (random.Matrix(6, 6), random.Matrix(6, 2));
            AnyMatrix loop = a - (b * DiscreteStateSpace.Create(a, b).PlacePoles(new Complex[6]).Gain);
            Close(Zeros(6, 6), loop * loop * loop, 1e-12, Math.Pow(loop.Norm(), 3));
        });

    [Fact]
    public void FineSamplingGivesTheContinuousGain() => ForAll(20, random =>
        {
            const double Step = 1e-6;
            AnyContinuous plant = Plants.Draw(random);
            Complex[] poles = Plants.Poles(random, plant.Order);
            Close(
                plant.PlacePoles(poles).Gain,
                plant.Discretize(Step).PlacePoles([.. poles.Select(pole => Complex.Exp(Step * pole))]).Gain,
                1e-3
            );
        });

    [Fact]
    public void AnInputForEachStateGivesANormalLoop() => ForAll(10, random =>
        {
            (AnyMatrix a, AnyMatrix b) = (random.Orthogonal(5), random.Orthogonal(5));
            AnyMatrix loop = a - (b * ContinuousStateSpace.Create(a, b).PlacePoles(Plants.Poles(random, 5)).Gain);
            Close(loop * loop.Transpose(), loop.Transpose() * loop, 0.05);
        });

    [Fact]
    public void InputsThatRepeatShareTheWork() =>
        Close(
            M("1 1.5; 1 1.5"),
            ContinuousStateSpace.Create(M("0 1; 0 0"), M("0 0; 1 1")).PlacePoles([-1, -2]).Gain,
            1e-14
        );

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-4)]
    public void PolesThatTheStoredLoopWouldNotHaveAreRefused(double step) =>
        Assert.Throws<AccuracyException>(() =>
            ContinuousStateSpace
                .Create(M("-0.1 0 0; 0 -0.2 0; 0 0 -0.3"), M("1; 1; 1"))
                .Discretize(step)
                .PlacePoles([0.5, 0.6, 0.7])
        );

    [Fact]
    public void WhatCannotBePlacedIsRefused()
    {
        var stuck = ContinuousStateSpace.Create(M("1 1; 0 8"), M("1; 0"));
        Assert.Equal(8, Refused(FailureReason.NotReachable, () => stuck.PlacePoles([-1, -2]), "TYP306").Eigenvalues[0]);
        Refused(FailureReason.NotReachable, () => stuck.PlacePoles([-1]), "must be stabilizable");
        var cart = ContinuousStateSpace.Create(M("0 1; 0 0"), M("0; 1"));
        Refused(FailureReason.InvalidArgument, () => cart.PlacePoles([-1]), "one for each of the 2 states");
        Refused(FailureReason.NotFinite, () => stuck.PlacePoles([double.NaN, -1]), "poles[0]");

        var many = ContinuousStateSpace.Create(Diagonal(25, i => i + 1), AnyMatrix.Create(25, 1, (_, _) => 0.7));
        Assert.Throws<AccuracyException>(() =>
            many.PlacePoles([.. Enumerable.Range(1, 25).Select(k => new Complex(-k, 0))])
        );
    }

    [Theory]
    [InlineData(80)]
    [InlineData(120)]
    public void EveryPoleOfALongRodIsPlaced(int cells)
    {
        // With B = e₁, moving every pole left by δ takes the gain whose first entry is the change in the trace, nδ.
        var rod = ContinuousStateSpace.Create(AnyMatrix.Create(cells, cells, (i, j) => i == j ? -128
                : Math.Abs(i - j) == 1 ? 64
                : 0), AnyMatrix.Create(cells, 1, (i, _) => i == 0 ? 1 : 0));
        Complex[] poles =
        [
            .. Enumerable.Range(1, cells).Select(k => (Complex)((128 * Math.Cos(k * Math.PI / (cells + 1))) - 128.25)),
        ];
        var design = rod.PlacePoles(poles);
        Close(0.25 * cells, design.Gain[0, 0], 1e-10);
        Plants.SameRoots(poles, (rod.A - (rod.B * design.Gain)).Eigenvalues(), 1e-8);
    }

    [Fact]
    public void StableModesThatAreOutOfReachStayWhereTheyAre() => ForAll(30, random =>
        {
            AnyContinuous part = Plants.Draw(random, random.Next(1, 3));
            int n = part.Order;
            AnyMatrix turn = random.Orthogonal(n + 3),
                a = part.A.Beside(random.Matrix(n, 3)).Above(Zeros(3, n).Beside(M("-7 0 0; 0 -1 5; 0 -5 -1"))),
                b = part.B.Above(Zeros(3, part.B.ColumnCount));
            var plant = ContinuousStateSpace.Create(turn * a * turn.Transpose(), turn * b);
            Complex[] moved = Plants.Poles(random, n),
                all = [.. moved, -7, new(-1, 5), new(-1, -5)];
            AnyMatrix gain = plant.PlacePoles(moved).Gain;
            HasPolynomial(plant.A - (plant.B * gain), all);
            Close(gain, plant.PlacePoles(all).Gain, 1e-9);
            Refused(FailureReason.NotReachable, () => plant.PlacePoles([.. moved, -20, -21, -22]), "cannot be moved");
            Refused(FailureReason.InvalidArgument, () => plant.PlacePoles([.. moved, -7]), "that can be moved");
        });

    private static void HasPolynomial(AnyMatrix loop, Complex[] poles) =>
        Assert.All([0.5, 2, 7], point =>
            Close(
                poles.Aggregate(Complex.One, (product, pole) => product * (point - pole)).Real,
                ((point * Identity(poles.Length)) - loop).Determinant(),
                1e-6
            )
        );

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.01)]
    [InlineData(0.001)]
    public void SamplingDoesNotInflateTheGainForRepeatedPoles(double step)
    {
        AnyMatrix k =
        [
            [1, -1, 0],
            [-0.5, 1, -0.5],
            [0, -1.0 / 3, 1.0 / 3],
        ];
        AnyMatrix a = Zeros(3, 3).Beside(Identity(3)).Above((-k).Beside(-0.01 * k));
        AnyDiscrete plant = ContinuousStateSpace
            .Create(a, M("0 0; 0 0; 0 0; 1 0; 0 0; 0 0.333"), Identity(6))
            .Discretize(step);
        foreach (
            double[] rates in (double[][])
                [
                    [2, 2, 2, 2, 2, 2],
                    [2, 2, 3, 3, 4, 4],
                ]
        )
        {
            AnyMatrix gain = plant.PlacePoles([.. rates.Select(rate => new Complex(Math.Exp(-step * rate), 0))]).Gain;
            Assert.InRange(gain.Norm(), 1, 1e5);
            Close(
                rates.Aggregate(1.0, (product, rate) => product * (1 - Math.Exp(-step * rate))),
                (Identity(6) - plant.A + (plant.B * gain)).Determinant(),
                1e-5
            );
        }
    }
}
