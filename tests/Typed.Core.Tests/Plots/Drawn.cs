using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Tests;

/// <summary>What a chart holds.</summary>
internal static class Drawn
{
    public static AnyContinuous Ratio(double[] numerator, double[] denominator) =>
        ContinuousStateSpace.FromTransferFunction(numerator, denominator);

    public static IReadOnlyList<Coordinates>[] Curves(Plot plot) =>
        [.. plot.GetPlottables<Scatter>().Select(curve => curve.Data.GetScatterPoints())];

    public static string[] Legend(Plot plot) => [.. plot.Legend.GetItems().Select(item => item.LabelText)];

    public static string[] Notes(Plot plot) =>
        [.. plot.GetPlottables<ScottPlot.Plottables.Text>().Select(note => note.LabelText)];

    /// <summary>The labelled ticks, once the chart has been rendered.</summary>
    public static Tick[] Ticks(IAxis axis) => [.. axis.TickGenerator.Ticks.Where(tick => tick.IsMajor)];
}
