using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Integration;

/// <summary>
/// Steps of ẋ = Ax + Bf with constant matrices, exact for polynomial f whatever the stiffness: a short step from the
/// Taylor series, then doubling, in which the polynomial over a step is split into its two halves. An instance serves
/// one thread.
/// </summary>
internal sealed class ConstantFlow(Dense a, Dense b, Work work, int leastDoublings = 0) : Flow
{
    private const double Radius = 0.5;
    private const long MostCachedEntries = 1 << 24;

    private readonly Dictionary<(double Length, PanelBasis Basis), FlowStep> _steps = [];

    public override FlowStep Step(double from, double to, PanelBasis basis)
    {
        if (!_steps.TryGetValue((to - from, basis), out FlowStep? step))
        {
            step = Compute(to - from, basis);
            if (
                (_steps.Count + 1L) * (step.Transition.Entries.Length + step.Forcing.Entries.Length + 32)
                > MostCachedEntries
            )
            {
                _steps.Clear();
            }

            _steps[(to - from, basis)] = step;
        }

        return step;
    }

    /// <summary>
    /// result += forcing · (restriction ⊗ I): the forcing of a step, in terms of the nodes of a longer panel.
    /// </summary>
    public static void AddRestricted(Block result, Dense forcing, Dense restriction)
    {
        int nodes = restriction.Rows,
            inputs = forcing.Columns / nodes;
        for (int i = 0; i < forcing.Rows; i++)
        {
            Product.Add(
                new Block(result.Row(i), nodes, inputs),
                restriction.Transposed,
                new Block(forcing.Row(i), nodes, inputs)
            );
        }
    }

    private FlowStep Compute(double length, PanelBasis basis)
    {
        int n = a.Rows;
        int doublings = Math.Max(leastDoublings, Exponential.Halvings(a, length, Radius));
        Dense forcing = ShortForcing(length, doublings, basis);
        var transition = new Dense(n, n);
        using var scratch = Scratch.Open();
        Block increment = scratch.Take(n, n);
        Exponential.ShortStep(a, length, doublings, increment, work, saveSquarings: false);
        var power = new SplitPower(increment, scratch);
        for (int done = 0; done < doublings; done++)
        {
            power.CopyTo(transition);
            var doubled = new Dense(n, forcing.Columns);
            AddRestricted(doubled, transition * forcing, basis.FirstHalf);
            AddRestricted(doubled, forcing, basis.SecondHalf);
            forcing = doubled;
            power.Square();
            work.CheckCancellation();
        }

        power.CopyTo(transition);
        return new(transition.Checked("The state transition"), forcing.Checked("The response to the input"));
    }

    /// <summary>Block k is h Σ (Ah)ⁱ B ∫ (1 − s)ⁱ/i! ℓₖ(s) ds.</summary>
    private Dense ShortForcing(double length, int halvings, PanelBasis basis)
    {
        Dense step = a.Clone(),
            term = b.Clone();
        Exponential.ScaleByStep(step, length, halvings);
        Exponential.ScaleByStep(term, length, halvings);
        var forcing = new Dense(a.Rows, basis.Count * b.Columns);
        for (int i = 0; i < basis.Moments.Rows; i++, term = step * term)
        {
            for (int k = 0; k < basis.Count; k++)
            {
                forcing.Block.ColumnRange(k * b.Columns, b.Columns).AddScaled(basis.Moments[i, k], term);
            }
        }

        return forcing;
    }
}
