using Typed.Arrays;
using Typed.Errors;
using Typed.Rules;
using Typed.Systems.Descriptor;

namespace Typed.Systems.Delays;

/// <summary>
/// A loop may be proper while its cut is not, as where an ideal PID drives a plant's delay. A filter commutes with a delay, so each
/// z is divided by a power of τs + 1, and its w multiplied by the same.
/// </summary>
internal static class ProperCut
{
    /// <exception cref="TypedException">No powers will do, since the system is not proper.</exception>
    public static Realization Of(DelayModel model)
    {
        var cut = (DescriptorModel)model.CutModel;
        if (cut.IsProper)
        {
            return cut.WithoutE();
        }

        int[] powers = Powers(model);
        Diagram Filters(int ports, int sign) =>
            Diagram.Diagonal([
                Diagram.Gain(1, ports, "gain"),
                .. model.Times.Zip(powers, (time, power) => Filter(time, sign * power)),
            ]);
        Diagram filtered = Filters(model.Inputs, 1)
            .Connect(Link.Series, model.Cut, "system")
            .Connect(Link.Series, Filters(model.Outputs, -1), "system");
        return DescriptorModel.Of(filtered, TimeBase.Continuous).WithoutE();
    }

    /// <summary>For each z, the highest degree of any path to it from an input. They are found by relaxation, as longest paths are.</summary>
    private static int[] Powers(DelayModel model)
    {
        int count = model.Times.Length;
        int?[] powers = [.. Enumerable.Repeat<int?>(0, model.Inputs), .. new int?[count]];
        int? Highest(int row) =>
            powers
                .Select(
                    (power, column) =>
                        model.CutModel.Roots.Channel(row, column, default) is { IsZero: false } path
                            ? power + path.Zeros.Length - path.Poles.Length
                            : null
                )
                .Max();
        for (int round = 0; round < count; round++)
        {
            for (int k = 0; k < count; k++)
            {
                powers[model.Inputs + k] = Highest(model.Outputs + k);
            }
        }

        return
            Indices.All(model.Outputs).Any(row => Highest(row) > 0)
            || Indices.All(count).Any(k => Highest(model.Outputs + k) > powers[model.Inputs + k])
            ? throw Failure.From(
                new(
                    DiagnosticIds.NotProper,
                    "system",
                    "The system must be proper, but a path through it has more zeros than poles"
                )
            )
            : [.. powers.Skip(model.Inputs).Select(power => power ?? 0)];
    }

    private static Diagram Filter(double time, int power)
    {
        (Dense? e, Realization factor) =
            power > 0
                ? RationalRealization.OfAnyDegrees([time, 1], [1])
                : RationalRealization.OfAnyDegrees([1], [time, 1]);
        return Enumerable
            .Repeat(Diagram.Of(factor) with { E = e }, Math.Abs(power))
            .Aggregate(Diagram.Gain(1, 1, "gain"), (chain, next) => chain.Connect(Link.Series, next, "system"));
    }
}
