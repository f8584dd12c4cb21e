using Typed.Arrays;
using Typed.Integration;

namespace Typed.Systems.Attasi;

/// <summary>Writes a vector function's value at a point of the plane.</summary>
internal delegate void SurfaceSampler(double time1, double time2, Span<double> values);

/// <summary>A vector function of two times that is a polynomial on each rectangle of a grid.</summary>
/// <param name="Breaks1">The breaks along the first time.</param>
/// <param name="NodeCount1">The number of nodes along the first time.</param>
/// <param name="Along2">
/// The function of the second time whose values are, for each component in turn, those at every node of the first.
/// </param>
internal sealed record SurfaceFit(double[] Breaks1, int NodeCount1, Piecewise Along2)
{
    /// <summary>
    /// The panels along each time with which a fit starts. Its first nodes are at most 1/38 of a side apart.
    /// </summary>
    public const int FirstPanels = 4;

    /// <summary>
    /// Refines each time in turn, against all nodes of the other, until neither changes. The breaks only grow, and the
    /// budget ends it.
    /// </summary>
    public static SurfaceFit Adaptive(
        SurfaceSampler function,
        int width,
        (AdaptiveFit Fit, double[] Breaks) first,
        (AdaptiveFit Fit, double[] Breaks) second,
        string name
    )
    {
        double[] point = new double[width];
        Piecewise FitAgainst(double[] others, AdaptiveFit fit, double[] breaks, SurfaceSampler sample) =>
            (fit with { GroupSize = others.Length }).Fit(
                (time, values) =>
                {
                    for (int k = 0; k < others.Length; k++)
                    {
                        sample(time, others[k], point);
                        for (int component = 0; component < width; component++)
                        {
                            values[(component * others.Length) + k] = point[component];
                        }
                    }
                },
                width * others.Length,
                breaks,
                name
            );

        (double[] breaks1, double[] breaks2) = (first.Breaks, second.Breaks);
        while (true)
        {
            breaks1 = FitAgainst(Nodes(breaks2, second.Fit.Basis), first.Fit, breaks1, function).Breaks;
            double[] nodes1 = Nodes(breaks1, first.Fit.Basis);
            Piecewise along2 = FitAgainst(nodes1, second.Fit, breaks2, (time2, time1, values) =>
                function(time1, time2, values)
            );
            if (along2.Breaks.Length == breaks2.Length)
            {
                return new(breaks1, nodes1.Length, along2);
            }

            breaks2 = along2.Breaks;
        }
    }

    /// <summary>From a row of samples for each point of a grid, with the second time running fastest.</summary>
    public static SurfaceFit Sampled(double[] times1, double[] times2, Dense samples, PanelBasis basis)
    {
        Dense bySecond = new Dense(times1.Length, times2.Length * samples.Columns, samples.Entries).Transpose();
        return new(
            times1,
            times1.Length,
            new Piecewise(times2, basis, new Dense(times2.Length, samples.Columns * times1.Length, bySecond.Entries))
        );
    }

    private static double[] Nodes(double[] breaks, PanelBasis basis) =>
        [
            .. Enumerable
                .Range(0, breaks.Length - 1)
                .SelectMany(panel =>
                    basis.Nodes.Select(node => AdaptiveFit.NodeTime(breaks[panel], breaks[panel + 1], node))
                ),
        ];
}
