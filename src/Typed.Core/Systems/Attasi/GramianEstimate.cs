using Typed.Printing;

namespace Typed;

/// <summary>A Gramian from an adaptive method, with its range.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <param name="Value">The Gramian.</param>
/// <param name="RelativeError">An estimate of the largest error in an entry, over the largest entry.</param>
/// <param name="Subspace">Its range, and whether that is the whole state space.</param>
public sealed record GramianEstimate<TState>(
    Matrix<TState, TState> Value,
    double RelativeError,
    SubspaceVerdict<TState> Subspace
)
    where TState : struct, IDimension<TState>
{
    /// <summary>The Gramian's range, and whether that is the whole state space.</summary>
    /// <exception cref="AccuracyException">
    /// Some directions are too weak to be told from unreachable ones. The Gramian itself still holds.
    /// </exception>
    public SubspaceVerdict<TState> Subspace
    {
        get =>
            ConfirmedDimension is { } confirmed
                ? throw new AccuracyException(
                    $"The range has a dimension from {confirmed} to {Enclosure.Dimension}, and its weakest directions are lost in rounding",
                    RelativeError,
                    1
                )
                : Enclosure;
        init => (Enclosure, ConfirmedDimension) = (value, null);
    }

    /// <summary>The range or, where that is in doubt, a subspace that holds it.</summary>
    internal SubspaceVerdict<TState> Enclosure { get; private init; } = Subspace;

    /// <summary>Where the range is in doubt, the dimension that is not.</summary>
    internal int? ConfirmedDimension { get; init; }

    /// <summary>The members, as a record prints them. It does not throw where the range is in doubt.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(GramianEstimate<>),
            (nameof(Value), Value),
            (nameof(RelativeError), RelativeError),
            (nameof(Subspace), ConfirmedDimension is null ? Enclosure : "in doubt")
        );
}
