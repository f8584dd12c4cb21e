using Typed.Arrays;
using Typed.Errors;
using Typed.Integration;
using Typed.Kernels;

namespace Typed.Systems.ContinuousDiscrete;

/// <summary>
/// Computes one pass from the one before. With z = x(t, i+1) − A₁x(t, i) − B₁u(t, i), the model becomes ż = A₂z + (A₀ +
/// A₂A₁)x(t, i) + (B₀ + A₂B₁)u(t, i) + B₂u(t, i+1), in which no derivative of the data appears. Each pass is a
/// polynomial on each panel, integrated exactly whatever the stiffness, and panels are halved until it is resolved.
/// Several columns of states may advance together. An instance serves one thread.
/// </summary>
internal sealed class PassSolver
{
    public const double FinestTolerance = 1e-13;

    private const int MostAddedPanels = 1 << 14;
    private const long MostCachedEntries = 1 << 25;

    private static readonly PanelBasis Basis = PanelBasis.Chebyshev;

    private readonly PassMatrices _system;

    /// <summary>Takes the stack of sources to the flow's inputs.</summary>
    private readonly Dense _forcing;
    private readonly Dense _jump;
    private readonly PassNoise _noise;
    private readonly double _tolerance;
    private readonly Work _work;
    private readonly ConstantFlow _flow;
    private readonly Dictionary<double, PanelOperator> _operators = [];

    public PassSolver(PassMatrices system, double duration, double tolerance, Work work)
    {
        (Dense a0, Dense a1, Dense a2, Dense b0, Dense b1, Dense b2) = system;
        int n = system.Order;
        _system = system;
        _tolerance = Math.Max(tolerance, FinestTolerance);
        _work = work;
        Rate = AdaptiveFit.RateOf(a2, duration);

        // These act on the stack [x(t, i); u(t, i); u(t, i+1)].
        _jump = Dense.Beside(Dense.Beside(a1, b1), new Dense(n, b2.Columns));
        Dense direct = Dense.Beside(Dense.Beside(a0, b0), b2);
        Dense forcing = direct + (a2 * _jump);
        (Dense spread, _forcing) = Narrowest(forcing);
        Guard.Size((long)Basis.Count * n, Math.Max(Basis.Count * spread.Columns, n), "a2");
        _flow = new ConstantFlow(a2, spread, work);
        _noise = new(a2, forcing, direct.Magnitudes() + (a2.Magnitudes() * _jump.Magnitudes()), _jump, duration);
    }

    public double Rate { get; }

    /// <summary>The next pass, on breaks that include those of the sources.</summary>
    /// <param name="sources">x(t, i), then u(t, i) and u(t, i+1) if there are inputs.</param>
    /// <param name="start">x(0, i+1), or z(0).</param>
    /// <param name="startIsJump">Whether the start is z(0): what an impulse adds to A₁x(0, i).</param>
    public Piecewise Next(Piecewise[] sources, Dense start, bool startIsJump)
    {
        double[] breaks = sources.Select(source => source.Breaks).MaxBy(own => own.Length)!;
        int most = breaks.Length + MostAddedPanels;
        while (true)
        {
            Piecewise stack = Stack(sources, breaks);
            Piecewise pass = Solve(stack, start, startIsJump);
            double[] scales = pass.Magnitudes(),
                noise = _noise.Of(stack, scales, start);
            (double[] middles, double worst) = Unresolved(pass, scales, noise);
            if (middles.Length == 0)
            {
                FlushNoise(pass, scales, noise);
                return pass;
            }

            breaks = Piecewise.Merge(breaks, middles);
            if (breaks.Length > most)
            {
                throw new AccuracyException("A pass varies too quickly to be followed", _tolerance, worst);
            }
        }
    }

    /// <summary>
    /// The forcing as a product, with as few inputs to the flow as its pattern allows: one for each state, or for each source
    /// that acts. A repetitive process has only its ports.
    /// </summary>
    private static (Dense Spread, Dense Gather) Narrowest(Dense forcing)
    {
        int[] acting =
        [
            .. forcing.ColumnNorms().Index().Where(column => column.Item != 0).Select(column => column.Index),
        ];
        return acting.Length < forcing.Rows
            ? (
                forcing.At(Indices.All(forcing.Rows), acting),
                Dense.Generate(acting.Length, forcing.Columns, (i, j) => j == acting[i] ? 1 : 0)
            )
            : (Dense.Identity(forcing.Rows), forcing);
    }

    private static Piecewise Stack(Piecewise[] sources, double[] breaks) =>
        new(breaks, Basis, sources.Select(source => source.Refine(breaks).Values).Aggregate(Dense.Beside));

    /// <summary>
    /// A component that never rises above the rounding of its own terms is zero, and must not pass for a way to steer.
    /// </summary>
    private static void FlushNoise(Piecewise pass, double[] scales, double[] noise)
    {
        for (int j = 0; j < scales.Length; j++)
        {
            if (scales[j] <= noise[j])
            {
                pass.Values.Block.ColumnRange(j, 1).Clear();
            }
        }
    }

    private Piecewise Solve(Piecewise stack, Dense start, bool startIsJump)
    {
        int n = start.Rows,
            columns = start.Columns,
            inputs = _forcing.Rows,
            depth = columns == 0 ? 0 : stack.Width / columns;
        Block forcingMatrix = _forcing.Block.ColumnRange(0, depth),
            jumpMatrix = _jump.Block.ColumnRange(0, depth);
        var pass = Piecewise.Zero(stack.Breaks, n * columns);
        Dense forcing = new(Basis.Count * inputs, columns),
            z = new(Basis.Count * n, columns);
        Block first = z.Block.RowRange(0, n);
        start.Block.CopyTo(first);
        Product.Add(first, jumpMatrix, new Block(stack.Values.Row(0), depth, columns), startIsJump ? 0 : -1);
        for (int panel = 0; panel < stack.PanelCount; panel++)
        {
            _work.CheckCancellation();
            Block sources = stack.Panel(panel),
                result = pass.Panel(panel);
            for (int k = 0; k < Basis.Count; k++)
            {
                Product.Set(
                    forcing.Block.RowRange(k * inputs, inputs),
                    forcingMatrix,
                    new Block(sources.Row(k), depth, columns)
                );
                Product.Set(
                    new Block(result.Row(k), n, columns),
                    jumpMatrix,
                    new Block(sources.Row(k), depth, columns)
                );
            }

            PanelOperator step = Operator(stack.Length(panel));
            Block later = z.Block.RowRange(n, z.Rows - n);
            Product.Set(later, step.Free, first);
            Product.Add(later, step.Forced, forcing);
            Vectorized.AddScaled(result.Entries, 1, z.Entries);
            z.Block.RowRange(z.Rows - n, n).CopyTo(first);
        }

        Guard.NoOverflow(pass.Values, "The state");
        return pass;
    }

    /// <summary>
    /// The middles of the panels on which some component is not yet a polynomial, and the worst relative error.
    /// </summary>
    private (double[] Middles, double Worst) Unresolved(Piecewise pass, double[] scales, double[] noise)
    {
        var middles = new List<double>();
        double[] tails = new double[pass.Width];
        double worst = 0;
        for (int panel = 0; panel < pass.PanelCount; panel++)
        {
            Basis.Tails(pass.Panel(panel), tails);
            double error = 0;
            for (int j = 0; j < tails.Length; j++)
            {
                error =
                    tails[j] > noise[j]
                        ? Math.Max(error, AdaptiveFit.Weight(pass.Length(panel), Rate) * tails[j] / scales[j])
                        : error;
            }

            if (error > _tolerance && AdaptiveFit.CanHalve(pass.Breaks[panel], pass.Breaks[panel + 1]))
            {
                middles.Add(pass.Breaks[panel] + (0.5 * pass.Length(panel)));
                worst = Math.Max(worst, error);
            }
        }

        return ([.. middles], worst);
    }

    private PanelOperator Operator(double length)
    {
        if (_operators.TryGetValue(length, out PanelOperator? known))
        {
            return known;
        }

        int n = _system.Order,
            rows = (Basis.Count - 1) * n;
        var step = new PanelOperator(new Dense(rows, n), new Dense(rows, Basis.Count * _forcing.Rows));
        Dense free = Dense.Identity(n),
            forced = new(n, step.Forced.Columns);
        for (int k = 1; k < Basis.Count; k++)
        {
            // The nodes are symmetric, so mirrored gaps share one step of the flow.
            int mirrored = Math.Min(k, Basis.Count - k);
            FlowStep gap = _flow.Step(0, length * (Basis.Nodes[mirrored] - Basis.Nodes[mirrored - 1]), Basis);
            (free, forced) = (gap.Transition * free, gap.Transition * forced);
            ConstantFlow.AddRestricted(forced, gap.Forcing, Basis.Restriction(Basis.Nodes[k - 1], Basis.Nodes[k]));
            free.Block.CopyTo(step.Free.Block.RowRange((k - 1) * n, n));
            forced.Block.CopyTo(step.Forced.Block.RowRange((k - 1) * n, n));
        }

        if ((_operators.Count + 1L) * (step.Free.Entries.Length + step.Forced.Entries.Length) > MostCachedEntries)
        {
            _operators.Clear();
        }

        return _operators[length] = step;
    }

    /// <summary>z at the later nodes of a panel, from z at its start and from the forcing at all its nodes.</summary>
    private sealed record PanelOperator(Dense Free, Dense Forced);
}
