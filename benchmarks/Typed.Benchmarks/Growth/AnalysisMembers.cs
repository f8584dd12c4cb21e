namespace Typed.Benchmarks.Growth;

/// <summary>The analysis that the four 1D classes share, and that of systems with delays.</summary>
internal static class AnalysisMembers
{
    public static void Run(GrowthSweep sweep)
    {
        Shared(sweep.On<ILinearSystem<Dynamic, Dynamic, Dynamic>>("continuous", m => m.Structure()));
        Shared(sweep.On<ILinearSystem<Dynamic, Dynamic, Dynamic>>("discrete", m => m.SampledStructure()));
        Shared(sweep.On<ILinearSystem<Dynamic, Dynamic, Dynamic>>("rod", m => m.Rod()));
        Shared(sweep.On<ILinearSystem<Dynamic, Dynamic, Dynamic>>("circuit", m => m.Circuit()));
        Shared(sweep.On<ILinearSystem<Dynamic, Dynamic, Dynamic>>("descriptor", m => m.SampledCircuit()));
        Shared(sweep.On<ILinearSystem<Dynamic, Dynamic, Dynamic>>("sampled-rod", m => m.Rod().Discretize(0.1)));
        Shared(sweep.On<ILinearSystem<Dynamic, Dynamic, Dynamic>>("chain", m => m.Chain()));
        Shared(sweep.On<ILinearSystem<Dynamic, Dynamic, Dynamic>>("fir", m => m.Filter()));
        sweep
            .On("chain", m =>
                ContinuousStateSpace.Create(
                    m.Chain().A,
                    m.Chain().B,
                    AnyMatrix.Create(2, m.States, (i, j) => j == i * m.States / 2 ? 1 : 0)
                )
            )
            .TimeLoop((x, m) => x.Zeros(cancellationToken: m.Token), "Zeros-two-outputs");
        Delays(sweep);
    }

    private static void Shared(GrowthSweep.Family<ILinearSystem<Dynamic, Dynamic, Dynamic>> family)
    {
        family.TimeLoop((x, m) => x.Poles(cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.IsStable(cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.Damping(cancellationToken: m.Token));
        family.Time((x, m) => x.Zeros(cancellationToken: m.Token));
        family.Time((x, _) => x.Transfer(new(0.3, 1.1)));
        family.Time((x, m) => x.TransferAtFrequencies(m.Frequencies, cancellationToken: m.Token));
        family.Time((x, _) => x.DcGain());
        family.Time((x, m) => x.ToTransferFunction(0, 0, cancellationToken: m.Token));
        family.Time((x, m) => x.H2Norm(cancellationToken: m.Token));
        family.Time((x, m) => x.HInfinityNorm(cancellationToken: m.Token));
        family.Time((x, m) => x.Bode(m.Frequencies, cancellationToken: m.Token));
        family.Time((x, m) => x.Bode(cancellationToken: m.Token), "Bode-default");
        family.Time((x, m) => x.SingularValues(m.Frequencies, cancellationToken: m.Token));
        family.Time((x, m) => x.SingularValues(cancellationToken: m.Token), "SingularValues-default");
        family.Time((x, m) => x.StepResponse(cancellationToken: m.Token));
        family.Time((x, m) => x.ImpulseResponse(cancellationToken: m.Token));
        family.Time((x, m) => x.StepMetrics(0, 0, cancellationToken: m.Token));
        family.Time((x, m) => x.Bandwidth(0, 0, cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.Margins(cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.DiskMargin(cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.Encirclements(cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.RootLocus(cancellationToken: m.Token));
    }

    private static void Delays(GrowthSweep sweep)
    {
        var family = sweep.On("delay", m => m.Structure().WithInputDelay([.. Enumerable.Repeat(0.05, m.Ports)]));
        family.Time((x, _) => x.Transfer(new(0.3, 1.1)));
        family.Time((x, m) => x.TransferAtFrequencies(m.Frequencies, cancellationToken: m.Token));
        family.Time((x, _) => x.DcGain());
        family.Time((x, m) => x.IsStable(cancellationToken: m.Token));
        family.Time((x, m) => (0.01 * x).Feedback().IsStable(cancellationToken: m.Token), "IsStable-closed");
        family.TimeLoop((x, m) => x.HInfinityNorm(cancellationToken: m.Token));
        family.Time((x, m) => x.Bode(m.Frequencies, cancellationToken: m.Token));
        family.Time((x, m) => x.SingularValues(m.Frequencies, cancellationToken: m.Token));
        family.Time((x, m) => x.StepResponse(5, cancellationToken: m.Token));
        family.Time((x, m) => x.StepResponseAt(m.Times, cancellationToken: m.Token));
        family.Time((x, m) => x.StepMetrics(0, 0, cancellationToken: m.Token));
        family.Time((x, m) => x.Bandwidth(0, 0, cancellationToken: m.Token));
        family.Time((x, m) => x.Discretize(Models.Step, cancellationToken: m.Token));
        family.Time((x, _) => x.ToPade(3));
        family.TimeLoop((x, m) => x.Margins(cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.DiskMargin(cancellationToken: m.Token));
        family.TimeLoop((x, m) => x.Encirclements(cancellationToken: m.Token));
    }
}
