using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The points at which Rosenbrock's matrix [A − sI, B; C, D] loses rank. This is Emami-Naeini and Van Dooren's
/// reduction (1982), by eliminations in doubled precision in place of rotations, so that each rank decision can be
/// made on one entry and its own uncertainty. It removes inputs, outputs and states until only a drift is left, whose
/// eigenvalues are the zeros. With no outputs they are the unreachable modes, and with no inputs either, the poles.
/// </summary>
internal sealed class SystemPencil
{
    /// <summary>The rows of the states and then of the outputs, each with the states' columns first.</summary>
    private List<Uncertain[]> _rows;
    private int _order;
    private int _inputs;

    private SystemPencil(Dense a, Dense b, Dense c, Dense d, double origin)
    {
        _order = a.Rows;
        _inputs = b.Columns;
        double[] scales = new double[_order];
        DiagonalScaling.Scale((a - (origin * Dense.Identity(_order))).Block, scales);
        double[] inverse = Vectorized.Reciprocals(scales);
        _rows =
        [
            .. Uncertain.RowsOf(
                Dense.Stack(
                    Dense.Beside(a.ScaleColumns(scales), b).ScaleRows(inverse),
                    Dense.Beside(c.ScaleColumns(scales), d)
                )
            ),
        ];
        for (int i = 0; i < _order; i++)
        {
            _rows[i][i] -= new Uncertain(origin);
        }
    }

    /// <summary>The zeros, less the origin. One that only rounding keeps from the origin is exactly 0.</summary>
    public Complex[] Zeros { get; private set; } = [];

    /// <summary>The rank of the transfer function at almost every point.</summary>
    public int Rank { get; private set; }

    /// <summary>The pivots. With one input and one output, their product leads the numerator.</summary>
    public List<double> Pivots { get; } = [];

    /// <summary>
    /// The zeros are measured from an origin. In discrete time it is 1, so that fine sampling costs them no digits.
    /// </summary>
    public static SystemPencil Reduce(Dense a, Dense b, Dense c, Dense d, double origin, in Work work)
    {
        var pencil = new SystemPencil(a, b, c, d, origin);
        pencil.RemoveOutputs(work);
        pencil.Transpose();
        pencil.RemoveOutputs(work);
        pencil.Zeros = AccurateEigenvalues.Of([.. pencil._rows], work);
        return pencil;
    }

    /// <summary>The eigenvalues of A that no input moves, less the origin.</summary>
    public static Complex[] UnreachableModes(Dense a, Dense b, double origin, in Work work) =>
        Reduce(a, b, new Dense(0, a.Rows), new Dense(0, b.Columns), origin, work).Zeros;

    /// <summary>The eigenvalues of A, less the origin.</summary>
    public static Complex[] Poles(Dense a, double origin, in Work work) =>
        UnreachableModes(a, new Dense(a.Rows, 0), origin, work);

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
                Rank++;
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
        Pivots.Add(pivot.Value.High);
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
