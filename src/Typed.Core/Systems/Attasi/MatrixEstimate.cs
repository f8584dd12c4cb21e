using Typed.Printing;

namespace Typed;

/// <summary>A matrix from an adaptive method.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <param name="Value">The matrix.</param>
/// <param name="RelativeError">An estimate of the largest error in an entry, over the largest entry.</param>
public sealed record MatrixEstimate<TState>(Matrix<TState, TState> Value, double RelativeError)
    where TState : struct, IDimension<TState>
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(MatrixEstimate<>), (nameof(Value), Value), (nameof(RelativeError), RelativeError));
}
