using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems.Descriptor;

/// <summary>
/// Least-energy inputs of a discrete descriptor system. The backward part of x(0) fixes some combinations of the first
/// inputs. The others are free, and steer as in any system, by what they reach.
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
        (Dense fixedDirections, Dense forced) = ForcedByStart(initial);

        UncertainMatrix effect = Effect();
        Dense Fixed(Dense rows, Dense directions) => Dense.Multiply(rows, directions.Transposed) * directions;
        Dense sizes = effect.Sizes(),
            terms = sizes + Fixed(sizes, fixedDirections.Magnitudes()),
            freeEffect = (effect.Value.High - Fixed(effect.Value.High, fixedDirections)).WithoutNoise(
                Precision.DataRounding * terms
            );
        Dense unforced = _split.Forward.Iterate(model.ForwardComponent(initial), new Dense(steps, _inputs), work.Quiet),
            drifted =
                Dense.Column([.. unforced.Row(steps), .. new double[_split.BackwardData.Order]])
                + (effect.Value.High * forced);

        Dense free = FactorSteering.Solve(
            (_split.Right * freeEffect).Checked("The response to the input"),
            _split.Right.Magnitudes() * terms,
            () => Unreachable(model.Reachability(0, work.Quiet), freeEffect),
            (target, initial, (_split.Right * drifted).Entries),
            work.Part(0.3, 1)
        );
        return new Dense(Count, _inputs, (forced + free).Entries).Checked("The input");
    }

    /// <summary>The map from all the inputs, end to end, to the backward state at a step.</summary>
    private UncertainMatrix BackwardEffect(int step) =>
        Sequence(_split.BackwardData, Enumerable.Range(step, _split.Index)).MapExactly(part => -part);

    /// <summary>And to the states of both parts at the last step.</summary>
    private UncertainMatrix Effect()
    {
        UncertainMatrix forward = Sequence(_split.ForwardData, Enumerable.Range(0, steps).Reverse()),
            backward = BackwardEffect(steps);
        return new(
            Extended.Stack(forward.Value, backward.Value),
            [.. forward.Changes.Zip(backward.Changes, Dense.Stack)]
        );
    }

    /// <summary>B, and its products with the powers of a part's drift, in the columns of the inputs at some steps.</summary>
    private UncertainMatrix Sequence(SizedRealization part, IEnumerable<int> places)
    {
        var effect = UncertainMatrix.Of(new Dense(part.Order, Count * _inputs));
        UncertainMatrix drift = UncertainMatrix.Of(part.Values.Drifts[0], part.Sizes.A),
            power = UncertainMatrix.Of(part.Values.B, part.Sizes.B);
        int[] states = Indices.All(part.Order);
        foreach (int place in places)
        {
            work.CheckCancellation();
            power.Value.High.Checked("The response to the input");
            effect.SetAt(states, [.. Enumerable.Range(place * _inputs, _inputs)], power);
            power = Arithmetic.Doubled.Multiply(drift, power);
        }

        return effect;
    }

    /// <summary>
    /// Orthonormal rows for the combinations of inputs that x(0) fixes, and the least inputs that give it.
    /// </summary>
    private (Dense Directions, Dense Inputs) ForcedByStart(double[] initial)
    {
        UncertainMatrix effect = BackwardEffect(0);
        int[] rows = new RevealedRank(
            effect,
            (Indices.All(effect.RowCount), Indices.All(effect.ColumnCount)),
            (Margin: 1, Floor: 0),
            Arithmetic.Doubled,
            work
        ).Rows;
        Dense independent = effect.Value.High.WithoutNoise(effect.Noise()).RowsAt(rows);
        (Dense lower, Dense directions) = Lq.Decompose(independent, rows.Length, work.Quiet);
        Dense amounts = Dense.Column((_split.RightInverse * initial).AsSpan(_split.ForwardData.Order)).RowsAt(rows);
        Triangular.SolveLower(lower, amounts);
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
