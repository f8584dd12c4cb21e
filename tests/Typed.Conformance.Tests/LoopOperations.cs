namespace Typed.Conformance.Tests;

/// <summary>The <c>op</c>s on delays, on the classical margins, and on the way back from sampling.</summary>
internal static class LoopOperations
{
    public static Dictionary<string, object> DelayLoop(CaseInput input)
    {
        DelaySystem<Dynamic, Dynamic> loop = Ratio(input).WithInputDelay(input["delay"].Number);
        StabilityMargins margins = loop.Margins();
        Assert.Equal(margins.IsClosedLoopStable, loop.Feedback().IsStable());
        return new()
        {
            ["stable"] = margins.IsClosedLoopStable,
            ["gainCrossovers"] = margins.GainCrossovers.Select(crossover => crossover.Frequency),
            ["phaseMargins"] = margins.GainCrossovers.Select(crossover => crossover.PhaseMargin),
            ["gainMargin"] = margins.GainMargin,
        };
    }

    public static Dictionary<string, object> DelayStep(CaseInput input) =>
        new()
        {
            ["values"] = Ratio(input)
                .WithInputDelay(input["delay"].Number)
                .Feedback()
                .StepResponseAt(input["times"].Numbers)
                .Channel(),
        };

    public static Dictionary<string, object> DelaySample(CaseInput input)
    {
        var sampled = ContinuousStateSpace
            .Create(input["A"].Matrix, input["B"].Matrix, input["C"].Matrix, input["D"].Matrix)
            .WithInputDelay(input["delay"].Number)
            .Discretize(input["step"].Number);
        TransferMatrix<Dynamic, Dynamic>[] values =
        [
            .. input["points"].Items.Select(point => sampled.Transfer(new(point.Numbers[0], point.Numbers[1]))),
        ];
        return new()
        {
            ["real"] = values.Select(value => Operations.Rows(value.Real)),
            ["imaginary"] = values.Select(value => Operations.Rows(value.Imaginary)),
        };
    }

    public static Dictionary<string, object> DiskMargin(CaseInput input)
    {
        var loop = Ratio(input);
        return new()
        {
            ["margin"] = loop.DiskMargin().Value,
            ["delayMargin"] = loop.Margins().DelayMargin,
            ["bandwidth"] = loop.Feedback().Bandwidth(),
        };
    }

    public static Dictionary<string, object> Undiscretize(CaseInput input)
    {
        var plant = DiscreteStateSpace
            .Create(input["A"].Matrix, input["B"].Matrix)
            .WithSampleTime(input["step"].Number)
            .ToContinuous();
        return new() { ["A"] = Operations.Rows(plant.A), ["B"] = Operations.Rows(plant.B) };
    }

    private static ContinuousStateSpace<Dynamic, Dynamic, Dynamic> Ratio(CaseInput input) =>
        ContinuousStateSpace.FromTransferFunction(input["numerator"].Numbers, input["denominator"].Numbers);
}
