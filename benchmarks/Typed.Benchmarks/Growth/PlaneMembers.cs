namespace Typed.Benchmarks.Growth;

/// <summary>The 2D families. Their second direction is heat that spreads along the rod, or a function of the first.</summary>
internal static class PlaneMembers
{
    public static void Run(GrowthSweep sweep)
    {
        Attasi(sweep);
        ContinuousDiscrete(sweep);
        Grids(sweep);
    }

    private static void Attasi(GrowthSweep sweep)
    {
        var family = sweep.On("attasi", Commuting);
        family.Time((_, m) => Commuting(m), "Create");
        family.TimeLoop((x, m) => x.IsStable(cancellationToken: m.Token));
        family.Time((x, _) => x.Transfer(new(0.3, 1.1), new(1.2, 0.4)));
        family.Time((x, m) => x.Reachability(cancellationToken: m.Token));
        family.Time((x, m) => x.Observability(cancellationToken: m.Token));
        family.Time((x, m) => x.MinimalRealization(cancellationToken: m.Token));
        family.Time((x, m) => x.ReachabilityGramian(cancellationToken: m.Token));
        family.Time((x, m) => x.ReachabilityGramian(1, 1, cancellationToken: m.Token), "ReachabilityGramian-finite");
        family.Time((x, m) => x.ControllabilityGramian(1, 1, cancellationToken: m.Token));
        family.Time((x, m) => x.ObservabilityGramian(cancellationToken: m.Token));
        family.Time((x, m) => x.ConvergentGramian(cancellationToken: m.Token));
        family.Time((x, m) => x.ReachabilityGramianFactor(cancellationToken: m.Token));
        family.Time((x, m) => x.HankelSingularValues(cancellationToken: m.Token));
        family.Time((x, m) => x.H2Norm(cancellationToken: m.Token));
        family.Time((x, m) => x.Balance(cancellationToken: m.Token));
        family.Time((x, m) => x.Truncate(m.States / 5, cancellationToken: m.Token));
        family.Time((x, m) => x.Reduce(m.States / 5, cancellationToken: m.Token));
        family.Time((x, m) => x.ReduceWithin(1e-3, cancellationToken: m.Token));
        family.Time((x, m) => x.MinimumEnergy(m.State, 10, 10, cancellationToken: m.Token));
        family.Time((x, m) => x.Discretize(Models.Step, Models.Step, cancellationToken: m.Token));
        family.Time(
            (x, m) =>
                x.Simulate(
                    m.Times[..30],
                    m.Times[..30],
                    (first, second) => m.InputAt(first + second),
                    cancellationToken: m.Token
                )
        );
        family.Time(
            (x, m) => x.SimulateAt(0.3, 0.3, (first, second) => m.InputAt(first + second), cancellationToken: m.Token)
        );
        var varying = sweep.On("varying", m =>
            AttasiSystem.CreateVarying<Dynamic, Dynamic>(
                time => (1 + time) * m.A,
                time => (0.5 * m.A) - (time * m.Identity),
                (_, _) => m.B
            )
        );
        varying.TimeLoop((x, m) => x.FundamentalMatrix1(0, 0.1, cancellationToken: m.Token));
        varying.Time((x, m) => x.ReachabilityGramian(0.1, 0.1, cancellationToken: m.Token));
        varying.Time(
            (x, m) => x.SimulateAt(0.1, 0.1, (first, second) => m.InputAt(first + second), cancellationToken: m.Token)
        );
        varying.Time((x, m) => x.ControllabilityGramian(0.1, 0.1, cancellationToken: m.Token));
        varying.Time((x, m) => x.MinimumEnergy(m.State, 1, 1, cancellationToken: m.Token));
    }

    private static void ContinuousDiscrete(GrowthSweep sweep)
    {
        var family = sweep.On("passes", Passes);
        family.Time((_, m) => Passes(m), "Create");
        family.TimeLoop((x, m) => x.ConvergesOnAFinitePass(cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.StabilityAlongThePass(cancellationToken: m.Token));
        family.Time((x, m) => x.LimitProfile(cancellationToken: m.Token));
        family.Time((x, _) => x.Positivity());
        family.Time((x, _) => x.PositiveReachability());
        family.Time((x, m) => x.Reachability(3, cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.TransitionMatrix(5, 5, cancellationToken: m.Token));
        family.Time((x, m) => x.StateFeedback(m.Sensors));
        family.Time((x, m) => x.MinimumEnergy(m.State, 1, 3, cancellationToken: m.Token));
        family.Time(
            (x, m) =>
                x.BoundedMinimumEnergy(m.State, 1, 3, [.. Enumerable.Repeat(1e3, m.Ports)], cancellationToken: m.Token)
        );
        family.Time(
            (x, m) => x.ShortestHorizon(m.State, [.. Enumerable.Repeat(1e3, m.Ports)], 3, cancellationToken: m.Token)
        );
        family.Time((x, m) => x.Simulate(m.Times, 10, (time, _) => m.InputAt(time), cancellationToken: m.Token));
        family.Time((x, m) => x.SimulateAt(1, 10, (time, _) => m.InputAt(time), cancellationToken: m.Token));
        var process = sweep.On("repetitive", m =>
            RepetitiveProcess.Create(m.A, m.B, 0.01 * m.B, m.C, m.PortIdentity, 0.3 * m.PortIdentity)
        );
        process.Time((x, m) => x.ConvergesOnAFinitePass(cancellationToken: m.Token));
        process.Time((x, m) => x.StabilityAlongThePass(cancellationToken: m.Token));
        process.Time((x, m) => x.LimitProfile(cancellationToken: m.Token));
        process.Time((x, m) => x.Discretize(Models.Step, cancellationToken: m.Token));
        process.Time((x, m) => x.Simulate(m.Times, 10, (time, _) => m.InputAt(time), cancellationToken: m.Token));
    }

    private static void Grids(GrowthSweep sweep)
    {
        var roesser = sweep.On("roesser", m =>
            RoesserSystem.Create(
                0.5 * m.Sampled,
                0.1 * m.B,
                0.1 * m.C,
                0.5 * m.PortIdentity,
                m.B,
                m.PortIdentity,
                m.C,
                m.PortIdentity
            )
        );
        roesser.Time((x, m) => x.Stability(cancellationToken: m.Token));
        roesser.Time((x, _) => x.Transfer(new(0.3, 1.1), new(1.2, 0.4)));
        roesser.Time((x, m) => x.LocalReachability(cancellationToken: m.Token));
        roesser.Time((x, m) => x.Simulate(30, 30, (_, _) => m.Input, cancellationToken: m.Token));
        roesser.Time((x, _) => x.Positivity());
        roesser.Time((x, _) => x.ToFornasiniMarchesini());
        var second = sweep.On("fornasini", m =>
            FornasiniMarchesiniSystem.Create(0.4 * m.Sampled, 0.1 * m.Coupling, m.B, m.Taps, m.C)
        );
        second.TimeLoop((x, m) => x.Stability(cancellationToken: m.Token));
        second.Time((x, _) => x.Transfer(new(0.3, 1.1), new(1.2, 0.4)));
        second.Time((x, m) => x.LocalReachability(cancellationToken: m.Token));
        second.Time((x, m) => x.Simulate(30, 30, (_, _) => m.Input, cancellationToken: m.Token));
        second.Time((x, _) => x.Positivity());
        second.Time((x, _) => x.ToRoesser());
        var sampled = sweep.On("discrete-attasi", m => Commuting(m).Discretize(Models.Step, Models.Step));
        sampled.TimeLoop((x, m) => x.Stability(cancellationToken: m.Token));
        sampled.Time((x, _) => x.Transfer(new(0.3, 1.1), new(1.2, 0.4)));
        sampled.Time((x, m) => x.LocalReachability(cancellationToken: m.Token));
        sampled.Time((x, m) => x.Simulate(30, 30, (_, _) => m.Input, cancellationToken: m.Token));
        sampled.Time((x, _) => x.Positivity());
        sampled.Time((x, m) => x.ReachabilityGramian(cancellationToken: m.Token));
        sampled.Time((x, _) => x.ToRoesser());
        var process = sweep.On("discrete-repetitive", m =>
            DiscreteRepetitiveProcess.Create(m.Sampled, m.B, 1e-4 * m.B, m.C, m.PortIdentity, 0.3 * m.PortIdentity)
        );
        process.Time((x, m) => x.Stability(cancellationToken: m.Token));
        process.Time((x, _) => x.Transfer(new(0.3, 1.1), new(1.2, 0.4)));
        process.Time((x, m) => x.LocalReachability(cancellationToken: m.Token));
        process.Time((x, m) => x.Simulate(30, 30, (_, _) => m.Input, cancellationToken: m.Token));
        process.Time((x, _) => x.Positivity());
        process.Time((x, _) => x.ToRoesser());
        sweep
            .Making("roesser")
            .TimeLoop((_, m) => RoesserSystem.FromFilter(m.Coupling.Slice(..(m.States / 2), ..(m.States / 2))));
    }

    public static ContinuousDiscreteSystem<Dynamic, Dynamic> Passes(Models m) =>
        ContinuousDiscreteSystem.Create(
            a0: 0.01 * m.Identity,
            a1: AnyMatrix.Create(m.States, m.States, (i, j) => Math.Abs(i - j) == 1 ? 0.001 : 0),
            a2: m.Heat - m.Identity,
            b0: m.Taps
        );

    private static AttasiSystem<Dynamic, Dynamic, Dynamic> Commuting(Models m) =>
        AttasiSystem.Create(m.A, (0.5 * m.A) - m.Identity, m.B, m.C);
}
