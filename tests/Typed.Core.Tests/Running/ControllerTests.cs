namespace Typed.Tests;

public class ControllerTests
{
    private static readonly DiscreteStateSpace<Body, One, One> Tank = ContinuousStateSpace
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
        .Discretize(0.1);

    [Fact]
    public void ARunningSystemIsItsSimulationAndAllocatesNothing()
    {
        var closed = (Tank * ContinuousStateSpace.Pid(1, 0.5).DiscretizeTustin(0.1)).Feedback();
        var expected = closed.Simulate([1, -2, 3]);
        var running = closed.Start();
        Close(
            [.. expected.Outputs.Select(output => output[0])],
            [running.Step([1])[0], running.Step(-2), running.Step(3)],
            1e-15
        );
        Close(expected.States[3].Second, running.State.Second, 1e-15);
        Refused(FailureReason.InvalidArgument, () => new RunningPid(Hidden(double.NaN)));
        Refused(FailureReason.NotFinite, () => running.Step(double.NaN));
        Close(expected.States[3].ToArray(), running.StateEntries.ToArray(), 1e-15);
        running.Reset();
        Assert.Equal(0, running.State.Norm());

        var design = Tank.Lqr(1, 1);
        var pid = new RunningPid(1, 1, 1, 0.1);
        var controller = Tank.StartObserverController(design.Gain, Tank.KalmanFilter(1, 1).Gain);
        Body x = [1, 1];
        Assert.Equal(
            0,
            Allocated(() =>
            {
                x = (Tank.A * x) + (Tank.B * (design.Gain * x));
                running.Step(controller.Step([pid.Step(running.Step(1), 1, 0.1)], [1]));
            })
        );
        Assert.Equal(2, DescriptorSystem.Create(M("0"), M("1"), M("-2"), M("1")).Start().Step(1));
        Refused(FailureReason.NotProper, () => DescriptorSystem.FromTransferFunction([1, 0], [1]).Start());
    }

    [Fact]
    public void APidIsExactOnARampWithAnyStep()
    {
        var pid = new RunningPid(2, 3, 5, 0.2, referenceWeight: 0.5);
        var random = new Random(1);
        for (double time = 0, step = 1; time < 2; step = random.Between(1e-3, 0.4), time += step)
        {
            double expected = (2 * (0.5 - time)) + (3 * (time - (time * time / 2))) - (5 * (1 - Math.Exp(-time / 0.2)));
            Close(expected, pid.Step(time, 1, step), 1e-13, 1);
        }
    }

    [Fact]
    public void APidNeitherWindsUpNorBumps()
    {
        var pid = new RunningPid(1, 1, lower: -2, upper: 2);
        Assert.Equal(2, Enumerable.Range(0, 1000).Select(_ => pid.Step(0, 0.5, 0.1)).ToArray()[^1]);
        Assert.Equal(1.5, pid.IntegralTerm);
        Assert.InRange(pid.Step(0.6, 0.5, 0.1), 1.4, 1.45);

        pid.StepManually(1, 1, 0.1, output: -0.7);
        Close(-0.7, pid.Step(1, 1, 0.1), 1e-15);
        double before = pid.Step(0.8, 1, 1e-9);
        pid.Retune(5, 2);
        Close(before, pid.Step(0.8, 1, 1e-9), 1e-8);
        Refused(FailureReason.InvalidArgument, () => pid.Step(double.NaN, 1, 0.1), "measurement");
        Close(before, pid.Step(0.8, 1, 1e-9), 1e-8);
        Refused(FailureReason.InvalidArgument, () => new RunningPid(1, lower: Hidden(1), upper: 0), "No number");
    }

    [Fact]
    public void TheObserverIsToldWhatWasApplied()
    {
        var controller = Tank.StartObserverController(
            Tank.Lqr(10, 1).Gain,
            Tank.KalmanFilter(1, 1).Gain,
            [new(0, -0.4, 0.4)]
        );
        Body x = Body.Zero;
        for (int k = 0; k < 400; k++)
        {
            One u = controller.Step(Tank.C * x, [1]);
            Assert.InRange(u[0], -0.4, 0.4);
            Close(x, controller.Estimate, 1e-13, 1);
            controller.SetAppliedInput(u = k < 20 ? 0.5 * u : u);
            x = (Tank.A * x) + (Tank.B * u);
        }

        Close(1, x.Blood, 1e-9);
    }

    [Fact]
    public void IntegralActionRemovesALoadWithoutWindup()
    {
        var design = Tank.Lqg(
            Body.By<Body>.Identity,
            [
                [0.1],
            ],
            [
                [4],
            ],
            Body.By<Body>.Identity,
            [
                [0.01],
            ]
        );
        Plants.SameRoots(design.Poles, design.ClosedLoop.Poles(), 1e-9, floor: 1);
        (var free, var linear) = (design.Start(), design.Controller.Start());
        Assert.All((double[])[0.3, -1, 2, 0.5], y => Close(linear.Step([1, y])[0], free.Step([y], [1])[0], 1e-13, 1));

        var controller = design.Start([new(0, -1, 1)]);
        Body x = Body.Zero;
        int saturated = 0;
        for (int k = 0; k < 3000; k++)
        {
            One u = controller.Step(Tank.C * x, [k < 2000 ? 9 : 1]);
            saturated += k >= 2000 && u[0] == 1 ? 1 : 0;
            x = (Tank.A * x) + (Tank.B * [(0.9 * u[0]) + 0.1]);
        }

        Assert.InRange(saturated, 0, 10);
        Close(1, x.Blood, 1e-9);

        var cart = ContinuousStateSpace.Create<Two, One, Two>(
            [
                [0, 1],
                [0, 0],
            ],
            [
                [0],
                [1],
            ],
            Two.By<Two>.Identity
        );
        Close(
            1,
            cart.Lqg(
                    cart.C,
                    [
                        [1],
                    ],
                    [
                        [1, 0],
                        [0, 0],
                    ],
                    cart.C,
                    cart.C
                )
                .ClosedLoop.DcGain(0, 0),
            1e-12
        );
        Refused(
            FailureReason.NoStabilizingSolution,
            () =>
                cart.Lqg(
                    cart.C,
                    [
                        [1],
                    ],
                    cart.C,
                    cart.C,
                    cart.C
                ),
            "cannot track 2"
        );
    }

    [Fact]
    public void AnIntegratingControllerTakesOverWithoutABump()
    {
        var plant = ContinuousStateSpace
            .Create<Two, One, One>(
                [
                    [0, 1],
                    [0, -1],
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
        var controller = plant
            .Lqg(
                Two.By<Two>.Identity,
                [
                    [0.1],
                ],
                [
                    [1],
                ],
                Two.By<Two>.Identity,
                [
                    [0.01],
                ]
            )
            .Start(initial: [300, 0]);
        controller.SetAppliedInput([0]);
        Assert.All(Enumerable.Range(0, 20), _ => Assert.Equal(0, controller.Step([300], [300])[0], 1e-9));
    }
}
