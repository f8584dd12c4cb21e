using System.Numerics;
using System.Text.Json;
using AnyMatrix = Typed.Matrix<Typed.Dynamic, Typed.Dynamic>;
using Block = Typed.StateSpace<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;
using Continuous = Typed.ContinuousStateSpace<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;
using Discrete = Typed.DiscreteStateSpace<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Conformance.Tests;

/// <summary>Builds a block from the tree of calls that a file of loops gives for it.</summary>
internal static class LoopRecipe
{
    public static double Number(this JsonElement owner, string name) => Real(owner.GetProperty(name));

    public static double? Optional(this JsonElement owner, string name) =>
        owner.TryGetProperty(name, out JsonElement value) && value.ValueKind == JsonValueKind.Number
            ? Real(value)
            : null;

    public static double[] List(this JsonElement owner, string name) => Reals(owner.GetProperty(name));

    public static double[][] Table(this JsonElement owner, string name) =>
        [.. owner.GetProperty(name).EnumerateArray().Select(Reals)];

    public static Complex[] Roots(this JsonElement owner, string name) =>
        Array.ConvertAll(owner.Table(name), parts => new Complex(parts[0], parts[1]));

    public static Block Build(JsonElement call)
    {
        Block[] parts = call.TryGetProperty("of", out JsonElement list) ? [.. list.EnumerateArray().Select(Build)] : [];
        return (call.GetProperty("op").GetString(), call.Optional("h")) switch
        {
            ("tf", null) => ContinuousStateSpace.FromTransferFunction(call.List("num"), call.List("den")),
            ("tf", var step) => DiscreteStateSpace.FromTransferFunction(call.List("num"), call.List("den"), step),
            ("zpk", null) => ContinuousStateSpace.FromZerosAndPoles(
                call.Roots("zeros"),
                call.Roots("poles"),
                call.Number("gain")
            ),
            ("zpk", var step) => DiscreteStateSpace.FromZerosAndPoles(
                call.Roots("zeros"),
                call.Roots("poles"),
                call.Number("gain"),
                step
            ),
            ("pid", _) when call.List("terms") is [var p, var i, var d, var filter] => ContinuousStateSpace.Pid(
                p,
                i,
                d,
                filter
            ),
            ("pade", _) => ContinuousStateSpace.PadeDelay(call.Number("delay"), (int)call.Number("order")),
            ("ss", _) => FromMatrices(call.Table("a"), call.List("b"), call.List("c"), call.Number("d")),
            ("zoh", { } step) => ((Continuous)parts[0]).Discretize(step),
            ("tustin", { } step) => ((Continuous)parts[0]).DiscretizeTustin(step, call.Number("prewarp")),
            ("series", _) => parts.Aggregate(Series),
            ("parallel", _) => parts.Aggregate(
                (first, second) =>
                    Either(first, own => own.Parallel((Continuous)second), own => own.Parallel((Discrete)second))
            ),
            ("feedback", _) => parts.Aggregate(Feedback),
            (var name, _) => throw new NotSupportedException($"The call '{name}' is not known"),
        };
    }

    public static Block Series(Block first, Block second) =>
        Either(first, own => own.Series((Continuous)second), own => own.Series((Discrete)second));

    public static Block Feedback(Block forward, Block back) =>
        Either(forward, own => own.Feedback((Continuous)back), own => own.Feedback((Discrete)back));

    public static Block Either(Block block, Func<Continuous, Block> continuous, Func<Discrete, Block> discrete) =>
        block is Continuous own ? continuous(own) : discrete((Discrete)block);

    private static Continuous FromMatrices(double[][] a, double[] b, double[] c, double d) =>
        ContinuousStateSpace.Create(
            AnyMatrix.Create(a.Length, a.Length, (i, j) => a[i][j]),
            AnyMatrix.Create(a.Length, 1, (i, _) => b[i]),
            AnyMatrix.Create(1, a.Length, (_, j) => c[j]),
            AnyMatrix.Create(1, 1, (_, _) => d)
        );

    private static double[] Reals(JsonElement list) => [.. list.EnumerateArray().Select(Real)];

    /// <summary>The files write infinity as 1e999.</summary>
    private static double Real(JsonElement number) =>
        double.Parse(number.GetRawText(), System.Globalization.CultureInfo.InvariantCulture);
}
