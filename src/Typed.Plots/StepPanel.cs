using ScottPlot;
using ScottPlot.Plottables;

namespace Typed.Plots;

/// <summary>One channel's step response, with the index of its colour.</summary>
internal sealed record StepCurve(double[] Times, double[] Values, bool IsHeld, int Index)
{
    /// <summary>The point where it first reaches a share of its final value, if it does within the chart.</summary>
    public Coordinates? Reaching(double share, double final) =>
        Array.FindIndex(Values, value => value / final >= share) switch
        {
            < 0 => null,
            var k when k == 0 || IsHeld => new Coordinates(Times[k], Values[k]),
            var k => new Coordinates(
                double.Lerp(Times[k - 1], Times[k], ((share * final) - Values[k - 1]) / (Values[k] - Values[k - 1])),
                share * final
            ),
        };
}

/// <summary>The step responses of one output, with their final values and the marks of their metrics.</summary>
internal sealed class StepPanel(Plot plot)
{
    /// <summary>Enough to show a small steady-state error.</summary>
    private const int Digits = 5;

    private readonly Notes _notes = new(plot);
    private readonly List<(double Value, int Index)> _finals = [];

    public Plot Plot => plot;

    public void Add(StepCurve curve, StepFigures figures)
    {
        plot.Curve(curve.Times, curve.Values, curve.Index).ConnectStyle = curve.IsHeld
            ? ConnectStyle.StepHorizontal
            : ConnectStyle.Straight;
        if (figures.FinalValue is { } final)
        {
            _finals.Add((final, curve.Index));
        }

        if (figures.Metrics is not { } metrics)
        {
            return;
        }

        Color colour = Style.Colour(curve.Index);
        double band = StepFigures.Band * Math.Abs(metrics.FinalValue == 0 ? metrics.Peak : metrics.FinalValue);
        VerticalSpan settled = plot.Add.VerticalSpan(
            metrics.FinalValue - band,
            metrics.FinalValue + band,
            colour.WithAlpha(0.1)
        );
        settled.LineWidth = 0;
        plot.Add.VerticalLine(metrics.SettlingTime, 1, colour, LinePattern.DenselyDashed);
        if (figures.HasPeak)
        {
            plot.Dot(metrics.PeakTime, metrics.Peak, curve.Index);
        }

        foreach (double share in metrics.RiseTime > 0 ? (double[])[0.1, 0.9] : [])
        {
            if (curve.Reaching(share, metrics.FinalValue) is { } point)
            {
                plot.Add.Marker(point, MarkerShape.OpenCircle, 8, colour).LineWidth = 1.5f;
            }
        }
    }

    /// <summary>Draws each distinct final value as a dotted line with its number, and fits the view.</summary>
    public void Finish(double end, bool countsSteps)
    {
        foreach (
            IGrouping<string, (double Value, int Index)> alike in _finals.GroupBy(final =>
                Labels.Rounded(final.Value, Digits)
            )
        )
        {
            Color colour = alike.Count() > 1 ? Colors.DimGray : Style.Colour(alike.First().Index);
            foreach (double value in alike.Select(final => final.Value).DistinctBy(value => (float)value))
            {
                plot.Add.HorizontalLine(value, 1, colour, LinePattern.Dotted);
            }

            _notes.Add($"final {alike.Key}", new(end, alike.First().Value), colour);
        }

        plot.Axes.Bottom.TickGenerator = countsSteps ? EvenTicks.Counts() : EvenTicks.Numbers();
        plot.ShowTimes(0, end, _finals.Select(final => final.Value).Append(0));
        plot.LegendAbove();
    }
}
