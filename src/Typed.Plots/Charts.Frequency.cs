using ScottPlot;

namespace Typed.Plots;

public static partial class Charts
{
    /// <summary>The magnitude above the phase of every channel, against a logarithmic frequency.</summary>
    /// <param name="systems">The systems to overlay.</param>
    /// <param name="margins">
    /// Whether to mark the margins of each system that has one input and one output. By default they are marked where the gain
    /// falls through 1 and stays below it, unless the system has the unit gain of a closed loop.
    /// </param>
    /// <param name="lowest">The lowest frequency to show, in the unit of the chart. By default the systems choose it.</param>
    /// <param name="highest">The highest, likewise.</param>
    /// <param name="hertz">Whether frequencies are in cycles, and not radians, per unit of time.</param>
    /// <param name="phase">Whether to draw the phase. Without it there is one panel, of magnitudes.</param>
    public static Multiplot Bode(
        IReadOnlyList<NamedSystem> systems,
        bool? margins = null,
        double? lowest = null,
        double? highest = null,
        bool hertz = false,
        bool phase = true
    )
    {
        NamedSystem[] all = NamedSystem.Checked(systems, needsChannels: true);
        return BodeChart.Draw(all, margins, new(all, lowest, highest, hertz), phase);
    }

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Multiplot Bode<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        bool? margins = null,
        double? lowest = null,
        double? highest = null,
        bool hertz = false,
        bool phase = true
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Bode([system.Named("")], margins, lowest, highest, hertz, phase);

    /// <summary>The same for one system with delays.</summary>
    public static Multiplot Bode<TInput, TOutput>(
        DelaySystem<TInput, TOutput> system,
        bool? margins = null,
        double? lowest = null,
        double? highest = null,
        bool hertz = false,
        bool phase = true
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Bode([system.Named("")], margins, lowest, highest, hertz, phase);

    /// <summary>
    /// The frequency response in the complex plane, with its direction and the point −1. Negative frequencies are faint. Gains too
    /// large to show beside −1, and the arcs at infinity, are drawn in a shaded ring that is not to scale.
    /// </summary>
    /// <param name="systems">The systems to overlay.</param>
    /// <param name="margins">
    /// Whether to mark the margins of each system that has one input and one output. By default they are marked where the gain
    /// falls through 1 and stays below it, unless the system has the unit gain of a closed loop.
    /// </param>
    /// <param name="hertz">Whether frequencies are in cycles, and not radians, per unit of time.</param>
    public static Plot Nyquist(IReadOnlyList<NamedSystem> systems, bool? margins = null, bool hertz = false)
    {
        NamedSystem[] all = NamedSystem.Checked(systems, needsChannels: true);
        return NyquistChart.Draw(all, margins, new(all, null, null, hertz));
    }

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Plot Nyquist<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        bool? margins = null,
        bool hertz = false
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nyquist([system.Named("")], margins, hertz);

    /// <summary>The same for one system with delays.</summary>
    public static Plot Nyquist<TInput, TOutput>(
        DelaySystem<TInput, TOutput> system,
        bool? margins = null,
        bool hertz = false
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nyquist([system.Named("")], margins, hertz);

    /// <summary>The magnitude against the phase, over the curves on which the closed loop's gain is constant.</summary>
    /// <param name="systems">The systems to overlay.</param>
    /// <param name="margins">
    /// Whether to mark the margins of each system that has one input and one output. By default they are marked where the gain
    /// falls through 1 and stays below it, unless the system has the unit gain of a closed loop.
    /// </param>
    /// <param name="lowest">The lowest frequency to show, in the unit of the chart. By default the systems choose it.</param>
    /// <param name="highest">The highest, likewise.</param>
    /// <param name="hertz">Whether frequencies are in cycles, and not radians, per unit of time.</param>
    public static Plot Nichols(
        IReadOnlyList<NamedSystem> systems,
        bool? margins = null,
        double? lowest = null,
        double? highest = null,
        bool hertz = false
    )
    {
        NamedSystem[] all = NamedSystem.Checked(systems, needsChannels: true);
        return NicholsChart.Draw(all, margins, new(all, lowest, highest, hertz));
    }

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Plot Nichols<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        bool? margins = null,
        double? lowest = null,
        double? highest = null,
        bool hertz = false
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nichols([system.Named("")], margins, lowest, highest, hertz);

    /// <summary>The same for one system with delays.</summary>
    public static Plot Nichols<TInput, TOutput>(
        DelaySystem<TInput, TOutput> system,
        bool? margins = null,
        double? lowest = null,
        double? highest = null,
        bool hertz = false
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nichols([system.Named("")], margins, lowest, highest, hertz);

    /// <summary>The singular values of each system's transfer function, against a logarithmic frequency.</summary>
    /// <param name="systems">The systems to overlay.</param>
    /// <param name="lowest">The lowest frequency to show, in the unit of the chart. By default the systems choose it.</param>
    /// <param name="highest">The highest, likewise.</param>
    /// <param name="hertz">Whether frequencies are in cycles, and not radians, per unit of time.</param>
    public static Plot SingularValues(
        IReadOnlyList<NamedSystem> systems,
        double? lowest = null,
        double? highest = null,
        bool hertz = false
    )
    {
        NamedSystem[] all = NamedSystem.Checked(systems, needsChannels: true);
        return SingularValueChart.Draw(all, new(all, lowest, highest, hertz));
    }

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Plot SingularValues<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        double? lowest = null,
        double? highest = null,
        bool hertz = false
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => SingularValues([system.Named("")], lowest, highest, hertz);

    /// <summary>The same for one system with delays.</summary>
    public static Plot SingularValues<TInput, TOutput>(
        DelaySystem<TInput, TOutput> system,
        double? lowest = null,
        double? highest = null,
        bool hertz = false
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => SingularValues([system.Named("")], lowest, highest, hertz);
}
