using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems;

/// <summary>
/// One of a system's matrices, as it is applied to many rows in doubled precision. Physical equations and their sensors have a
/// few entries in each row, and then only those are taken.
/// </summary>
internal sealed class RowMap
{
    /// <summary>With less than this share of its entries filled, a matrix is cheaper an entry at a time.</summary>
    private const double Sparse = 0.05;

    private readonly Dense _transposed;
    private readonly Extended? _whole;
    private readonly List<(int Row, int Column, double Value)> _entries = [];

    public RowMap(Dense matrix)
    {
        _transposed = matrix.Transpose();
        Sizes = _transposed.Magnitudes();
        for (int k = 0; k < matrix.Entries.Length && _whole is null; k++)
        {
            if (matrix.Entries[k] != 0)
            {
                _entries.Add((k / matrix.Columns, k % matrix.Columns, matrix.Entries[k]));
                _whole = _entries.Count > Sparse * matrix.Entries.Length ? (Extended)_transposed : null;
            }
        }
    }

    /// <summary>The magnitudes of the transpose.</summary>
    public Dense Sizes { get; }

    /// <summary>The matrix times each row, in plain precision.</summary>
    public Dense Plain(Dense rows) => rows * _transposed;

    /// <summary>The matrix times each row.</summary>
    public Extended Of(Extended rows)
    {
        if (_whole is not null)
        {
            return rows * _whole;
        }

        Extended columns = rows.Transpose(),
            sums = new(_transposed.Columns, rows.Rows);
        foreach ((int i, int j, double value) in _entries)
        {
            Compensated.Accumulate(
                sums.High.Row(i),
                sums.Low.Row(i),
                value,
                0,
                columns.High.Row(j),
                columns.Low.Row(j)
            );
        }

        Compensated.Renormalize(sums.High.Entries, sums.Low.Entries);
        return sums.Transpose();
    }
}
