using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A basis in which the drift E⁻¹A can be rounded without harm. With E = LU, the state Ux makes it L⁻¹AU⁻¹: a small pivot
/// then scales one row, where it would swamp them all. And each integrator gets a state whose column is exact, by
/// Kublanovskaya's deflation, so that no later connection or sampling can move it.
/// </summary>
internal sealed class ForwardBasis
{
    private readonly Arithmetic _arithmetic;
    private readonly (UncertainMatrix To, UncertainMatrix From)? _grading;
    private readonly List<Elimination> _deflations = [];

    public ForwardBasis(UncertainMatrix drift, Extended upper, double origin, Arithmetic arithmetic, in Work work)
    {
        _arithmetic = arithmetic;

        // Plain precision is used only where no pivot is small.
        Dense identity = Dense.Identity(upper.Rows);
        if (arithmetic.IsDoubled && !upper.High.IsWithin(identity))
        {
            Extended inverse = identity;
            arithmetic.Substitute(upper, isLower: false, inverse, work);
            _grading = (UncertainMatrix.Certain(upper), UncertainMatrix.Certain(inverse));
            drift = From(To(drift));
        }

        Shift(drift, -origin);
        int[] all = Indices.All(drift.RowCount),
            open = all;
        while (
            new RevealedRank(drift, (open, open), (Margin: 1, Floor: 0), arithmetic, work)
                is { OtherColumns.Length: > 0 } rank
        )
        {
            Elimination step = rank.OfOtherColumns();
            step.Apply(drift, all);
            drift.Clear(open, rank.OtherColumns);
            step.Undo(drift, all);
            _deflations.Add(step);
            open = rank.Columns;
        }

        Shift(drift, origin);
        Drift = drift;
    }

    public UncertainMatrix Drift { get; }

    /// <summary>Takes states, as columns, to the basis. It may overwrite them.</summary>
    public UncertainMatrix To(UncertainMatrix columns)
    {
        UncertainMatrix moved = _grading is var (to, _) ? _arithmetic.Multiply(to, columns) : columns;
        _deflations.ForEach(step => step.Undo(moved, Indices.All(moved.ColumnCount)));
        return moved;
    }

    /// <summary>Makes rows read the state in the basis. It may overwrite them.</summary>
    public UncertainMatrix From(UncertainMatrix rows)
    {
        UncertainMatrix moved = _grading is var (_, from) ? _arithmetic.Multiply(rows, from) : rows;
        _deflations.ForEach(step => step.Apply(moved, Indices.All(moved.RowCount)));
        return moved;
    }

    private static void Shift(UncertainMatrix matrix, double amount)
    {
        for (int i = 0; i < matrix.RowCount; i++)
        {
            matrix.Value[i, i] += amount;
        }
    }
}
