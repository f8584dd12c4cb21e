using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Integration;

/// <summary>A vector function of time that is a polynomial on each panel between two breaks.</summary>
/// <param name="Breaks">The ends of the panels, rising.</param>
/// <param name="Basis">The nodes in each panel.</param>
/// <param name="Values">A row for each node, and a column for each component.</param>
internal sealed record Piecewise(double[] Breaks, PanelBasis Basis, Dense Values)
{
    public int PanelCount => Breaks.Length - 1;

    public int Width => Values.Columns;

    public static Piecewise Zero(double[] breaks, int width) =>
        new(breaks, PanelBasis.Chebyshev, new Dense((breaks.Length - 1) * PanelBasis.Chebyshev.Count, width));

    public static double[] Uniform(double start, double end, int panels) =>
        [
            .. Enumerable
                .Range(0, panels + 1)
                .Select(k => k == panels ? end : start + ((end - start) * k / panels))
                .Distinct(),
        ];

    public static double[] Merge(IEnumerable<double> first, IEnumerable<double> second) =>
        [.. first.Union(second).Order()];

    /// <summary>The index of the panel that holds a time. A break belongs to the panel after it.</summary>
    public static int Locate(double[] breaks, double time)
    {
        int index = Array.BinarySearch(breaks, time);
        return Math.Clamp(index >= 0 ? index : ~index - 1, 0, breaks.Length - 2);
    }

    public Block Panel(int panel) => Values.Block.RowRange(panel * Basis.Stride, Basis.Count);

    public double Length(int panel) => Breaks[panel + 1] - Breaks[panel];

    /// <summary>Where a time lies in a panel, from 0 to 1.</summary>
    public double Fraction(int panel, double time) => (time - Breaks[panel]) / Length(panel);

    /// <summary>Writes some neighbouring components at a time, without allocating.</summary>
    public void Evaluate(double time, Span<double> result, int firstComponent = 0)
    {
        int panel = Locate(Breaks, time);
        Span<double> weights = stackalloc double[Basis.Count];
        Basis.Weights(Fraction(panel, time), weights);
        result.Clear();
        Product.AddTransposed(result, Panel(panel).ColumnRange(firstComponent, result.Length), weights);
    }

    /// <summary>The values at the nodes of a part of one panel.</summary>
    public Dense Part(int panel, double from, double to) =>
        from == Breaks[panel] && to == Breaks[panel + 1]
            ? Dense.Copy(Panel(panel))
            : Dense.Multiply(Basis.Restriction(Fraction(panel, from), Fraction(panel, to)), Panel(panel));

    /// <summary>The same function at Chebyshev nodes, on breaks that include its own.</summary>
    public Piecewise Refine(double[] breaks)
    {
        if (Basis == PanelBasis.Chebyshev && breaks.Length == Breaks.Length)
        {
            return this;
        }

        Piecewise fine = Zero(breaks, Width);
        for (int k = 0; k < fine.PanelCount; k++)
        {
            int panel = Locate(Breaks, breaks[k]);
            double from = Fraction(panel, breaks[k]),
                to = Fraction(panel, breaks[k + 1]);
            Product.Set(
                fine.Panel(k),
                Basis.At(Array.ConvertAll(fine.Basis.Nodes, node => from + ((to - from) * node))),
                Panel(panel)
            );
        }

        return fine;
    }

    /// <summary>The largest magnitude of each component.</summary>
    public double[] Magnitudes()
    {
        double[] largest = new double[Width];
        for (int i = 0; i < Values.Rows; i++)
        {
            Span<double> row = Values.Row(i);
            for (int j = 0; j < largest.Length; j++)
            {
                largest[j] = Math.Max(largest[j], Math.Abs(row[j]));
            }
        }

        return largest;
    }
}
