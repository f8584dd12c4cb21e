using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Typed.Kernels;

/// <summary>
/// The product of large matrices, by Goto's method: both factors are copied into cache-sized strips, and a tile of six
/// rows by two vectors is kept in registers.
/// </summary>
internal static class PackedProduct<TVector, TLanes>
    where TVector : struct
    where TLanes : ILanes<TVector>
{
    private const int TileRows = 6;
    private const int PanelRows = 96;
    private const int PanelDepth = 256;
    private const int PanelColumns = 1024;

    [ThreadStatic]
    private static double[]? t_buffer;

    private static int TileColumns => 2 * TLanes.Count;

    public static void Compute(Block result, ProductOperand left, ProductOperand right, double factor, bool accumulate)
    {
        // Equal panels avoid a last, thin one.
        int panels = (left.Columns + PanelDepth - 1) / PanelDepth;
        int panelDepth = (left.Columns + panels - 1) / panels;
        int rightLength = panelDepth * (Math.Min(result.Columns, PanelColumns) / TileColumns + 1) * TileColumns;
        Span<double> packedRight = AlignedBuffer(rightLength + (panelDepth * PanelRows));
        Span<double> packedLeft = packedRight[rightLength..];
        for (int column = 0; column < result.Columns; column += PanelColumns)
        {
            int columns = Math.Min(PanelColumns, result.Columns - column);
            for (int inner = 0; inner < left.Columns; inner += panelDepth)
            {
                int depth = Math.Min(panelDepth, left.Columns - inner);
                PackRight(right.Slice(inner, column, depth, columns), packedRight);
                for (int row = 0; row < result.Rows; row += PanelRows)
                {
                    int rows = Math.Min(PanelRows, result.Rows - row);
                    PackLeft(left.Slice(row, inner, rows, depth), packedLeft);
                    MultiplyPanels(
                        result.Slice(row, column, rows, columns),
                        packedLeft,
                        packedRight,
                        depth,
                        factor,
                        accumulate || inner > 0
                    );
                }
            }
        }
    }

    private static unsafe Span<double> AlignedBuffer(int length)
    {
        const int CacheLine = 64;
        if (t_buffer is null || t_buffer.Length < length + 8)
        {
            t_buffer = GC.AllocateUninitializedArray<double>(
                Math.Min(2 * length, PanelDepth * (PanelColumns + PanelRows + TileColumns)) + 8,
                pinned: true
            );
        }

        nint address = (nint)Unsafe.AsPointer(ref t_buffer[0]);
        return t_buffer.AsSpan((int)(-address & (CacheLine - 1)) / sizeof(double), length);
    }

    [MethodImpl(Jit.Hot)]
    private static void PackRight(ProductOperand panel, Span<double> packed)
    {
        for (int column = 0; column < panel.Columns; column += TileColumns)
        {
            int count = Math.Min(TileColumns, panel.Columns - column);
            Span<double> strip = packed.Slice(column * panel.Rows, TileColumns * panel.Rows);
            if (count < TileColumns || panel.ColumnStep != 1)
            {
                PackStrip(panel.Slice(0, column, panel.Rows, count).Transposed, strip, TileColumns);
                continue;
            }

            ref double source = ref panel[0, column];
            ref double target = ref MemoryMarshal.GetReference(strip);
            for (nint from = 0, to = 0; to < strip.Length; from += panel.RowStep, to += TileColumns)
            {
                TLanes.Store(TLanes.Load(ref source, from), ref target, to);
                TLanes.Store(TLanes.Load(ref source, from + TLanes.Count), ref target, to + TLanes.Count);
            }
        }
    }

    private static void PackLeft(ProductOperand panel, Span<double> packed)
    {
        for (int row = 0; row < panel.Rows; row += TileRows)
        {
            PackStrip(
                panel.Slice(row, 0, Math.Min(TileRows, panel.Rows - row), panel.Columns),
                packed.Slice(row * panel.Columns, TileRows * panel.Columns),
                TileRows
            );
        }
    }

    /// <summary>Writes the columns of a strip one after another, each padded with zeros to a width.</summary>
    [MethodImpl(Jit.Hot)]
    private static void PackStrip(ProductOperand strip, Span<double> packed, int width)
    {
        if (strip.Rows < width)
        {
            packed.Clear();
        }

        nint step = strip.ColumnStep;
        int i = 0;
        for (; i + 2 <= strip.Rows; i += 2)
        {
            ref double first = ref strip[i, 0];
            ref double second = ref strip[i + 1, 0];
            ref double target = ref packed[i];
            for (nint from = 0, to = 0; to < packed.Length; from += step, to += width)
            {
                Unsafe.Add(ref target, to) = Unsafe.Add(ref first, from);
                Unsafe.Add(ref target, to + 1) = Unsafe.Add(ref second, from);
            }
        }

        for (int k = 0; i < strip.Rows && k < strip.Columns; k++)
        {
            packed[(k * width) + i] = strip[i, k];
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void MultiplyPanels(
        Block result,
        Span<double> packedLeft,
        Span<double> packedRight,
        int depth,
        double factor,
        bool accumulate
    )
    {
        var edge = new Block(stackalloc double[TileRows * 16], TileRows, TileColumns);
        edge.Entries.Clear();
        for (int column = 0; column < result.Columns; column += TileColumns)
        {
            int columns = Math.Min(TileColumns, result.Columns - column);
            for (int row = 0; row < result.Rows; row += TileRows)
            {
                int rows = Math.Min(TileRows, result.Rows - row);
                ref double a = ref packedLeft[row * depth];
                ref double b = ref packedRight[column * depth];
                if (rows == TileRows && columns == TileColumns)
                {
                    MultiplyTile(ref a, ref b, depth, ref result[row, column], result.Stride, factor, accumulate);
                    continue;
                }

                // A partial tile goes through the same arithmetic, so that its bits do not depend on where the edges
                // are.
                Block part = result.Slice(row, column, rows, columns);
                if (accumulate)
                {
                    part.CopyTo(edge.Slice(0, 0, rows, columns));
                }

                MultiplyTile(ref a, ref b, depth, ref edge.Origin, TileColumns, factor, accumulate);
                edge.Slice(0, 0, rows, columns).CopyTo(part);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile(
        ref double a,
        ref double b,
        int depth,
        ref double c,
        nint stride,
        double factor,
        bool accumulate
    )
    {
        TVector c00 = default,
            c01 = default,
            c10 = default,
            c11 = default,
            c20 = default,
            c21 = default;
        TVector c30 = default,
            c31 = default,
            c40 = default,
            c41 = default,
            c50 = default,
            c51 = default;
        for (; depth > 0; depth--)
        {
            TVector b0 = TLanes.Load(ref b, 0),
                b1 = TLanes.Load(ref b, TLanes.Count);
            TVector entry = TLanes.Broadcast(a);
            c00 = TLanes.MultiplyAdd(entry, b0, c00);
            c01 = TLanes.MultiplyAdd(entry, b1, c01);
            entry = TLanes.Broadcast(Unsafe.Add(ref a, 1));
            c10 = TLanes.MultiplyAdd(entry, b0, c10);
            c11 = TLanes.MultiplyAdd(entry, b1, c11);
            entry = TLanes.Broadcast(Unsafe.Add(ref a, 2));
            c20 = TLanes.MultiplyAdd(entry, b0, c20);
            c21 = TLanes.MultiplyAdd(entry, b1, c21);
            entry = TLanes.Broadcast(Unsafe.Add(ref a, 3));
            c30 = TLanes.MultiplyAdd(entry, b0, c30);
            c31 = TLanes.MultiplyAdd(entry, b1, c31);
            entry = TLanes.Broadcast(Unsafe.Add(ref a, 4));
            c40 = TLanes.MultiplyAdd(entry, b0, c40);
            c41 = TLanes.MultiplyAdd(entry, b1, c41);
            entry = TLanes.Broadcast(Unsafe.Add(ref a, 5));
            c50 = TLanes.MultiplyAdd(entry, b0, c50);
            c51 = TLanes.MultiplyAdd(entry, b1, c51);
            a = ref Unsafe.Add(ref a, TileRows);
            b = ref Unsafe.Add(ref b, TileColumns);
        }

        TVector factors = TLanes.Broadcast(factor);
        FinishRow(c00, c01, factors, ref c, 0, accumulate);
        FinishRow(c10, c11, factors, ref c, stride, accumulate);
        FinishRow(c20, c21, factors, ref c, 2 * stride, accumulate);
        FinishRow(c30, c31, factors, ref c, 3 * stride, accumulate);
        FinishRow(c40, c41, factors, ref c, 4 * stride, accumulate);
        FinishRow(c50, c51, factors, ref c, 5 * stride, accumulate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishRow(
        TVector first,
        TVector second,
        TVector factors,
        ref double result,
        nint offset,
        bool accumulate
    )
    {
        DirectProduct.Finish<TVector, TLanes>(first, factors, ref result, offset, accumulate);
        DirectProduct.Finish<TVector, TLanes>(second, factors, ref result, offset + TLanes.Count, accumulate);
    }
}
