namespace Typed.Kernels;

/// <summary>A matrix in doubled precision, in someone else's memory: the nearest doubles, and what they lack.</summary>
internal readonly ref struct ExtendedBlock(Block high, Block low)
{
    /// <summary>
    /// So many rows of the right factor stay in the cache while every row of a result takes its share.
    /// </summary>
    private const int Band = 32;

    public Block High { get; } = high;

    public Block Low { get; } = low;

    public static ExtendedBlock Copy(Block source, Scratch scratch) =>
        new(scratch.Copy(source), scratch.Zero(source.Rows, source.Columns));

    public static ExtendedBlock Multiply(ExtendedBlock left, ExtendedBlock right, Scratch scratch)
    {
        (int rows, int columns) = (left.High.Rows, right.High.Columns);
        var product = new ExtendedBlock(scratch.Zero(rows, columns), scratch.Zero(rows, columns));
        product.AddProduct(left, right);
        return product;
    }

    public ExtendedBlock Transpose(Scratch scratch) => new(scratch.Transpose(High), scratch.Transpose(Low));

    /// <summary>Both matrices must be contiguous.</summary>
    public void AddScaled(double factor, ExtendedBlock other)
    {
        Compensated.Accumulate(High.Entries, Low.Entries, factor, 0, other.High.Entries, other.Low.Entries);
        Compensated.Renormalize(High.Entries, Low.Entries);
    }

    /// <summary>Adds a product, skipping the zeros of its left factor.</summary>
    public void AddProduct(ExtendedBlock left, ExtendedBlock right)
    {
        int depth = left.High.Columns;
        for (int first = 0; first < depth; first += Band)
        {
            for (int i = 0; i < High.Rows; i++)
            {
                for (int k = first; k < Math.Min(first + Band, depth); k++)
                {
                    if (left.High[i, k] != 0)
                    {
                        Compensated.Accumulate(
                            High.Row(i),
                            Low.Row(i),
                            left.High[i, k],
                            left.Low[i, k],
                            right.High.Row(k),
                            right.Low.Row(k)
                        );
                    }
                }
            }
        }

        Compensated.Renormalize(High.Entries, Low.Entries);
    }
}
