using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

/// <summary>
/// Least-energy inputs of a discrete descriptor system. The backward part of x(0) fixes some combinations of the first
/// inputs. The others are free, and steer as in any system, through the Gramian of what they reach.
/// </summary>
internal sealed class DescriptorSteering(DescriptorModel model, int steps, Work work)
{
    private readonly Split _split = model.Split;
    private readonly int _inputs = model.System.B.Columns;

    /// <summary>The number of inputs that the two ends depend on, and one at least for the last output.</summary>
    private int Count => steps + Math.Max(_split.Index, 1);

    /// <summary>The inputs, as rows.</summary>
    public Dense Inputs(double[] target, double[] initial)
    {
        Guard.Size((steps + 1L + _split.Index) * Math.Max(_inputs, 1), Math.Max(model.System.Order, 1), nameof(steps));
        model.RequireAccurateSplit();
        DescriptorVerdict reachable = model.Reachability(0, work.Part(0, 0.4));
        (Dense fixedDirections, Dense forced) = ForcedByStart(initial, reachable.Backward.Dimension);

        Dense effect = Effect();
        Dense shares = Dense.Multiply(effect, fixedDirections.Transposed),
            terms =
                effect.Magnitudes()
                + (
                    Dense.Multiply(effect.Magnitudes(), fixedDirections.Magnitudes().Transposed)
                    * fixedDirections.Magnitudes()
                );
        Dense freeEffect = (effect - (shares * fixedDirections)).WithoutNoise(Precision.DataRounding * terms);
        Dense unforced = _split.Forward.Iterate(model.ForwardComponent(initial), new Dense(steps, _inputs), work.Quiet);
        Dense drifted =
            Dense.Column([.. unforced.Row(steps), .. new double[_split.BackwardData.Order]]) + (effect * forced);

        Dense reach = _split.Right * freeEffect;
        (double[] multiplier, _) = GramianSteering.Solve(
            reach.Gram().Checked("The Gramian"),
            Unreachable(reachable, freeEffect),
            target,
            initial,
            (_split.Right * drifted).Entries,
            work.Part(0.6, 1)
        );
        Dense all = forced + Dense.Multiply(reach.Transposed, Dense.Column(multiplier));
        return new Dense(Count, _inputs, all.Entries).Checked("The input");
    }

    /// <summary>The map from all the inputs, end to end, to the backward state at a step.</summary>
    private Dense BackwardEffect(int step)
    {
        var effect = new Dense(_split.BackwardData.Order, Count * _inputs);
        foreach ((int j, Dense power) in model.Backward.Powers.Index())
        {
            (-power).Block.CopyTo(effect.Block.ColumnRange((step + j) * _inputs, _inputs));
        }

        return effect;
    }

    /// <summary>And to the states of both parts at the last step.</summary>
    private Dense Effect()
    {
        Realization forward = _split.Forward;
        var effect = new Dense(forward.Order, Count * _inputs);
        Dense power = forward.B;
        for (int k = steps - 1; k >= 0; k--, power = forward.A * power)
        {
            work.CheckCancellation();
            power.Block.CopyTo(effect.Block.ColumnRange(k * _inputs, _inputs));
        }

        return Dense.Stack(effect.Checked("The response to the input"), BackwardEffect(steps));
    }

    /// <summary>
    /// Orthonormal rows for the combinations of inputs that x(0) fixes, and the least inputs that give it.
    /// </summary>
    private (Dense Directions, Dense Inputs) ForcedByStart(double[] initial, int rank)
    {
        Dense effect = BackwardEffect(0);
        var svd = Svd.Of(effect.ColumnRange(0, _split.Index * _inputs), work.Quiet);
        var directions = Dense.Beside(svd.Right.RowRange(0, rank), new Dense(rank, effect.Columns - svd.Right.Columns));
        var wanted = Dense.Column((_split.RightInverse * initial).AsSpan(_split.ForwardData.Order));
        Dense amounts = (svd.Left.RowRange(0, rank) * wanted).ScaleRows(Vectorized.Reciprocals(svd.Values[..rank]));
        var inputs = Dense.Multiply(directions.Transposed, amounts);
        model.RequireConsistent(initial, new Dense(Count, _inputs, inputs.Entries), "every state that inputs allow");
        return (directions, inputs);
    }

    /// <summary>
    /// Orthonormal columns for the directions, in the caller's state, that the free inputs do not move. With enough
    /// steps they are the system's own.
    /// </summary>
    private Dense Unreachable(DescriptorVerdict reachable, Dense freeEffect)
    {
        int n = model.System.Order;
        var basis = Dense.BlockDiagonal(reachable.Forward.Basis.Dense, reachable.Backward.Basis.Dense);
        if (steps < _split.ForwardData.Order + _split.Index)
        {
            Dense within = Dense.Multiply(basis.Transposed, freeEffect);
            KrylovSubspace range = KalmanDecomposition.InvariantHull(
                [new Dense(within.Rows, within.Rows)],
                within,
                work
            );
            basis *= range.Completed(work.Quiet).RowRange(0, range.Dimension).Transpose();
        }

        return Lq.Complete((_split.Right * basis).Transpose(), work.Quiet)
            .RowRange(basis.Columns, n - basis.Columns)
            .Transpose();
    }
}
