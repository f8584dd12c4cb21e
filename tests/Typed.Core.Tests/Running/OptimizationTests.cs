namespace Typed.Tests;

public class OptimizationTests
{
    private static readonly DiscreteStateSpace<Two, One, One> Cart = ContinuousStateSpace
        .Create<Two, One, One>(
            [
                [0, 1],
                [0, 0],
            ],
            [
                [0],
                [1],
            ],
            [
                [1, 0],
            ]
        )
        .Discretize(0.1);
    private static readonly Two.By<Two> Weight = Two.By<Two>.Identity;

    /// <summary>The conditions prove the optimum. Some rows repeat, some are equations, and the units differ.</summary>
    [Fact]
    public void EachWarmSolveMeetsTheOptimalityConditions() => ForAll(40, random =>
        {
            (int n, int count) = (random.Next(1, 12), random.Next(1, 25));
            (AnyMatrix root, AnyMatrix rows, AnyMatrix units) = (
                random.Invertible(n),
                random.Matrix(count, n),
                random.Units(n, 20)
            );
            rows = rows.Above(-2 * rows.Slice(..1, ..)).Above(Zeros(1, n));
            var solver = QuadraticSolver.Start(units * root * root.Transpose() * units, rows * units);
            for (int round = 0; round < 8; round++)
            {
                (Dynamic linear, double[] inside) = (5 * random.Vector(n), (rows * random.Vector(n)).ToArray());
                double Room() =>
                    random.Next(5) switch
                    {
                        0 => 0,
                        1 => double.PositiveInfinity,
                        _ => random.NextDouble(),
                    };
                (double[] lower, double[] upper) = (
                    [.. inside.Select(value => value - Room())],
                    [.. inside.Select(value => value + Room())]
                );
                Assert.Equal(OptimizationStatus.Optimal, solver.Solve(units * linear, lower, upper));
                (Dynamic x, Dynamic multipliers) = (units * solver.Solution, Dynamic.FromSpan(solver.Multipliers));
                Close(
                    (root * (root.Transpose() * x)) + linear,
                    rows.Transpose() * multipliers,
                    1e-9,
                    1 + multipliers.Norm()
                );
                Close((0.5 * Math.Pow((root.Transpose() * x).Norm(), 2)) + linear.Dot(x), solver.Cost, 1e-9, 1);
                Assert.All((rows * x).ToArray().Index(), row => Close(
                        multipliers[row.Index] switch
                        {
                            > 0 => lower[row.Index],
                            < 0 => upper[row.Index],
                            _ => Math.Clamp(row.Item, lower[row.Index], upper[row.Index]),
                        },
                        row.Item,
                        1e-9,
                        1
                    ));

                (lower[0], upper[0], lower[count], upper[count]) = (1, 2, -1.99, 7);
                Assert.Equal(OptimizationStatus.Infeasible, solver.Solve(units * linear, lower, upper));
            }
        });

    [Fact]
    public void WithNoActiveBoundItIsTheRegulator()
    {
        var controller = Cart.StartPredictiveController(
            5,
            Weight,
            [
                [1],
            ],
            [new(0, -9, 9)]
        );
        Two x = [1, -2];
        Close(-(Cart.Lqr(Weight, 1).Gain * x), controller.Step(x).Input, 1e-12);
        Close(x.Dot(Cart.Lqr(Weight, 1).Cost * x), controller.Cost, 1e-12);
    }

    [Fact]
    public void ALoopAlongItsBoundsStaysFeasibleAndAllocatesNothing()
    {
        var controller = Cart.StartPredictiveController(
            60,
            100 * Weight,
            [
                [0.01],
            ],
            [new(0, -1, 1)],
            [new(0, -0.5, 0.5)],
            [new(1, upper: 1.5)],
            [new(0, upper: 0)]
        );
        Assert.Equal(
            0,
            Allocated(() =>
            {
                controller.Reset();
                (Two x, double before) = ([-6, 0], 0);
                for (int k = 0; k < 400; k++)
                {
                    (One u, OptimizationStatus status) = controller.Step(x);
                    (x, double change, before) = ((Cart.A * x) + (Cart.B * u), u[0] - before, u[0]);
                    Assert.True(
                        status == OptimizationStatus.Optimal
                            && Math.Abs(u[0]) <= 1
                            && Math.Abs(change) <= 0.5 + 1e-15
                            && x[0] <= 1e-10
                            && x[1] <= 1.5 + 1e-10
                    );
                }

                Assert.True(x.Norm() < 1e-9);
            })
        );
    }

    [Fact]
    public void AFailureHasAStatusAndASafeInput()
    {
        var hard = Cart.StartPredictiveController(
            30,
            Weight,
            [
                [1],
            ],
            [new(0, -1, 1)],
            stateBounds: [new(0, upper: 0)]
        );
        Assert.Equal(new([-1], OptimizationStatus.Infeasible), hard.Step([-1, 3]));
        Assert.Equal(double.PositiveInfinity, hard.Cost);
        Assert.Equal(OptimizationStatus.Optimal, hard.Step([-1, 1.4]).Status);
        Refused(FailureReason.NotFinite, () => hard.Step([double.NaN, 0], new double[1]));

        var hasty = Cart.StartPredictiveController(
            30,
            Weight,
            [
                [0.01],
            ],
            [new(0, -1, 1)],
            iterationLimit: 3
        );
        PredictiveStep<One>[] steps = [.. Enumerable.Range(0, 40).Select(_ => hasty.Step([5, 0]))];
        Assert.Equal((OptimizationStatus.Unfinished, OptimizationStatus.Optimal), (steps[0].Status, steps[^1].Status));
        Assert.All(steps, step => Close(-1, step.Input[0], 1e-12));

        // A soft bound's cost is that of the plan, with the squares of its excess.
        var soft = Cart.StartPredictiveController(
            30,
            Weight,
            [
                [1],
            ],
            [new(0, -1, 1)],
            stateBounds: [new(0, upper: 0, penalty: 50)],
            terminalWeight: Weight
        );
        Assert.Equal(OptimizationStatus.Optimal, soft.Step([-1, 3]).Status);
        (IReadOnlyList<One> inputs, IReadOnlyList<Two> states) = soft.Plan();
        Close(
            inputs.Sum(u => u.Dot(u)) + states.Sum(x => x.Dot(x) + (50 * Math.Pow(Math.Max(0, x[0]), 2))),
            soft.Cost,
            1e-10
        );
        Refused(FailureReason.InvalidArgument, () => Cart.StartPredictiveController(
                3,
                Weight,
                [
                    [1],
                ],
                [new(0, lower: 1), new(0, upper: 0)]
            ));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TrackingLeavesNoOffsetWithAWrongModel(bool isEstimated)
    {
        var model = ContinuousStateSpace
            .Create<Body, One, One>(
                [
                    [-1, 0],
                    [1, -0.5],
                ],
                [
                    [2],
                    [0],
                ],
                [
                    [0, 1],
                ]
            )
            .Discretize(0.2);
        var controller = model.StartPredictiveController(
            15,
            Body.By<Body>.Identity,
            [
                [1],
            ],
            [new(0, 0, 1)],
            [new(0, -0.1, 0.1)],
            outputBounds: [new(0, upper: 2.5, penalty: 100)]
        );
        var filter = model.StartKalmanFilter(
            0.01 * Body.By<Body>.Identity,
            [
                [0.1],
            ],
            Body.By<Body>.Identity
        );
        Body x = Body.Zero;
        for (int k = 0; k < 900; k++)
        {
            filter.Correct([x.Blood]);
            One u = (
                isEstimated ? controller.Track(filter.Estimate, [2], model.C * x) : controller.Track(x, [2])
            ).Input;
            filter.Predict(u);
            x = (0.98 * (model.A * x)) + (model.B * [(1.2 * u[0]) - 0.05]);
        }

        Close(2, x.Blood, 1e-9);
    }

    [Fact]
    public void AFarOptimumExcusesNoBrokenBound()
    {
        const double Any = double.PositiveInfinity;
        var solver = QuadraticSolver.Start<Two, Three>(
            [
                [1e-9, 0],
                [0, 1e-9],
            ],
            [
                [1, 0],
                [0, 1],
                [1, 1],
            ]
        );
        Assert.Equal(OptimizationStatus.Infeasible, solver.Solve([-1, -2], [1, 1, -Any], [Any, Any, 1.5]));
        Assert.Equal(OptimizationStatus.Optimal, solver.Solve([-1, -2], [0, 0, -Any], [1, 1, 1.5]));
        Close([0.5, 1], solver.Solution.ToArray(), 1e-14);
    }
}
