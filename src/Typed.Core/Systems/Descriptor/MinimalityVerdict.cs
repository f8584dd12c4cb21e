namespace Typed;

/// <summary>Whether each part of a descriptor system is both reachable and observable.</summary>
/// <param name="Forward">Whether the forward part is.</param>
/// <param name="Backward">Whether the backward part is.</param>
public sealed record MinimalityVerdict(bool Forward, bool Backward)
{
    /// <summary>Whether both parts are.</summary>
    public bool Holds => Forward && Backward;
}
