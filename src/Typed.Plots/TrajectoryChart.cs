using ScottPlot;

namespace Typed.Plots;

/// <summary>One component of a signal over time.</summary>
internal sealed record Trace(string Name, double[] Values, bool IsHeld);

/// <summary>The components of a simulation against time.</summary>
internal static class TrajectoryChart
{
    public static Trace[] Traces<TVector>(IReadOnlyList<TVector> samples, string kind, bool isHeld)
        where TVector : struct, IDimension<TVector>
    {
        int count = samples.Count == 0 ? 0 : samples[0].AsSpan().Length;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(j => new Trace(
                    Labels.Component<TVector>(j, count, kind),
                    [.. samples.Select(sample => sample[j])],
                    isHeld
                )),
        ];
    }

    public static Multiplot Draw(bool countsSteps, double[] times, Trace[] trajectory)
    {
        if (trajectory.Length == 0 || times.Length < 2)
        {
            throw new ArgumentException("'trajectory' must have a component and two samples", nameof(trajectory));
        }

        Multiplot figure = Style.Panels(countsSteps ? "Step" : "Time", [.. trajectory.Select(trace => trace.Name)]);

        // The frame would hide the last value of a held signal.
        double end = double.Lerp(times[0], times[^1], trajectory.Any(trace => trace.IsHeld) ? 1.015 : 1);
        foreach ((Plot panel, Trace trace) in figure.GetPlots().Zip(trajectory))
        {
            // A discrete simulation has one more state than outputs.
            panel.Curve(times, trace.Values[..times.Length], 0).ConnectStyle = trace.IsHeld
                ? ConnectStyle.StepHorizontal
                : ConnectStyle.Straight;
            panel.ShowTimes(times[0], end);
            panel.Axes.Bottom.TickGenerator = countsSteps ? EvenTicks.Counts() : EvenTicks.Numbers();
        }

        return figure;
    }
}
