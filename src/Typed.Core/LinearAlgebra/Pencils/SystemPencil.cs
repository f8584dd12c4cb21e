using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The points at which Rosenbrock's matrix [A − sE, B; C, D] loses rank. This is Emami-Naeini and Van Dooren's
/// reduction (1982), by eliminations in doubled precision in place of rotations, so that each rank decision can be
/// made on one entry and its own uncertainty. It removes inputs, outputs and states until only a drift is left, whose
/// eigenvalues are the zeros. With no outputs they are the unreachable modes.
/// </summary>
internal sealed class SystemPencil
{
    /// <summary>The rows of the states and then of the outputs. They keep the entries of the variables that are gone.</summary>
    private List<Uncertain[]> _rows;

    /// <summary>Where each variable that is left stands in a row: the states, and then the inputs.</summary>
    private List<int> _columns;
    private int _order;
    private int _rank;

    private SystemPencil(Uncertain[][] rows, int order, int inputs) =>
        (_rows, _columns, _order) = ([.. rows], [.. Enumerable.Range(0, order + inputs)], order);

    /// <summary>
    /// The drift whose eigenvalues are the zeros, and the rank of the transfer function at almost every point. A null E is
    /// the identity. The work is done about an origin: in discrete time 1, so that fine sampling costs no digits.
    /// </summary>
    /// <param name="e">E, of the order of the states.</param>
    /// <param name="whole">[A B; C D].</param>
    /// <param name="order">The number of states.</param>
    /// <param name="origin">The origin.</param>
    /// <param name="work">The caller's cancellation.</param>
    public static (UncertainMatrix Drift, int Rank) Reduce(
        UncertainMatrix? e,
        UncertainMatrix whole,
        int order,
        double origin,
        in Work work
    )
    {
        double[] scales = new double[order];
        DiagonalScaling.Scale(
            (whole.Value.High.Slice(0, 0, order, order) - (origin * (e?.Value.High ?? Dense.Identity(order)))).Block,
            scales
        );
        double[] Padded(double[] factors, int length) => [.. factors, .. Enumerable.Repeat(1.0, length - order)];
        Dense Scaled(Dense part) =>
            part.ScaleColumns(Padded(scales, part.Columns))
                .ScaleRows(Padded(Vectorized.Reciprocals(scales), part.Rows));
        SystemPencil pencil = e is null
            ? new(whole.MapExactly(Scaled).Rows(), order, whole.ColumnCount - order)
            : WithoutE(e.MapExactly(Scaled), whole.MapExactly(Scaled));
        for (int i = 0; i < pencil._order; i++)
        {
            pencil._rows[i][i] -= new Uncertain(origin);
        }

        pencil.RemoveOutputs(work);
        pencil.Transpose();
        pencil.RemoveOutputs(work);
        var drift = UncertainMatrix.OfRows(pencil._rows, pencil._columns);
        return (drift with { Value = drift.Value.Shifted(origin) }, pencil._rank);
    }

    /// <summary>
    /// Elimination makes E into [I F; 0 0], and x₁ + Fx₂ is the new state. Then x₂ counts as an input, and each equation
    /// without a derivative as an output that is held at zero (Misra, Van Dooren and Varga, Automatica 30, 1994).
    /// </summary>
    private static SystemPencil WithoutE(UncertainMatrix e, UncertainMatrix whole)
    {
        int n = e.RowCount;
        Uncertain[][] rows =

            [
                .. e.MapExactly(part => Dense.Stack(part, new(whole.RowCount - n, n)))
                    .Rows()
                    .Zip(whole.Rows(), (left, right) => (Uncertain[])[.. left, .. right]),
            ],
            equations = rows[..n];
        List<int> states = GaussJordan.Reduce(equations);
        int[] algebraic = [.. Enumerable.Range(0, n).Except(states)];
        Uncertain[] InNewVariables(Uncertain[] row) =>
            [
                .. states.Select(j => row[n + j]),
                .. algebraic.Select(j =>
                    states
                        .Index()
                        .Aggregate(row[n + j], (sum, state) => sum - (row[n + state.Item] * equations[state.Index][j]))
                ),
                .. row.AsSpan(2 * n),
            ];
        return new(
            [.. equations.Concat(rows[n..]).Select(InNewVariables)],
            states.Count,
            whole.ColumnCount - states.Count
        )
        {
            _rank = -algebraic.Length,
        };
    }

    private static void AddMultiple(Uncertain[] target, Uncertain factor, Uncertain[] source, int[] places)
    {
        foreach (int j in places)
        {
            target[j] += factor * source[j];
        }
    }

    /// <summary>The places of a row's entries that are not surely zero. A chain of lags or delays has few.</summary>
    private int[] Support(Uncertain[] row) => [.. _columns.Where(j => !row[j].IsZero)];

    /// <summary>Holds the outputs at zero, which fixes an input or a state at each step.</summary>
    private void RemoveOutputs(in Work work)
    {
        while (_rows.Count > _order)
        {
            work.CheckCancellation();
            if (Pivot(_rows.Count - _order, _order, _columns.Count - _order) is var (output, input))
            {
                Substitute(TakeNormalized(output, input), input);
                _rank++;
            }
            else if (Pivot(1, 0, _order) is (_, var state))
            {
                ReplaceByDerivative(state);
            }
            else
            {
                _rows.RemoveAt(_order);
            }
        }
    }

    /// <summary>
    /// The first output has no feedthrough. If it stays zero, so does its derivative, which comes last.
    /// </summary>
    private void ReplaceByDerivative(int state)
    {
        Uncertain[] constraint = TakeNormalized(_order, state);
        var derivative = new Uncertain[constraint.Length];
        for (int k = 0; k < _order; k++)
        {
            if (constraint[_columns[k]] is { IsZero: false } factor)
            {
                AddMultiple(derivative, factor, _rows[k], Support(_rows[k]));
            }
        }

        _rows.Add(derivative);
        _rows.RemoveAt(state);
        Substitute(constraint, state);
        _order--;
    }

    /// <summary>The largest entry of some outputs in some columns, once those that are noise are set to zero.</summary>
    private (int Row, int Column)? Pivot(int outputs, int firstColumn, int columns)
    {
        (int Row, int Column)? pivot = null;
        double largest = 0;
        for (int i = _order; i < _order + outputs; i++)
        {
            for (int j = firstColumn; j < firstColumn + columns; j++)
            {
                ref Uncertain entry = ref _rows[i][_columns[j]];
                if (entry.IsNoise)
                {
                    entry = default;
                }
                else if (!(entry.Value.Magnitude <= largest))
                {
                    largest = entry.Value.Magnitude;
                    pivot = (i, j);
                }
            }
        }

        return pivot;
    }

    private Uncertain[] TakeNormalized(int row, int column)
    {
        Uncertain[] taken = _rows[row];
        Uncertain pivot = taken[_columns[column]];
        foreach (int j in Support(taken))
        {
            taken[j] /= pivot;
        }

        _rows.RemoveAt(row);
        return taken;
    }

    /// <summary>Writes one variable in terms of the others, in every row, and drops its column.</summary>
    private void Substitute(Uncertain[] constraint, int column)
    {
        int place = _columns[column];
        _columns.RemoveAt(column);
        int[] support = Support(constraint);
        foreach (Uncertain[] row in _rows)
        {
            if (!row[place].IsZero)
            {
                AddMultiple(row, -row[place], constraint, support);
            }
        }
    }

    /// <summary>The dual of a system that has no outputs left, and so has no inputs.</summary>
    private void Transpose()
    {
        List<Uncertain[]> rows = _rows;
        _rows = [.. _columns.Select(j => rows.Select(row => row[j]).ToArray())];
        _columns = [.. Enumerable.Range(0, _order)];
    }
}
