using System.Runtime.CompilerServices;
using Typed.CompilerServices;
using Typed.Rules;
using static Typed.SystemAnalysis;

namespace Typed;

// The first system's states lead. Two dynamic states join to another, so that such systems keep one type.
public static partial class Family
{
    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static Family<Joined<TState, TOther>, TInput, TNext> Series<TState, TOther, TInput, TOutput, TNext>(
        this Operand<TState, TInput, TOutput> first,
        Operand<TOther, TOutput, TNext> next
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>The output of the first system drives the next.</summary>
    [Computes(Operation.Series)]
    public static Family<Dynamic, TInput, TNext> Series<TInput, TOutput, TNext>(
        this Operand<Dynamic, TInput, TOutput> first,
        Operand<Dynamic, TOutput, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>Two systems in series, where the first system's output has no stated dimension.</summary>
    [Computes(Operation.Series)]
    [OverloadResolutionPriority(-1)]
    public static Family<Joined<TState, TOther>, TInput, TNext> Series<TState, TOther, TInput, TPort, TNext>(
        this Operand<TState, TInput, Dynamic> first,
        Operand<TOther, TPort, TNext> next
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TPort : struct, IDimension<TPort>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>Two systems in series, where the next system's input has no stated dimension.</summary>
    [Computes(Operation.Series)]
    [OverloadResolutionPriority(-1)]
    public static Family<Joined<TState, TOther>, TInput, TNext> Series<TState, TOther, TInput, TPort, TNext>(
        this Operand<TState, TInput, TPort> first,
        Operand<TOther, Dynamic, TNext> next
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TPort : struct, IDimension<TPort>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>Two systems in series, where the first system's output has no stated dimension.</summary>
    [Computes(Operation.Series)]
    [OverloadResolutionPriority(-1)]
    public static Family<Dynamic, TInput, TNext> Series<TInput, TPort, TNext>(
        this Operand<Dynamic, TInput, Dynamic> first,
        Operand<Dynamic, TPort, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TPort : struct, IDimension<TPort>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>Two systems in series, where the next system's input has no stated dimension.</summary>
    [Computes(Operation.Series)]
    [OverloadResolutionPriority(-1)]
    public static Family<Dynamic, TInput, TNext> Series<TInput, TPort, TNext>(
        this Operand<Dynamic, TInput, TPort> first,
        Operand<Dynamic, Dynamic, TNext> next
    )
        where TInput : struct, IDimension<TInput>
        where TPort : struct, IDimension<TPort>
        where TNext : struct, IDimension<TNext> =>
        new(DiagramOf(first).Connect(Link.Series, DiagramOf(next), nameof(next)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static Family<Joined<TState, TOther>, TInput, TOutput> Parallel<TState, TOther, TInput, TOutput>(
        this Operand<TState, TInput, TOutput> first,
        Operand<TOther, TInput, TOutput> other
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DiagramOf(first).Connect(Link.Parallel, DiagramOf(other), nameof(other)));

    /// <summary>Both systems get the input, and their outputs add.</summary>
    [Computes(Operation.Parallel)]
    public static Family<Dynamic, TInput, TOutput> Parallel<TInput, TOutput>(
        this Operand<Dynamic, TInput, TOutput> first,
        Operand<Dynamic, TInput, TOutput> other
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DiagramOf(first).Connect(Link.Parallel, DiagramOf(other), nameof(other)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static Family<Joined<TState, TOther>, TInput, TOutput> Feedback<TState, TOther, TInput, TOutput>(
        this Operand<TState, TInput, TOutput> forward,
        Operand<TOther, TOutput, TInput> back
    )
        where TState : struct, IDimension<TState>
        where TOther : struct, IDimension<TOther>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DiagramOf(forward).Connect(Link.Feedback, DiagramOf(back), nameof(back)));

    /// <summary>Negative feedback: the output goes through another system, and is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static Family<Dynamic, TInput, TOutput> Feedback<TInput, TOutput>(
        this Operand<Dynamic, TInput, TOutput> forward,
        Operand<Dynamic, TOutput, TInput> back
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> =>
        new(DiagramOf(forward).Connect(Link.Feedback, DiagramOf(back), nameof(back)));

    /// <summary>Unity negative feedback: the output itself is taken from the input.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    public static Family<TState, TPort, TPort> Feedback<TState, TPort>(this Operand<TState, TPort, TPort> loop)
        where TState : struct, IDimension<TState>
        where TPort : struct, IDimension<TPort> => new(DiagramOf(loop).Feedback(1));

    /// <summary>The same for a loop whose input has no stated dimension.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    [OverloadResolutionPriority(-1)]
    public static Family<TState, TPort, TPort> Feedback<TState, TPort>(this Operand<TState, Dynamic, TPort> loop)
        where TState : struct, IDimension<TState>
        where TPort : struct, IDimension<TPort> => new(DiagramOf(loop).Feedback(1));

    /// <summary>The same for a loop whose output has no stated dimension.</summary>
    /// <exception cref="TypedException">The algebraic loop has no unique solution.</exception>
    [Computes(Operation.Feedback)]
    [OverloadResolutionPriority(-1)]
    public static Family<TState, TPort, TPort> Feedback<TState, TPort>(this Operand<TState, TPort, Dynamic> loop)
        where TState : struct, IDimension<TState>
        where TPort : struct, IDimension<TPort> => new(DiagramOf(loop).Feedback(1));
}
