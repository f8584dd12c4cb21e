namespace Typed.Kernels;

/// <summary>A matrix in doubled precision, in someone else's memory: the nearest doubles, and what they lack.</summary>
internal readonly ref struct ExtendedBlock(Block high, Block low)
{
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

    /// <summary>Adds a product. A sparse left factor costs less.</summary>
    public void AddProduct(ExtendedBlock left, ExtendedBlock right)
    {
        CompensatedProduct.Add(this, left, right);
        Compensated.Renormalize(High.Entries, Low.Entries);
    }
}
