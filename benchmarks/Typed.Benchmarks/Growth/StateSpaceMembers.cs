using System.Numerics;

namespace Typed.Benchmarks.Growth;

/// <summary>The state-space classes' own members.</summary>
internal static class StateSpaceMembers
{
    public static void Run(GrowthSweep sweep)
    {
        Continuous(sweep);
        Discrete(sweep);
        var rod = sweep.On("rod", m => m.Rod());
        rod.Time((x, m) => x.Reachability(cancellationToken: m.Token));
        rod.Time((x, m) => x.MinimalRealization(cancellationToken: m.Token));
        rod.Time((x, m) => x.HankelSingularValues(cancellationToken: m.Token));
        rod.Time((x, m) => x.Reduce(4, cancellationToken: m.Token));
        rod.Time((x, m) => x.Lqr(m.Identity, m.PortIdentity, cancellationToken: m.Token));
        rod.Time((x, m) => x.Discretize(Models.Step, cancellationToken: m.Token));
    }

    private static void Continuous(GrowthSweep sweep)
    {
        var make = sweep.Making("continuous");
        make.Time((_, m) => ContinuousStateSpace.Create(m.A, m.B, m.C));
        make.TimeLoop((_, m) => ContinuousStateSpace.FromZerosAndPoles([], m.Poles, 1));
        make.TimeLoop(
            (_, m) => ContinuousStateSpace.FromTransferFunction([1], [.. Enumerable.Repeat(1.0, m.States + 1)])
        );
        var family = sweep.On("continuous", m => m.Structure());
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
        family.Time((x, m) => x.Staircase(cancellationToken: m.Token));
        family.Time((x, _) => x.Positivity());
        family.Time((x, m) => x.Lqr(m.Identity, m.PortIdentity, cancellationToken: m.Token));
        family.Time((x, m) => x.KalmanFilter(m.Identity, m.PortIdentity, cancellationToken: m.Token));
        family.Time(
            (x, m) =>
                x.Lqg(
                    m.Identity,
                    m.PortIdentity,
                    m.PortIdentity,
                    m.Identity,
                    m.PortIdentity,
                    cancellationToken: m.Token
                )
        );
        family.Time((x, m) => x.StateFeedback(m.C));
        family.Time((x, m) => x.ObserverController(m.C, m.B));
        family.Time((x, _) => x.ToDescriptor());
        family.Time((x, m) => x.PlacePoles(m.Poles, cancellationToken: m.Token));
        family.Time((x, m) => x.PlaceObserverPoles(m.Poles, cancellationToken: m.Token));
        family.Time((x, m) => x.ReachabilityGramian(2, cancellationToken: m.Token), "ReachabilityGramian-finite");
        family.Time((x, m) => x.MinimumEnergy(m.State, 20, cancellationToken: m.Token));
        family.Time((x, m) => x.Discretize(Models.Step, cancellationToken: m.Token));
        family.Time((x, _) => x.DiscretizeTustin(Models.Step));
        family.Time((x, m) => x.DiscretizeNoise(m.Identity, Models.Step, cancellationToken: m.Token));
        family.TimeLoop((x, _) => x.DiscretizeMatched(Models.Step));
        family.Time((x, m) => x.Simulate(m.Times, m.Inputs, cancellationToken: m.Token));
        family.Time((x, m) => x.Simulate(m.Times, m.InputAt, cancellationToken: m.Token), "Simulate-function");
        family.Time(
            (x, m) => x.Simulate([.. m.Times.Select(time => time * (1 + time))], m.Inputs, cancellationToken: m.Token),
            "Simulate-uneven"
        );
    }

    private static void Discrete(GrowthSweep sweep)
    {
        var family = sweep.On("discrete", m => m.SampledStructure());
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
        family.Time((x, m) => x.Staircase(cancellationToken: m.Token));
        family.Time((x, _) => x.Positivity());
        family.Time((x, m) => x.Lqr(m.Identity, m.PortIdentity, cancellationToken: m.Token));
        family.Time((x, m) => x.KalmanFilter(m.Identity, m.PortIdentity, cancellationToken: m.Token));
        family.Time(
            (x, m) =>
                x.Lqg(
                    m.Identity,
                    m.PortIdentity,
                    m.PortIdentity,
                    m.Identity,
                    m.PortIdentity,
                    cancellationToken: m.Token
                )
        );
        family.Time((x, m) => x.StateFeedback(m.C));
        family.Time((x, m) => x.ObserverController(m.C, m.B));
        family.Time((x, _) => x.ToDescriptor());
        family.Time(
            (x, m) =>
                x.PlacePoles([.. m.Poles.Select(pole => Complex.Exp(Models.Step * pole))], cancellationToken: m.Token)
        );
        family.Time((x, m) => x.ReachabilityGramian(200, cancellationToken: m.Token), "ReachabilityGramian-finite");
        family.Time((x, m) => x.MinimumEnergy(m.State, 2000, cancellationToken: m.Token));
        family.Time((x, m) => x.Resample(2.5 * Models.Step, cancellationToken: m.Token));
        family.Time((x, m) => x.ToContinuous(cancellationToken: m.Token));
        family.Time((x, _) => x.ToContinuousTustin());
        family.Time((x, m) => x.Simulate(m.Inputs, cancellationToken: m.Token));
        family.Time(
            (x, m) =>
                x.PlaceObserverPoles(
                    [.. m.Poles.Select(pole => Complex.Exp(Models.Step * pole))],
                    cancellationToken: m.Token
                )
        );
        sweep.Making("discrete").TimeLoop((_, m) => DiscreteStateSpace.Delay(m.States));
    }
}
