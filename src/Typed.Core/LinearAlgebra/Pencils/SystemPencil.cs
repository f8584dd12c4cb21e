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
    /// <summary>The rows of the states and then of the outputs, each with the states' columns first.</summary>
    private List<Uncertain[]> _rows;
    private int _order;
    private int _inputs;
    private int _rank;

    private SystemPencil(Uncertain[][] rows, int order, int inputs) =>
        (_rows, _order, _inputs) = ([.. rows], order, inputs);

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
        var drift = UncertainMatrix.OfRows(pencil._rows);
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

    private static void AddMultiple(Uncertain[] target, Uncertain factor, Uncertain[] source)
    {
        for (int j = 0; factor != default && j < target.Length; j++)
        {
            target[j] += factor * source[j];
        }
    }

    /// <summary>Holds the outputs at zero, which fixes an input or a state at each step.</summary>
    private void RemoveOutputs(in Work work)
    {
        while (_rows.Count > _order)
        {
            work.CheckCancellation();
            if (Pivot(_rows.Count - _order, _order, _inputs) is var (output, input))
            {
                Substitute(TakeNormalized(output, input), input);
                _inputs--;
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
            AddMultiple(derivative, constraint[k], _rows[k]);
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
                if (_rows[i][j].IsNoise)
                {
                    _rows[i][j] = default;
                }
                else if (!(_rows[i][j].Value.Magnitude <= largest))
                {
                    largest = _rows[i][j].Value.Magnitude;
                    pivot = (i, j);
                }
            }
        }

        return pivot;
    }

    private Uncertain[] TakeNormalized(int row, int column)
    {
        Uncertain pivot = _rows[row][column];
        Uncertain[] normalized = Array.ConvertAll(_rows[row], entry => entry / pivot);
        _rows.RemoveAt(row);
        return normalized;
    }

    /// <summary>Writes one variable in terms of the others, in every row, and drops its column.</summary>
    private void Substitute(Uncertain[] constraint, int column)
    {
        for (int i = 0; i < _rows.Count; i++)
        {
            Uncertain[] row = _rows[i];
            AddMultiple(row, -row[column], constraint);
            _rows[i] = [.. row.AsSpan(0, column), .. row.AsSpan(column + 1)];
        }
    }

    /// <summary>The dual of a system that has no outputs left, and so has no inputs.</summary>
    private void Transpose()
    {
        List<Uncertain[]> rows = _rows;
        _rows = [.. Enumerable.Range(0, _order + _inputs).Select(j => rows.Select(row => row[j]).ToArray())];
        _inputs = 0;
    }
}
