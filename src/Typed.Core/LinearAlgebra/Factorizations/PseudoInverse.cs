using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>The shortest solutions of least residual, for a matrix of any rank.</summary>
internal static class PseudoInverse
{
    /// <param name="matrix">It should be in units that even out its entries.</param>
    /// <param name="noise">A singular value up to this counts as 0.</param>
    public static Dense Of(Dense matrix, double noise)
    {
        var svd = Svd.Of(matrix);
        return Dense.Multiply(
            svd.Right.Transposed,
            svd.Left.ScaleRows([.. svd.Values.Select(value => value > noise ? 1 / value : 0)])
        );
    }

    /// <summary>Powers of two that give each row, and then each column, a length near 1.</summary>
    public static (double[] Rows, double[] Columns) Units(Dense matrix)
    {
        const int Sweeps = 8;
        double[] rows = [.. Enumerable.Repeat(1.0, matrix.Rows)],
            columns = [.. Enumerable.Repeat(1.0, matrix.Columns)];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            rows = Array.ConvertAll(matrix.ScaleColumns(columns).RowNorms(), Precision.Normalizer);
            columns = Array.ConvertAll(matrix.ScaleRows(rows).ColumnNorms(), Precision.Normalizer);
        }

        return (rows, columns);
    }
}
