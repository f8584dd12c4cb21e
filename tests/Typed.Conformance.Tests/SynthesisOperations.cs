using Both = Typed.Joined<Typed.Dynamic, Typed.Dynamic>;
using DynamicMatrix = Typed.Matrix<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Conformance.Tests;

/// <summary>The <c>op</c>s of discrete 2D systems, positive systems and H∞ synthesis.</summary>
internal static class SynthesisOperations
{
    public static Dictionary<string, object> RoesserStability(CaseInput input)
    {
        var system = RoesserSystem.Create(
            input["A11"].Matrix,
            input["A12"].Matrix,
            input["A21"].Matrix,
            input["A22"].Matrix
        );
        Assert.Equal(system.IsStable(), system.ToFornasiniMarchesini().IsStable());
        return new() { ["stable"] = system.IsStable() };
    }

    public static Dictionary<string, object> RoesserOutputs(CaseInput input)
    {
        DynamicMatrix Of(string name) => input[name].Matrix;
        DynamicMatrix[] u = [.. input["u"].Items.Select(line => line.Matrix)];
        Grid<Dynamic> outputs = RoesserSystem
            .Create(Of("A11"), Of("A12"), Of("A21"), Of("A22"), Of("B1"), Of("B2"), Of("C1"), Of("C2"), Of("D"))
            .Simulate(
                u.Length,
                u[0].RowCount,
                (i, j) => u[i].Row(j),
                Of("boundaryHorizontal").Row,
                Of("boundaryVertical").Row
            )
            .Outputs;
        return new()
        {
            ["outputs"] = Enumerable
                .Range(0, outputs.FirstCount)
                .Select(i => Enumerable.Range(0, outputs.SecondCount).Select(j => outputs[i, j].ToArray())),
        };
    }

    public static Dictionary<string, object> PositiveGains(CaseInput input) =>
        new()
        {
            ["l1"] = DesignOperations.System(input).L1Gain(),
            ["lInfinity"] = DesignOperations.System(input).LInfinityGain(),
        };

    public static Dictionary<string, object> PositiveFeedback(CaseInput input)
    {
        (DynamicMatrix a, DynamicMatrix b) = (input["A"].Matrix, input["B"].Matrix);
        StateSpace<Dynamic, Dynamic, Dynamic> Drift(DynamicMatrix drift) =>
            IsDiscrete(input) ? DiscreteStateSpace.Create(drift) : ContinuousStateSpace.Create(drift);
        try
        {
            DynamicMatrix gain = IsDiscrete(input)
                ? DiscreteStateSpace.Create(a, b).StabilizePositively().Gain
                : ContinuousStateSpace.Create(a, b).StabilizePositively().Gain;
            StateSpace<Dynamic, Dynamic, Dynamic> loop = Drift(ContinuousStateSpace.Create(a, b).StateFeedback(gain).A);
            Assert.True(loop.Positivity().Holds && loop.IsStable());
            return new() { ["feasible"] = true };
        }
        catch (NoPositiveGainException)
        {
            return new() { ["feasible"] = false };
        }
    }

    public static Dictionary<string, object> HInfinity(CaseInput input)
    {
        const double Tolerance = 1e-5;
        DynamicMatrix Of(string name) => input[name].Matrix;
        Matrix<Dynamic, Both> b = MatrixBlocks.Beside<Dynamic, Dynamic, Dynamic>(Of("B1"), Of("B2"));
        Matrix<Both, Dynamic> c = MatrixBlocks.Above<Dynamic, Dynamic, Dynamic>(Of("C1"), Of("C2"));
        Matrix<Both, Both> d = MatrixBlocks.Above<Dynamic, Dynamic, Both>(
            MatrixBlocks.Beside<Dynamic, Dynamic, Dynamic>(Of("D11"), Of("D12")),
            MatrixBlocks.Beside<Dynamic, Dynamic, Dynamic>(Of("D21"), Of("D22"))
        );
        if (IsDiscrete(input))
        {
            var sampled = DiscreteStateSpace.Create(Of("A"), b, c, d);
            return new()
            {
                ["gamma"] = sampled
                    .LowerLinearFractional(sampled.HInfinityController(Tolerance).Controller)
                    .HInfinityNorm()
                    .Value,
            };
        }

        var plant = ContinuousStateSpace.Create(Of("A"), b, c, d);
        return new()
        {
            ["gamma"] = plant
                .LowerLinearFractional(plant.HInfinityController(Tolerance).Controller)
                .HInfinityNorm()
                .Value,
        };
    }

    private static bool IsDiscrete(CaseInput input) => input["time"].Element.ValueEquals("discrete");
}
