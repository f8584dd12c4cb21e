using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// PA = LQ with the largest remaining row taken at each step, so that the diagonal of L falls and shows the rank. It runs in
/// panels (Quintana-Ortí, Sun and Bischof, 1998): the rest of the matrix is A − FᵀV, and only the pivot row and one column
/// are brought up to date at each step.
/// </summary>
internal readonly ref struct PivotedLq
{
    /// <summary>A squared length that has fallen to this share of its last computed value is computed again.</summary>
    private const double Downdating = 0.1;

    private const int PanelSize = 24;

    /// <summary>The rows that are left, below the reflectors' vectors V.</summary>
    private readonly Block _rows;

    /// <summary>F: for each reflector of the panel, the multiple of its vector that each row has yet to lose.</summary>
    private readonly Block _owed;

    /// <summary>For each row, the first reflector that it may still owe to.</summary>
    private readonly Span<int> _firstOwed;
    private readonly Span<double> _squares;
    private readonly Span<double> _computedSquares;

    private PivotedLq(Block rows, Scratch scratch)
    {
        _rows = rows;
        _owed = scratch.Take(PanelSize, rows.Rows);
        _firstOwed = scratch.TakeIndices(rows.Rows);
        _squares = scratch.Take(rows.Rows);
        _computedSquares = scratch.Take(rows.Rows);
        _firstOwed.Clear();
        for (int i = 0; i < rows.Rows; i++)
        {
            _squares[i] = _computedSquares[i] = Vectorized.Dot(rows.Row(i), rows.Row(i));
        }
    }

    public static (Dense Lower, Dense Orthogonal, int[] Order) Of(Dense a, in Work work)
    {
        int count = Math.Min(a.Rows, a.Columns);
        using var scratch = Scratch.Open();
        Block rows = scratch.Copy(a);
        int exponent = rows.Normalize();
        var factoring = new PivotedLq(rows, scratch);
        var lower = new Dense(a.Rows, count);
        Span<double> taus = scratch.Take(count);
        int[] order = Indices.All(a.Rows);
        for (int first = 0; first < count; first += PanelSize)
        {
            int end = Math.Min(first + PanelSize, count);
            for (int k = first; k < end; k++)
            {
                int pivot = factoring.TakePivot(first, k);
                (order[k], order[pivot]) = (order[pivot], order[k]);
                taus[k] = factoring.Reflect(first, k, lower.Row(k));
            }

            factoring.Settle(first, end);
            work.Report(0.6 * end / count);
        }

        rows.Slice(count, 0, a.Rows - count, count).CopyTo(lower.Block.RowRange(count, a.Rows - count));
        lower.Block.ScaleByPowerOfTwo(exponent);
        var orthogonal = new Dense(count, a.Columns);
        Householder.FormRows(rows.RowRange(0, count), taus, 0, orthogonal, work);
        return (lower, orthogonal, order);
    }

    /// <summary>Swaps the longest row into place k, and returns where it was.</summary>
    private int TakePivot(int first, int k)
    {
        int pivot = k + Vectorized.IndexOfLargest(_squares[k..]);
        pivot = _squares[pivot] > Precision.Tiny ? pivot : LongestRow(first, k);
        Update(pivot, first, k);
        Vectorized.Swap(_rows.Row(k), _rows.Row(pivot));
        (_squares[pivot], _computedSquares[pivot], _firstOwed[pivot]) = (
            _squares[k],
            _computedSquares[k],
            _firstOwed[k]
        );
        for (int j = 0; j < k - first; j++)
        {
            _owed[j, pivot] = _owed[j, k];
        }

        return pivot;
    }

    /// <summary>For rows so short that their squares underflow.</summary>
    private int LongestRow(int first, int k)
    {
        (double Length, int Row) longest = (0, k);
        for (int i = k; i < _rows.Rows; i++)
        {
            Update(i, first, k);
            double length = Vectorized.Norm(_rows.Row(i)[k..]);
            longest = length > longest.Length ? (length, i) : longest;
        }

        return longest.Row;
    }

    /// <summary>Moves row k out to L, leaves its reflector in its place, and finishes column k. Returns τ.</summary>
    private double Reflect(int first, int k, Span<double> lower)
    {
        _rows.Row(k, 0, k).CopyTo(lower);
        _rows.Row(k, 0, k).Clear();
        Span<double> v = _rows.Row(k)[k..];
        double tau = Householder.Make(v, out lower[k]);
        int earlier = k - first,
            below = _rows.Rows - k - 1;
        using var scratch = Scratch.Open();
        Span<double> weights = scratch.Take(earlier + 1),
            column = scratch.Take(below);

        // The new row of F is τ(A − FᵀV)v.
        Block owed = _owed.Slice(0, k + 1, earlier + 1, below);
        Product.Apply(owed.Row(earlier), _rows.Slice(k + 1, k, below, v.Length), v);
        Product.Apply(weights, _rows.Slice(first, k, earlier, v.Length), v);
        Product.AddTransposed(owed.Row(earlier), owed.RowRange(0, earlier), weights, -1);
        Vectorized.Scale(owed.Row(earlier), tau);

        _rows.RowRange(first, earlier + 1).CopyColumnTo(k, weights);
        column.Clear();
        Product.AddTransposed(column, owed, weights);
        for (int i = k + 1; i < _rows.Rows; i++)
        {
            // Each length loses one entry, and is computed again before cancellation could change the order.
            double entry = _rows[i, k] -= column[i - k - 1];
            if ((_squares[i] -= entry * entry) < Downdating * _computedSquares[i])
            {
                Update(i, first, k + 1);
                Span<double> rest = _rows.Row(i)[(k + 1)..];
                _squares[i] = _computedSquares[i] = Vectorized.Dot(rest, rest);
            }
        }

        return tau;
    }

    /// <summary>Brings one row up to date with the reflectors before step k.</summary>
    private void Update(int row, int first, int k)
    {
        int from = Math.Max(first, _firstOwed[row]);
        Span<double> weights = stackalloc double[PanelSize];
        for (int j = from; j < k; j++)
        {
            (weights[j - from], _owed[j - first, row]) = (_owed[j - first, row], 0);
        }

        Product.AddTransposed(_rows.Row(row)[k..], _rows.Slice(from, k, k - from, _rows.Columns - k), weights, -1);
        _firstOwed[row] = k;
    }

    /// <summary>Brings every row up to date with a whole panel.</summary>
    private void Settle(int first, int end) =>
        Product.Add(
            _rows.Slice(end, end, _rows.Rows - end, _rows.Columns - end),
            _owed.Slice(0, end, end - first, _rows.Rows - end).Transposed,
            _rows.Slice(first, end, end - first, _rows.Columns - end),
            -1
        );
}
