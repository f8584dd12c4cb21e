using Typed.CompilerServices;

namespace Typed;

public static partial class DelaySystem
{
    extension<TInput, TOutput>(DelaySystem<TInput, TOutput> system)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>The system with some of its inputs, in the order given. The others are zero.</summary>
        [Computes(Operation.PickedInputs)]
        public DelaySystem<Dynamic, TOutput> PickInputs(params IReadOnlyList<PortId> inputs) =>
            new(DiagramOf(system).PickInputs(inputs));

        /// <summary>The system with some of its outputs, in the order given.</summary>
        [Computes(Operation.PickedOutputs)]
        public DelaySystem<TInput, Dynamic> PickOutputs(params IReadOnlyList<PortId> outputs) =>
            new(DiagramOf(system).PickOutputs(outputs));
    }

    extension<TFirst, TSecond, TOutput>(DelaySystem<Joined<TFirst, TSecond>, TOutput> system)
        where TFirst : struct, IDimension<TFirst>
        where TSecond : struct, IDimension<TSecond>
        where TOutput : struct, IDimension<TOutput>
    {
        /// <summary>The system with the first part of its inputs. The others are zero.</summary>
        [Computes(Operation.FirstInputs)]
        public DelaySystem<TFirst, TOutput> FirstInputs() =>
            new(DiagramOf(system).Inputs<TFirst, TSecond>(isFirst: true));

        /// <summary>The system with the second part of its inputs. The others are zero.</summary>
        [Computes(Operation.SecondInputs)]
        public DelaySystem<TSecond, TOutput> SecondInputs() =>
            new(DiagramOf(system).Inputs<TFirst, TSecond>(isFirst: false));
    }

    extension<TInput, TFirst, TSecond>(DelaySystem<TInput, Joined<TFirst, TSecond>> system)
        where TInput : struct, IDimension<TInput>
        where TFirst : struct, IDimension<TFirst>
        where TSecond : struct, IDimension<TSecond>
    {
        /// <summary>The system with the first part of its outputs.</summary>
        [Computes(Operation.FirstOutputs)]
        public DelaySystem<TInput, TFirst> FirstOutputs() =>
            new(DiagramOf(system).Outputs<TFirst, TSecond>(isFirst: true));

        /// <summary>The system with the second part of its outputs.</summary>
        [Computes(Operation.SecondOutputs)]
        public DelaySystem<TInput, TSecond> SecondOutputs() =>
            new(DiagramOf(system).Outputs<TFirst, TSecond>(isFirst: false));
    }
}

public sealed partial class DelaySystem<TInput, TOutput>
{
    /// <summary>The system from one input to one output.</summary>
    [Computes(Operation.Channel)]
    public DelaySystem<Dynamic, Dynamic> this[PortId output, PortId input] =>
        new(_model.Diagram.Channel(output, input));

    /// <summary>The same system, with other dimensions of the same sizes for its ports.</summary>
    /// <exception cref="TypedException">A size differs.</exception>
    [Computes(Operation.Retyping)]
    public DelaySystem<TNewInput, TNewOutput> WithPorts<TNewInput, TNewOutput>()
        where TNewInput : struct, IDimension<TNewInput>
        where TNewOutput : struct, IDimension<TNewOutput> => new(_model.Diagram.WithPorts<TNewInput, TNewOutput>());
}
