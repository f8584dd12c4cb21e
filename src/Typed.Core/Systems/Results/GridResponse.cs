using Typed.Printing;

namespace Typed;

/// <summary>States and outputs over a grid of two times, or of a time and a pass.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="States">The states.</param>
/// <param name="Outputs">The outputs.</param>
public sealed record GridResponse<TState, TOutput>(Grid<TState> States, Grid<TOutput> Outputs)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(GridResponse<,>), (nameof(States), States), (nameof(Outputs), Outputs));
}
