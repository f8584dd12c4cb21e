using ScottPlot;

namespace Typed.Plots;

/// <summary>The vertical axis of a panel of gains against frequency.</summary>
internal static class GainPanel
{
    /// <summary>Neighbours within this ratio of frequency are in a spike.</summary>
    private const double Apart = 1.002;

    /// <summary>The decibels by which a tip stands out from the points two away. The grid resolves a finite peak better than this.</summary>
    private const double Sharp = 3;

    /// <summary>The most decibels of an endless spike to show.</summary>
    private const double Room = 15;

    /// <summary>
    /// At a pole or zero on the boundary the gain has no limit, and must not look as if it had one. The view then ends just past the
    /// points that stand apart from their neighbours, and the spike leaves it.
    /// </summary>
    public static void Show(Plot panel, Sample[][] curves, params IEnumerable<double> levels)
    {
        panel.Axes.Left.TickGenerator = EvenTicks.Decibels();
        panel.ShowValues(
            curves.SelectMany(curve => (double[])[Extreme(curve, 1), Extreme(curve, -1)]).Concat(levels),
            leastSpan: 2
        );
    }

    /// <summary>The highest decibels to show, or with a negative sign the lowest.</summary>
    private static double Extreme(Sample[] curve, int sign)
    {
        double Height(int k) => sign * curve[k].Decibels;
        bool IsInSpike(int k) =>
            (k > 0 && curve[k].Frequency < Apart * curve[k - 1].Frequency)
            || (k + 1 < curve.Length && curve[k + 1].Frequency < Apart * curve[k].Frequency);
        int[] drawn = [.. Enumerable.Range(0, curve.Length).Where(k => curve[k].Gain > 0)];
        if (drawn.Length == 0)
        {
            return double.NaN;
        }

        int tip = drawn.MaxBy(Height);
        bool isEndless =
            IsInSpike(tip) && drawn.Where(k => Math.Abs(k - tip) == 2).All(k => Height(tip) - Height(k) > Sharp);
        double foot = drawn.Where(k => !IsInSpike(k)).DefaultIfEmpty(tip).Max(Height);
        return sign * (isEndless ? foot + Math.Min(Room, (Height(tip) - foot) / 3) : Height(tip));
    }
}
