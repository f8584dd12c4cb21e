namespace Typed.Tests;

public class NonlinearTests
{
    /// <summary>A ball under a magnet, in SI units: the gap, its rate and the current.</summary>
    private static readonly NonlinearSystem<Three, One, Three> Magnet = NonlinearSystem.Create(
        (Three x, One u) => [x[1], 9.81 - (6.5e-4 * x[2] * x[2] / (x[0] * x[0])), (u[0] - (10 * x[2])) / 0.4]
    );

    [Fact]
    public void ALevitatedBallHasItsTrimAndItsSlopes()
    {
        (Three x, One u) = Magnet.FindEquilibrium([0.004, 0.3, 2], heldStates: [0], freeInputs: [0]);
        double current = 0.004 * Math.Sqrt(9.81 / 6.5e-4);
        Close([0.004, 0, current, 10 * current], [.. x.ToArray(), u[0]], 1e-13);
        var linear = Magnet.Linearize(x, u);
        Three.By<Three> exact =
        [
            [0, 1, 0],
            [2 * 9.81 / 0.004, 0, -2 * 9.81 / current],
            [0, 0, -25],
        ];
        Assert.All(Enumerable.Range(0, 9), k => Close(exact[k / 3, k % 3], linear.System.A[k / 3, k % 3], 1e-11));
        Assert.InRange(linear.Errors.Top().Left()[1, 0], Math.Abs(exact[1, 0] - linear.System.A[1, 0]) / 10, 1e-7);
        Refused(
            FailureReason.NotConverged,
            () => Magnet.FindEquilibrium([0.004, 0, 1], [1], heldStates: [0]),
            "No equilibrium"
        );
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(1e7)]
    public void SlopesHoldInAnyUnit(double unit)
    {
        var plant = NonlinearSystem.Create(
            (Four x, One _) =>
                [
                    Math.Tanh(x[0] / unit) + 9.81 - 9.81,
                    Math.Sqrt(x[1] / unit),
                    Math.Cos(x[2] / unit) + Math.Pow(x[2] / unit, 3),
                    Math.Max(0, x[3] / unit),
                ]
        );
        var linear = plant.Linearize([0, 4 * unit, 0, 0]);
        Close(
            [1, 0.25, 0, 0.5],
            [.. Enumerable.Range(0, 4).Select(k => unit * (k < 3 ? linear.System.A[k, k] : linear.Errors[k, k] / 2))],
            1e-7
        );
        Assert.Equal(0, linear.System.A[2, 2]);
    }

    [Fact]
    public void APositionThatNothingFixesStaysAtItsGuess()
    {
        var cart = NonlinearSystem.Create((Four x, One u) => [x[1], u[0] - x[1], x[3], Math.Sin(x[2])]);
        Close([7, 0, Math.PI, 0], cart.FindEquilibrium([7, 1, 2.5, 1]).State.ToArray(), 1e-14);
        Close([7, 0, 0, 0], cart.FindEquilibrium([7, 1, 0.5, 1]).State.ToArray(), 1e-14);
    }

    [Fact]
    public void ASimulationSaturatesAndKeepsItsTolerance()
    {
        // ẋ = u − x² with u held at its bound of 4 gives 2 tanh(2t).
        var plant = NonlinearSystem.Create((One x, One u) => [u[0] - (x[0] * x[0])], Two (x, u) => [x[0] * u[0], 0]);
        var run = plant.Simulate((_, _, applied) => [applied[0] + 100], [0], 0.1, 0.7, [new(0, upper: 4)]);
        Assert.Equal(8, run.Times.Count);
        Close([.. run.Times.Select(time => 2 * Math.Tanh(2 * time))], [.. run.States.Select(x => x[0])], 1e-9);
        Close(4 * run.States[3][0], run.Outputs[3][0], 1e-15);
        Close(run.States[1][0], plant.Discretize(0.1, substeps: 20)([0], [4])[0], 1e-9);
        Assert.ThrowsAny<TypedException>(() => plant.Simulate((_, _, _) => [-4], [0], 0.1, 5));
    }

    [Theory]
    [InlineData(1e-2, 0)]
    [InlineData(1e-3, 100)]
    [InlineData(1e-6, 0)]
    public void WithinABacklashThereIsNoSlope(double gap, double place)
    {
        double Beyond(double x) => x - place - Math.Clamp(x - place, -gap, gap);
        var plant = NonlinearSystem.Create(
            (Three x, One _) => [1e4 * Beyond(x[0]), 5 + x[1] + Beyond(x[1]), x[2] - (gap * Math.Tanh(x[2] / gap))]
        );
        Matrix<Three, Three> a = plant.Linearize([place, place, 0]).System.A;
        Close([0, 1, 0], [a[0, 0], a[1, 1], a[2, 2]], 1e-8);
    }

    [Fact]
    public void TanksInSeriesFillFromEmpty()
    {
        var tanks = NonlinearSystem.Create(
            (Two x, One u) => [u[0] - (0.5 * Math.Sqrt(x[0])), 0.5 * (Math.Sqrt(x[0]) - Math.Sqrt(x[1]))]
        );
        Close([4, 4], tanks.Simulate((_, _, _) => [1], [0, 0], 2, 400).States[^1].ToArray(), 1e-9);
    }
}
