using ScottPlot;

namespace Typed.Plots;

/// <summary>
/// The charts of control engineering, in one call each. Each returns ScottPlot's own object, to restyle or save: a
/// <see cref="Plot"/>, or a <see cref="Multiplot"/> of several panels.
/// </summary>
public static partial class Charts
{
    /// <summary>The response to a unit step on each input and its final value, with a panel for each output.</summary>
    /// <param name="systems">The systems to overlay.</param>
    /// <param name="horizon">The last time. By default it is long enough for the slowest system.</param>
    /// <param name="metrics">Whether to mark and list the rise time, the overshoot, the peak and the settling time to 2%.</param>
    public static Multiplot Step(IReadOnlyList<NamedSystem> systems, double? horizon = null, bool metrics = false) =>
        StepChart.Draw(NamedSystem.Checked(systems, needsChannels: true), horizon, metrics);

    /// <summary>The same for one system, of any 1D kind.</summary>
    public static Multiplot Step<TState, TInput, TOutput>(
        ILinearSystem<TState, TInput, TOutput> system,
        double? horizon = null,
        bool metrics = false
    )
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Step([system.Named("")], horizon, metrics);

    /// <summary>The same for one system with delays.</summary>
    public static Multiplot Step<TInput, TOutput>(
        DelaySystem<TInput, TOutput> system,
        double? horizon = null,
        bool metrics = false
    )
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput> => Step([system.Named("")], horizon, metrics);

    /// <summary>
    /// Poles as crosses and zeros as circles, over a damping grid, with the count of each repeated root. A zero far beyond the
    /// poles is named in the legend, and left out of the view.
    /// </summary>
    public static Plot PolesAndZeros(IReadOnlyList<NamedSystem> systems) =>
        RootChart.Draw(NamedSystem.Checked(systems, needsChannels: false));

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

    /// <summary>
    /// The Hankel singular values of stable systems, on a logarithmic axis, with the error bound of a reduction to each order.
    /// Values lost in rounding are left out.
    /// </summary>
    public static Plot HankelSingularValues(IReadOnlyList<NamedSystem> systems) =>
        HankelChart.Draw(
            [
                .. NamedSystem
                    .Checked(systems, needsChannels: false)
                    .Select(named => (named.Name, named.WithoutE.HankelSingularValues())),
            ],
            withBounds: true
        );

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

    /// <summary>The values of an Attasi system, whose truncation has no error bound.</summary>
    public static Plot HankelSingularValues<TState, TInput, TOutput>(AttasiSystem<TState, TInput, TOutput> system)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
        where TOutput : struct, IDimension<TOutput>
    {
        ArgumentNullException.ThrowIfNull(system);
        return HankelChart.Draw([("", system.HankelSingularValues())], withBounds: false);
    }

    /// <summary>A 2D grid as colours, with a panel for each component.</summary>
    /// <param name="grid">The states or outputs of a simulation, or your own data.</param>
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

    /// <summary>The same for a grid that has only its indices, with a cell for each point.</summary>
    public static Multiplot HeatMap<TVector>(Grid<TVector> grid)
        where TVector : struct, IDimension<TVector>
    {
        ArgumentNullException.ThrowIfNull(grid);
        return HeatMaps.Draw(Components(grid));
    }

    /// <summary>Passes against time, from dark to light, with a panel for each component.</summary>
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
        return PassCharts.Passes(Components(grid), Axis(times, grid.FirstCount, nameof(times)), passes);
    }

    /// <summary>The same against the number of the sample, for a discrete process.</summary>
    public static Multiplot Passes<TVector>(Grid<TVector> grid)
        where TVector : struct, IDimension<TVector>
    {
        ArgumentNullException.ThrowIfNull(grid);
        Multiplot figure = Passes(grid, [.. Enumerable.Range(0, grid.FirstCount)]);
        figure.GetPlot(figure.Subplots.Count - 1).XLabel("Sample");
        return figure;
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
        return PassCharts.Steering(steering, passes);
    }

    /// <summary>The largest and the RMS error of each pass, on a logarithmic axis, with a panel for each component.</summary>
    /// <param name="grid">The errors, such as the outputs of a learning controller's simulation.</param>
    /// <param name="times">The times of that simulation, which weight the mean. Without them, all samples count alike.</param>
    public static Multiplot ErrorByPass<TVector>(Grid<TVector> grid, IReadOnlyList<double>? times = null)
        where TVector : struct, IDimension<TVector>
    {
        ArgumentNullException.ThrowIfNull(grid);
        return PassCharts.Errors(
            Components(grid, "Error"),
            times is null ? null : Axis(times, grid.FirstCount, nameof(times))
        );
    }

    private static Surface[] Components<TVector>(Grid<TVector> grid, string kind = "Component")
        where TVector : struct, IDimension<TVector> =>
        Surface.Of(grid, kind) is { Length: > 0 } components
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
