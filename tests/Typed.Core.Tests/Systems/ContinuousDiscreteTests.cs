namespace Typed.Tests;

public class ContinuousDiscreteTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Two.By<Two> A2 =

        [
            [-1, 0],
            [0, -2],
        ],
        B0 =

        [
            [0, 1],
            [1, 0],
        ],
        Q =

        [
            [2, 0],
            [0, 2],
        ];
    private static readonly ContinuousDiscreteSystem<Two, Two> Paper = ContinuousDiscreteSystem.CreateReachable(
        a2: A2,
        b0: B0
    );

    [Fact]
    public void ThePapersExampleMatchesEquations23To26()
    {
        double first = 1 - Math.Exp(-2),
            second = 1 - Math.Exp(-4);
        PassSteering<Two, Two> steering = Paper.MinimumEnergy([1, 1], 1, weight: Q);
        Close(Two.By<Two>.Diagonal([first / 4, second / 8]), steering.Gramian, 1e-14);
        Close((4 / first) + (8 / second), steering.Energy, 1e-14);
        Assert.True(steering.IsInputNonnegative);
        foreach (double t in Linspace(0, 1, 7))
        {
            Close(Two.By<Two>.Diagonal([Math.Exp(-t), Math.Exp(-2 * t)]), (t * A2).Exp(), 1e-15);
            Close<Two>([4 * Math.Exp(2 * (t - 1)) / second, 2 * Math.Exp(t - 1) / first], steering.Input(t, 0), 1e-13);
            Close<Two>(
                [Math.Sinh(t) / Math.Sinh(1), Math.Sinh(2 * t) / Math.Sinh(2)],
                steering.Trajectory([t])[0, 1],
                1e-12,
                1
            );
        }

        Assert.Equal(0, Allocated(() => steering.Input(0.4, 0)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(-1e-17)]
    [InlineData(1e-9)]
    [InlineData(-1e4)]
    [InlineData(40)]
    public void TheClosedFormHoldsForAnyDiagonalEntry(double rate)
    {
        double gramian = Math.Abs(rate) < 1e-6 ? 3 * (1 + (3 * rate)) : (Math.Exp(6 * rate) - 1) / (2 * rate);
        PassSteering<Dynamic, Dynamic> steering = ContinuousDiscreteSystem
            .CreateReachable(a2: Diagonal(2, i => i == 0 ? rate : -1), b0: Identity(2))
            .MinimumEnergy([5, 0], 3);
        Close(gramian, steering.Gramian[0, 0], 1e-12);
        Close(25 / gramian, steering.Energy, 1e-12);
        Close(5 * Math.Exp(Math.Max(rate, 0) * 3) / gramian, steering.Input(rate > 0 ? 0 : 3, 0)[0], 1e-11);
        Assert.True(steering.IsInputNonnegative);
    }

    [Fact]
    public void TransitionMatricesSatisfyTheRecurrenceFromTheRight() => ForAll(10, random =>
        {
            var system = ContinuousDiscreteSystem.Create(random.Matrix(3, 3), random.Matrix(3, 3), random.Matrix(3, 3));
            (int i, int j) = (random.Next(0, 5), random.Next(1, 5));
            Assert.Equal((Identity(3), Zeros(3, 3)), (system.TransitionMatrix(0, 0), system.TransitionMatrix(-1, 2)));
            Close(
                (system.TransitionMatrix(i - 1, j - 1) * system.A0)
                    + (system.TransitionMatrix(i, j - 1) * system.A1)
                    + (system.TransitionMatrix(i - 1, j) * system.A2),
                system.TransitionMatrix(i, j),
                1e-13
            );
        });

    [Fact]
    public void VerdictsListEveryViolation()
    {
        var system = ContinuousDiscreteSystem.Create(a1: M("1 0; 0 0"), a2: M("-1 -0.5; 0 -2"), b0: M("1 -3; 1 0"));
        Assert.Equal(
            [("TYP202", "a2", 0, 1), ("TYP203", "b0", 0, 1), ("TYP203", "a0", 0, 0), ("TYP203", "a0", 0, 1)],
            system
                .Positivity()
                .Violations.Select(fault => (fault.DiagnosticId, fault.Argument, fault.Row!.Value, fault.Column!.Value))
        );
        Assert.Equal(
            ["TYP205", "TYP204", "TYP204"],
            system.PositiveReachability().Violations.Skip(4).Select(fault => fault.DiagnosticId)
        );
        Assert.Equal(
            "TYP202: " + system.Positivity().Violations[0].Message,
            Refused(FailureReason.NotMetzler, () =>
                ContinuousDiscreteSystem.CreatePositive(a2: system.A2, b0: system.B0)
            ).Message
        );
        Assert.True(ContinuousDiscreteSystem.CreateReachable(b0: M("1 0 2; 1 3 0")).PositiveReachability().Holds);
        Assert.True(ContinuousDiscreteSystem.Create(b0: M("1; 0"), b2: M("0; 1")).PositiveReachability().Holds);
        Refused(FailureReason.NotMonomial, () => ContinuousDiscreteSystem.CreateReachable(b0: M("1 0 2; 1 0 0")));
        Refused(FailureReason.NotDiagonal, () =>
            ContinuousDiscreteSystem.CreateReachable(a2: M("-1 1; 0 -1"), b0: Identity(2))
        );
        Refused(
            FailureReason.NotMetzler,
            () => ContinuousDiscreteSystem.CreatePositive(a2: M("-1 0; -1e-9 -1").As<Body, Body>()),
            "a2[Blood, Gut] is -1E-09"
        );
        Assert.True(
            ContinuousDiscreteSystem.CreatePositive(a2: M("-1 0; -1e-9 -1"), tolerance: 1e-8).Positivity().Holds
        );
    }

    /// <summary>With constant data, the passes stack into one linear system that the exponential solves.</summary>
    [Fact]
    public void StiffSimulationMatchesTheStackedExponential() => ForAll(15, random =>
        {
            (int n, int q) = (3, random.Next(1, 7));
            AnyMatrix a2 = Diagonal(n, i => Math.Pow(10, -3 + (3.5 * i))) * ((0.3 * random.Matrix(n, n)) - Identity(n)),
                a0 = random.Matrix(n, n),
                a1 = 0.5 * random.Matrix(n, n),
                b0 = random.Matrix(n, 1);
            Dynamic[] starts = [.. Enumerable.Range(0, q).Select(_ => random.Vector(n))];
            int size = (n * q) + 1;
            AnyMatrix Band(AnyMatrix block, int below) =>
                AnyMatrix.Create(size, size, (i, j) =>
                    i < size - 1 && j < size - 1 && i / n == (j / n) + below ? block[i % n, j % n] : 0
                );
            AnyMatrix generator = (Identity(size) - Band(a1, 1)).Solve(
                Band(a2, 0)
                    + Band(a0, 1)
                    + AnyMatrix.Create(size, size, (i, j) => j == size - 1 && i < j ? b0[i % n, 0] : 0)
            );
            double[] times = [0, 3e-4, 0.37, 2];
            Grid<Dynamic> states = ContinuousDiscreteSystem
                .Create(a0, a1, a2, b0)
                .Simulate(times, q, (_, _) => [1], passStart: pass => starts[pass - 1]);
            for (int k = 0; k < times.Length; k++)
            {
                Dynamic stacked =
                    (times[k] * generator).Exp()
                    * Dynamic.FromSpan([.. starts.SelectMany(start => start.ToArray()), 1]);
                Close(Dynamic.FromSpan(stacked.AsSpan().Slice(n * (q - 1), n)), states[k, q], 1e-9, 1);
            }
        });

    [Fact]
    public void ManyPassesKeepTheirRelativeAccuracy()
    {
        // x(t, q) = e⁻ᵗ tᵠ/q!, which is a Poisson probability.
        var chain = ContinuousDiscreteSystem.Create(a0: M("1"), a2: M("-1"));
        Assert.All([(25, 1.0), (400, 380.0)], point =>
            Close(
                Math.Exp(MathNet.Numerics.Distributions.Poisson.PMFLn(point.Item2, point.Item1)),
                chain.SimulateAt(point.Item2, point.Item1, firstPass: t => [Math.Exp(-t)])[0],
                1e-9
            )
        );
    }

    [Fact]
    public void SamplesAgreeWithFunctions()
    {
        var random = new Random(7);
        var system = ContinuousDiscreteSystem.Create(
            random.Matrix(2, 2),
            random.Matrix(2, 2),
            random.Matrix(2, 2),
            random.Matrix(2, 1),
            random.Matrix(2, 1),
            random.Matrix(2, 1)
        );
        double[] times = [1, 1.3, 2, 2.5];
        static Dynamic Input(double t, int pass) => [pass + Math.Abs(t - 1.3)];
        static Dynamic Boundary(double t) => [t, Math.Abs(t - 2)];
        var samples = new Dynamic[4, 4];
        for (int k = 0; k < 16; k++)
        {
            samples[k / 4, k % 4] = Input(times[k / 4], k % 4);
        }

        Close(
            system.Simulate(times, 3, Input, Boundary, pass => [pass, 1]).Component(1),
            system
                .Simulate(
                    times,
                    samples,
                    [.. times.Select(Boundary)],
                    [
                        [1, 1],
                        [2, 1],
                        [3, 1],
                    ]
                )
                .Component(1),
            1e-9
        );
    }

    [Fact]
    public void PositiveSystemsKeepNonnegativeStates() => ForAll(15, random =>
        {
            AnyMatrix a1 = 0.3 * random.Nonnegative(3, 3),
                a2 = random.Nonnegative(3, 3) - Diagonal(3, _ => Math.Pow(10, random.Between(0, 3)));
            AnyMatrix product = a1 * a2,
                a0 = AnyMatrix.Create(3, 3, (i, j) => Math.Max(0, -product[i, j]));
            var system = ContinuousDiscreteSystem.CreatePositive(
                a0,
                a1,
                a2,
                random.Nonnegative(3, 1),
                b2: random.Nonnegative(3, 1)
            );
            Grid<Dynamic> states = system.Simulate(
                Linspace(0, 3, 40),
                6,
                (t, pass) => [Math.Sin(t + pass) > 0.5 ? 1 : 0],
                t => [t, 0, t * t]
            );
            Assert.All([0, 1, 2], component =>
                Assert.True(
                    states.Component(component).AsSpan().ToArray().Min()
                        >= -1e-11 * states.Component(component).Norm(NormKind.LargestEntry)
                )
            );
        });

    [Fact]
    public void TheOptimalInputLandsAndEveryAdmissiblePerturbationCostsMore() => ForAll(15, random =>
        {
            (int n, int m, int q) = (random.Next(1, 4), random.Next(2, 5), random.Next(1, 5));
            var system = ContinuousDiscreteSystem.Create(
                random.Matrix(n, n),
                0.5 * random.Matrix(n, n),
                random.Matrix(n, n),
                random.Matrix(n, m),
                b2: random.Next(2) * random.Matrix(n, m)
            );
            AnyMatrix root = random.Invertible(m),
                weight = root * root.Transpose();
            Dynamic target = random.Vector(n),
                wiggle = random.Vector(m);
            double Cost(Func<double, int, Dynamic> input) =>
                Enumerable
                    .Range(0, q + 1)
                    .Sum(pass => Integrate(t => input(t, pass).Dot(weight * input(t, pass)), 0, 1.5));
            PassSteering<Dynamic, Dynamic> best = system.MinimumEnergy(target, 1.5, q, weight);
            Close(target, system.SimulateAt(1.5, q, best.Input), 1e-8);
            Close(target, best.Trajectory([0.5, 1.5])[1, q], 1e-8);
            Close(best.Energy, Cost(best.Input), 1e-9);
            Close(best.Energy, target.Dot(best.Gramian.Solve(target)), 1e-7);
            Assert.Equal(
                Enumerable
                    .Range(0, q + 1)
                    .All(pass => Linspace(0, 1.5, 500).All(t => best.Input(t, pass).ToArray().Min() >= 0)),
                best.IsInputNonnegative
            );

            Dynamic Wave(double t, int pass) => Math.Sin((9 * t) + pass) * wiggle;
            PassSteering<Dynamic, Dynamic> undo = system.MinimumEnergy(system.SimulateAt(1.5, q, Wave), 1.5, q);
            Assert.All([-0.1, 0.1], size =>
                Assert.True(
                    Cost((t, pass) => best.Input(t, pass) + (size * (Wave(t, pass) - undo.Input(t, pass))))
                        > best.Energy
                )
            );
        });

    [Fact]
    public void ABoundedInputLandsAndBeatsOtherAdmissibleOnes() => ForAll(25, random =>
        {
            (int n, int m, int q) = (random.Next(1, 4), random.Next(1, 4), random.Next(1, 4));
            AnyMatrix a2 = random.Nonnegative(n, n) - Diagonal(n, _ => Math.Pow(10, random.Between(0, 1.5)));
            var system = ContinuousDiscreteSystem.CreatePositive(
                random.Nonnegative(n, n),
                a2: a2,
                b0: random.Nonnegative(n, m),
                b2: random.Next(2) * random.Nonnegative(n, m)
            );
            AnyMatrix weight = Diagonal(m, _ => random.Between(0.5, 3));
            double[] upper = [.. Enumerable.Range(0, m).Select(_ => random.Next(3) == 0 ? Infinity : 1)],
                phases = random.Vector(m).ToArray();
            Dynamic Admissible(double t, int pass) =>
                Dynamic.FromSpan([
                    .. phases.Select(phase => 0.5 + (0.5 * Math.Tanh(3 * Math.Sin((3 * t) + (3 * phase) + pass)))),
                ]);
            Dynamic target = system.SimulateAt(1, q, Admissible);
            PassSteering<Dynamic, Dynamic> best = system.BoundedMinimumEnergy(target, 1, q, upper, weight);
            double Cost(Func<double, int, Dynamic> input) =>
                Enumerable
                    .Range(0, q + 1)
                    .Sum(pass =>
                        MathNet.Numerics.Integrate.GaussKronrod(
                            t => input(t, pass).Dot(weight * input(t, pass)),
                            0,
                            1,
                            1e-9,
                            30,
                            31
                        )
                    );
            Close(target, system.SimulateAt(1, q, best.Input), 1e-8);
            Close(target, best.Trajectory([1])[0, q], 1e-8);
            Close(best.Energy, Cost(best.Input), 1e-5);
            Assert.True(best.Energy >= system.MinimumEnergy(target, 1, q, weight).Energy * (1 - 1e-9));
            Assert.All([1, 0.05], share =>
                Assert.True(
                    Cost((t, pass) => (share * Admissible(t, pass)) + ((1 - share) * best.Input(t, pass)))
                        > Cost(best.Input)
                )
            );
            Assert.All(Linspace(0, 1, 50), t =>
                Assert.All(Enumerable.Range(0, m), j => Assert.InRange(best.Input(t, 0)[j], 0, upper[j]))
            );
        });

    [Fact]
    public void EveryTargetGetsAnInputOrAProof() => ForAll(60, random =>
        {
            (int n, int m) = (random.Next(2, 4), random.Next(1, 4));
            AnyMatrix a2 = random.Nonnegative(n, n) - Diagonal(n, _ => random.Between(1, 5)),
                b0 = random.Nonnegative(n, m);
            var system = ContinuousDiscreteSystem.Create(a2: a2, b0: b0);
            double[] upper =
            [
                .. Enumerable.Range(0, m).Select(_ => random.Next(2) == 0 ? Infinity : random.Between(0.5, 4)),
            ];
            Dynamic target = random.Nonnegative(n, 1).Column(0);
            try
            {
                Close(target, system.BoundedMinimumEnergy(target, 1, upper: upper).Trajectory([1])[0, 1], 1e-7);
            }
            catch (UnreachableTargetException refusal)
            {
                // An unbounded input is stood in for by a large bound, which any real gain along the direction would
                // exploit.
                Dynamic Gains(double t) => ((t * a2).Exp() * b0).Transpose() * refusal.Direction;
                double reach = Integrate(
                    t => Gains(t).ToArray().Select((gain, j) => Math.Max(gain, 0) * Math.Min(upper[j], 1e4)).Sum(),
                    0,
                    1,
                    50
                );
                Assert.True(refusal.Distance > 0);
                Close(refusal.Direction.Dot(target) - reach, refusal.Distance, 1e-4, 1);
            }
        });

    [Fact]
    public void TheShortestHorizonIsWhereFullInputJustArrives()
    {
        // The slower state needs 1.5 (1 − e⁻ᵗ) ≥ 1.
        double shortest = Paper.ShortestHorizon([1, 0.5], [2, 1.5]);
        Assert.InRange(shortest, Math.Log(3), Math.Log(3) * (1 + 1e-6));
        Close<Two>(
            [1, 0.5],
            Paper.BoundedMinimumEnergy([1, 0.5], shortest, upper: [2, 1.5]).Trajectory([shortest])[0, 1],
            1e-8
        );
        Assert.Throws<UnreachableTargetException>(() =>
            Paper.BoundedMinimumEnergy([1, 0.5], 0.9999 * shortest, upper: [2, 1.5])
        );
        Assert.Throws<UnreachableTargetException>(() => Paper.ShortestHorizon([2, 0.5], [2, 1.5]));
        Assert.Equal(0, Paper.ShortestHorizon([1, 1], [Infinity, Infinity]));
        Close(Math.Log(3), Paper.ShortestHorizon([1, 1], [Infinity, 1.5]), 1e-6);

        // Full input only tends to 1, and a resonance only to 1/(1 − e^(−0.005π)), which is about 64.2.
        Assert.Throws<UnreachableTargetException>(() =>
            ContinuousDiscreteSystem.Create(a2: M("-1"), b0: M("1")).ShortestHorizon([1], [1])
        );
        Assert.InRange(
            Assert
                .Throws<UnreachableTargetException>(() =>
                    ContinuousDiscreteSystem.Create(a2: M("0 1; -1 -0.01"), b0: M("0; 1")).ShortestHorizon([70, 0], [1])
                )
                .Distance,
            1,
            5.9
        );
        Close(2, ContinuousDiscreteSystem.Create(b0: M("1")).BoundedMinimumEnergy([2], 2, upper: [1]).Energy, 1e-12);

        // A cart that can only be pushed arrives soonest by pushing first: position 1.5 at speed 1 takes 2.
        var cart = ContinuousDiscreteSystem.Create(a2: M("0 1; 0 0"), b0: M("0; 1"));
        Close(2, cart.ShortestHorizon([1.5, 1], [1]), 1e-6);
    }

    [Fact]
    public void ATargetThatTakesAnImpulseIsRefused() =>
        Assert.Throws<UnreachableTargetException>(() =>
            ContinuousDiscreteSystem
                .CreatePositive(a2: M("-1 0.5; 0.25 -2"), b0: Identity(2))
                .BoundedMinimumEnergy([1, 0], 1)
        );

    [Fact]
    public void TheArgumentAtFaultIsNamed()
    {
        Refused(FailureReason.InvalidArgument, () => Paper.MinimumEnergy([1, 1], 0), "'horizon'");
        Refused(FailureReason.InvalidArgument, () => Paper.MinimumEnergy([1, 1], 1, 0), "'passes'");
        Refused(FailureReason.InvalidArgument, () => Paper.BoundedMinimumEnergy([1, 1], 1, upper: [1, -1]), "'upper'");
        Refused(FailureReason.InvalidArgument, () => Paper.MinimumEnergy([1, 1], 1).Input(1.1, 0), "'time'");
    }

    [Fact]
    public void APositiveSystemRefusesANegativeTarget()
    {
        Refused(FailureReason.NegativeEntry, () => Paper.MinimumEnergy([1, -1], 1), "target[1] is -1");
    }

    [Fact]
    public void AWeightMustMeetItsContract()
    {
        Refused(
            FailureReason.NotPositiveDefinite,
            () => Paper.MinimumEnergy([1, 1], 1, weight: M("1 2; 2 1").As<Two, Two>()),
            "TYP206: 'weight'"
        );
        Refused(FailureReason.NotDiagonal, () =>
            Paper.BoundedMinimumEnergy([1, 1], 1, weight: M("2 1; 1 2").As<Two, Two>())
        );
    }

    [Fact]
    public void AnInputThatActsThroughItsDerivativeHasNoMinimum()
    {
        Refused(
            FailureReason.NoMinimum,
            () => ContinuousDiscreteSystem.Create(b0: B0, b1: B0).MinimumEnergy([1, 1], 1),
            "b1[0, 1] is 1"
        );
    }

    [Fact]
    public void TheOriginNeedsNoInput()
    {
        Assert.Equal(0, Paper.BoundedMinimumEnergy([0, 0], 1, upper: [0, 0]).Energy);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0.3, -4)]
    public void AnInputThatCancelsTheLastProfileLeavesAChainAtRest(double share, double back)
    {
        AnyMatrix a = AnyMatrix.Create(5, 5, (i, j) => i == j ? -1.3
                : i == j + 1 ? 2.1
                : j == i + 1 ? back
                : 0),
            b = M("0.7; 0; 0; 0; 0");
        var response = RepetitiveProcess
            .Create(a, b, -1 / share * b, M("0 0 0 0 1"), M("0"), M("1"))
            .Simulate([0, 1, 5], 3, (time, _) => [Math.Sin(3 * time)], time => [share * Math.Sin(3 * time)]);
        Assert.Equal(new double[5], response.States[2, 3].AsSpan().ToArray());
    }

    [Fact]
    public void ASystemWithoutInputsReachesNothing()
    {
        Assert.Throws<UnreachableTargetException>(() =>
            ContinuousDiscreteSystem.Create(a2: M("-1")).MinimumEnergy([1], 1)
        );
    }
}
