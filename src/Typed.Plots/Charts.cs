using ScottPlot;

namespace Typed.Plots;

/// <summary>
/// The charts of control engineering, in one call each. Each returns ScottPlot's own object, to restyle or save: a
/// <see cref="Plot"/>, or a <see cref="Multiplot"/> of several panels.
/// </summary>
public static partial class Charts
{
    /// <summary>The magnitude above the phase of every channel, against a logarithmic frequency.</summary>
    /// <param name="systems">The systems to overlay.</param>
    /// <param name="margins">Whether to mark the margins of each system that has one input and one output.</param>
    public static Multiplot Bode(IReadOnlyList<NamedSystem> systems, bool margins = true) =>
        BodeChart.Draw(NamedSystem.Checked(systems, needsChannels: true), margins);

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Multiplot Bode<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        bool margins = true
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Bode([system.Named("")], margins);

    /// <summary>The same for a state-space system.</summary>
    public static Multiplot Bode<TState, TInput, TOutput>(
        StateSpace<TState, TInput, TOutput> system,
        bool margins = true
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Bode([system.Named("")], margins);

    /// <summary>
    /// The frequency response in the complex plane, with the point −1. Negative frequencies are faint.
    /// </summary>
    /// <inheritdoc cref="Bode(IReadOnlyList{NamedSystem}, bool)" path="/param"/>
    public static Plot Nyquist(IReadOnlyList<NamedSystem> systems, bool margins = true) =>
        NyquistChart.Draw(NamedSystem.Checked(systems, needsChannels: true), margins);

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Plot Nyquist<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        bool margins = true
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nyquist([system.Named("")], margins);

    /// <summary>The same for a state-space system.</summary>
    public static Plot Nyquist<TState, TInput, TOutput>(StateSpace<TState, TInput, TOutput> system, bool margins = true)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Nyquist([system.Named("")], margins);

    /// <summary>The response to a unit step on each input, with a panel for each output.</summary>
    /// <param name="systems">The systems to overlay.</param>
    /// <param name="horizon">The last time. By default it is long enough for the slowest system.</param>
    public static Multiplot Step(IReadOnlyList<NamedSystem> systems, double? horizon = null) =>
        TimeCharts.Step(NamedSystem.Checked(systems, needsChannels: true), horizon);

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Multiplot Step<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        double? horizon = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Step([system.Named("")], horizon);

    /// <summary>The same for a state-space system.</summary>
    public static Multiplot Step<TState, TInput, TOutput>(
        StateSpace<TState, TInput, TOutput> system,
        double? horizon = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Step([system.Named("")], horizon);

    /// <summary>Poles as crosses and zeros as circles, with the boundary of stability.</summary>
    public static Plot PolesAndZeros(IReadOnlyList<NamedSystem> systems) =>
        PointCharts.PolesAndZeros(NamedSystem.Checked(systems, needsChannels: false));

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Plot PolesAndZeros<TState, TInput, TOutput>(ILinearSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => PolesAndZeros([system.Named("")]);

    /// <summary>The same for a state-space system.</summary>
    public static Plot PolesAndZeros<TState, TInput, TOutput>(StateSpace<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => PolesAndZeros([system.Named("")]);

    /// <summary>
    /// The Hankel singular values of stable systems, on a logarithmic axis. Those lost in rounding are left out.
    /// </summary>
    public static Plot HankelSingularValues(IReadOnlyList<NamedSystem> systems) =>
        PointCharts.HankelValues([
            .. NamedSystem
                .Checked(systems, needsChannels: false)
                .Select(named => (named.Name, named.WithoutE.HankelSingularValues())),
        ]);

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Plot HankelSingularValues<TState, TInput, TOutput>(ILinearSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => HankelSingularValues([system.Named("")]);

    /// <summary>The same for a state-space system.</summary>
    public static Plot HankelSingularValues<TState, TInput, TOutput>(StateSpace<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => HankelSingularValues([system.Named("")]);

    /// <summary>The same for an Attasi system.</summary>
    public static Plot HankelSingularValues<TState, TInput, TOutput>(AttasiSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        return PointCharts.HankelValues([("", system.HankelSingularValues())]);
    }

    /// <summary>A 2D grid as colours, with a panel for each component, side by side.</summary>
    /// <param name="grid">The states or outputs of a simulation.</param>
    /// <param name="times1">The rising values of its first index, which run across.</param>
    /// <param name="times2">Those of its second, which run up.</param>
    public static Multiplot HeatMap<TVector>(
        Grid<TVector> grid,
        IReadOnlyList<double> times1,
        IReadOnlyList<double> times2
    )
        where TVector : struct, IDimension<TVector>
    {
        ArgumentNullException.ThrowIfNull(grid);
        return HeatMaps.Draw(
            Components(grid),
            Axis(times1, grid.FirstCount, nameof(times1)),
            Axis(times2, grid.SecondCount, nameof(times2))
        );
    }

    /// <summary>Passes against time, with a panel for each component.</summary>
    /// <param name="grid">The states or outputs of a continuous-discrete simulation.</param>
    /// <param name="times">The times of that simulation.</param>
    /// <param name="passes">
    /// The passes to draw. By default, up to eight: the first ones, and ever fewer after them.
    /// </param>
    public static Multiplot Passes<TVector>(
        Grid<TVector> grid,
        IReadOnlyList<double> times,
        IReadOnlyList<int>? passes = null
    )
        where TVector : struct, IDimension<TVector>
    {
        ArgumentNullException.ThrowIfNull(grid);
        return TimeCharts.Passes(Components(grid), Axis(times, grid.FirstCount, nameof(times)), passes);
    }

    /// <summary>The inputs and then the states of a minimum-energy solution, with the target marked.</summary>
    /// <param name="steering">The solution.</param>
    /// <param name="passes">
    /// The passes to draw. By default, up to eight: the first ones, and ever fewer after them.
    /// </param>
    public static Multiplot Passes<TState, TInput>(
        PassSteering<TState, TInput> steering,
        IReadOnlyList<int>? passes = null
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
    {
        ArgumentNullException.ThrowIfNull(steering);
        return TimeCharts.Steering(steering, passes);
    }

    private static Surface[] Components<TVector>(Grid<TVector> grid)
        where TVector : struct, IDimension<TVector> =>
        Surface.Of(grid, "Component") is { Length: > 0 } components
            ? components
            : throw new ArgumentException("'grid' must have a component", nameof(grid));

    private static double[] Axis(IReadOnlyList<double> times, int count, string name)
    {
        ArgumentNullException.ThrowIfNull(times, name);
        return
            times.Count == count
            && times.All(double.IsFinite)
            && times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second)
            ? [.. times]
            : throw new ArgumentException($"'{name}' must be the grid's {count} finite, rising times", name);
    }
}
