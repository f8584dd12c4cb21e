using Typed.Printing;

namespace Typed;

/// <summary>A smaller system, and how far its transfer function can be from the original's.</summary>
/// <typeparam name="TSystem">The type of the reduced system.</typeparam>
/// <param name="System">The reduced system.</param>
/// <param name="ErrorBound">
/// Twice the sum of the dropped Hankel values, which bounds the gain of the difference at every frequency.
/// </param>
public sealed record ReducedModel<TSystem>(TSystem System, double ErrorBound)
{
    /// <summary>Whether the values are equal, those that define the system included.</summary>
    public bool Equals(ReducedModel<TSystem>? other) =>
        other is not null && Contents.AreEqual(System, other.System) && ErrorBound.Equals(other.ErrorBound);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Contents.Hash(System), ErrorBound);

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(ReducedModel<>), (nameof(System), System), (nameof(ErrorBound), ErrorBound));
}
