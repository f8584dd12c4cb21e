using static Typed.TimeDirection;

namespace Typed.Tests;

public class AttasiTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly AnyMatrix A1 = M("5 -4 -10; -1 2 2; 1 -1 -1"),
        A2 = M("-9 8 20; 2 -3 -4; -2 2 3"),
        B = M("1; 1; 1"),
        B1 = M("1; 1; 0");

    [Theory]
    [InlineData(
        Backward,
        Backward,
        1e4,
        "1.9607 -0.6132 0.5909; -0.6132 0.1918 -0.1848; 0.5909 -0.1848 0.1783",
        2.6211e4,
        0.5,
        double.NaN
    )]
    [InlineData(
        Forward,
        Forward,
        1,
        "130.6080 -40.0438 30.4506; -40.0438 14.8626 -8.4626; 30.4506 -8.4626 7.5869",
        64.9710,
        5e-5,
        1.3811
    )]
    [InlineData(
        Forward,
        Backward,
        1e7,
        "1.0412 -0.3369 0.3354; -0.3369 0.1090 -0.1085; 0.3354 -0.1085 0.1080",
        4.2660e9,
        5e4,
        10.2050
    )]
    [InlineData(
        Backward,
        Forward,
        1,
        "2.1496 0.6148 0.6422; 0.6148 0.2002 0.1704; 0.6422 0.1704 0.2067",
        3.9920e-4,
        5e-9,
        0.1869
    )]
    public void ThePapersGramiansHaveTheirPrintedDigits(
        TimeDirection first,
        TimeDirection second,
        double factor,
        string printed,
        double determinant,
        double halfDigit,
        double rankOne
    )
    {
        AnyMatrix gramian = AttasiSystem.Create(A1, A2, B).Gramian(first, second, 1, 1);
        Assert.True((M(printed) - (gramian / factor)).Norm(NormKind.LargestEntry) <= 5e-5);
        Assert.Equal(determinant, gramian.Determinant(), halfDigit);
        AnyMatrix deficient = AttasiSystem.Create(A1, A2, B1).Gramian(first, second, 1, 1);
        Assert.Equal(1, deficient.Rank(1e-10));

        // The paper prints no controllability Gramian for the second input.
        Assert.True(
            double.IsNaN(rankOne) || ((rankOne * B1 * B1.Transpose()) - deficient).Norm(NormKind.LargestEntry) <= 5e-5
        );
    }

    [Theory]
    [InlineData(1, 1, Backward, Forward)]
    [InlineData(-1, 1, Forward, Forward)]
    [InlineData(-1, -1, Forward, Backward)]
    [InlineData(1, -1, Backward, Backward)]
    public void ThePapersLastScriptChoosesTheGramianThatConverges(
        int sign1,
        int sign2,
        TimeDirection first,
        TimeDirection second
    )
    {
        ConvergentGramian<Dynamic> found = AttasiSystem.Create(sign1 * A1, sign2 * A2, B).ConvergentGramian();
        Assert.Equal((first, second), (found.Direction1, found.Direction2));
        Assert.True(
            (M("2.5833 0.8833 0.7000; 0.8833 0.3833 0.2000; 0.7000 0.2000 0.2167") - found.Value).Norm(
                NormKind.LargestEntry
            ) <= 5e-5
        );
        Close([1, 2, 3, -5, -3, -1], [.. A1.Eigenvalues().Concat(A2.Eigenvalues()).Select(value => value.Real)], 1e-13);
    }

    [Fact]
    public void RefusalsNameTheFault()
    {
        Assert.Equal(
            "TYP201: 'a1' and 'a2' must commute, but (a1*a2 - a2*a1)[0, 2] is 240; they would if a1[0, 2] were -10, or if a2[0, 2] were -20",
            Refused(FailureReason.NotCommuting, () => AttasiSystem.Create(M("5 -4 10; -1 2 2; 1 -1 -1"), A2, B)).Message
        );
        Refused(
            FailureReason.NotStable,
            () => AttasiSystem.Create(M("1 0 0; 0 2 0; 0 0 -1"), Identity(3), B).ConvergentGramian(),
            "from -1 to 2"
        );
        Close(
            3,
            Refused(
                FailureReason.NotStable,
                () => AttasiSystem.Create(A1, A2, B).ReachabilityGramian(Infinity, 1),
                "'a1'"
            )
                .Eigenvalues[0]
                .Real,
            1e-12
        );
        Refused(
            FailureReason.InvalidArgument,
            () => AttasiSystem.Create(A1, A2, B).ReachabilityGramian(1, double.NaN),
            "'horizon2'"
        );
        Refused(
            FailureReason.InvalidArgument,
            () => AttasiSystem.Create(A1, A2, B).MinimumEnergy([1, 1, 1], new Interval(1, 1), 1),
            "'time1'"
        );
    }

    [Fact]
    public void CommutativityIsJudgedRelativeToTheData() => ForAll(40, random =>
        {
            int n = random.Next(5) == 0 ? 70 : random.Next(2, 7);
            (AnyMatrix a1, AnyMatrix a2) = CommutingPair(random, n);
            double scale = Math.Pow(10, random.Next(-170, 170));
            Assert.Equal(n, AttasiSystem.Create(scale * a1, scale * a2).Order);
            Refused(FailureReason.NotCommuting, () =>
                AttasiSystem.Create(scale * (a1 + (1e-7 * random.Matrix(n, n))), scale * a2)
            );
            AnyMatrix Rounded(AnyMatrix exact) => AnyMatrix.Create(n, n, (i, j) => Math.Round(exact[i, j], 4));
            Assert.Equal(n, AttasiSystem.Create(Rounded(a1), Rounded(a2), tolerance: 1e-4).Order);
        });

    /// <summary>Equations (23) and (28) to (30) are one, with the signs of the two directions.</summary>
    [Fact]
    public void GramiansSolveThe2DLyapunovEquations() => ForAll(30, random =>
        {
            int n = random.Next(1, 6);
            (AnyMatrix a1, AnyMatrix a2) = CommutingPair(random, n);
            AnyMatrix b = random.Matrix(n, 2);
            (double t1, double t2) = (random.Between(0.2, 1.5), random.Between(0.2, 1.5));
            foreach ((int s1, int s2) in new[] { (-1, -1), (1, 1), (1, -1), (-1, 1) })
            {
                AnyMatrix p = AttasiSystem.Create(a1, a2, b).Gramian((TimeDirection)s1, (TimeDirection)s2, t1, t2),
                    e1 = (s1 * t1 * a1).Exp(),
                    e2 = (s2 * t2 * a2).Exp();
                static AnyMatrix Square(AnyMatrix k) => k * k.Transpose();
                AnyMatrix left =
                    (a1 * a2 * p) + (p * (a1 * a2).Transpose()) + (a1 * p * a2.Transpose()) + (a2 * p * a1.Transpose());
                Close(
                    s1 * s2 * (Square(e1 * e2 * b) - Square(e1 * b) - Square(e2 * b) + Square(b)),
                    left,
                    1e-12,
                    a1.Norm() * a2.Norm() * p.Norm()
                );
            }

            Close(
                AttasiSystem.Create(a1.Transpose(), a2.Transpose(), b).ReachabilityGramian(t1, Infinity),
                AttasiSystem.Create(a1, a2, c: b.Transpose()).ObservabilityGramian(t1, Infinity),
                1e-11
            );
        });

    [Fact]
    public void TheCertificateAnnihilatesEveryPower()
    {
        SubspaceVerdict<Dynamic> verdict = AttasiSystem.Create(A1, A2, B1).Reachability();
        Assert.Equal((false, 1, 2), (verdict.Holds, verdict.Dimension, verdict.Complement.ColumnCount));
        Close(
            Identity(3),
            (verdict.Basis * verdict.Basis.Transpose()) + (verdict.Complement * verdict.Complement.Transpose()),
            1e-14
        );
        Assert.All([B1, A1 * B1, A2 * B1, A1 * A1 * A2 * A2 * B1], power =>
            Close(Zeros(2, 1), verdict.Complement.Transpose() * power, 1e-14, power.Norm())
        );
    }

    [Fact]
    public void TheSimulatedStateSatisfiesTheEquationAndItsBoundary() => ForAll(4, random =>
        {
            const double H = 1e-3;
            (AnyMatrix first, AnyMatrix second) = CommutingPair(random, 3);
            AnyMatrix b = random.Matrix(3, 1),
                c = random.Matrix(2, 3),
                d = random.Matrix(2, 1);
            Dynamic start = random.Vector(3);
            static Dynamic Input(double t1, double t2) => [Math.Sin((3 * t1) + (t1 * t2)) + t2];
            void Check(
                AttasiModel<Dynamic, Dynamic, Dynamic> system,
                Func<double, AnyMatrix> a1,
                Func<double, AnyMatrix> a2,
                Func<double, double, AnyMatrix> input,
                AnyMatrix edge
            )
            {
                (Grid<Dynamic> x, Grid<Dynamic> y) = system.Simulate(
                    [0, 0.7 - H, 0.7, 0.7 + H],
                    [0.1, 0.5 - H, 0.5, 0.5 + H],
                    Input,
                    start
                );
                Dynamic mixed = (x[3, 3] - x[3, 1] - x[1, 3] + x[1, 1]) / (4 * H * H),
                    along1 = (x[3, 2] - x[1, 2]) / (2 * H),
                    along2 = (x[2, 3] - x[2, 1]) / (2 * H);
                Close(
                    (a1(0.7) * along2)
                        + (a2(0.5) * along1)
                        - (a1(0.7) * a2(0.5) * x[2, 2])
                        + (input(0.7, 0.5) * Input(0.7, 0.5)),
                    mixed,
                    2e-5,
                    1
                );
                Close(edge.Exp() * start, x[2, 0], 1e-12);
                Close((c * x[2, 2]) + (d * Input(0.7, 0.5)), y[2, 2], 1e-14);
                Close(x[2, 2], system.SimulateAt(0.7, new(0.1, 0.5), Input, start).State, 1e-10);
            }

            Check(AttasiSystem.Create(first, second, b, c, d), _ => first, _ => second, (_, _) => b, 0.7 * first);
            AnyMatrix Varying1(double t) => (t * first) + second;
            AnyMatrix Varying2(double t) => Math.Cos(t) * second;
            AnyMatrix VaryingInput(double t1, double t2) => (1 + (t1 * t2)) * b;
            Check(
                AttasiSystem.CreateVarying(
                    t => Varying1(t),
                    t => Varying2(t),
                    (t1, t2) => VaryingInput(t1, t2),
                    (_, _) => c,
                    (_, _) => d
                ),
                Varying1,
                Varying2,
                VaryingInput,
                (0.245 * first) + (0.7 * second)
            );
        });

    [Fact]
    public void SamplesAndJumpsAreIntegratedExactly()
    {
        double[] times1 = [0, 0.3, 1, 1.2],
            times2 = Linspace(0, 2, 6);
        var samples = new Dynamic[times1.Length, times2.Length];
        for (int k = 0; k < samples.Length; k++)
        {
            samples[k / 6, k % 6] = [times1[k / 6] * (1 + times2[k % 6])];
        }

        var constant = AttasiSystem.Create(A1, A2, B);
        AttasiModel<Dynamic, Dynamic, Dynamic>[] systems =
        [
            constant,
            AttasiSystem.CreateVarying(_ => A1, _ => A2, (_, _) => B),
        ];
        Dynamic smooth = constant.SimulateAt(1.2, 2, (t1, t2) => [t1 * (1 + t2)]).State;
        Dynamic held = constant
            .SimulateAt(1.2, 2, (t1, t2) => samples[Array.FindLastIndex(times1, t => t <= t1), t2 < 0.8 ? 0 : 2])
            .State;
        Assert.All(systems, system => Close(smooth, system.Simulate(times1, times2, samples).States[3, 5], 1e-11));
        Dynamic[,] coarse =
        {
            { samples[0, 0], samples[0, 2], [9] },
            { samples[1, 0], samples[1, 2], [9] },
            { samples[2, 0], samples[2, 2], [9] },
            { [9], [9], [9] },
        };
        Assert.All(systems, system =>
            Close(
                held,
                system.Simulate(times1, [0, 0.8, 2], coarse, interpolation: Interpolation.Hold).States[3, 2],
                1e-9
            )
        );
        Assert.Throws<AccuracyException>(() =>
            AttasiSystem.Create(b: M("1")).SimulateAt(1, 1, (t1, t2) => [t1 > t2 ? 1 : 0])
        );
    }

    [Fact]
    public void SteeringLandsOnItsTarget() => ForAll(5, random =>
        {
            (AnyMatrix a1, AnyMatrix a2) = CommutingPair(random, 3);
            AnyMatrix b = random.Matrix(3, 2);
            Dynamic start = random.Vector(3),
                target = random.Vector(3);
            Interval time1 = new(-0.5, 0.75),
                time2 = 1.5;
            var constant = AttasiSystem.Create(a1, a2, b);
            var varying = AttasiSystem.CreateVarying(
                t => (1 + t) * a1,
                t => a2 + (t * a1),
                (t1, t2) => Math.Exp(t1 * t2) * b
            );
            foreach (
                (AttasiModel<Dynamic, Dynamic, Dynamic> system, AttasiSteering<Dynamic> steering) in new (
                    AttasiModel<Dynamic, Dynamic, Dynamic>,
                    AttasiSteering<Dynamic>
                )[]
                {
                    (constant, constant.MinimumEnergy(target, time1, time2, start)),
                    (varying, varying.MinimumEnergy(target, time1, time2, start)),
                }
            )
            {
                Close(target, system.SimulateAt(time1, time2, steering.Input, start).State, 1e-8);
                Close(
                    steering.Energy,
                    Integrate(
                        t1 => Integrate(t2 => Math.Pow(steering.Input(t1, t2).Norm(), 2), 0, 1.5, 2),
                        -0.5,
                        0.75,
                        2
                    ),
                    1e-8
                );
            }
        });

    [Fact]
    public void OnlyTargetsInTheReachableSubspaceAreAccepted()
    {
        var constant = AttasiSystem.Create(A1, A2, B1);
        var varying = AttasiSystem.CreateVarying(_ => A1, _ => A2, (_, _) => B1);
        Close<Dynamic>(
            [2, 2, 0],
            constant.SimulateAt(1, 1, constant.MinimumEnergy([2, 2, 0], 1, 1).Input).State,
            1e-10
        );
        Close(constant.MinimumEnergy([2, 2, 0], 1, 1).Energy, varying.MinimumEnergy([2, 2, 0], 1, 1).Energy, 1e-9);
        Assert.Equal(1, varying.ControllabilityGramian(1, 1).Subspace.Dimension);
        Assert.All(
            [
                Assert.Throws<UnreachableTargetException>(() => constant.MinimumEnergy([2, 2, 3], 1, 1)),
                Assert.Throws<UnreachableTargetException>(() => varying.MinimumEnergy([2, 2, 3], 1, 1)),
            ],
            refusal => Close<Dynamic>([0, 0, 3], refusal.Distance * refusal.Direction, 1e-9)
        );
    }

    [Fact]
    public void FundamentalMatricesHoldWhereTheDriftDoesNotCommuteWithItself()
    {
        // With R(t) a rotation, Φ(t, 0) = R(t) exp(Kt) for A(t) = Ṙ Rᵀ + R K Rᵀ.
        AnyMatrix turn = M("0 -2; 2 0"),
            k = M("-1 3; 0 0.5");
        AnyMatrix Drift(double t) => turn + ((t * turn).Exp() * k * (-t * turn).Exp());
        var system = AttasiSystem.CreateVarying(
            t => Drift(t),
            t => Math.Sign(t - 0.3) * Identity(2),
            (_, _) => M("1; 0")
        );
        AnyMatrix exact = (3 * turn).Exp() * (3 * k).Exp();
        MatrixEstimate<Dynamic> forth = system.FundamentalMatrix1(0, 3, 1e-12);
        Close(exact, forth.Value, 1e-12);
        Assert.InRange(forth.RelativeError, 1e-16, 1e-12);
        Close(exact.Inverse(), system.FundamentalMatrix1(3, 0).Value, 1e-11);
        Close(Math.Exp(0.4) * Identity(2), system.FundamentalMatrix2(0, 1).Value, 1e-10);
        Assert.Equal(Identity(2), system.FundamentalMatrix1(2, 2).Value);
        Assert.InRange(
            Assert.Throws<AccuracyException>(() => system.FundamentalMatrix1(0, 3, 1e-18)).Reached,
            1e-16,
            1e-12
        );
    }

    [Fact]
    public void VaryingGramiansAgreeWithConstantOnesEvenWhenStiff()
    {
        AnyMatrix a1 = M("-600 1; 0 -1"),
            a2 = M("-301 0.5; 0 -1.5"),
            b = M("1; 1");
        GramianEstimate<Dynamic> estimate = AttasiSystem
            .CreateVarying(_ => a1, _ => a2, (_, _) => b)
            .ReachabilityGramian(new(2, 3), 2);
        Close(AttasiSystem.Create(a1, a2, b).ReachabilityGramian(1, 2), estimate.Value, 1e-10);
        Assert.True(estimate.Subspace.Holds);
    }

    [Fact]
    public void DriftsThatStopCommutingAreRefusedWithThePairOfTimes()
    {
        var system = AttasiSystem.CreateVarying<Two, One>(
            t =>
                [
                    [0, t is > 0.6 and < 0.7 ? 1 : 0],
                    [0, 0],
                ],
            t =>
                [
                    [t, 0],
                    [0, 0],
                ],
            (_, _) =>
                [
                    [1],
                    [1],
                ]
        );
        Assert.False(system.ReachabilityGramian(0.5, 1).Value.Equals(default));
        Refused(FailureReason.NotCommuting, () => system.ReachabilityGramian(1, 1), "at t1 = 0.6");
        Refused(FailureReason.NotCommuting, () => system.SimulateAt(1, 1), "and t2 = 1");
    }

    [Fact]
    public void MinimalAndBalancedRealizationsKeepTheImpulseResponse() => ForAll(20, random =>
        {
            (AnyMatrix a1, AnyMatrix a2) = CommutingPair(random, 3);
            AnyMatrix basis = random.Invertible(5),
                back = basis.Inverse();
            AnyMatrix b = basis * AnyMatrix.Create(5, 2, (i, _) => i == 3 ? 0 : random.Between(-1, 1)),
                c = AnyMatrix.Create(2, 5, (_, j) => j == 4 ? 0 : random.Between(-1, 1)) * back;
            var system = AttasiSystem.Create(
                basis * Blocks(a1, M("-4 0; 0 -5")) * back,
                basis * Blocks(a2, M("-1 0; 0 -6")) * back,
                b,
                c
            );
            static AnyMatrix Response(AttasiSystem<Dynamic, Dynamic, Dynamic> of) =>
                of.C * ((0.3 * of.A1) + (0.8 * of.A2)).Exp() * of.B;
            var balanced = system.Balance();
            Assert.All([system.MinimalRealization(), balanced.System, system.Truncate(9)], smaller =>
            {
                Assert.Equal(3, smaller.Order);
                Close(Response(system), Response(smaller), 1e-9);
            });
            Assert.False(balanced.WasMinimal);
            Close(Diagonal(3, i => system.HankelSingularValues()[i]), balanced.System.ReachabilityGramian(), 1e-9);
            Close(Diagonal(3, i => system.HankelSingularValues()[i]), balanced.System.ObservabilityGramian(), 1e-9);
            Assert.Equal(1, system.Truncate(1).Order);
        });

    [Fact]
    public void ATruncationThatBreaksCommutativityIsRefused() =>
        Refused(
            FailureReason.NotCommuting,
            () =>
                AttasiSystem
                    .Create(M("-1 0 0; 0 -2 0; 0 0 -7"), M("-5 0 0; 0 -1 0; 0 0 -2"), B, B.Transpose())
                    .Truncate(2),
            "order 2"
        );

    /// <summary>Two stable polynomials in one matrix.</summary>
    private static (AnyMatrix First, AnyMatrix Second) CommutingPair(Random random, int n)
    {
        AnyMatrix seed = random.Matrix(n, n),
            other = (seed * seed) + (random.Between(-1, 1) * seed);
        AnyMatrix Shifted(AnyMatrix a) =>
            (a - ((a.Eigenvalues()[^1].Real + 0.5) * Identity(n))) / (1 + a.Norm(NormKind.Two)) * 2;
        return (Shifted(seed), Shifted(other));
    }
}
