using Typed.Arrays;
using Typed.Contracts;
using Typed.Matrices;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>States and outputs, in order of time.</summary>
/// <typeparam name="TState">The dimension of the state.</typeparam>
/// <typeparam name="TOutput">The dimension of the output.</typeparam>
/// <param name="States">The states.</param>
/// <param name="Outputs">The outputs.</param>
[UnitRules]
public sealed record Trajectory<TState, TOutput>(IReadOnlyList<TState> States, IReadOnlyList<TOutput> Outputs)
    where TState : struct, IDimension<TState>
    where TOutput : struct, IDimension<TOutput>
{
    /// <summary><inheritdoc cref="Trajectory{TState, TOutput}" path="/param[@name='States']/node()"/></summary>
    public IReadOnlyList<TState> States
    {
        get;
        init => field = value.ToValueList(Vectors.Labelled);
    } = States.ToValueList(Vectors.Labelled);

    /// <summary><inheritdoc cref="Trajectory{TState, TOutput}" path="/param[@name='Outputs']/node()"/></summary>
    public IReadOnlyList<TOutput> Outputs
    {
        get;
        init => field = value.ToValueList(Vectors.Labelled);
    } = Outputs.ToValueList(Vectors.Labelled);

    /// <summary>From a row for each state and input. There is an output for each input.</summary>
    internal static Trajectory<TState, TOutput> From(Dense states, Dense inputs, Realization system)
    {
        Dense outputs =
            Dense.Multiply(states.Checked("The state").Block.RowRange(0, inputs.Rows), system.C.Transposed)
            + Dense.Multiply(inputs, system.D.Transposed);
        return new(
            Vectors.FromRows<TState>(states, system.Parts.State),
            Vectors.FromRows<TOutput>(outputs.Checked("The output"), system.Parts.Output)
        );
    }

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(Trajectory<,>), (nameof(States), States), (nameof(Outputs), Outputs));
}
