namespace Typed;

/// <summary>The Hankel singular values of each part of a descriptor system.</summary>
/// <param name="Forward">One for each forward state, falling.</param>
/// <param name="Backward">One magnitude for each backward state, falling.</param>
public sealed record DescriptorHankelValues(IReadOnlyList<double> Forward, IReadOnlyList<double> Backward)
{
    /// <summary>
    /// The forward values and then the negatives of the backward ones, as Bru, Coll and Thome (2004) give them.
    /// </summary>
    public IReadOnlyList<double> WithSigns => [.. Forward, .. Backward.Select(value => 0 - value)];
}
