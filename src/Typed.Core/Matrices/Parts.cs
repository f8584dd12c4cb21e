namespace Typed.Matrices;

/// <summary>
/// The sizes of the <see cref="Dynamic"/> parts of a dimension, in their order. With one such part, its size follows from the
/// total. With several, the type does not tell where they meet, so a vector, matrix or system carries the sizes with it.
/// </summary>
internal static class Parts<TDimension>
    where TDimension : struct, IDimension<TDimension>
{
    private static readonly (int Declared, int Count) Shape = default(TDimension) is IJoinedDimension joined
        ? joined.Shape
        : (TDimension.Size, TDimension.Size == 0 ? 1 : 0);

    /// <summary>The components in the parts of declared size.</summary>
    public static int Declared => Shape.Declared;

    /// <summary>The number of dynamic parts.</summary>
    public static int Count => Shape.Count;

    /// <summary>The sizes, or null if they are not known.</summary>
    public static int[]? Of(int total, int[]? carried) =>
        Count == 0 ? []
        : Count == 1 ? (total >= Declared ? [total - Declared] : null)
        : carried?.Length == Count && carried.Sum(size => (long)size) + Declared == total ? carried
        : null;

    public static int[]? Of(TDimension vector) =>
        Of(vector.AsSpan().Length, (vector as IPartedVector<TDimension>)?.Parts);

    /// <summary>The vector, with the sizes if it needs them.</summary>
    public static TDimension Attach(TDimension vector, int[]? sizes) =>
        Count > 1 ? ((IPartedVector<TDimension>)vector).With(sizes) : vector;
}

/// <summary>A vector on the heap. Only the outermost one's sizes mean anything: it keeps them with its entries.</summary>
internal interface IPartedVector<TSelf>
{
    int[]? Parts { get; }

    TSelf With(int[]? parts);
}

/// <summary>The sizes of the dynamic parts of a matrix's rows and of its columns, where they are known.</summary>
internal sealed record MatrixParts(int[]? Rows, int[]? Columns)
{
    public static int[]? Joined(int[]? first, int[]? second) =>
        first is null || second is null ? null : [.. first, .. second];

    public static MatrixParts Of<TRows, TCols>(IMatrix<TRows, TCols>? matrix)
        where TRows : struct, IDimension<TRows>
        where TCols : struct, IDimension<TCols>
    {
        MatrixParts? carried = (matrix as Matrix<TRows, TCols>?)?.Parts;
        return matrix is null
            ? new(null, null)
            : new(
                Parts<TRows>.Of(matrix.RowCount, carried?.Rows),
                Parts<TCols>.Of(matrix.ColumnCount, carried?.Columns)
            );
    }
}
