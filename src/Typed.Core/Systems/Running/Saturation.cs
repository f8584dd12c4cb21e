using Typed.Errors;
using Typed.Matrices;
using Typed.Rules;

namespace Typed.Systems;

/// <summary>The hard bounds on each component of a signal.</summary>
internal sealed record Saturation(double[] Lower, double[] Upper)
{
    /// <summary>Each bound with its component's index.</summary>
    public static (int Index, ComponentBound Bound)[] Resolve<TSignal>(
        IReadOnlyList<ComponentBound>? bounds,
        int count,
        string name
    )
        where TSignal : struct, IDimension<TSignal> =>
        [
            .. (bounds ?? []).Select(bound =>
                (
                    (bound ?? throw new ArgumentNullException(name)).Component.In(
                        Dimensions<TSignal>.Axis,
                        count,
                        name
                    ),
                    bound
                )
            ),
        ];

    /// <summary>For a block that can only clip.</summary>
    public static Saturation Of<TSignal>(IReadOnlyList<ComponentBound>? bounds, int count, string name)
        where TSignal : struct, IDimension<TSignal> =>
        Resolve<TSignal>(bounds, count, name) is var all && all.Any(entry => entry.Bound.Penalty is not null)
            ? throw Failure.Invalid(name, $"'{name}' must be hard: only a predictive controller weighs a penalty")
            : OfHard(all, count, name);

    /// <exception cref="TypedException">Two bounds on one component leave it no value.</exception>
    public static Saturation OfHard((int Index, ComponentBound Bound)[] bounds, int count, string name)
    {
        Saturation limits = new(
            [.. Enumerable.Repeat(double.NegativeInfinity, count)],
            [.. Enumerable.Repeat(double.PositiveInfinity, count)]
        );
        foreach ((int k, ComponentBound bound) in bounds.Where(entry => entry.Bound.Penalty is null))
        {
            (limits.Lower[k], limits.Upper[k]) = (
                Math.Max(limits.Lower[k], bound.Lower),
                Math.Min(limits.Upper[k], bound.Upper)
            );
            Arguments.ThrowIfViolated(SystemRules.Bounds(name, limits.Lower[k], limits.Upper[k]));
        }

        return limits;
    }

    public void Clip(Span<double> signal)
    {
        for (int k = 0; k < signal.Length; k++)
        {
            signal[k] = Math.Clamp(signal[k], Lower[k], Upper[k]);
        }
    }
}
