using Typed.CompilerServices;
using Typed.Systems;
using Typed.Systems.Descriptor;
using static Typed.LinearSystem;

namespace Typed;

// A descriptor system connects with another, or with a state-space system. The first system's states lead.
public static partial class ContinuousDescriptorSystem
{
    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static ContinuousDescriptorSystem<Joined<TState, TOther>, TInput, TNext> Series<
        TState,
        TOther,
        TInput,
        TOutput,
        TNext
    >(this IContinuousSystem<TState, TInput, TOutput> first, IContinuousSystem<TOther, TOutput, TNext> next)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> =>
        new(DescriptorModel.Connect(ModelOf(first), ModelOf(next), Connection.Series, nameof(next)));

    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static ContinuousDescriptorSystem<Dynamic, TInput, TNext> Series<TInput, TOutput, TNext>(
        this IContinuousSystem<Dynamic, TInput, TOutput> first,
        IContinuousSystem<Dynamic, TOutput, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> =>
        new(DescriptorModel.Connect(ModelOf(first), ModelOf(next), Connection.Series, nameof(next)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static ContinuousDescriptorSystem<Joined<TState, TOther>, TInput, TOutput> Parallel<
        TState,
        TOther,
        TInput,
        TOutput
    >(this IContinuousSystem<TState, TInput, TOutput> first, IContinuousSystem<TOther, TInput, TOutput> other)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Connect(ModelOf(first), ModelOf(other), Connection.Parallel, nameof(other)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static ContinuousDescriptorSystem<Dynamic, TInput, TOutput> Parallel<TInput, TOutput>(
        this IContinuousSystem<Dynamic, TInput, TOutput> first,
        IContinuousSystem<Dynamic, TInput, TOutput> other
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Connect(ModelOf(first), ModelOf(other), Connection.Parallel, nameof(other)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static ContinuousDescriptorSystem<Joined<TState, TOther>, TInput, TOutput> Feedback<
        TState,
        TOther,
        TInput,
        TOutput
    >(this IContinuousSystem<TState, TInput, TOutput> forward, IContinuousSystem<TOther, TOutput, TInput> back)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Connect(ModelOf(forward), ModelOf(back), Connection.Feedback, nameof(back)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static ContinuousDescriptorSystem<Dynamic, TInput, TOutput> Feedback<TInput, TOutput>(
        this IContinuousSystem<Dynamic, TInput, TOutput> forward,
        IContinuousSystem<Dynamic, TOutput, TInput> back
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DescriptorModel.Connect(ModelOf(forward), ModelOf(back), Connection.Feedback, nameof(back)));

    /// <summary>Unity negative feedback: the output itself is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static ContinuousDescriptorSystem<TState, TPort, TPort> Feedback<TState, TPort>(
        this IContinuousSystem<TState, TPort, TPort> loop
    )
        where TState : struct, IDimension<TState>
        where TPort : struct, IDimension<TPort> => new(DescriptorModel.Closed(ModelOf(loop)));
}
