using System.ComponentModel;
using System.Runtime.CompilerServices;
using ScottPlot;

namespace Typed.Plots;

// The signatures that programs built against 1.1 call. A new build prefers the overloads with more options.
public static partial class Charts
{
    /// <summary>The Bode chart, with no further options.</summary>
    [OverloadResolutionPriority(-1)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Multiplot Bode(IReadOnlyList<NamedSystem> systems, bool margins = true) =>
        Bode(systems, margins, hertz: false);

    /// <summary>The same for a state-space system.</summary>
    [OverloadResolutionPriority(-1)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Multiplot Bode<TState, TInput, TOutput>(
        StateSpace<TState, TInput, TOutput> system,
        bool margins = true
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Bode([system.Named("")], margins, hertz: false);

    /// <summary>The Nyquist chart, with no further options.</summary>
    [OverloadResolutionPriority(-1)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Plot Nyquist(IReadOnlyList<NamedSystem> systems, bool margins = true) =>
        Nyquist(systems, margins, hertz: false);

    /// <summary>The same for a state-space system.</summary>
    [OverloadResolutionPriority(-1)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Plot Nyquist<TState, TInput, TOutput>(StateSpace<TState, TInput, TOutput> system, bool margins = true)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nyquist([system.Named("")], margins, hertz: false);

    /// <summary>The step chart, with no further options.</summary>
    [OverloadResolutionPriority(-1)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Multiplot Step(IReadOnlyList<NamedSystem> systems, double? horizon = null) =>
        Step(systems, horizon, metrics: false);

    /// <summary>The same for a state-space system.</summary>
    [OverloadResolutionPriority(-1)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Multiplot Step<TState, TInput, TOutput>(
        StateSpace<TState, TInput, TOutput> system,
        double? horizon = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Step([system.Named("")], horizon, metrics: false);
}
