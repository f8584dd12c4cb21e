namespace Typed.Benchmarks.Growth;

/// <summary>Synthesis, positive systems and the blocks that run in a loop. A running block is timed over 100 steps.</summary>
internal static class DesignMembers
{
    public static void Run(GrowthSweep sweep)
    {
        Synthesis(sweep);
        Positive(sweep);
        Running(sweep);
    }

    private static void Synthesis(GrowthSweep sweep)
    {
        var plant = sweep.On("synthesis", Generalized);
        plant.Time((x, m) => x.H2Controller(cancellationToken: m.Token));
        plant.Time((x, m) => x.HInfinityController(cancellationToken: m.Token));
        plant.Time(
            (x, m) => x.DiscretizeTustin(Models.Step).H2Controller(cancellationToken: m.Token),
            "H2Controller-discrete"
        );
        plant.Time(
            (x, m) => x.DiscretizeTustin(Models.Step).HInfinityController(cancellationToken: m.Token),
            "HInfinityController-discrete"
        );
        plant.Time((x, m) => x.LowerLinearFractional(m.Structure()));
        var family = sweep.On("synthesis", m => m.Structure());
        family.Time(
            (x, m) =>
                x.MixedSensitivity(
                    ContinuousStateSpace.FromTransferFunction([0.5, 0.1], [1, 0.01]),
                    ContinuousStateSpace.FromTransferFunction([0.1], [1]),
                    cancellationToken: m.Token
                )
        );
        family.Time(
            (_, m) =>
                ContinuousStateSpace
                    .Create(m.Heat, m.Taps, m.Taps.Transpose())
                    .LearningController(cancellationToken: m.Token),
            "LearningController"
        );
        family.Time(
            (_, m) =>
                RepetitiveProcess
                    .Create(m.A, m.B, m.B, m.C, m.PortIdentity, 1.1 * m.PortIdentity)
                    .StabilizeAlongThePass(cancellationToken: m.Token),
            "StabilizeAlongThePass"
        );
        family.Time(
            (_, m) =>
                DiscreteRepetitiveProcess
                    .Create(m.Sampled, Models.Step * m.B, Models.Step * m.B, m.C, m.PortIdentity, 1.1 * m.PortIdentity)
                    .StabilizeAlongThePass(cancellationToken: m.Token),
            "StabilizeAlongThePass-discrete"
        );
        family.Time(
            (_, m) =>
                ContinuousStateSpace
                    .Create(m.Heat, m.Taps, m.Taps.Transpose())
                    .Discretize(Models.Step)
                    .LearningController(cancellationToken: m.Token),
            "LearningController-discrete"
        );
    }

    private static void Positive(GrowthSweep sweep)
    {
        var family = sweep.On("positive", m => m.Rod());
        family.Time((_, m) => ContinuousStateSpace.CreatePositive(m.Heat, m.Taps, m.Sensors));
        family.Time((x, _) => x.L1Gain());
        family.Time((x, _) => x.LInfinityGain());
        family.Time((x, m) => x.StabilizePositively(0.051, cancellationToken: m.Token));
        family.Time((x, m) => x.PositiveObserver(0.051, cancellationToken: m.Token));
        var passes = sweep.On("positive-passes", m =>
            ContinuousDiscreteSystem.Create(a0: 0.0505 * m.Identity, a2: m.Heat, b0: m.Taps)
        );
        passes.Time((x, m) => x.StabilizePositively(cancellationToken: m.Token), "StabilizePositively");
        passes.Time(
            (x, m) => x.WithOutputs(m.Sensors).PositiveObserver(cancellationToken: m.Token),
            "PositiveObserver"
        );
    }

    private static void Running(GrowthSweep sweep)
    {
        var family = sweep.On("running", m => m.SampledStructure());
        family.Time((x, m) => Steps(x.Start(), block => block.Step(m.Input)), "Step");
        family.Time((x, m) => x.StartKalmanFilter(m.Identity, m.PortIdentity, m.Identity));
        family.Time(
            (x, m) => Filtered(x.StartKalmanFilter(m.Identity, m.PortIdentity, m.Identity), m),
            "KalmanFilter-steps"
        );
        family.Time((x, m) => Smoothed(x.StartKalmanFilter(m.Identity, m.PortIdentity, m.Identity), m), "Smooth");
        family.Time(
            (x, m) => Steps(x.StartObserverController(m.C, m.B), block => block.Step(m.Input)),
            "ObserverController-steps"
        );
        family.Time((x, m) => Predictive(x, m), "StartPredictiveController");
        family.Time((x, m) => Steps(Predictive(x, m), block => block.Step(m.State)), "PredictiveController-steps");
        family.Time(
            (_, m) =>
                Steps(
                    RunningNonlinearFilter.StartExtended<Dynamic, Dynamic>(
                        (state, _) => m.Sampled * state,
                        m.Identity,
                        m.Identity,
                        m.State
                    ),
                    block => block.Predict(m.Input),
                    count: 5
                ),
            "ExtendedFilter-5-steps"
        );
        family.Time(
            (_, m) =>
                Steps(
                    RunningNonlinearFilter.StartUnscented<Dynamic, Dynamic>(
                        (state, _) => m.Sampled * state,
                        m.Identity,
                        m.Identity,
                        m.State
                    ),
                    block => block.Predict(m.Input),
                    count: 5
                ),
            "UnscentedFilter-5-steps"
        );
        family.Time(
            (_, m) =>
                QuadraticSolver
                    .Start(m.Basis * m.Basis.Transpose(), m.Identity)
                    .Solve(m.State, (-0.5 * m.State).AsSpan(), m.State.AsSpan()),
            "QuadraticSolver"
        );
        family.Time(
            (x, m) => Steps(Predictive(x, m), block => block.Track(m.State, m.Input)),
            "PredictiveController-tracks"
        );
        family.Time(
            (x, m) =>
                x.StartKalmanFilter(m.Identity, m.PortIdentity, m.Identity)
                    .AddSensor(m.Sensors, m.PortIdentity)
                    .Correct(m.Input),
            "AddSensor"
        );
        family.Time((x, m) => x.StartKalmanFilter(m.Identity, m.PortIdentity, m.Identity).Covariance(), "Covariance");
    }

    /// <summary>The structure, with a load and a noise for each port. The errors are its outputs and the controls.</summary>
    private static ContinuousStateSpace<Dynamic, Joined<Dynamic, Dynamic>, Joined<Dynamic, Dynamic>> Generalized(
        Models m
    )
    {
        int ports = m.Ports;
        Matrix<Dynamic, Joined<Dynamic, Dynamic>> Columns(int rows, Func<int, int, double> entry) =>
            MatrixBlocks.Beside<Dynamic, Dynamic, Dynamic>(
                AnyMatrix.Create(rows, 2 * ports, entry),
                AnyMatrix.Create(rows, ports, (i, j) => entry(i, j + (2 * ports)))
            );
        return ContinuousStateSpace.Create(
            m.A,
            Columns(m.States, (i, j) => j / ports == 1 ? 0 : m.B[i, j % ports]),
            MatrixBlocks.Above<Dynamic, Dynamic, Dynamic>(
                AnyMatrix.Create(2 * ports, m.States, (i, j) => i < ports ? m.C[i, j] : 0),
                m.C
            ),
            MatrixBlocks.Above<Dynamic, Dynamic, Joined<Dynamic, Dynamic>>(
                Columns(2 * ports, (i, j) => i >= ports && j == i + ports ? 0.1 : 0),
                Columns(ports, (i, j) => j == i + ports ? 0.1 : 0)
            )
        );
    }

    private static RunningPredictiveController<Dynamic, Dynamic, Dynamic> Predictive(AnyDiscrete plant, Models m) =>
        plant.StartPredictiveController(
            10,
            m.Identity,
            m.PortIdentity,
            [.. Enumerable.Range(0, m.Ports).Select(port => new ComponentBound(port, -0.3, 0.3))],
            cancellationToken: m.Token
        );

    private static RunningKalmanFilter<Dynamic, Dynamic, Dynamic> Filtered(
        RunningKalmanFilter<Dynamic, Dynamic, Dynamic> filter,
        Models m
    ) => Steps(filter, _ =>
        {
            m.Token.ThrowIfCancellationRequested();
            filter.Predict(m.Input);
            filter.Correct(m.Input, m.Input);
        });

    private static IReadOnlyList<Dynamic> Smoothed(RunningKalmanFilter<Dynamic, Dynamic, Dynamic> filter, Models m)
    {
        filter.KeepHistory();
        return Filtered(filter, m).Smooth(cancellationToken: m.Token).Estimates;
    }

    private static T Steps<T>(T block, Action<T> step, int count = 100)
    {
        for (int k = 0; k < count; k++)
        {
            step(block);
        }

        return block;
    }
}
