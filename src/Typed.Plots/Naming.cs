namespace Typed.Plots;

/// <summary>Gives systems the names that a chart's legend shows.</summary>
public static class Naming
{
    /// <summary>A system, or a part of it, to draw with others.</summary>
    /// <param name="system">The system.</param>
    /// <param name="name">Its name in the legend.</param>
    /// <param name="output">The index of the one output to draw. By default, all are drawn.</param>
    /// <param name="input">The index of the one input, likewise.</param>
    public static NamedSystem Named<TState, TInput, TOutput>(
        this ILinearSystem<TState, TInput, TOutput> system,
        string name,
        int? output = null,
        int? input = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => NamedSystem.Of(system, name, output, input);

    /// <summary>The same for a state-space system.</summary>
    public static NamedSystem Named<TState, TInput, TOutput>(
        this StateSpace<TState, TInput, TOutput> system,
        string name,
        int? output = null,
        int? input = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => NamedSystem.Of(system, name, output, input);

    /// <summary>The same for a continuous descriptor system.</summary>
    public static NamedSystem Named<TState, TInput, TOutput>(
        this ContinuousDescriptorSystem<TState, TInput, TOutput> system,
        string name,
        int? output = null,
        int? input = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => NamedSystem.Of(system, name, output, input);

    /// <summary>The same for a discrete descriptor system.</summary>
    public static NamedSystem Named<TState, TInput, TOutput>(
        this DescriptorSystem<TState, TInput, TOutput> system,
        string name,
        int? output = null,
        int? input = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => NamedSystem.Of(system, name, output, input);

    /// <summary>The same for a system with delays.</summary>
    public static NamedSystem Named<TInput, TOutput>(
        this DelaySystem<TInput, TOutput> system,
        string name,
        int? output = null,
        int? input = null
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => NamedSystem.Of(system, name, output, input);
}
