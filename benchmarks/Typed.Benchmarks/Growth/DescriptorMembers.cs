namespace Typed.Benchmarks.Growth;

/// <summary>The descriptor classes' own members. The split is made with the system, so only Create pays for it.</summary>
internal static class DescriptorMembers
{
    public static void Run(GrowthSweep sweep)
    {
        Continuous(sweep);
        Discrete(sweep);
    }

    private static void Continuous(GrowthSweep sweep)
    {
        var make = sweep.Making("circuit");
        make.Time((_, m) => m.Circuit(), "Create");
        make.Time(
            (_, m) =>
                ContinuousDescriptorSystem.Create(
                    m.Basis * m.Line().E,
                    m.Basis * m.Line().A,
                    m.B,
                    m.C,
                    cancellationToken: m.Token
                ),
            "Create-dense"
        );
        var family = sweep.On("circuit", m => m.Circuit());
        family.Time((x, m) => x.Reachability(cancellationToken: m.Token));
        family.Time((x, m) => x.Observability(cancellationToken: m.Token));
        family.Time((x, m) => x.MinimalRealization(cancellationToken: m.Token));
        family.Time((x, m) => x.ReachabilityGramian(cancellationToken: m.Token));
        family.Time((x, m) => x.ObservabilityGramian(cancellationToken: m.Token));
        family.Time((x, m) => x.ReachabilityGramianFactor(cancellationToken: m.Token));
        family.Time((x, m) => x.ObservabilityGramianFactor(cancellationToken: m.Token));
        family.Time((x, m) => x.HankelSingularValues(cancellationToken: m.Token));
        family.Time((x, m) => x.Balance(cancellationToken: m.Token));
        family.Time((x, m) => x.Reduce(m.States / 5, cancellationToken: m.Token));
        family.Time((x, m) => x.ReduceWithin(1e-3, cancellationToken: m.Token));
        family.Time((x, m) => x.ReduceKeepingUnstable(m.States / 5, cancellationToken: m.Token));
        family.Time((x, _) => x.ToString());
        family.Time((x, m) => x.Minimality(cancellationToken: m.Token));
        family.Time((x, _) => x.ToStateSpace());
        family.Time((x, _) => x.Form, "Form");
        family.Time((x, m) => x.ConsistentInitialState(m.State, [m.Input]));
        family.Time((x, m) => x.Discretize(Models.Step, cancellationToken: m.Token));
        family.Time((x, m) => x.Simulate(m.Times, m.Inputs, cancellationToken: m.Token));
        family.Time((x, m) => x.Simulate(m.Times, m.InputAt, cancellationToken: m.Token), "Simulate-function");
    }

    private static void Discrete(GrowthSweep sweep)
    {
        var make = sweep.Making("descriptor");
        make.Time((_, m) => m.SampledCircuit(), "Create");
        var family = sweep.On("descriptor", m => m.SampledCircuit());
        family.Time((x, m) => x.Reachability(cancellationToken: m.Token));
        family.Time((x, m) => x.Observability(cancellationToken: m.Token));
        family.Time((x, m) => x.MinimalRealization(cancellationToken: m.Token));
        family.Time((x, m) => x.ReachabilityGramian(cancellationToken: m.Token));
        family.Time((x, m) => x.ObservabilityGramian(cancellationToken: m.Token));
        family.Time((x, m) => x.ReachabilityGramianFactor(cancellationToken: m.Token));
        family.Time((x, m) => x.ObservabilityGramianFactor(cancellationToken: m.Token));
        family.Time((x, m) => x.HankelSingularValues(cancellationToken: m.Token));
        family.Time((x, m) => x.Balance(cancellationToken: m.Token));
        family.Time((x, m) => x.Reduce(m.States / 5, cancellationToken: m.Token));
        family.Time((x, m) => x.ReduceWithin(1e-3, cancellationToken: m.Token));
        family.Time((x, m) => x.ReduceKeepingUnstable(m.States / 5, cancellationToken: m.Token));
        family.Time((x, _) => x.ToString());
        family.Time((x, m) => x.Minimality(cancellationToken: m.Token));
        family.Time((x, _) => x.ToStateSpace());
        family.Time((x, _) => x.Form, "Form");
        family.Time((x, m) => x.ConsistentInitialState(m.State, m.Inputs));
        family.Time((x, _) => x.Orthogonality());
        family.Time((x, m) => x.MinimumEnergy(m.State, 2000, cancellationToken: m.Token));
        family.Time((x, m) => x.Simulate(90, m.Inputs, cancellationToken: m.Token));
        family.Time((x, _) => x.Start());
        make.Time(
            (_, m) =>
                DescriptorSystem.CreateFromParts(
                    m.Sampled,
                    m.B,
                    m.C,
                    AnyMatrix.Create(m.States, m.States, (i, j) => j == i + 1 && i % 2 == 0 ? 1 : 0),
                    m.B,
                    m.C
                )
        );
    }
}
