using ScottPlot;

namespace Typed.Plots;

public static partial class Charts
{
    /// <summary>The magnitude against the phase, over the curves on which the closed loop's gain is constant.</summary>
    /// <inheritdoc cref="Bode(IReadOnlyList{NamedSystem}, bool)" path="/param"/>
    public static Plot Nichols(IReadOnlyList<NamedSystem> systems, bool margins = true) =>
        NicholsChart.Draw(NamedSystem.Checked(systems, needsChannels: true), margins);

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Plot Nichols<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        bool margins = true
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nichols([system.Named("")], margins);

    /// <summary>The singular values of each system's transfer function, against a logarithmic frequency.</summary>
    public static Plot SingularValues(IReadOnlyList<NamedSystem> systems) =>
        SingularValueChart.Draw(NamedSystem.Checked(systems, needsChannels: true));

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Plot SingularValues<TState, TInput, TOutput>(ILinearSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => SingularValues([system.Named("")]);

    /// <summary>The branches of a loop's root locus, with the gain at each crossing of the stability boundary.</summary>
    /// <param name="system">The open loop, with one input and one output.</param>
    /// <param name="gains">The rising gains to draw. By default they show the whole shape.</param>
    public static Plot RootLocus<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        IReadOnlyList<double>? gains = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => LocusChart.Draw(system.Named(""), gains);
}
