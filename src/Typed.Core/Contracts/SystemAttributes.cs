namespace Typed.Contracts;

/// <summary>
/// Tells the analyzer that a matrix left out is zero, and that the returned system keeps the arguments as they are.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SystemFactoryAttribute : Attribute;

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

    /// <summary>Whether stable means inside the unit circle, not in the left half-plane.</summary>
    public bool Discrete { get; set; }
}
