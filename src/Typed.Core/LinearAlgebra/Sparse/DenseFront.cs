using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Eliminates the leading unknowns of one front, which is stored by rows. A pivot's row is left divided by the pivot, which stays on the
/// diagonal. A panel of rows is done by row operations, and the rest then by one product.
/// </summary>
internal readonly ref struct DenseFront<T>(Span<T> entries, int size)
    where T : unmanaged, INumberBase<T>
{
    private const int Panel = 32;

    /// <summary>The rows of a triangle that one product updates.</summary>
    private const int Strip = 72;

    /// <summary>An update with fewer multiplications is not worth a product's preparation.</summary>
    private const int SmallUpdate = 600;

    /// <summary>A pivot must be this share of the largest entry of its row (Duff, Erisman and Reid).</summary>
    private const double Threshold = 0.01;

    /// <summary>The most that a symmetric step may add to an entry of the equilibrated matrix. A definite one adds at most 1.</summary>
    private const double MostGrowth = 1e3;

    private readonly Span<T> _entries = entries;

    public Span<T> Row(int row) => _entries.Slice(row * size, size);

    /// <summary>Works on the upper triangle, in the given order. It is false if that order is not safe.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryEliminateSymmetric(int count)
    {
        for (int start = 0; start < count; start += Panel)
        {
            int end = Math.Min(count, start + Panel),
                rest = size - end,
                depth = end - start;
            using var scratch = Scratch.Open();
            Span<T> left = MemoryMarshal.Cast<double, T>(scratch.Take(Field<T>.Width * rest * depth));
            for (int k = start; k < end; k++)
            {
                Span<T> row = Row(k);
                double largest = Vectorized.MaxMagnitude(Field<T>.Reals(row[k..]));
                if (!(largest > 0 && largest * largest <= MostGrowth * Field<T>.Size(row[k])))
                {
                    return false;
                }

                T inverse = T.One / row[k];
                for (int i = k + 1; i < end; i++)
                {
                    Field<T>.SubtractScaled(Row(i)[i..], inverse * row[i], row[i..]);
                    row[i] *= inverse;
                }

                for (int i = end; i < size; i++)
                {
                    left[((i - end) * depth) + k - start] = row[i];
                    row[i] *= inverse;
                }
            }

            UpdateTriangle(left, start, end, scratch);
        }

        return true;
    }

    /// <summary>
    /// Takes pivots from the leading rows and columns, with swaps, for as long as one is large enough. Returns their number. The rest
    /// are delayed to the parent, where more of the matrix is known.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int Eliminate(int count, Span<int> rows, Span<int> columns)
    {
        int done = 0;
        for (int end = 0; end < count; )
        {
            int start = done;
            end = Math.Min(count, end + Panel);
            while (FindPivot(done, end, count) is var (row, column))
            {
                Swap(done, row, column, rows, columns);
                Span<T> own = Row(done)[(done + 1)..];
                T inverse = T.One / Row(done)[done];
                foreach (ref T entry in own)
                {
                    entry *= inverse;
                }

                for (int i = done + 1; i < end; i++)
                {
                    Subtract(Row(i), done, size);
                }

                done++;
            }

            UpdateRows(start, done, end);
        }

        return done;
    }

    /// <summary>Takes a pivot's row from another, up to a column.</summary>
    [MethodImpl(Jit.HotInline)]
    private void Subtract(Span<T> row, int pivot, int end)
    {
        if (row[pivot] != T.Zero)
        {
            Field<T>.SubtractScaled(row[(pivot + 1)..end], row[pivot], Row(pivot)[(pivot + 1)..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private (int Row, int Column)? FindPivot(int done, int end, int count)
    {
        for (int i = done; i < end; i++)
        {
            Span<T> row = Row(i);
            (int best, double largest) = (done, 0);
            for (int j = done; j < count; j++)
            {
                (best, largest) = Field<T>.Size(row[j]) > largest ? (j, Field<T>.Size(row[j])) : (best, largest);
            }

            if (largest > 0 && largest >= Threshold * Vectorized.MaxMagnitude(Field<T>.Reals(row[count..])))
            {
                return (i, best);
            }
        }

        return null;
    }

    [MethodImpl(Jit.Hot)]
    private void Swap(int place, int row, int column, Span<int> rows, Span<int> columns)
    {
        if (row != place)
        {
            Vectorized.Swap(Field<T>.Reals(Row(row)), Field<T>.Reals(Row(place)));
            (rows[place], rows[row]) = (rows[row], rows[place]);
        }

        (columns[place], columns[column]) = (columns[column], columns[place]);
        for (int start = 0; column != place && start < _entries.Length; start += size)
        {
            (_entries[start + place], _entries[start + column]) = (_entries[start + column], _entries[start + place]);
        }
    }

    /// <summary>Applies the pivots from one index up to another to the rows below the panel.</summary>
    [MethodImpl(Jit.Hot)]
    private void UpdateRows(int start, int done, int below)
    {
        bool isSmall = (long)(done - start) * (size - below) * (size - done) < SmallUpdate || done - start == 1;
        for (int i = below; i < size; i++)
        {
            for (int k = start; k < done; k++)
            {
                Subtract(Row(i), k, isSmall ? size : done);
            }
        }

        if (!isSmall)
        {
            using var scratch = Scratch.Open();
            Product.Add(
                View(below, done, size - below, size - done),
                View(below, start, size - below, done - start),
                Field<T>.AsRightFactor(View(start, done, done - start, size - done), scratch),
                -1
            );
        }
    }

    [MethodImpl(Jit.Hot)]
    private void UpdateTriangle(Span<T> left, int start, int end, Scratch scratch)
    {
        (int rest, int depth) = (size - end, end - start);
        if ((long)depth * rest * rest < 2 * SmallUpdate || depth == 1)
        {
            for (int i = end; i < size; i++)
            {
                for (int k = 0; k < depth; k++)
                {
                    Field<T>.SubtractScaled(Row(i)[i..], left[((i - end) * depth) + k], Row(start + k)[i..]);
                }
            }

            return;
        }

        Block right = Field<T>.AsRightFactor(View(start, end, depth, rest), scratch);
        for (int top = 0; top < rest; top += Strip)
        {
            int rows = Math.Min(Strip, rest - top);
            Product.Add(
                View(end + top, end + top, rows, rest - top),
                Field<T>.View(left[(top * depth)..], rows, depth, depth),
                right.ColumnRange(Field<T>.Width * top, Field<T>.Width * (rest - top)),
                -1
            );
        }
    }

    private Block View(int row, int column, int rows, int columns) =>
        Field<T>.View(_entries[((row * size) + column)..], rows, columns, size);
}
