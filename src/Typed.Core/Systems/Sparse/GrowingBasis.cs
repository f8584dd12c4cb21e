using Typed.Arrays;
using Typed.Kernels;

namespace Typed.Systems.Sparse;

/// <summary>Orthonormal rows, kept in the blocks in which they came so that none is ever copied.</summary>
internal sealed class GrowingBasis
{
    /// <summary>A vector that cancels to this share of itself adds nothing.</summary>
    private const double Dependent = 1e-11;

    private readonly List<Dense> _blocks = [];

    public int Count { get; private set; }

    /// <summary>Takes in what is new in some rows, which are spoilt, and returns that. Twice is enough for Gram and Schmidt's method.</summary>
    public Dense Extend(Dense rows)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            double[] lengths = rows.RowNorms();
            foreach (Dense block in _blocks)
            {
                Product.Add(rows, Dense.Multiply(rows, block.Transposed), block, -1);
            }

            rows = Orthonormal(rows, lengths);
        }

        _blocks.Add(rows);
        Count += rows.Rows;
        return rows;
    }

    /// <summary>The products of its first vectors with some rows, a column for each row.</summary>
    public Dense Times(Dense rows, int count)
    {
        var products = new Dense(count, rows.Rows);
        for (int k = 0, start = 0; start < count; start += _blocks[k++].Rows)
        {
            Product.Set(products.Block.RowRange(start, _blocks[k].Rows), _blocks[k], rows.Transposed);
        }

        return products;
    }

    /// <summary>The vectors with some coordinates, a row for each.</summary>
    public Dense Combined(Dense coordinates, int length)
    {
        var vectors = new Dense(coordinates.Rows, length);
        for (int k = 0, start = 0; k < _blocks.Count; start += _blocks[k++].Rows)
        {
            Product.Add(vectors, coordinates.Block.ColumnRange(start, _blocks[k].Rows), _blocks[k]);
        }

        return vectors;
    }

    private static Dense Orthonormal(Dense rows, double[] lengths)
    {
        int kept = 0;
        double[] overlaps = new double[rows.Rows];
        for (int k = 0; k < rows.Rows; k++)
        {
            Span<double> row = rows.Row(k);
            Product.Apply(overlaps.AsSpan(0, kept), rows.Block.RowRange(0, kept), row);
            Product.AddTransposed(row, rows.Block.RowRange(0, kept), overlaps.AsSpan(0, kept), -1);
            if (Vectorized.Norm(row) is var length && length < lengths[k] / 2)
            {
                Product.Apply(overlaps.AsSpan(0, kept), rows.Block.RowRange(0, kept), row);
                Product.AddTransposed(row, rows.Block.RowRange(0, kept), overlaps.AsSpan(0, kept), -1);
            }

            if ((length = Vectorized.Norm(row)) > Dependent * lengths[k])
            {
                Vectorized.Scale(row, 1 / length);
                row.CopyTo(rows.Row(kept++));
            }
        }

        return kept == rows.Rows ? rows : rows.RowRange(0, kept);
    }
}
