using Typed.Contracts;
using Typed.Matrices;
using Typed.Printing;

namespace Typed;

/// <summary>A plant under a sampled controller, at each sample.</summary>
/// <inheritdoc cref="NonlinearSystem{TState, TInput, TOutput}" path="/typeparam"/>
[UnitRules("Times: T")]
public sealed class LoopTrajectory<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    internal LoopTrajectory(
        IEnumerable<double> times,
        IEnumerable<TState> states,
        IEnumerable<TOutput> outputs,
        IEnumerable<TInput> inputs
    ) =>
        (Times, States, Outputs, Inputs) = (
            times.ToValueList(),
            states.ToValueList(Vectors.Labelled),
            outputs.ToValueList(Vectors.Labelled),
            inputs.ToValueList(Vectors.Labelled)
        );

    /// <summary>From 0.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The plant's states.</summary>
    public IReadOnlyList<TState> States { get; }

    /// <summary>What the controller read.</summary>
    public IReadOnlyList<TOutput> Outputs { get; }

    /// <summary>What the plant got from then on, within its bounds.</summary>
    public IReadOnlyList<TInput> Inputs { get; }

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(LoopTrajectory<,,>),
            (nameof(Times), Times),
            (nameof(States), States),
            (nameof(Outputs), Outputs),
            (nameof(Inputs), Inputs)
        );
}
