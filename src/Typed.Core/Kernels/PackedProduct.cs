using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Typed.Kernels;

/// <summary>
/// The product of large matrices, by Goto's method: the right factor is copied into cache-sized strips, and a tile of six
/// rows by two vectors is kept in registers. The left factor is read along its rows, where they lie. The zeros at either end of a strip
/// are skipped, so triangular and banded factors cost less.
/// </summary>
internal static class PackedProduct<TVector, TLanes>
    where TVector : struct
    where TLanes : ILanes<TVector>
{
    private const int TileRows = 6;
    private const int PanelRows = 96;
    private const int PanelDepth = 256;
    private const int PanelColumns = 1024;

    /// <summary>A product this shallow is bound by its result, which streams best in a few rows at a time.</summary>
    private const int ShallowDepth = 64;
    private const int ShallowRows = 12;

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
        var packedLeft = new Block(packedRight[rightLength..], PanelRows, panelDepth);
        for (int column = 0; column < result.Columns; column += PanelColumns)
        {
            int columns = Math.Min(PanelColumns, result.Columns - column);
            for (int inner = 0; inner < left.Columns; inner += panelDepth)
            {
                int depth = Math.Min(panelDepth, left.Columns - inner);
                PackRight(right.Slice(inner, column, depth, columns), packedRight);
                int panelRows = depth <= ShallowDepth ? ShallowRows : PanelRows;
                for (int row = 0; row < result.Rows; row += panelRows)
                {
                    int rows = Math.Min(panelRows, result.Rows - row);
                    MultiplyPanels(
                        result.Slice(row, column, rows, columns),
                        ByRows(left.Slice(row, inner, rows, depth), packedLeft),
                        packedRight,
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
                PackStrip(panel.Slice(0, column, panel.Rows, count), strip);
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

    /// <summary>For a strip that is transposed, or is padded with zeros.</summary>
    private static void PackStrip(ProductOperand strip, Span<double> packed)
    {
        if (strip.Columns < TileColumns)
        {
            packed.Clear();
        }

        strip.CopyTo(new Block(packed, strip.Rows, TileColumns).ColumnRange(0, strip.Columns));
    }

    private static Block ByRows(ProductOperand panel, Block storage)
    {
        if (panel.ColumnStep == 1)
        {
            return new(ref panel[0, 0], panel.Rows, panel.Columns, panel.RowStep);
        }

        Block copy = storage.Slice(0, 0, panel.Rows, panel.Columns);
        panel.CopyTo(copy);
        return copy;
    }

    [MethodImpl(Jit.Hot)]
    private static void MultiplyPanels(
        Block result,
        Block left,
        Span<double> packedRight,
        double factor,
        bool accumulate
    )
    {
        var edge = new Block(stackalloc double[TileRows * 16], TileRows, TileColumns);
        edge.Entries.Clear();
        Span<(int Start, int End)> supports = stackalloc (int, int)[PanelRows / TileRows];
        for (int row = 0; row < result.Rows; row += TileRows)
        {
            supports[row / TileRows] = Support(left.RowRange(row, Math.Min(TileRows, result.Rows - row)));
        }

        for (int column = 0; column < result.Columns; column += TileColumns)
        {
            int columns = Math.Min(TileColumns, result.Columns - column);
            Span<double> strip = packedRight.Slice(column * left.Columns, TileColumns * left.Columns);
            (int first, int end) = Vectorized.Support(strip);
            (first, end) = (first / TileColumns, (end + TileColumns - 1) / TileColumns);
            for (int row = 0; row < result.Rows; row += TileRows)
            {
                int rows = Math.Min(TileRows, result.Rows - row),
                    start = Math.Max(first, supports[row / TileRows].Start),
                    depth = Math.Min(end, supports[row / TileRows].End) - start;
                if (depth <= 0)
                {
                    if (!accumulate)
                    {
                        result.Slice(row, column, rows, columns).Clear();
                    }

                    continue;
                }

                Block a = left.Slice(row, start, rows, depth);
                ref double b = ref strip[start * TileColumns];
                if (rows == TileRows && columns == TileColumns)
                {
                    MultiplyTile(in a, ref b, ref result[row, column], result.Stride, factor, accumulate);
                    continue;
                }

                // A partial tile goes through the same arithmetic, so that its bits do not depend on where the edges
                // are.
                Block part = result.Slice(row, column, rows, columns);
                if (accumulate)
                {
                    part.CopyTo(edge.Slice(0, 0, rows, columns));
                }

                MultiplyTile(in a, ref b, ref edge.Origin, TileColumns, factor, accumulate);
                edge.Slice(0, 0, rows, columns).CopyTo(part);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static (int Start, int End) Support(Block rows)
    {
        (int start, int end) = (rows.Columns, 0);
        for (int i = 0; i < rows.Rows && end - start < rows.Columns; i++)
        {
            (int first, int after) = Vectorized.Support(rows.Row(i));
            (start, end) = (Math.Min(start, first), Math.Max(end, after));
        }

        return (start, end);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile(
        in Block a,
        ref double b,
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

        // Rows past the end repeat the last one.
        int last = a.Rows - 1;
        ref double a0 = ref a.Origin,
            a1 = ref a[Math.Min(1, last), 0],
            a2 = ref a[Math.Min(2, last), 0],
            a3 = ref a[Math.Min(3, last), 0],
            a4 = ref a[Math.Min(4, last), 0],
            a5 = ref a[last, 0];
        for (nint k = 0, depth = a.Columns; k < depth; k++)
        {
            TVector b0 = TLanes.Load(ref b, 0),
                b1 = TLanes.Load(ref b, TLanes.Count);
            TVector entry = TLanes.Broadcast(Unsafe.Add(ref a0, k));
            c00 = TLanes.MultiplyAdd(entry, b0, c00);
            c01 = TLanes.MultiplyAdd(entry, b1, c01);
            entry = TLanes.Broadcast(Unsafe.Add(ref a1, k));
            c10 = TLanes.MultiplyAdd(entry, b0, c10);
            c11 = TLanes.MultiplyAdd(entry, b1, c11);
            entry = TLanes.Broadcast(Unsafe.Add(ref a2, k));
            c20 = TLanes.MultiplyAdd(entry, b0, c20);
            c21 = TLanes.MultiplyAdd(entry, b1, c21);
            entry = TLanes.Broadcast(Unsafe.Add(ref a3, k));
            c30 = TLanes.MultiplyAdd(entry, b0, c30);
            c31 = TLanes.MultiplyAdd(entry, b1, c31);
            entry = TLanes.Broadcast(Unsafe.Add(ref a4, k));
            c40 = TLanes.MultiplyAdd(entry, b0, c40);
            c41 = TLanes.MultiplyAdd(entry, b1, c41);
            entry = TLanes.Broadcast(Unsafe.Add(ref a5, k));
            c50 = TLanes.MultiplyAdd(entry, b0, c50);
            c51 = TLanes.MultiplyAdd(entry, b1, c51);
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
