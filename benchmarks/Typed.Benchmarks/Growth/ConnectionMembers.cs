namespace Typed.Benchmarks.Growth;

/// <summary>The algebra of blocks. The discrete classes are compiled from the same source as the continuous ones.</summary>
internal static class ConnectionMembers
{
    public static void Run(GrowthSweep sweep)
    {
        StateSpaces(sweep);
        Descriptors(sweep);
        Delays(sweep);
    }

    private static void StateSpaces(GrowthSweep sweep)
    {
        var family = sweep.On("continuous", m => m.Structure());
        family.Time((x, _) => x.Series(x));
        family.Time((x, _) => x.Parallel(x));
        family.Time((x, _) => x.Feedback(x));
        family.Time((x, _) => x.Feedback(), "Feedback-unity");
        family.Time((x, _) => x.Above(x));
        family.Time((x, _) => x.Beside(x));
        family.Time((x, _) => x.BlockDiagonal(x));
        family.Time((x, _) => x.Sensitivities(x));
        family.Time((x, _) => x.LoopAt(0));
        family.Time((x, _) => x.PickInputs(0).PickOutputs(0));
        family.Time((x, _) => x[0, 0], "Item");
        family.Time((x, m) => (2 * x) - (m.PortIdentity * x * x), "operators");
        family.Time((x, m) => (x + m.PortIdentity).Inverse());
        sweep
            .On("continuous", m =>
                (IReadOnlyList<AnyContinuous>)
                    [
                        .. Enumerable
                            .Range(0, m.Ports)
                            .Select(k => ContinuousStateSpace.FromTransferFunction([1], [1, k + 1])),
                    ]
            )
            .Time(
                (row, m) =>
                    ContinuousStateSpace.FromTransferFunctions([
                        .. Enumerable.Repeat(row, Math.Max(1, m.States / m.Ports)),
                    ]),
                "FromTransferFunctions"
            );
    }

    private static void Descriptors(GrowthSweep sweep)
    {
        var family = sweep.On("circuit", m => m.Circuit());
        family.Time((x, _) => x.Series(x));
        family.Time((x, _) => x.Parallel(x));
        family.Time((x, _) => x.Feedback(x));
        family.Time((x, _) => x.Feedback(), "Feedback-unity");
        family.Time((x, _) => x.Above(x));
        family.Time((x, _) => x.Beside(x));
        family.Time((x, _) => x.BlockDiagonal(x));
        family.Time((x, _) => x.Sensitivities(x));
        family.Time((x, _) => x.LoopAt(0));
        family.Time((x, _) => x.PickInputs(0).PickOutputs(0));
        family.Time((x, _) => x[0, 0], "Item");
        family.Time((x, m) => (2 * x) - (m.PortIdentity * x * x), "operators");
        family.Time((x, _) => x.Inverse());
    }

    private static void Delays(GrowthSweep sweep)
    {
        var family = sweep.On("delay", m => m.Structure().WithOutputDelay([.. Enumerable.Repeat(0.05, m.Ports)]));
        family.Time((x, _) => x.Series(x));
        family.Time((x, _) => x.Parallel(x));
        family.Time((x, _) => x.Feedback(x));
        family.Time((x, _) => x.Feedback(), "Feedback-unity");
        family.Time((x, _) => x.Above(x));
        family.Time((x, _) => x.Beside(x));
        family.Time((x, _) => x.BlockDiagonal(x));
        family.Time((x, _) => x.Sensitivities(x));
        family.Time((x, _) => x.LoopAt(0));
        family.Time((x, _) => x.PickInputs(0).PickOutputs(0));
        family.Time((x, _) => x[0, 0], "Item");
        family.Time((x, m) => (2 * x) - (m.PortIdentity * x * x), "operators");
    }
}
