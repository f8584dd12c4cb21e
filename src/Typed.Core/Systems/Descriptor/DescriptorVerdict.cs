using Typed.Printing;

namespace Typed;

/// <summary>
/// Reachability, or observability, of each part of a descriptor system, in the coordinates of its forward-backward
/// form.
/// </summary>
/// <param name="Forward">The verdict on the forward part.</param>
/// <param name="Backward">The verdict on the backward part.</param>
public sealed record DescriptorVerdict(SubspaceVerdict<Dynamic> Forward, SubspaceVerdict<Dynamic> Backward)
{
    /// <summary>Whether it holds for both parts.</summary>
    public bool Holds => Forward.Holds && Backward.Holds;

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(DescriptorVerdict),
            (nameof(Holds), Holds),
            (nameof(Forward), Forward),
            (nameof(Backward), Backward)
        );
}
