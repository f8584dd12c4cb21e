using System.Numerics;
using DynamicMatrix = Typed.Matrix<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Conformance.Tests;

/// <summary>The <c>op</c>s that design a loop or analyze one.</summary>
internal static class DesignOperations
{
    /// <summary>The gain is computed only if a case asks for it, since a regulator needs more of its weights.</summary>
    public static Dictionary<string, object> Riccati(CaseInput input, bool discrete)
    {
        (DynamicMatrix a, DynamicMatrix b) = (input["A"].Matrix, input["B"].Matrix);
        (DynamicMatrix q, DynamicMatrix r, DynamicMatrix s) = (input["Q"].Matrix, input["R"].Matrix, input["S"].Matrix);
        return new()
        {
            ["X"] = Operations.Rows(
                discrete
                    ? MatrixEquations.SolveDiscreteRiccati(a, b, q, r, s)
                    : MatrixEquations.SolveContinuousRiccati(a, b, q, r, s)
            ),
            ["K"] = new Lazy<object>(() =>
                Operations.Rows(
                    (
                        discrete
                            ? DiscreteStateSpace.Create(a, b).Lqr(q, r, s)
                            : ContinuousStateSpace.Create(a, b).Lqr(q, r, s)
                    ).Gain
                )
            ),
        };
    }

    public static Dictionary<string, object> Place(CaseInput input)
    {
        Complex[] poles = [.. input["poles"].Items.Select(pole => new Complex(pole.Numbers[0], pole.Numbers[1]))];
        return new()
        {
            ["K"] = Operations.Rows(
                ContinuousStateSpace.Create(input["A"].Matrix, input["B"].Matrix).PlacePoles(poles).Gain
            ),
        };
    }

    public static Dictionary<string, object> Norm(CaseInput input) =>
        new() { ["norm"] = System(input).HInfinityNorm().Value };

    public static Dictionary<string, object> Zeros(CaseInput input) =>
        new() { ["zeros"] = System(input).Zeros().Select(zero => new[] { zero.Real, zero.Imaginary }) };

    public static Dictionary<string, object> Margins(CaseInput input)
    {
        StabilityMargins margins = ContinuousStateSpace
            .FromTransferFunction(input["numerator"].Numbers, input["denominator"].Numbers)
            .Margins();
        return new()
        {
            ["gainCrossovers"] = margins.GainCrossovers.Select(crossover => crossover.Frequency),
            ["phaseMargins"] = margins.GainCrossovers.Select(crossover => crossover.PhaseMargin),
            ["phaseCrossovers"] = margins.PhaseCrossovers.Select(crossover => crossover.Frequency),
            ["gainMargins"] = margins.PhaseCrossovers.Select(crossover => crossover.GainMargin),
        };
    }

    public static StateSpace<Dynamic, Dynamic, Dynamic> System(CaseInput input) =>
        input.Has("time") && input["time"].Element.ValueEquals("discrete")
            ? DiscreteStateSpace.Create(input["A"].Matrix, input["B"].Matrix, input["C"].Matrix, input["D"].Matrix)
            : ContinuousStateSpace.Create(input["A"].Matrix, input["B"].Matrix, input["C"].Matrix, input["D"].Matrix);
}
