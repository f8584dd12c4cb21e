namespace Typed;

/// <summary>A smaller system, and how far its transfer function can be from the original's.</summary>
/// <typeparam name="TSystem">The type of the reduced system.</typeparam>
/// <param name="System">The reduced system.</param>
/// <param name="ErrorBound">
/// Twice the sum of the dropped Hankel values, which bounds the gain of the difference at every frequency.
/// </param>
public sealed record ReducedModel<TSystem>(TSystem System, double ErrorBound);
