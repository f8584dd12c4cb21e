using Typed.Arrays;
using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>For each component of a pass, the rounding of the terms that make it up.</summary>
/// <param name="drift">A₂.</param>
/// <param name="forcing">What the stack of sources adds to the rate.</param>
/// <param name="forcingTerms">The size of the terms that its entries were summed from.</param>
/// <param name="jump">What the stack adds to the state itself.</param>
/// <param name="duration">The length of a pass.</param>
internal sealed class PassNoise(Dense drift, Dense forcing, Dense forcingTerms, Dense jump, double duration)
{
    private const double Rounding = 64 * Precision.Epsilon;

    private readonly Dense _coupling = Dense.Generate(drift.Rows, drift.Rows, (i, j) =>
        i == j ? 0 : Math.Abs(drift[i, j])
    );

    private readonly double[] _responseTimes =
    [
        .. Enumerable.Range(0, drift.Rows).Select(i => Math.Min(duration, 1 / Math.Abs(drift[i, i]))),
    ];

    /// <param name="stack">The sources.</param>
    /// <param name="scales">The largest magnitude of each component of the pass.</param>
    /// <param name="start">Where the pass starts.</param>
    public double[] Of(Piecewise stack, double[] scales, Dense start)
    {
        int columns = start.Columns,
            depth = columns == 0 ? 0 : stack.Width / columns;
        var sources = new Dense(depth, columns, stack.Magnitudes());
        Dense driven = forcingTerms.ColumnRange(0, depth) * sources,
            jumps = jump.ColumnRange(0, depth).Magnitudes() * sources,
            rates = driven + (_coupling * new Dense(start.Rows, columns, scales));
        double[] noise = Array.ConvertAll((rates.ScaleRows(_responseTimes) + jumps).Entries, size =>
            (Rounding * size) + Precision.Tiny
        );
        if (
            !Enumerable.Range(0, noise.Length).Any(k => driven.Entries[k] > 0 && scales[k] > 0 && scales[k] <= noise[k])
        )
        {
            return noise;
        }

        // Sources may have cancelled. What they leave is passed on, so whatever nothing else moves is all rounding.
        double[] net = NetForcing(stack, depth, columns);
        bool[] isMoved = Reached(
            k => start.Entries[k] != 0 || jumps.Entries[k] > 0 || net[k] > Rounding * driven.Entries[k],
            columns
        );
        return [.. noise.Select((own, k) => isMoved[k] ? own : Math.Max(own, scales[k]))];
    }

    /// <summary>The most that the sources together add to each rate.</summary>
    private double[] NetForcing(Piecewise stack, int depth, int columns)
    {
        var net = Piecewise.Zero(stack.Breaks, drift.Rows * columns);
        for (int node = 0; node < stack.Values.Rows; node++)
        {
            Product.Set(
                new Block(net.Values.Row(node), drift.Rows, columns),
                forcing.Block.ColumnRange(0, depth),
                new Block(stack.Values.Row(node), depth, columns)
            );
        }

        return net.Magnitudes();
    }

    /// <summary>The components of each column to which the drift leads from some of them.</summary>
    private bool[] Reached(Func<int, bool> isOrigin, int columns)
    {
        bool[] isReached = [.. Enumerable.Range(0, drift.Rows * columns).Select(isOrigin)];
        var open = new Stack<int>(Enumerable.Range(0, isReached.Length).Where(k => isReached[k]));
        while (open.TryPop(out int from))
        {
            for (int i = 0; i < drift.Rows; i++)
            {
                int to = (i * columns) + (from % columns);
                if (!isReached[to] && _coupling[i, from / columns] != 0)
                {
                    isReached[to] = true;
                    open.Push(to);
                }
            }
        }

        return isReached;
    }
}
