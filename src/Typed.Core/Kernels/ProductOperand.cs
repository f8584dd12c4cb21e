using System.Runtime.CompilerServices;

namespace Typed.Kernels;

/// <summary>One side of a product: a block, or the transpose of one.</summary>
internal readonly ref struct ProductOperand(ref double origin, int rows, int columns, int rowStep, int columnStep)
{
    private readonly ref double _origin = ref origin;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public int RowStep { get; } = rowStep;

    public int ColumnStep { get; } = columnStep;

    public ProductOperand Transposed => new(ref _origin, Columns, Rows, ColumnStep, RowStep);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref _origin, ((nint)row * RowStep) + ((nint)column * ColumnStep));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator ProductOperand(Block block) =>
        new(ref block.Origin, block.Rows, block.Columns, block.Stride, 1);

    public void CopyTo(Block destination)
    {
        if (ColumnStep == 1)
        {
            new Block(ref _origin, Rows, Columns, RowStep).CopyTo(destination);
        }
        else
        {
            new Block(ref _origin, Columns, Rows, ColumnStep).TransposeTo(destination);
        }
    }

    public ProductOperand Slice(int row, int column, int rows, int columns) =>
        new(ref this[row, column], rows, columns, RowStep, ColumnStep);
}
