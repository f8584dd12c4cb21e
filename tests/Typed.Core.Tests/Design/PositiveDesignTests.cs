namespace Typed.Tests;

public class PositiveDesignTests
{
    [Fact]
    public void AGainIsFoundWhereOneWasHiddenInAnyUnits() => ForAll(150, random =>
        {
            (int n, int m, bool isDiscrete) = (random.Next(1, 9), random.Next(1, 4), random.Next(2) == 0);
            AnyMatrix loop = Compartments(random, n, isDiscrete),
                b = Sparse(random, n, m),
                hidden = 3 * Sparse(random, m, n);
            (AnyMatrix s, AnyMatrix t, double rate) = (
                random.Units(n, 20),
                random.Units(m, 20),
                isDiscrete ? 1 : Math.Pow(10, random.Next(-6, 7))
            );
            (AnyMatrix a, AnyMatrix input, AnyMatrix known) = (
                rate * s * (loop + (b * hidden)) * s.Inverse(),
                rate * s * b * t,
                t.Inverse() * hidden * s.Inverse()
            );
            AnyMatrix bound = AnyMatrix.Create(m, n, (k, j) => 1.5 * Math.Abs(known[k, j]));
            (AnyMatrix? lower, AnyMatrix? upper) =
                random.Next(2) == 0 ? (-bound, bound) : ((AnyMatrix?)null, (AnyMatrix?)null);
            double decay = 0.01 * rate * random.Next(2);
            AnyMatrix gain = System(a, input, isDiscrete).StabilizePositively(decay, lower, upper).Gain;
            var closed = System(ContinuousStateSpace.Create(a, input).StateFeedback(gain).A, 0 * input, isDiscrete);
            Assert.True(closed.Positivity().Holds);
            Assert.All(closed.Poles(), pole =>
                Assert.True(isDiscrete ? pole.Magnitude < Math.Exp(-decay) : pole.Real < -decay)
            );
            Assert.True(
                upper is null
                    || gain.AsSpan()
                        .ToArray()
                        .Zip(bound.AsSpan().ToArray())
                        .All(entry => Math.Abs(entry.First) <= entry.Second)
            );
        });

    [Fact]
    public void AProofHoldsAndDoesNotDependOnUnits()
    {
        int refused = 0;
        ForAll(150, random =>
        {
            (int n, int m) = (random.Next(2, 7), random.Next(1, 3));
            (AnyMatrix a, AnyMatrix b) = (
                Compartments(random, n, false) + (0.3 * Identity(n)) + (0.1 * Sparse(random, n, n)),
                Sparse(random, n, m)
            );
            (AnyMatrix s, AnyMatrix t) = (random.Units(n, 20), random.Units(m, 20));
            Exception? plain = Record.Exception(() => ContinuousStateSpace.Create(a, b).StabilizePositively()),
                scaled = Record.Exception(() =>
                    ContinuousStateSpace.Create(s * a * s.Inverse(), s * b * t).StabilizePositively()
                );
            Assert.Equal(plain?.GetType(), scaled?.GetType());
            if (plain is not null)
            {
                refused++;
                var proof = Assert.IsType<NoPositiveGainException>(plain);
                AnyMatrix rest = AnyMatrix.Create(n, n, (i, j) => proof.Weights[i] - proof.SignWeights[i, j]);
                double size = rest.Norm() * 1e-9;
                Assert.InRange((b.Transpose() * rest).Norm(), 0, size);
                double[] left = [.. Enumerable.Range(0, n).Select(j => rest.Column(j).Dot(a.Column(j)))];
                Assert.True(left.Min() >= -size && (proof.Weights.Norm() > 0 || left.Max() > size));
            }
        });
        Assert.InRange(refused, 30, int.MaxValue);
    }

    [Theory]
    [InlineData(10, 0.9)]
    [InlineData(30, 0.5)]
    public void ARecycleIsCancelledByASmallGain(int tanks, double decayRate)
    {
        // K = [1, 0, …, 0, 0.1] puts every pole at −1.
        AnyMatrix a = AnyMatrix.Create(tanks, tanks, (i, j) => i == 0 ? (j == tanks - 1 ? 0.1 : 0)
            : i == j ? -1
            : i == j + 1 ? 1
            : 0);
        var plant = ContinuousStateSpace.Create(a, Identity(tanks).Slice(.., ..1));
        Assert.InRange(plant.StabilizePositively(decayRate).Gain.Norm(), decayRate, 20);
    }

    [Fact]
    public void ARefusalNamesTheTotalOrTheEntry()
    {
        var exchange = ContinuousStateSpace.Create<Body, One>(
            [
                [-1, 2],
                [1, -2],
            ],
            [
                [1],
                [-1],
            ]
        );
        Refused(
            FailureReason.NoStabilizingSolution,
            () => exchange.StabilizePositively(),
            "the total 1 x[Gut] + 1 x[Blood] does not decay"
        );
        Refused(
            FailureReason.NoStabilizingSolution,
            () =>
                ContinuousStateSpace
                    .Create<Body, One>(
                        [
                            [-1, -2],
                            [1, -2],
                        ],
                        [
                            [0],
                            [1],
                        ]
                    )
                    .StabilizePositively(),
            "[Gut, Blood] is negative"
        );
        var growing = ContinuousStateSpace.Create(M("2"), M("1"), M("4"));
        Refused(
            FailureReason.NoStabilizingSolution,
            () => growing.StabilizePositively(1, upper: M("3")),
            "within the bounds"
        );
        Assert.InRange(growing.PositiveObserver(1, upper: M("0.8")).Gain[0, 0], 0.75, 0.8);
        Refused(FailureReason.InvalidArgument, () => growing.StabilizePositively(-1), "decayRate");
        Refused(FailureReason.NegativeEntry, () => DiscreteStateSpace.CreatePositive(M("-0.5"), M("1")));
        Assert.Equal(0, ContinuousStateSpace.CreatePositive(M("-1"), M("1")).StabilizePositively().Gain[0, 0]);
    }

    [Fact]
    public void AContinuousDiscreteLoopIsPositiveAndStable() => ForAll(40, random =>
        {
            int n = random.Next(1, 5);
            (AnyMatrix a2, AnyMatrix s) = (Compartments(random, n, false) - Identity(n), random.Units(n, 12));
            AnyMatrix a1 = Diagonal(n, _ => 0.3 * random.Next(2)),
                a0 = Diagonal(n, i => (-a1[i, i] * a2[i, i]) + (0.5 * random.NextDouble())),
                b0 = Sparse(random, n, 2),
                b2 = Sparse(random, n, 2),
                hidden = 3 * Sparse(random, 2, n);
            AnyMatrix In(AnyMatrix matrix) => s * matrix * s.Inverse();
            var plant = ContinuousDiscreteSystem.Create(
                In(a0 + (b0 * hidden)),
                In(a1),
                In(a2 + (b2 * hidden)),
                s * b0,
                b2: s * b2
            );
            var closed = plant.StateFeedback(plant.StabilizePositively(0.01).Gain);
            Assert.True(
                ContinuousDiscreteSystem.Create(closed.A0, closed.A1, closed.A2) is var free
                    && free.Positivity().Holds
                    && free.IsStable()
            );
            Assert.True(closed.LimitProfile().Poles()[^1].Real < -0.01);

            var watched = ContinuousDiscreteSystem
                .Create(In(a0), In(a1), In(a2 + (b2 * hidden)))
                .WithOutputs(hidden * s.Inverse());
            AnyMatrix drift = ContinuousStateSpace
                .Create(watched.Dynamics.A2, watched.PositiveObserver().Gain)
                .StateFeedback(watched.C)
                .A;
            Assert.True(
                ContinuousDiscreteSystem.Create(In(a0), In(a1), drift) is var error
                    && error.Positivity().Holds
                    && error.IsStable()
            );
        });

    private static StateSpace<Dynamic, Dynamic, Dynamic> System(AnyMatrix a, AnyMatrix b, bool isDiscrete) =>
        isDiscrete ? DiscreteStateSpace.Create(a, b) : ContinuousStateSpace.Create(a, b);

    private static AnyMatrix Sparse(Random random, int rows, int columns) =>
        AnyMatrix.Create(rows, columns, (_, _) => random.Next(2) * random.Between(-1, 1));

    /// <summary>Sparse flows between compartments, each of which also leaks.</summary>
    private static AnyMatrix Compartments(Random random, int n, bool isDiscrete)
    {
        AnyMatrix flows = AnyMatrix.Create(n, n, (i, j) => i != j && random.Next(3) == 0 ? random.NextDouble() / n : 0),
            drift = flows - Diagonal(n, j => flows.Column(j).Norm(NormKind.One) + random.Between(0.02, 0.1));
        return isDiscrete ? Identity(n) + drift : drift;
    }
}
