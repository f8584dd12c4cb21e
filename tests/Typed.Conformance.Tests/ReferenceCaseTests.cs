using System.Text.Json;
using System.Text.Json.Serialization;

namespace Typed.Conformance.Tests;

/// <summary>Runs each reference case through the public API. TYPED_CASES names another folder of cases.</summary>
public class ReferenceCaseTests
{
    private static readonly Dictionary<string, FailureReason> Reasons = new()
    {
        ["no-stabilizing-solution"] = FailureReason.NoStabilizingSolution,
        ["not-commuting"] = FailureReason.NotCommuting,
        ["not-stable"] = FailureReason.NotStable,
        ["not-regular"] = FailureReason.NotRegular,
        ["not-reachable"] = FailureReason.NotReachable,
        ["no-unique-solution"] = FailureReason.NoUniqueSolution,
        ["no-minimum"] = FailureReason.NoMinimum,
        ["overflow"] = FailureReason.Overflow,
        ["no-logarithm"] = FailureReason.NoLogarithm,
        ["not-positive"] = FailureReason.NotMetzler,
        ["singular-problem"] = FailureReason.SingularProblem,
    };

    private static readonly JsonSerializerOptions WithInfinities = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private static readonly Dictionary<string, JsonElement> Cases = Directory
        .GetFiles(Locations.Named("TYPED_CASES") ?? Path.Combine(AppContext.BaseDirectory, "cases"), "*.json")
        .SelectMany(file => JsonElement.Parse(File.ReadAllText(file)).EnumerateArray())
        .ToDictionary(item => item.GetProperty("id").GetString()!);

    public static TheoryData<string> Ids => [.. Cases.Keys.Order(StringComparer.Ordinal)];

    [Theory]
    [MemberData(nameof(Ids))]
    public void Case(string id)
    {
        JsonElement item = Cases[id];
        Dictionary<string, object> Run() =>
            Operations.Run(item.GetProperty("op").GetString()!, new CaseInput(item.GetProperty("input")));
        if (item.TryGetProperty("refuse", out JsonElement reason))
        {
            if (reason.ValueEquals("infeasible"))
            {
                Assert.Equal(OptimizationStatus.Infeasible, Run()["status"]);
                return;
            }

            Assert.Equal(Reasons[reason.GetString()!], Assert.ThrowsAny<TypedException>(Run).Reason);
            return;
        }

        Dictionary<string, object> results = Run();
        foreach (JsonProperty expected in item.GetProperty("expect").EnumerateObject())
        {
            (string wantedShape, double[] wanted) = Flatten(expected.Value);
            object result = results[expected.Name] is Lazy<object> deferred ? deferred.Value : results[expected.Name];
            (string shape, double[] got) = Flatten(JsonSerializer.SerializeToElement(result, WithInfinities));
            Assert.Equal(wantedShape, shape);
            double error = got.Zip(wanted, (x, y) => x == y ? 0 : Math.Abs(x - y)).Aggregate(0.0, Math.Max);
            double scale = Math.Max(wanted.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max(), 1e-300);
            Assert.True(
                error <= item.GetProperty("tolerance").GetDouble() * scale,
                $"{expected.Name} has a relative error of {error / scale:E2}"
            );
        }
    }

    private static (string Shape, double[] Values) Flatten(JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            return (
                ".",
                [
                    value.ValueKind switch
                    {
                        JsonValueKind.True => 1,
                        JsonValueKind.False => 0,
                        JsonValueKind.String => value.GetString() switch
                        {
                            "inf" or "Infinity" => double.PositiveInfinity,
                            "-inf" or "-Infinity" => double.NegativeInfinity,
                            _ => double.NaN,
                        },
                        _ => value.GetDouble(),
                    },
                ]
            );
        }

        (string Shape, double[] Values)[] parts = [.. value.EnumerateArray().Select(Flatten)];
        return ($"[{string.Concat(parts.Select(part => part.Shape))}]", [.. parts.SelectMany(part => part.Values)]);
    }
}
