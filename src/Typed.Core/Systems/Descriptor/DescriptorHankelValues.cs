using Typed.Printing;

namespace Typed;

/// <summary>The Hankel singular values of each part of a descriptor system.</summary>
/// <param name="Forward">One for each forward state, falling.</param>
/// <param name="Backward">One magnitude for each backward state, falling.</param>
public sealed record DescriptorHankelValues(IReadOnlyList<double> Forward, IReadOnlyList<double> Backward)
{
    /// <summary><inheritdoc cref="DescriptorHankelValues" path="/param[@name='Forward']/node()"/></summary>
    public IReadOnlyList<double> Forward
    {
        get;
        init => field = value.ToValueList();
    } = Forward.ToValueList();

    /// <summary><inheritdoc cref="DescriptorHankelValues" path="/param[@name='Backward']/node()"/></summary>
    public IReadOnlyList<double> Backward
    {
        get;
        init => field = value.ToValueList();
    } = Backward.ToValueList();

    /// <summary>
    /// The forward values and then the negatives of the backward ones, as Bru, Coll and Thome (2004) give them.
    /// </summary>
    public IReadOnlyList<double> WithSigns => Forward.Concat(Backward.Select(value => 0 - value)).ToValueList();

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(DescriptorHankelValues), (nameof(Forward), Forward), (nameof(Backward), Backward));
}
