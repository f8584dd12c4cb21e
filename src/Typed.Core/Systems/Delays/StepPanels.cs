using Typed.Arrays;
using Typed.Integration;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Delays;

/// <summary>
/// What one panel of time does to a cut system, with its inputs polynomials there. The flow is exact for those, whatever the
/// stiffness. Each length is worked out once.
/// </summary>
/// <param name="system">The cut system, from [u; w] to [y; z].</param>
/// <param name="delays">The delays, in ticks.</param>
/// <param name="tick">The time of a tick.</param>
/// <param name="work">The caller's cancellation.</param>
internal sealed class StepPanels(Realization system, long[] delays, double tick, Work work)
{
    private const long MostCachedEntries = 1 << 23;

    private readonly Dictionary<long, Panel> _panels = [];
    private readonly ConstantFlow _flow = new(system.A, system.B, work);

    public static PanelBasis Basis => PanelBasis.Chebyshev;

    public Panel Of(long length)
    {
        if (!_panels.TryGetValue(length, out Panel? panel))
        {
            panel = Compute(length);
            if ((_panels.Count + 1L) * (panel.Outputs.Entries.Length + panel.End.Entries.Length) > MostCachedEntries)
            {
                _panels.Clear();
            }

            _panels[length] = panel;
        }

        return panel;
    }

    private Panel Compute(long length)
    {
        (int n, int inputs, int outputs, int nodes) = (system.Order, system.B.Columns, system.C.Rows, Basis.Count);
        var state = Dense.Beside(Dense.Identity(n), new(n, nodes * inputs));
        var all = new Dense(nodes * outputs, state.Columns);
        for (int node = 0; node < nodes; node++)
        {
            if (node > 0)
            {
                // The gaps between the nodes are symmetric, so each step serves twice.
                int mirrored = Math.Min(node, nodes - node);
                FlowStep step = _flow.Step(
                    0,
                    length * tick * (Basis.Nodes[mirrored] - Basis.Nodes[mirrored - 1]),
                    Basis
                );
                state = step.Transition * state;
                ConstantFlow.AddRestricted(state.Block.ColumnRange(n, nodes * inputs), step.Forcing, Gaps[node - 1]);
            }

            Block rows = all.Block.RowRange(node * outputs, outputs);
            Product.Set(rows, system.C, state);
            rows.ColumnRange(n + (node * inputs), inputs).AddScaled(1, system.D);
        }

        return new(all, state, Closure(length, all));
    }

    private static Dense[] Gaps { get; } = [.. Basis.Nodes.Zip(Basis.Nodes.Skip(1), Basis.Restriction)];

    /// <summary>
    /// In a panel that is longer than a delay, w = Pz at the later nodes, where P interpolates. With z = z₀ + Gw, the values that are
    /// lacking are (I − PG)⁻¹Pz₀.
    /// </summary>
    private (int[] Rows, Dense FromOutputs)? Closure(long length, Dense all)
    {
        (int inputs, int outputs) = (system.B.Columns, system.C.Rows);
        (int Node, int Delay)[] inside =
        [
            .. from node in Indices.All(Basis.Count)
            from k in Indices.All(delays.Length)
            where length * Basis.Nodes[node] > delays[k]
            select (node, k),
        ];
        if (inside.Length == 0)
        {
            return null;
        }

        var earlier = new Dense(inside.Length, all.Rows);
        foreach ((int row, (int node, int k)) in inside.Index())
        {
            foreach (
                (int from, double weight) in Basis
                    .At([Basis.Nodes[node] - ((double)delays[k] / length)])
                    .Entries.Index()
            )
            {
                earlier[row, ((from + 1) * outputs) - delays.Length + k] = weight;
            }
        }

        int[] rows =
        [
            .. inside.Select(place => system.Order + ((place.Node + 1) * inputs) - delays.Length + place.Delay),
        ];

        // A singular closure leaves zeros, which fail the test of the fit.
        return (
            rows,
            Lu.Solve(Dense.Identity(rows.Length) - (earlier * all.At(Indices.All(all.Rows), rows)), earlier)
                ?? new(rows.Length, all.Rows)
        );
    }

    /// <summary>Each matrix takes the first state, with [u; w] at each node below it.</summary>
    /// <param name="Outputs">Gives [y; z] at each node.</param>
    /// <param name="End">Gives the last state.</param>
    /// <param name="Closure">The rows of w that the panel's own z gives, and how they follow from the outputs without them.</param>
    internal sealed record Panel(Dense Outputs, Dense End, (int[] Rows, Dense FromOutputs)? Closure);
}
