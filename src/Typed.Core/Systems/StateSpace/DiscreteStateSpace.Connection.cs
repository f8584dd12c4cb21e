using System.Runtime.CompilerServices;
using Typed.CompilerServices;
using Typed.Systems;

namespace Typed;

// The first system's states lead. Two dynamic states join to another, so that such systems keep one type.
public static partial class DiscreteStateSpace
{
    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static DiscreteStateSpace<Joined<TState, TOther>, TInput, TNext> Series<
        TState,
        TOther,
        TInput,
        TOutput,
        TNext
    >(this DiscreteStateSpace<TState, TInput, TOutput> first, DiscreteStateSpace<TOther, TOutput, TNext> next)
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> =>
        new(Connection.Series(Of(first), Of(next)), first.Model.Time.With(next.Model.Time, nameof(next)));

    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static DiscreteStateSpace<Dynamic, TInput, TNext> Series<TInput, TOutput, TNext>(
        this DiscreteStateSpace<Dynamic, TInput, TOutput> first,
        DiscreteStateSpace<Dynamic, TOutput, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> =>
        new(Connection.Series(Of(first), Of(next)), first.Model.Time.With(next.Model.Time, nameof(next)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static DiscreteStateSpace<Joined<TState, TOther>, TInput, TOutput> Parallel<TState, TOther, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> first,
        DiscreteStateSpace<TOther, TInput, TOutput> other
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(Connection.Parallel(Of(first), Of(other)), first.Model.Time.With(other.Model.Time, nameof(other)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static DiscreteStateSpace<Dynamic, TInput, TOutput> Parallel<TInput, TOutput>(
        this DiscreteStateSpace<Dynamic, TInput, TOutput> first,
        DiscreteStateSpace<Dynamic, TInput, TOutput> other
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(Connection.Parallel(Of(first), Of(other)), first.Model.Time.With(other.Model.Time, nameof(other)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static DiscreteStateSpace<Joined<TState, TOther>, TInput, TOutput> Feedback<TState, TOther, TInput, TOutput>(
        this DiscreteStateSpace<TState, TInput, TOutput> forward,
        DiscreteStateSpace<TOther, TOutput, TInput> back
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(Connection.Feedback(Of(forward), Of(back)), forward.Model.Time.With(back.Model.Time, nameof(back)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static DiscreteStateSpace<Dynamic, TInput, TOutput> Feedback<TInput, TOutput>(
        this DiscreteStateSpace<Dynamic, TInput, TOutput> forward,
        DiscreteStateSpace<Dynamic, TOutput, TInput> back
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(Connection.Feedback(Of(forward), Of(back)), forward.Model.Time.With(back.Model.Time, nameof(back)));

    /// <summary>Unity negative feedback: the output itself is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static DiscreteStateSpace<TState, TPort, TPort> Feedback<TState, TPort>(
        this DiscreteStateSpace<TState, TPort, TPort> loop
    )
        where TState : struct, IDimension<TState>
        where TPort : struct, IDimension<TPort> => new(Connection.UnityFeedback(Of(loop)), loop.Model.Time);

    private static Realization Of<TState, TInput, TOutput>(
        DiscreteStateSpace<TState, TInput, TOutput> system,
        [CallerArgumentExpression(nameof(system))] string name = ""
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => system?.Matrices ?? throw new ArgumentNullException(name);
}
