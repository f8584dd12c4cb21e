namespace Typed;

/// <summary>The state and output at one point.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="State">The state.</param>
/// <param name="Output">The output.</param>
public sealed record PointResponse<TState, TOutput>(TState State, TOutput Output)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>;
