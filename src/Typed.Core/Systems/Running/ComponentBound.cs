using Typed.Contracts;
using Typed.Errors;
using Typed.Matrices;
using Typed.Printing;
using Typed.Rules;

namespace Typed;

/// <summary>The range that one component of a signal must keep to.</summary>
public sealed record ComponentBound
{
    /// <summary>A bound, as in <c>new("Force", -5, 5)</c> or <c>new(0, upper: 2)</c>.</summary>
    /// <param name="component">Its name or its index.</param>
    /// <param name="lower">The least value.</param>
    /// <param name="upper">The largest.</param>
    /// <param name="penalty">
    /// For a soft bound of a predictive controller, the weight on the square of each step's excess. By default the bound is hard.
    /// </param>
    /// <exception cref="TypedException">The bounds cross, or the penalty is not positive.</exception>
    public ComponentBound(
        PortId component,
        [AtMost(nameof(upper))] double lower = double.NegativeInfinity,
        double upper = double.PositiveInfinity,
        [PositiveNumber] double? penalty = null
    )
    {
        Arguments.ThrowIfViolated(SystemRules.Bounds(nameof(lower), lower, upper));
        Guard.Positive(penalty ?? 1, nameof(penalty));
        (Component, Lower, Upper, Penalty) = (component, lower, upper, penalty);
    }

    /// <summary>The component.</summary>
    public PortId Component { get; }

    /// <summary>Its least value.</summary>
    public double Lower { get; }

    /// <summary>Its largest.</summary>
    public double Upper { get; }

    /// <summary>The weight on the square of an excess, or null for a hard bound.</summary>
    public double? Penalty { get; }

    /// <summary>The component and its bounds.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(ComponentBound),
            (nameof(Component), Component),
            (nameof(Lower), Lower),
            (nameof(Upper), Upper),
            (nameof(Penalty), Penalty)
        );
}
