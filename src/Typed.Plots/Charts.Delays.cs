using ScottPlot;

namespace Typed.Plots;

public static partial class Charts
{
    /// <summary>The Bode chart of one system with delays.</summary>
    public static Multiplot Bode<TInput, TOutput>(DelaySystem<TInput, TOutput> system, bool margins = true)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Bode([system.Named("")], margins);

    /// <summary>The Nyquist chart of one system with delays.</summary>
    public static Plot Nyquist<TInput, TOutput>(DelaySystem<TInput, TOutput> system, bool margins = true)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nyquist([system.Named("")], margins);

    /// <summary>The Nichols chart of one system with delays.</summary>
    public static Plot Nichols<TInput, TOutput>(DelaySystem<TInput, TOutput> system, bool margins = true)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nichols([system.Named("")], margins);

    /// <summary>The singular values of one system with delays.</summary>
    public static Plot SingularValues<TInput, TOutput>(DelaySystem<TInput, TOutput> system)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => SingularValues([system.Named("")]);

    /// <summary>The step response of one system with delays.</summary>
    public static Multiplot Step<TInput, TOutput>(DelaySystem<TInput, TOutput> system, double? horizon = null)
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Step([system.Named("")], horizon);
}
