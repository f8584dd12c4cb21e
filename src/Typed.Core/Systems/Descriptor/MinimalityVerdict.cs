using Typed.Printing;

namespace Typed;

/// <summary>Whether each part of a descriptor system is both reachable and observable.</summary>
/// <param name="Forward">Whether the forward part is.</param>
/// <param name="Backward">Whether the backward part is.</param>
public sealed record MinimalityVerdict(bool Forward, bool Backward)
{
    /// <summary>Whether both parts are.</summary>
    public bool Holds => Forward && Backward;

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(MinimalityVerdict),
            (nameof(Holds), Holds),
            (nameof(Forward), Forward),
            (nameof(Backward), Backward)
        );
}
