using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>Passes against time, and their size against the pass.</summary>
internal static class PassCharts
{
    private const int MostPasses = 8;
    private const int MostNamedPasses = 10;
    private const int Intervals = 400;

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

    /// <summary>The largest magnitude and the root mean square of each pass. A pass with no error is marked on the axis.</summary>
    public static Multiplot Errors(Surface[] components, double[]? times)
    {
        const int MostMarked = 40;
        (int samples, int count) = (components[0].Values.RowCount, components[0].Values.ColumnCount);
        double[] weights = Weights(times, samples);
        Multiplot figure = Style.Panels("Pass", [.. components.Select(component => component.Name)]);
        foreach ((Plot panel, Surface component) in figure.GetPlots().Zip(components))
        {
            double[][] passes = [.. Enumerable.Range(0, count).Select(pass => component.Values.Column(pass).ToArray())];
            double[] largest = Array.ConvertAll(passes, pass => pass.Max(Math.Abs)),
                typical =

                [
                    .. passes.Zip(largest, (pass, peak) =>
                        peak * Math.Sqrt(pass.Zip(weights, (value, weight) => weight * Math.Pow(value / peak, 2)).Sum())
                    ),
                ];
            double[][] curves =
            [
                .. new[] { largest, typical }.Select(sizes =>
                    Array.ConvertAll(sizes, size => size > 0 ? Math.Log10(size) : double.NaN)
                ),
            ];
            panel.ShowDecades(curves.SelectMany(curve => curve));
            foreach ((int index, double[] curve) in curves.Index())
            {
                Scatter line = panel.Curve(Generate.Consecutive(count), curve, index);
                (line.MarkerShape, line.MarkerSize) = (MarkerShape.FilledCircle, count <= MostMarked ? 6 : 2);
            }

            foreach (int pass in Enumerable.Range(0, count).Where(pass => largest[pass] == 0))
            {
                panel.Add.Marker(pass, panel.Axes.Left.Min, MarkerShape.FilledDiamond, 14, Colors.Black);
            }

            panel.Axes.Bottom.TickGenerator = EvenTicks.Counts();
            panel.Axes.SetLimitsX(-0.02 * count, (1.02 * count) - 1);
        }

        Plot top = figure.GetPlot(0);
        top.Legend.ManualItems.AddRange([Style.Entry("Largest error", 0), Style.Entry("RMS error", 1)]);
        if (figure.GetPlots().Any(panel => panel.GetPlottables<Marker>().Any()))
        {
            top.Legend.ManualItems.Add(
                new() { LabelText = "No error", MarkerStyle = new(MarkerShape.FilledTriangleUp, 8, Colors.Black) }
            );
        }

        top.LegendAbove();
        return figure;
    }

    /// <summary>Each sample's share of a pass: by the trapezoidal rule, or equal if there are no times.</summary>
    private static double[] Weights(double[]? times, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(k =>
                    times is [var start, .., var end]
                        ? (times[Math.Min(k + 1, count - 1)] - times[Math.Max(k - 1, 0)]) / (2 * (end - start))
                        : 1.0 / count
                ),
        ];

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
        int[] rising = [.. passes.Distinct().Order()];

        // The ramp tells the passes between those that the legend names.
        int stride = (rising.Length + MostNamedPasses - 1) / MostNamedPasses;
        foreach (int pass in passes)
        {
            int rank = Array.IndexOf(rising, pass);
            Color colour = Style.Ramp(rank, rising.Length);
            if (rank % stride == 0 || pass == rising[^1])
            {
                figure
                    .GetPlot(0)
                    .Legend.ManualItems.Add(
                        new()
                        {
                            LabelText = $"Pass {Labels.Number(pass)}",
                            LineColor = colour,
                            LineWidth = 2,
                        }
                    );
            }

            foreach ((Plot panel, Surface component) in figure.GetPlots().Zip(components))
            {
                panel.Add.ScatterLine(times, component.Values.Column(pass).ToArray(), colour).LineWidth = 2;
            }
        }

        return figure;
    }

    private static Multiplot Finished(Multiplot figure, double start, double end)
    {
        foreach (Plot panel in figure.GetPlots())
        {
            panel.ShowTimes(start, end, panel.GetPlottables<Marker>().Select(target => target.Y));
        }

        figure.GetPlot(0).LegendAbove();
        return figure;
    }
}
