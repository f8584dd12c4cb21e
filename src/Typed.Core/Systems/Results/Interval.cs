using Typed.Errors;
using Typed.Rules;

namespace Typed;

/// <summary>A span of one time variable. A number converts to the interval from 0 to that number.</summary>
/// <param name="Start">The first time.</param>
/// <param name="End">The last time, which must be later.</param>
public readonly record struct Interval(double Start, double End)
{
    /// <summary>The interval from 0 to a time.</summary>
    public static implicit operator Interval(double end) => new(0, end);

    internal double Length => End - Start;

    internal double[] Checked(string name) =>
        Length > 0 && double.IsFinite(Length)
            ? [Start, End]
            : throw Failure.Invalid(
                name,
                $"'{name}' must be finite and end after it starts, but it runs from {Wording.Number(Start)} to {Wording.Number(End)}"
            );
}
