namespace Typed.Contracts;

/// <summary>
/// Tells the analyzer that a matrix left out is zero, and that the returned system keeps the arguments as they are.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SystemFactoryAttribute : Attribute;

/// <summary>On a class of factories: their systems are stable inside the unit circle.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class DiscreteTimeAttribute : Attribute;

/// <summary>
/// On a horizon: it may be infinite only if a drift, as passed to the system's factory, is Hurwitz (TYP302).
/// </summary>
/// <param name="drift">The name of the factory's parameter.</param>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class InfiniteIfStableAttribute(string drift) : Attribute
{
    public string Drift => drift;

    /// <summary>Whether time runs backward, so that the negative of the drift must be stable.</summary>
    public bool Backward { get; set; }

    /// <summary>The name of a parameter that says so instead, by a negative value.</summary>
    public string? Direction { get; set; }
}

/// <summary>On a method of a system: a drift, as passed to the system's factory, must be stable (TYP302).</summary>
/// <param name="drift">The name of the factory's parameter.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class NeedsStableAttribute(string drift) : Attribute
{
    public string Drift => drift;

    /// <summary>
    /// Whether stable means inside the unit circle, as it also does for any system that is known to be discrete.
    /// </summary>
    public bool Discrete { get; set; }

    /// <summary>The parameter of another overload, with which the method takes any system.</summary>
    public string? Horizon { get; set; }
}

/// <summary>
/// On a method: every mode of <c>a</c> that is not stable must be moved by <c>b</c> (TYP305). They are the method's
/// own arguments, or else those that the system's factory was given.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsStabilizableAttribute : Attribute
{
    /// <summary>Whether stable means inside the unit circle. A system's method takes that from the system.</summary>
    public bool Discrete { get; set; }

    /// <summary>Whether the modes must be seen by <c>c</c> instead.</summary>
    public bool Dual { get; set; }

    /// <summary>Whether it is to place poles, which has its own diagnostic (TYP306).</summary>
    public bool ToPlace { get; set; }
}

/// <summary>On a list of poles or zeros: the complex ones must come in conjugate pairs (TYP306).</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class ConjugatePairsAttribute : Attribute
{
    /// <summary>Whether they are to be placed, so that their number must suit the system.</summary>
    public bool OnePerState { get; set; }
}

/// <summary>
/// On an optional matrix that other tools take for the identity: leaving it out gets a note (TYP308).
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class NotIdentityByDefaultAttribute : Attribute;

/// <summary>On a number: it must be positive and finite (TYP106).</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class PositiveNumberAttribute : Attribute;

/// <summary>On a method of a system: it must have one input and one output (TYP102).</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeedsSingleLoopAttribute : Attribute;

/// <summary>A lower bound, which must not pass the upper one.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class AtMostAttribute(string upper) : Attribute
{
    public string Upper => upper;
}
