using System.Runtime.CompilerServices;
using Typed.CompilerServices;
using Typed.Systems;

namespace Typed;

// The first system's states lead. Two dynamic states join to another, so that such systems keep one type.
public static partial class ContinuousStateSpace
{
    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static ContinuousStateSpace<Joined<TState, TOther>, TInput, TNext> Series<
        TState,
        TOther,
        TInput,
        TOutput,
        TNext
    >(this ContinuousStateSpace<TState, TInput, TOutput> first, ContinuousStateSpace<TOther, TOutput, TNext> next)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> => new(Connection.Series(Of(first), Of(next)));

    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static ContinuousStateSpace<Dynamic, TInput, TNext> Series<TInput, TOutput, TNext>(
        this ContinuousStateSpace<Dynamic, TInput, TOutput> first,
        ContinuousStateSpace<Dynamic, TOutput, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> => new(Connection.Series(Of(first), Of(next)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static ContinuousStateSpace<Joined<TState, TOther>, TInput, TOutput> Parallel<
        TState,
        TOther,
        TInput,
        TOutput
    >(this ContinuousStateSpace<TState, TInput, TOutput> first, ContinuousStateSpace<TOther, TInput, TOutput> other)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(Connection.Parallel(Of(first), Of(other)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static ContinuousStateSpace<Dynamic, TInput, TOutput> Parallel<TInput, TOutput>(
        this ContinuousStateSpace<Dynamic, TInput, TOutput> first,
        ContinuousStateSpace<Dynamic, TInput, TOutput> other
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(Connection.Parallel(Of(first), Of(other)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static ContinuousStateSpace<Joined<TState, TOther>, TInput, TOutput> Feedback<
        TState,
        TOther,
        TInput,
        TOutput
    >(this ContinuousStateSpace<TState, TInput, TOutput> forward, ContinuousStateSpace<TOther, TOutput, TInput> back)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(Connection.Feedback(Of(forward), Of(back)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static ContinuousStateSpace<Dynamic, TInput, TOutput> Feedback<TInput, TOutput>(
        this ContinuousStateSpace<Dynamic, TInput, TOutput> forward,
        ContinuousStateSpace<Dynamic, TOutput, TInput> back
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => new(Connection.Feedback(Of(forward), Of(back)));

    /// <summary>Unity negative feedback: the output itself is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static ContinuousStateSpace<TState, TPort, TPort> Feedback<TState, TPort>(
        this ContinuousStateSpace<TState, TPort, TPort> loop
    )
        where TState : struct, IDimension<TState>
        where TPort : struct, IDimension<TPort> => new(Connection.UnityFeedback(Of(loop)));

    private static Realization Of<TState, TInput, TOutput>(
        ContinuousStateSpace<TState, TInput, TOutput> system,
        [CallerArgumentExpression(nameof(system))] string name = ""
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => system?.Matrices ?? throw new ArgumentNullException(name);
}
