using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>Step responses, and passes against time.</summary>
internal static class TimeCharts
{
    private const int MostPasses = 8;
    private const int Intervals = 400;

    public static Multiplot Step(NamedSystem[] systems, double? horizon)
    {
        double end = horizon ?? systems.Max(named => named.StepResponse().Times[^1]);

        // Single outputs are there to be compared. Several go to the panels of their names.
        bool isSingle = systems.All(named => named.Channels[^1].Row == 0);
        string[] outputs =
        [
            .. systems.SelectMany(named => named.Channels).Select(channel => channel.Output).Distinct(),
        ];
        Multiplot figure = Style.Panels(
            systems[0].CountsSteps ? "Step" : "Time",
            isSingle ? [string.Join(", ", outputs)] : outputs
        );
        List<string> legends = [];
        foreach (NamedSystem named in systems)
        {
            int first = legends.Count;
            legends.AddRange(
                named.Channels.Where(channel => channel.Row == 0).Select(channel => Legend(named, channel))
            );
            foreach (
                (Channel channel, (double[] times, double[] values)) in named.Channels.Zip(StepCurves.Of(named, end))
            )
            {
                Scatter curve = figure
                    .GetPlot(isSingle ? 0 : Array.IndexOf(outputs, channel.Output))
                    .Curve(times, values, first + channel.Column);
                curve.ConnectStyle = named.IsDiscrete ? ConnectStyle.StepHorizontal : ConnectStyle.Straight;
            }
        }

        Plot top = figure.GetPlot(0);
        top.Legend.ManualItems.AddRange(legends.Select((text, index) => Style.Entry(text, index)));
        return Finished(figure, 0, end);
    }

    public static Multiplot Passes(Surface[] components, double[] times, IReadOnlyList<int>? passes) =>
        Finished(Overlaid(components, times, passes), times[0], times[^1]);

    public static Multiplot Steering<TState, TInput>(PassSteering<TState, TInput> steering, IReadOnlyList<int>? passes)
        where TState : struct, IDimension<TState>
        where TInput : struct, IDimension<TInput>
    {
        double[] times =
        [
            .. Enumerable.Range(0, Intervals + 1).Select(k => steering.Horizon * ((double)k / Intervals)),
        ];
        int inputCount = steering.Input(0, 0).AsSpan().Length;
        Surface Input(int j) =>
            new(
                Labels.Component<TInput>(j, inputCount, "Input"),
                Matrix<Dynamic, Dynamic>.Create(times.Length, steering.Passes + 1, (k, pass) =>
                    steering.Input(times[k], pass)[j]
                )
            );
        Surface[] states = Surface.Of(steering.Trajectory(times), "State");
        Multiplot figure = Overlaid([.. Enumerable.Range(0, inputCount).Select(Input), .. states], times, passes);
        foreach ((int index, Surface state) in states.Index())
        {
            Marker target = figure
                .GetPlot(inputCount + index)
                .Add.Marker(
                    steering.Horizon,
                    state.Values[Intervals, steering.Passes],
                    MarkerShape.FilledDiamond,
                    12,
                    Colors.Black
                );
            if (index == 0)
            {
                figure
                    .GetPlot(0)
                    .Legend.ManualItems.Add(new() { LabelText = "Target", MarkerStyle = target.MarkerStyle });
            }
        }

        // With room on the right for the marks.
        return Finished(figure, 0, 1.02 * steering.Horizon);
    }

    private static string Legend(NamedSystem named, Channel channel) =>
        (named.Channels[^1].Column + 1) == 1 && named.Name.Length > 0 ? named.Name
        : channel.Input == "Input" ? "Step response"
        : Labels.Joined(named.Name, $"Step in {channel.Input}");

    /// <summary>The first passes, where most changes, and then ever fewer up to the last.</summary>
    private static int[] Spread(int count)
    {
        int[] passes = new int[Math.Min(count, MostPasses)];
        for (int k = 1; k < passes.Length; k++)
        {
            passes[k] =
                count <= MostPasses
                    ? k
                    : Math.Max(passes[k - 1] + 1, (int)Math.Round(Math.Pow(count - 1, (k - 1.0) / (MostPasses - 2))));
        }

        return passes;
    }

    private static Multiplot Overlaid(Surface[] components, double[] times, IReadOnlyList<int>? passes)
    {
        int count = components[0].Values.ColumnCount;
        passes ??= Spread(count);
        if (passes.Count == 0 || passes.Any(pass => pass < 0 || pass >= count))
        {
            throw new ArgumentException($"'passes' must be one or more of 0 to {count - 1}", nameof(passes));
        }

        Multiplot figure = Style.Panels("Time", [.. components.Select(component => component.Name)]);
        foreach ((int index, int pass) in passes.Index())
        {
            figure.GetPlot(0).Legend.ManualItems.Add(Style.Entry($"Pass {Labels.Number(pass)}", index));
            foreach ((int panel, Surface component) in components.Index())
            {
                figure.GetPlot(panel).Curve(times, component.Values.Column(pass).ToArray(), index);
            }
        }

        return figure;
    }

    private static Multiplot Finished(Multiplot figure, double start, double end)
    {
        foreach (Plot panel in figure.GetPlots())
        {
            panel.Axes.AutoScale();
            panel.Axes.SetLimitsX(start, end);
        }

        figure.GetPlot(0).LegendAbove();
        return figure;
    }
}
