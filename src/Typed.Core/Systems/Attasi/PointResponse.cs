using Typed.Matrices;
using Typed.Printing;

namespace Typed;

/// <summary>The state and output at one point.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="State">The state.</param>
/// <param name="Output">The output.</param>
public sealed record PointResponse<TState, TOutput>(TState State, TOutput Output)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(PointResponse<,>),
            (nameof(State), Vectors.Labelled(State)),
            (nameof(Output), Vectors.Labelled(Output))
        );
}
