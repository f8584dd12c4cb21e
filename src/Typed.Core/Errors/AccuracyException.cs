using Typed.Rules;

namespace Typed;

/// <summary>A result cannot be given to the required accuracy.</summary>
public sealed class AccuracyException : TypedException
{
    /// <summary>For a question of yes or no that could not be settled, where there is no figure to give.</summary>
    internal AccuracyException(string doubt)
        : base(FailureReason.ToleranceNotMet, null, null, doubt) =>
        (Requested, Reached) = (Kernels.Precision.Epsilon, 1);

    internal AccuracyException(string cause, double requested, double reached)
        : base(
            FailureReason.ToleranceNotMet,
            null,
            null,
            $"{cause}: the relative accuracy reached is {Wording.Number(reached)}, and {Wording.Number(requested)} is required"
        )
    {
        Requested = requested;
        Reached = reached;
    }

    /// <summary>The relative accuracy that was required.</summary>
    public double Requested { get; }

    /// <summary>An estimate of the relative accuracy that was reached.</summary>
    public double Reached { get; }
}
