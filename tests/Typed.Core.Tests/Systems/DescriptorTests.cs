using System.Numerics;

namespace Typed.Tests;

public class DescriptorTests
{
    private static readonly AnyMatrix Shift = M("0 1 0; 0 0 1; 0 0 0"),
        Forward = M("0.5 -1 0; 0 0.3 0; 0 0 0.8");
    private static readonly DescriptorSystem<Dynamic, Dynamic, Dynamic> Paper = DescriptorSystem.Create(
        Blocks(Identity(3), Shift),
        Blocks(Forward, Identity(3)),
        M("1 1; 2 2; 1 1; 0 0; 0 0; 1 -1"),
        M("1 1 1 0 0 0; 0 0 0 1 1 -1")
    );

    [Fact]
    public void ThePapersBalancedModelHasItsPrintedDigits()
    {
        AnyMatrix t = Blocks(
            M("0.3915 0.4612 0.3696; -0.5478 0.7040 -0.7831; -0.2613 0.6634 -1.0880"),
            M("0.5177 0.3379 -0.9730; -0.3051 -0.8785 -0.4674; 0.4183 -0.2226 0.1453")
        );
        var balanced = Paper.Balance();
        AnyMatrix signs = Diagonal(6, i =>
            Math.Sign(t[i, 0] + t[i, 3]) * Math.Sign(balanced.ToBalanced[i, 0] + balanced.ToBalanced[i, 3])
        );
        static void Printed(AnyMatrix expected, AnyMatrix actual) =>
            Assert.True((expected - actual).Norm(NormKind.LargestEntry) <= 5e-5, actual.ToString("F5"));
        Printed(t, signs * balanced.ToBalanced);
        Printed(
            Blocks(Identity(3), M("-0.1158 -0.5656 -0.2693; 0.5656 0.6265 -0.2431; 0.2693 -0.2431 -0.5107")),
            signs * balanced.System.E * signs
        );
        Printed(
            Blocks(M("0.0065 -0.3412 -0.0240; 0.3412 0.6303 0.2381; -0.0240 -0.2381 0.9632"), Identity(3)),
            signs * balanced.System.A * signs
        );
        Printed(
            M("1.6834 1.6834; 0.0771 0.0771; -0.0226 -0.0226; -0.9730 0.9730; -0.4674 0.4674; 0.1453 -0.1453"),
            signs * balanced.System.B
        );
        Printed(M("2.3807 -0.1090 -0.0319 0 0 0; 0 0 0 1.3760 -0.6611 0.2054"), balanced.System.C * signs);
        AnyMatrix gramian = AnyMatrix.Diagonal([5.8129, 1.2397, 1.0336, -2.6579, -2.1667, -0.4912]);
        Printed(gramian, balanced.System.ReachabilityGramian());
        Printed(gramian, balanced.System.ObservabilityGramian());
        Printed(gramian, Diagonal(6, i => Paper.HankelSingularValues().WithSigns[i]));
        Assert.True(balanced.WasMinimal && balanced.System.Orthogonality().Holds && Paper.Minimality().Holds);
        Assert.All(Enumerable.Range(0, 6), i => Assert.True(balanced.System.B[i, 0] > 0));
    }

    [Fact]
    public void TheGramiansSatisfyTheorems2And4() => Assert.All([Paper, Paper.Balance().System], system =>
        {
            AnyMatrix p = system.ReachabilityGramian(),
                q = system.ObservabilityGramian();
            Assert.True(system.Orthogonality().Holds);
            Close(
                system.B * system.B.Transpose(),
                (system.E * p * system.E.Transpose()) - (system.A * p * system.A.Transpose()),
                1e-13
            );
            Close(
                system.C.Transpose() * system.C,
                (system.E.Transpose() * q * system.E) - (system.A.Transpose() * q * system.A),
                1e-13
            );
        });

    [Fact]
    public void TheSplitSurvivesChangesOfCoordinatesOnBothSides() => ForAll(120, random =>
        {
            (DescriptorSystem<Dynamic, Dynamic, Dynamic> parts, DescriptorSystem<Dynamic, Dynamic, Dynamic> system) =
                Draw(random, bits: random.Next(2) * 30);
            ForwardBackwardForm<Dynamic, Dynamic, Dynamic> form = system.Form;
            Assert.Equal((parts.Form.ForwardOrder, parts.Form.Index), (form.ForwardOrder, form.Index));
            Close(Blocks(Identity(form.ForwardOrder), form.N), form.Left * system.E * form.Right, 1e-9, 1);
            Close(Blocks(form.A1, Identity(form.BackwardOrder)), form.Left * system.A * form.Right, 1e-9, 1);
            Close(parts.HankelSingularValues().WithSigns, system.HankelSingularValues().WithSigns, 1e-8);
            var z = new Complex(0.8, 0.9);
            TransferMatrix<Dynamic, Dynamic> transfer = DirectTransfer(parts.E, parts.A, parts.B, parts.C, parts.D, z);
            Assert.All([system, system.Balance().System, system.MinimalRealization()], other =>
                Close(transfer, other.Transfer(z), 1e-8)
            );
            Assert.Equal(parts.Minimality(), system.Minimality());
            Assert.Equal(
                (parts.Reachability().Backward.Dimension, parts.Observability().Backward.Dimension),
                (system.Reachability().Backward.Dimension, system.Observability().Backward.Dimension)
            );
            Assert.Equal(parts.MinimalRealization().Form.BackwardOrder, system.Balance().System.Form.BackwardOrder);
        });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ALargeDensePencilKeepsItsOrdersAndItsPoles(int index) => ForAll(3, random =>
        {
            const int Forward = 40,
                Backward = 24;
            double[] poles = Linspace(-0.9, 0.9, Forward);
            AnyMatrix left = random.Invertible(Forward + Backward),
                right = random.Invertible(Forward + Backward),
                nilpotent = AnyMatrix.Create(Backward, Backward, (i, j) => j == i + 1 && j % index != 0 ? 1 : 0);
            var system = DescriptorSystem.Create(
                left * Blocks(Identity(Forward), nilpotent) * right,
                left * Blocks(Diagonal(Forward, k => poles[k]), Identity(Backward)) * right
            );
            Assert.Equal(index, system.Form.Index);
            Close(poles, [.. system.Poles().Select(pole => pole.Real)], 1e-9);
        });

    [Fact]
    public void ASparsePencilSurvivesAnyUnits() => ForAll(40, random =>
        {
            AnyMatrix rows = random.Units(6, 60),
                columns = random.Units(6, 60);
            var system = DescriptorSystem.Create(
                rows * Paper.E * columns,
                rows * Paper.A * columns,
                rows * Paper.B,
                Paper.C * columns
            );
            Assert.Equal((3, 3), (system.Form.ForwardOrder, system.Form.Index));
            Close(Paper.HankelSingularValues().WithSigns, system.HankelSingularValues().WithSigns, 1e-10);
            Assert.True(system.Minimality().Holds && system.Orthogonality().Holds);
        });

    [Fact]
    public void SimulatedStatesSatisfyTheEquation() => ForAll(40, random =>
        {
            DescriptorSystem<Dynamic, Dynamic, Dynamic> system = Draw(random, 0).Moved;
            Dynamic[] inputs = [.. Enumerable.Range(0, 14).Select(_ => random.Vector(system.B.ColumnCount))];
            Dynamic start = system.ConsistentInitialState(random.Vector(system.Order), inputs);
            (IReadOnlyList<Dynamic> x, IReadOnlyList<Dynamic> y) = system.Simulate(10, inputs, start);
            Close(start, x[0], 1e-10);
            for (int k = 0; k < 9; k++)
            {
                Close((system.A * x[k]) + (system.B * inputs[k]), system.E * x[k + 1], 1e-10, 1 + x[k].Norm());
                Close((system.C * x[k]) + (system.D * inputs[k]), y[k], 1e-13, 1 + x[k].Norm());
            }
        });

    [Fact]
    public void EachReductionKeepsItsBoundAndThePolynomialPart() => ForAll(40, random =>
        {
            DescriptorSystem<Dynamic, Dynamic, Dynamic> system = Draw(random, 0).Moved;
            double[] grid = Linspace(0, Math.PI, 40);
            double scale = system.FrequencyResponse(grid).Max(value => value.Gain());
            foreach (ReductionMethod method in Enum.GetValues<ReductionMethod>())
            {
                foreach (
                    (DescriptorSystem<Dynamic, Dynamic, Dynamic> reduced, double bound) in new[]
                    {
                        system.Reduce(random.Next(0, 5), method),
                        system.ReduceWithin(0.1, method),
                    }
                )
                {
                    Assert.All(system.FrequencyResponse(grid).Zip(reduced.FrequencyResponse(grid)), pair =>
                        Assert.True((pair.First - pair.Second).Gain() <= bound + (1e-8 * scale))
                    );
                    (AnyMatrix full, AnyMatrix kept) = (system.Form.B2, reduced.Form.B2);
                    for (int power = 0; power < 5; power++, full = system.Form.N * full, kept = reduced.Form.N * kept)
                    {
                        Close(system.Form.C2 * full, reduced.Form.C2 * kept, 1e-9, scale);
                    }
                }
            }
        });

    [Fact]
    public void SingularPencilsAreRefusedInAnyBasis() => ForAll(100, random =>
        {
            // A Kronecker block with more columns than rows, one with more rows, and a regular rest.
            (int k, int rest) = (random.Next(0, 3), random.Next(0, 12));
            int n = (2 * k) + 1 + rest;
            AnyMatrix Block(int offset) => AnyMatrix.Create(k, k + 1, (i, j) => j == i + offset ? 1 : 0);
            AnyMatrix left = random.Invertible(n),
                right = random.Invertible(n);
            AnyMatrix e = Blocks(Blocks(Block(0), Block(0).Transpose()), Identity(rest)),
                a = Blocks(Blocks(Block(1), Block(1).Transpose()), random.Matrix(rest, rest));
            Refused(
                FailureReason.NotRegular,
                () => DescriptorSystem.Create(left * e * right, left * a * right),
                "TYP301"
            );
        });

    [Fact]
    public void APartThatNoInputReachesIsRemoved()
    {
        var random = new Random(8);
        AnyMatrix left = random.Invertible(6),
            right = random.Invertible(6);
        var system = DescriptorSystem.Create(
            left * Paper.E * right,
            left * Paper.A * right,
            left * M("1; 2; 1; 0; 0; 0"),
            Paper.C * right
        );
        Assert.Equal((3, 0), (system.Reachability().Forward.Dimension, system.Reachability().Backward.Dimension));
        Assert.Equal(new MinimalityVerdict(true, false), system.Minimality());
        Assert.Equal(
            (false, 3, 0),
            (system.Balance().WasMinimal, system.Balance().System.Order, system.Balance().System.Form.Index)
        );
    }

    /// <summary>
    /// Two rigidly linked masses under Euler's rule have index 3, and the steady-state gain 1/20 at any step.
    /// </summary>
    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    [InlineData(1e-8)]
    public void AFineStepDoesNotHideTheDynamics(double h)
    {
        AnyMatrix a =
        [
            [1, 0, h, 0, 0],
            [0, 1, 0, h, 0],
            [-10 * h, 0, 1 - h, 0, h],
            [0, -10 * h, 0, 2 - h, -h],
            [1, -1, 0, 0, 0],
        ];
        var minimal = DescriptorSystem
            .Create(AnyMatrix.Diagonal([1, 1, 1, 2, 0]), a, h * M("0; 0; 1; 0; 0"), M("1 0 0 0 0"))
            .MinimalRealization();
        Assert.Equal(2, minimal.Form.ForwardOrder);
        Close(0.05, minimal.Transfer(1).Real[0, 0], 1e-6);
    }

    [Fact]
    public void CloseDecisionsAreReportedAndFollowTheTolerance()
    {
        AnyMatrix turn = new Random(9).Orthogonal(3),
            e = turn * M("1 0 0; 0 1 0; 0 0 5e-12") * turn.Transpose();
        Assert.True(
            DescriptorSystem.Create(e, Identity(3)).Form is { HasCloseRankDecision: true, Index: 0, Condition: > 1e10 }
        );
        Assert.True(
            DescriptorSystem.Create(e, Identity(3), tolerance: 1e-6).Form
                is { HasCloseRankDecision: false, Index: 1, Condition: < 10 }
        );
    }

    [Fact]
    public void BadInputIsNamed()
    {
        Refused(
            FailureReason.InvalidArgument,
            () => Paper.Simulate(5, [.. Enumerable.Repeat<Dynamic>([1, 0], 5)]),
            "at index 3 it takes 7 to fix 5 steps: 2 more"
        );
        Refused(
            FailureReason.InvalidArgument,
            () =>
                Paper.Simulate(
                    1,
                    [
                        [1, 0],
                        [1, 0],
                        [1, 0],
                    ],
                    [1, 1, 1, 1, 1, 1]
                ),
            "'initial' is not consistent"
        );
        Assert.Equal(
            1.5,
            Refused(
                FailureReason.NotStable,
                () => DescriptorSystem.Create(M("2 0; 0 0"), M("3 0; 0 1"), M("1; 1")).Balance(),
                "1.5"
            ).Eigenvalues[0]
        );
        Refused(
            FailureReason.NotNilpotent,
            () => DescriptorSystem.CreateFromParts(M("0"), M("1"), M("1"), M("0 1; 1e-3 0"), M("1; 1"), M("1 1")),
            "TYP303: 'n'"
        );
        Refused(FailureReason.NotRegular, () => DescriptorSystem.Create(M("1 0; 0 0")));
        Assert.Equal(
            new OrthogonalityVerdict(false, false),
            DescriptorSystem.CreateFromParts(M("0"), M("1"), M("1"), M("0"), M("1"), M("1")).Orthogonality()
        );
    }

    private static (
        DescriptorSystem<Dynamic, Dynamic, Dynamic> Parts,
        DescriptorSystem<Dynamic, Dynamic, Dynamic> Moved
    ) Draw(Random random, int bits)
    {
        (int f, int m, int p) = (random.Next(0, 7), random.Next(1, 3), random.Next(1, 3));
        AnyMatrix nilpotent = Enumerable
            .Range(0, random.Next(f == 0 ? 1 : 0, 4))
            .Select(_ => random.Next(1, 5))
            .Aggregate(Zeros(0, 0), (sum, size) =>
                Blocks(sum, AnyMatrix.Create(size, size, (i, j) => j == i + 1 ? 1 : 0))
            );
        int b = nilpotent.RowCount;
        AnyMatrix Sizeable(int rows, int columns) =>
            AnyMatrix.Create(rows, columns, (_, _) => random.Between(0.3, 1) * ((2 * random.Next(2)) - 1));
        AnyMatrix turn = f == 0 ? Zeros(0, 0) : random.Orthogonal(f);
        var parts = DescriptorSystem.CreateFromParts(
            random.Between(0.2, 0.9) * turn * Diagonal(f, _ => random.Between(0.5, 1)),
            Sizeable(f, m),
            Sizeable(p, f),
            nilpotent,
            Sizeable(b, m),
            Sizeable(p, b),
            Sizeable(p, m)
        );
        AnyMatrix left = random.Units(f + b, bits) * random.Invertible(f + b),
            right = random.Invertible(f + b) * random.Units(f + b, bits);
        return (
            parts,
            DescriptorSystem.Create(
                left * parts.E * right,
                left * parts.A * right,
                left * parts.B,
                parts.C * right,
                parts.D
            )
        );
    }
}
