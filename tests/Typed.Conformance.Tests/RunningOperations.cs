using System.Text.Json;

namespace Typed.Conformance.Tests;

/// <summary>The <c>op</c>s on running blocks.</summary>
internal static class RunningOperations
{
    public static Dictionary<string, object> Filter(CaseInput input)
    {
        var filter = DiscreteStateSpace
            .Create(input["A"].Matrix, input["B"].Matrix, input["C"].Matrix)
            .StartKalmanFilter(input["Q"].Matrix, input["R"].Matrix, input["covariance"].Matrix, input["state"].Vector);
        Dictionary<string, object> corrected = [];
        foreach ((CaseInput applied, CaseInput measurement) in input["inputs"].Items.Zip(input["measurements"].Items))
        {
            if (measurement.Element.ValueKind != JsonValueKind.Null)
            {
                filter.Correct(measurement.Vector);
            }

            corrected = new() { ["state"] = filter.Estimate.ToArray(), ["deviations"] = filter.Deviations.ToArray() };
            filter.Predict(applied.Vector);
        }

        return corrected;
    }

    /// <summary>An infeasible problem is a status, and no exception.</summary>
    public static Dictionary<string, object> Plan(CaseInput input)
    {
        ComponentBound[] Bounds(string lower, string upper, int sign = 1) =>
            input.Has(lower)
                ?
                [
                    .. input[lower]
                        .Numbers.Zip(input[upper].Numbers)
                        .Select((pair, k) => new ComponentBound(k, sign * pair.First, pair.Second)),
                ]
                : [];
        ComponentBound[] limits = Bounds("inputLower", "inputUpper");
        var controller = DiscreteStateSpace
            .Create(input["A"].Matrix, input["B"].Matrix)
            .StartPredictiveController(
                (int)input["horizon"].Number,
                input["Q"].Matrix,
                input["R"].Matrix,
                limits,
                Bounds("rateLimit", "rateLimit", -1),
                Bounds("stateLower", "stateUpper"),
                terminalWeight: input["P"].Matrix
            );
        if (input.Has("previousInput"))
        {
            controller.SetAppliedInput(input["previousInput"].Vector);
        }

        (Dynamic first, OptimizationStatus status) = controller.Step(input["x0"].Vector);
        Assert.All(limits.Index(), bound => Assert.InRange(first[bound.Index], bound.Item.Lower, bound.Item.Upper));
        return new()
        {
            ["status"] = status,
            ["inputs"] = controller.Plan().Inputs.Select(planned => planned.ToArray()),
            ["cost"] = controller.Cost,
        };
    }
}
