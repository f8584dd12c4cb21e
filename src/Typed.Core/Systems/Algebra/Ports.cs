using Typed.CompilerServices;
using static Typed.SystemAnalysis;

namespace Typed;

// A system keeps all its states, whichever ports are picked.
public static partial class Family
{
    extension<TState, TInput, TOutput>(Operand<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>The system with some of its inputs, in the order given. The others are zero.</summary>
        [Computes(Operation.PickedInputs)]
        public Family<TState, Dynamic, TOutput> PickInputs(params IReadOnlyList<PortId> inputs) =>
            new(DiagramOf(system).PickInputs(inputs));

        /// <summary>The system with some of its outputs, in the order given.</summary>
        [Computes(Operation.PickedOutputs)]
        public Family<TState, TInput, Dynamic> PickOutputs(params IReadOnlyList<PortId> outputs) =>
            new(DiagramOf(system).PickOutputs(outputs));
    }

    extension<TState, TFirst, TSecond, TOutput>(Operand<TState, Joined<TFirst, TSecond>, TOutput> system)
        where TState : struct, IDimension<TState>
        where TFirst : struct, IDimension<TFirst>
        where TSecond : struct, IDimension<TSecond>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>The system with the first part of its inputs. The others are zero.</summary>
        [Computes(Operation.FirstInputs)]
        public Family<TState, TFirst, TOutput> FirstInputs() =>
            new(DiagramOf(system).Inputs<TFirst, TSecond>(isFirst: true));

        /// <summary>The system with the second part of its inputs. The others are zero.</summary>
        [Computes(Operation.SecondInputs)]
        public Family<TState, TSecond, TOutput> SecondInputs() =>
            new(DiagramOf(system).Inputs<TFirst, TSecond>(isFirst: false));
    }

    extension<TState, TInput, TFirst, TSecond>(Operand<TState, TInput, Joined<TFirst, TSecond>> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TFirst : struct, IDimension<TFirst>
        where TSecond : struct, IDimension<TSecond>
    {
        /// <summary>The system with the first part of its outputs.</summary>
        [Computes(Operation.FirstOutputs)]
        public Family<TState, TInput, TFirst> FirstOutputs() =>
            new(DiagramOf(system).Outputs<TFirst, TSecond>(isFirst: true));

        /// <summary>The system with the second part of its outputs.</summary>
        [Computes(Operation.SecondOutputs)]
        public Family<TState, TInput, TSecond> SecondOutputs() =>
            new(DiagramOf(system).Outputs<TFirst, TSecond>(isFirst: false));
    }
}

public sealed partial class Family<TState, TInput, TOutput>
{
    /// <summary>The system from one input to one output.</summary>
    [Computes(Operation.Channel)]
    public Family<TState, Dynamic, Dynamic> this[PortId output, PortId input] =>
        new(DiagramOf(this).Channel(output, input));

    /// <summary>The same system, with other dimensions of the same sizes for its ports.</summary>
    /// <exception cref="TypedException">A size differs.</exception>
    [Computes(Operation.Retyping)]
    public Family<TState, TNewInput, TNewOutput> WithPorts<TNewInput, TNewOutput>()
        where TNewInput : struct, IDimension<TNewInput>
        where TNewOutput : struct, IDimension<TNewOutput> => new(DiagramOf(this).WithPorts<TNewInput, TNewOutput>());
}
