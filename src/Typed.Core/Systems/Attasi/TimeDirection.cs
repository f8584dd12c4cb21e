namespace Typed;

/// <summary>The sign s of a drift in an Attasi Gramian's factor exp(sAτ).</summary>
public enum TimeDirection
{
    /// <summary>exp(Aτ), as in the reachability Gramian.</summary>
    Forward = 1,

    /// <summary>exp(−Aτ), as in the controllability Gramian.</summary>
    Backward = -1,
}
