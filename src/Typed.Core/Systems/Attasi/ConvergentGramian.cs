using Typed.Printing;

namespace Typed;

/// <summary>The one Gramian of the four that converges over the whole quadrant.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <param name="Value">The Gramian.</param>
/// <param name="Direction1">The direction in which the first drift decays.</param>
/// <param name="Direction2">The direction in which the second drift decays.</param>
public sealed record ConvergentGramian<TState>(
    Matrix<TState, TState> Value,
    TimeDirection Direction1,
    TimeDirection Direction2
)
    where TState : struct, IDimension<TState>
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(ConvergentGramian<>),
            (nameof(Value), Value),
            (nameof(Direction1), Direction1),
            (nameof(Direction2), Direction2)
        );
}
