using Typed.CompilerServices;
using Typed.Systems;
using Typed.Systems.Descriptor;
using static Typed.LinearSystem;

namespace Typed;

// A descriptor system connects with another, or with a state-space system. The first system's states lead.
public static partial class DescriptorSystem
{
    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static DescriptorSystem<Joined<TState, TOther>, TInput, TNext> Series<
        TState,
        TOther,
        TInput,
        TOutput,
        TNext
    >(this IDiscreteSystem<TState, TInput, TOutput> first, IDiscreteSystem<TOther, TOutput, TNext> next)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> =>
        new(DescriptorModel.Connect(ModelOf(first), ModelOf(next), Connection.Series, nameof(next)));

    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static DescriptorSystem<Dynamic, TInput, TNext> Series<TInput, TOutput, TNext>(
        this IDiscreteSystem<Dynamic, TInput, TOutput> first,
        IDiscreteSystem<Dynamic, TOutput, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> =>
        new(DescriptorModel.Connect(ModelOf(first), ModelOf(next), Connection.Series, nameof(next)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static DescriptorSystem<Joined<TState, TOther>, TInput, TOutput> Parallel<TState, TOther, TInput, TOutput>(
        this IDiscreteSystem<TState, TInput, TOutput> first,
        IDiscreteSystem<TOther, TInput, TOutput> other
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Connect(ModelOf(first), ModelOf(other), Connection.Parallel, nameof(other)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static DescriptorSystem<Dynamic, TInput, TOutput> Parallel<TInput, TOutput>(
        this IDiscreteSystem<Dynamic, TInput, TOutput> first,
        IDiscreteSystem<Dynamic, TInput, TOutput> other
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Connect(ModelOf(first), ModelOf(other), Connection.Parallel, nameof(other)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static DescriptorSystem<Joined<TState, TOther>, TInput, TOutput> Feedback<TState, TOther, TInput, TOutput>(
        this IDiscreteSystem<TState, TInput, TOutput> forward,
        IDiscreteSystem<TOther, TOutput, TInput> back
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Connect(ModelOf(forward), ModelOf(back), Connection.Feedback, nameof(back)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static DescriptorSystem<Dynamic, TInput, TOutput> Feedback<TInput, TOutput>(
        this IDiscreteSystem<Dynamic, TInput, TOutput> forward,
        IDiscreteSystem<Dynamic, TOutput, TInput> back
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Connect(ModelOf(forward), ModelOf(back), Connection.Feedback, nameof(back)));

    /// <summary>Unity negative feedback: the output itself is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static DescriptorSystem<TState, TPort, TPort> Feedback<TState, TPort>(
        this IDiscreteSystem<TState, TPort, TPort> loop
    )
        where TState : struct, IDimension<TState>
        where TPort : struct, IDimension<TPort> => new(DescriptorModel.Closed(ModelOf(loop)));
}
