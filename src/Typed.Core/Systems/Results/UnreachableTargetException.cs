namespace Typed;

/// <summary>No admissible input reaches the target. <see cref="Direction"/> is the proof.</summary>
public sealed class UnreachableTargetException : TypedException
{
    internal UnreachableTargetException(string sentence, double[] direction, double distance)
        : base(FailureReason.NotReachable, null, "target", sentence)
    {
        Direction = new Dynamic(direction);
        Distance = distance;
    }

    /// <summary>
    /// A unit vector v along which the target lies <see cref="Distance"/> beyond every state that can be reached.
    /// </summary>
    public Dynamic Direction { get; }

    /// <summary>
    /// The distance from the reachable subspace. With bounded inputs, a lower bound on the distance from the reachable
    /// set.
    /// </summary>
    public double Distance { get; }
}
