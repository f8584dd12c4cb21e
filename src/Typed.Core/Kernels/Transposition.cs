using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Typed.Kernels;

/// <summary>Copies a block to its transpose, in tiles of four by four where the processor can shuffle them.</summary>
internal static class Transposition
{
    /// <summary>The rows read together, whose lines stay in the cache until all their entries are used.</summary>
    private const int Band = 16;

    [MethodImpl(Jit.Hot)]
    public static void Copy(in Block source, in Block destination)
    {
        int rows = source.Rows,
            columns = source.Columns;
        if (!Avx.IsSupported || rows < 4 || columns < 4)
        {
            CopyEntries(source, destination);
            return;
        }

        nint from = source.Stride,
            to = destination.Stride;
        for (int first = 0; first < rows; first += Band)
        {
            int end = Math.Min(first + Band, rows);
            for (int j = 0; j < columns; j += 4)
            {
                // A tile that would cross an edge moves back, and writes some entries twice.
                int column = Math.Min(j, columns - 4);
                for (int i = first; i < end; i += 4)
                {
                    int row = Math.Min(i, rows - 4);
                    CopyTwoColumns(ref source[row, column], from, ref destination[column, row], to);
                    CopyTwoColumns(ref source[row, column + 2], from, ref destination[column + 2, row], to);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void CopyEntries(Block source, Block destination)
    {
        for (int first = 0; first < source.Rows; first += Band)
        {
            int end = Math.Min(first + Band, source.Rows);
            for (int j = 0; j < source.Columns; j++)
            {
                for (int i = first; i < end; i++)
                {
                    destination[j, i] = source[i, j];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyTwoColumns(
        ref double source,
        nint sourceStride,
        ref double destination,
        nint destinationStride
    )
    {
        var even = Vector256.Create(Lanes2.Load(ref source, 0), Lanes2.Load(ref source, 2 * sourceStride));
        var odd = Vector256.Create(Lanes2.Load(ref source, sourceStride), Lanes2.Load(ref source, 3 * sourceStride));
        Lanes4.Store(Avx.UnpackLow(even, odd), ref destination, 0);
        Lanes4.Store(Avx.UnpackHigh(even, odd), ref destination, destinationStride);
    }
}
