using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Elimination by the largest entry, a step at a time, to find an order of pivots. It follows the largest noise that has
/// entered each row and each column. It overwrites its arguments.
/// </summary>
internal sealed class CompletePivoting(Dense matrix, double[] rowNoise, double[] columnNoise)
{
    /// <summary>The largest magnitude in the open part of each row. Only a row that changes is searched again.</summary>
    private readonly double[] _largest =
    [
        .. Enumerable.Range(0, matrix.Rows).Select(i => Vectorized.MaxMagnitude(matrix.Row(i))),
    ];

    public int[] RowOrder { get; } = Indices.All(matrix.Rows);

    public int[] ColumnOrder { get; } = Indices.All(matrix.Columns);

    /// <summary>The number of pivots so far, which come first in the two orders.</summary>
    public int Count { get; private set; }

    /// <summary>The largest open entry, with a bound on its noise but for a modest factor; or null if all are zero.</summary>
    public (int Row, int Column, double Size, double Noise)? Next()
    {
        double size = Vectorized.MaxMagnitude(_largest.AsSpan(Count));
        if (!(size > 0))
        {
            return null;
        }

        int row = Array.IndexOf(_largest, size, Count),
            column = Count;
        for (ReadOnlySpan<double> entries = matrix.Row(row); Math.Abs(entries[column]) != size; )
        {
            column++;
        }

        return (row, column, size, Math.Min(rowNoise[row], columnNoise[column]));
    }

    public void Eliminate(int row, int column)
    {
        int k = Count++;
        Vectorized.Swap(matrix.Row(k), matrix.Row(row));
        Swap(RowOrder, k, row);
        Swap(rowNoise, k, row);
        Swap(_largest, k, row);
        Swap(ColumnOrder, k, column);
        Swap(columnNoise, k, column);
        Span<double> pivotRow = matrix.Row(k);
        Swap(pivotRow, k, column);
        double pivot = pivotRow[k],
            spread = columnNoise[k] / Math.Abs(pivot);
        for (int j = Count; j < pivotRow.Length; j++)
        {
            columnNoise[j] = double.MaxNative(columnNoise[j], spread * Math.Abs(pivotRow[j]));
        }

        for (int i = Count; i < matrix.Rows; i++)
        {
            Span<double> other = matrix.Row(i);
            Swap(other, k, column);
            if (other[k] != 0)
            {
                double multiplier = other[k] / pivot;
                Vectorized.AddScaled(other[Count..], -multiplier, pivotRow[Count..]);
                _largest[i] = Vectorized.MaxMagnitude(other[Count..]);
                rowNoise[i] = double.MaxNative(rowNoise[i], Math.Abs(multiplier) * rowNoise[k]);
            }
        }
    }

    private static void Swap<T>(Span<T> items, int first, int second) =>
        (items[first], items[second]) = (items[second], items[first]);
}
