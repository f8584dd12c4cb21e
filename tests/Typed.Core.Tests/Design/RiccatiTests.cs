namespace Typed.Tests;

public class RiccatiTests
{
    [Fact]
    public void ContinuousSolutionsHoldInAnyUnits() => ForAll(60, random =>
        {
            AnyContinuous plant = Plants.Draw(random, random.Next(1, 4));
            (AnyMatrix a, AnyMatrix b, int n, int m) = (plant.A, plant.B, plant.Order, plant.B.ColumnCount);
            (AnyMatrix q, AnyMatrix r, AnyMatrix s) = Weights(random, n, m);
            AnyMatrix x = MatrixEquations.SolveContinuousRiccati(a, b, q, r, s),
                k = r.Solve(((x * b) + s).Transpose());
            Close(k.Transpose() * r * k, (a.Transpose() * x) + (x * a) + q, 1e-11, x.Norm());
            Assert.True((a - (b * k)).Eigenvalues()[^1].Real < 0);

            AnyMatrix t = random.ExactUnits(n, 30),
                back = t.Inverse(),
                u = random.ExactUnits(m, 30);
            double speed = Math.ScaleB(1, random.Next(-30, 31));
            var design = ContinuousStateSpace
                .Create(speed * t * a * back, speed * t * b * u)
                .Lqr(speed * back * q * back, speed * u * r * u, speed * back * s * u);
            Close(x, t * design.Cost * t, 1e-14);
            Close(k, u * design.Gain * t, 1e-10);
        });

    [Fact]
    public void DiscreteSolutionsHoldInAnyUnitsAndAtAnyStep() => ForAll(60, random =>
        {
            AnyDiscrete plant = Plants
                .Draw(random, random.Next(1, 4))
                .Discretize(Math.Pow(10, random.Between(-6, -0.5)));
            (AnyMatrix a, AnyMatrix b, int n, int m) = (plant.A, plant.B, plant.Order, plant.B.ColumnCount);
            (AnyMatrix q, AnyMatrix r, AnyMatrix s) = Weights(random, n, m);
            r = random.Next(4) == 0 ? 0 * r : r;
            s = r.Norm() == 0 ? 0 * s : s;
            AnyMatrix x = MatrixEquations.SolveDiscreteRiccati(a, b, q, r, s),
                coupling = (a.Transpose() * x * b) + s,
                k = (r + (b.Transpose() * x * b)).Solve(coupling.Transpose());
            Close(x + (coupling * k), (a.Transpose() * x * a) + q, 1e-12);

            AnyMatrix t = random.ExactUnits(n, 30),
                back = t.Inverse(),
                u = random.ExactUnits(m, 30);
            var design = DiscreteStateSpace
                .Create(t * a * back, t * b * u)
                .Lqr(back * q * back, u * r * u, back * s * u);
            Close(x, t * design.Cost * t, 1e-14);
            Assert.All(design.Poles, pole => Assert.True(pole.Magnitude < 1));
        });

    [Theory]
    [InlineData(1e-16)]
    [InlineData(1)]
    [InlineData(1e16)]
    public void TheDoubleIntegratorHasItsClosedForm(double weight)
    {
        double rate = Math.Pow(weight, -0.25);
        var design = ContinuousStateSpace
            .Create(M("0 1; 0 0"), M("0; 1"))
            .Lqr(
                M("1 0; 0 0"),
                [
                    [weight],
                ]
            );
        Close(rate * rate, design.Gain[0, 0], 1e-14);
        Close(Math.Sqrt(2) * rate, design.Gain[0, 1], 1e-14);
    }

    [Fact]
    public void WithNoCostOfTheStateUnstablePolesAreMirrored() => ForAll(20, random =>
        {
            int n = random.Next(1, 7);
            AnyMatrix a = random.Matrix(n, n);
            Plants.SameRoots(
                a.Eigenvalues().Select(pole => new System.Numerics.Complex(-Math.Abs(pole.Real), pole.Imaginary)),
                ContinuousStateSpace
                    .Create(a, random.Matrix(n, 1))
                    .Lqr(
                        Zeros(n, n),
                        [
                            [1],
                        ]
                    )
                    .Poles,
                1e-6
            );
        });

    [Fact]
    public void AHiddenModeIsNamedInAnyBasis() => ForAll(40, random =>
        {
            AnyMatrix turn = random.Orthogonal(4),
                marginal = random.Next(2) == 0 ? M("0 3; -3 0") : M("0 1; 0 0"),
                a = turn * Blocks(random.Hurwitz(2), marginal) * turn.Transpose(),
                part = turn * random.Matrix(2, 1).Above(Zeros(2, 1)),
                whole = random.Matrix(4, 1);
            TypedException unseen = Refused(
                FailureReason.NoStabilizingSolution,
                () =>
                    ContinuousStateSpace
                        .Create(a, whole)
                        .Lqr(
                            part * part.Transpose(),
                            [
                                [1],
                            ]
                        ),
                "on the stability boundary, and 'q' does not see it"
            );
            Close(-marginal[1, 0], unseen.Eigenvalues[0].Imaginary, 1e-9);
            Refused(
                FailureReason.NoStabilizingSolution,
                () =>
                    ContinuousStateSpace
                        .Create(a, part)
                        .Lqr(
                            Identity(4),
                            [
                                [1],
                            ]
                        ),
                "TYP305: 'a' and 'b' must be stabilizable"
            );
            Refused(
                FailureReason.NoStabilizingSolution,
                () =>
                    ContinuousStateSpace
                        .Create(a, whole, part.Transpose())
                        .Discretize(0.1)
                        .KalmanFilter(
                            Identity(4),
                            [
                                [1],
                            ]
                        ),
                "TYP305: 'a' and 'c' must be detectable"
            );
        });

    [Fact]
    public void InlineProblemsAllocateNothing()
    {
        var random = new Random(1);
        Five.By<Five> a = random.Matrix(5, 5).As<Five, Five>(),
            q = Five.By<Five>.Identity,
            none = default;
        Five.By<Two> b = random.Matrix(5, 2).As<Five, Two>(),
            s = 0.1 * b;
        Two.By<Two> r =

            [
                [2, 1],
                [1, 2],
            ],
            free = default;
        Assert.Equal(
            0,
            Allocated(() =>
            {
                MatrixEquations.SolveContinuousRiccati(a, b, q, r, s);
                MatrixEquations.SolveContinuousRiccati(a, b, none, r);
                MatrixEquations.SolveDiscreteRiccati(a, b, q, r);
                MatrixEquations.SolveDiscreteRiccati(a, b, q, free);
            })
        );
    }

    [Fact]
    public void TheKalmanFilterIsWhereItsRecursionSettles() => ForAll(15, random =>
        {
            AnyContinuous continuous = Plants.Draw(random, outputs: 2);
            AnyDiscrete plant = continuous.Discretize(0.5);
            (AnyMatrix a, AnyMatrix c) = (plant.A, plant.C);
            (AnyMatrix q, AnyMatrix r, _) = Weights(random, plant.Order, 2);
            AnyMatrix p = q,
                update = default;
            for (int step = 0; step < 1500; step++)
            {
                update = p * c.Transpose() * ((c * p * c.Transpose()) + r).Inverse();
                p = (a * (p - (update * c * p)) * a.Transpose()) + q;
                p = 0.5 * (p + p.Transpose());
            }

            var filter = plant.KalmanFilter(q, r);
            Close(p, filter.Covariance, 1e-8);
            Close(update, filter.UpdateGain, 1e-8);
            Close(a * update, filter.Gain, 1e-8);

            // Under fine sampling it tends to the continuous filter.
            const double Step = 1e-6;
            Close(
                continuous.KalmanFilter(q, r).Gain,
                continuous.Discretize(Step).KalmanFilter(continuous.DiscretizeNoise(q, Step), r / Step).Gain / Step,
                1e-4
            );
        });

    [Fact]
    public void WhiteAccelerationHasTheTextbookCovariance() =>
        Close(M("9 4.5; 4.5 3"), ContinuousStateSpace.Create(M("0 1; 0 0")).DiscretizeNoise(M("0 0; 0 1"), 3), 1e-14);

    [Fact]
    public void BadWeightsAreRefusedByName()
    {
        AnyContinuous plant = ContinuousStateSpace.Create(M("0 1; 0 0"), M("0; 1"), M("1 0"));
        Refused(FailureReason.NotPositiveDefinite, () => plant.Lqr(M("1 2; 0 1"), M("1")), "'q' must be symmetric");
        Refused(
            FailureReason.NotPositiveDefinite,
            () => MatrixEquations.SolveContinuousRiccati(plant.A, plant.B, Identity(2), M("0")),
            "'r'"
        );
        Refused(FailureReason.ShapeMismatch, () => plant.Lqr(Identity(3), M("1")), "'q' is 3 by 3");
        Refused(
            FailureReason.NotPositiveDefinite,
            () => plant.KalmanFilter(Identity(2), M("1"), M("2; 0")),
            "'cross' is too large"
        );
        Refused(FailureReason.NoStabilizingSolution, () => plant.Discretize(1).Lqr(Zeros(2, 2), M("0")));
    }

    /// <summary>The blocks of one positive definite matrix.</summary>
    private static (AnyMatrix Q, AnyMatrix R, AnyMatrix S) Weights(Random random, int n, int m)
    {
        AnyMatrix first = random.Matrix(n, n + m + 2),
            second = random.Matrix(m, n + m + 2);
        return (first * first.Transpose(), second * second.Transpose(), first * second.Transpose());
    }
}
