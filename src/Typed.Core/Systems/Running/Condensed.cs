using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Optimization;

namespace Typed.Systems;

/// <summary>A bound on one component of a signal that is Gx + Hu + J · (the input before), at each step of a range.</summary>
/// <param name="Gains">[G H J].</param>
/// <param name="Output">The index of the output that it is, if it is one.</param>
/// <param name="FirstStep">0 if it depends on the input, and else 1.</param>
/// <param name="Bound">The bound.</param>
internal sealed record BoundedSignal(double[] Gains, int? Output, int FirstStep, ComponentBound Bound);

/// <summary>
/// A predictive controller's problem as one of least distance. With the finite-horizon Riccati gains, uₖ = −Kₖxₖ + Wₖᵀvₖ, where
/// Wₖ whitens R + BᵀPₖ₊₁B. The cost is then x₀ᵀP₀x₀ + |v|², and the predictions run through a stable loop. Putting the inputs
/// themselves for the variables would, for an unstable plant, leave no digit.
/// </summary>
internal sealed class Condensed
{
    private readonly Realization _plant;

    public Condensed(
        Realization plant,
        Dense q,
        Dense r,
        Dense terminal,
        int horizon,
        BoundedSignal[] signals,
        in Work work
    )
    {
        _plant = plant;
        (Gains, Whitenings, Cost) = (new Dense[horizon], new Dense[horizon], terminal);
        for (int k = horizon - 1; k >= 0; k--)
        {
            work.CheckCancellation();
            Dense seen = Dense.Multiply(plant.B.Transposed, Cost),
                weight = r + (seen * plant.B);
            weight.Block.Symmetrize();
            Whitenings[k] = Whitening.Of(weight.Checked("The cost"), nameof(r));
            Gains[k] = Dense.Multiply(Whitenings[k].Transposed, Whitenings[k] * (seen * plant.A));

            // A sum of semidefinite terms, which rounding cannot make indefinite.
            Dense closed = plant.A - (plant.B * Gains[k]);
            Cost = (
                q + Dense.Multiply(Gains[k].Transposed, r * Gains[k]) + Dense.Multiply(closed.Transposed, Cost * closed)
            ).Checked("The cost");
            Cost.Block.Symmetrize();
        }

        int rows = signals.Length * horizon,
            variables = (plant.B.Columns + signals.Count(signal => signal.Bound.Penalty is not null)) * horizon;
        (Dense normals, Dense offsets) = Predict(signals, variables, work);
        double[] lengths = normals.RowNorms(),
            units = new double[rows];
        for (int row = 0; row < rows; row++)
        {
            // A row that the inputs cannot move yet takes the unit of the one that they move most.
            double longest = Indices.All(horizon).Max(k => lengths[(k * signals.Length) + (row % signals.Length)]);
            units[row] =
                1
                / (
                    lengths[row] > Precision.DataRounding * longest ? lengths[row]
                    : longest > 0 ? longest
                    : 1
                );
        }

        Solver = new(normals.ScaleRows(units).Checked("The predictions"));
        Offsets = offsets.ScaleRows(units).Checked("The predictions").Transpose();
        for (int row = 0; row < rows; row++)
        {
            ComponentBound bound = signals[row % signals.Length].Bound;
            (Solver.Lower[row], Solver.Upper[row]) = (units[row] * bound.Lower, units[row] * bound.Upper);
        }
    }

    public Dense[] Gains { get; }

    public Dense[] Whitenings { get; }

    /// <summary>P₀.</summary>
    public Dense Cost { get; }

    public LeastDistance Solver { get; }

    /// <summary>
    /// What each row is when v = 0, with a row here for each entry of: the state less its target; the input before; the target's state
    /// and input; and the outputs' disturbances.
    /// </summary>
    public Dense Offsets { get; }

    private (Dense Normals, Dense Offsets) Predict(BoundedSignal[] signals, int variables, in Work work)
    {
        (int n, int m, int horizon) = (_plant.Order, _plant.B.Columns, Gains.Length);
        Dense normals = new(signals.Length * horizon, variables),
            offsets = new(normals.Rows, (2 * (n + m)) + _plant.C.Rows);

        // Each signal less its target is a matrix times [x₀ less its target; the inputs' part of v].
        Dense state = Dense.Beside(Dense.Identity(n), new(n, m * horizon)),
            before = new(m, state.Columns);
        int slack = m * horizon;
        for (int k = 0; k <= horizon; k++)
        {
            work.Report((double)k / (horizon + 1));
            Dense input = k < horizon ? -(Gains[k] * state) : new(m, state.Columns);
            if (k < horizon)
            {
                Whitenings[k].Block.TransposeTo(input.Block.ColumnRange(n + (k * m), m));
            }

            Dense all = Dense.Stack(Dense.Stack(state, input), before);
            foreach (
                (int index, BoundedSignal signal) in signals
                    .Index()
                    .Where(signal => k >= signal.Item.FirstStep && k < horizon + signal.Item.FirstStep)
            )
            {
                int row = ((k - signal.FirstStep) * signals.Length) + index;
                double[] predicted = (new Dense(1, all.Rows, signal.Gains) * all).Entries;
                predicted.AsSpan(n).CopyTo(normals.Row(row));
                predicted.AsSpan(0, n).CopyTo(offsets.Row(row));
                signal.Gains.AsSpan(0, n + m).CopyTo(offsets.Row(row)[(n + m)..]);
                Vectorized.AddScaled(
                    offsets.Row(row).Slice(k == 0 ? n : (2 * n) + m, m),
                    1,
                    signal.Gains.AsSpan(n + m)
                );
                if (signal.Output is { } output)
                {
                    offsets[row, (2 * (n + m)) + output] = 1;
                }

                if (signal.Bound.Penalty is { } penalty)
                {
                    normals[row, slack++] = 1 / Math.Sqrt(penalty);
                }
            }

            (state, before) = ((_plant.A * state) + (_plant.B * input), input);
        }

        return (normals, offsets);
    }
}
