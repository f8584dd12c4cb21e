using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Typed.Kernels;

/// <summary>
/// A rectangle of someone else's memory, by rows. Kernels work on these, whatever kind of matrix holds the numbers.
/// </summary>
internal readonly ref struct Block
{
    private readonly ref double _origin;

    public Block(ReadOnlySpan<double> entries, int rows, int columns)
        : this(ref MemoryMarshal.GetReference(entries), rows, columns, columns)
    {
        Debug.Assert(entries.Length >= (long)rows * columns);
    }

    public Block(ref double origin, int rows, int columns, int stride)
    {
        _origin = ref origin;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public ref double Origin => ref _origin;

    public bool IsEmpty => Rows == 0 || Columns == 0;

    public bool IsContiguous => Stride == Columns || Rows <= 1;

    /// <summary>All entries of a contiguous block.</summary>
    public Span<double> Entries
    {
        get
        {
            Debug.Assert(IsContiguous);
            return MemoryMarshal.CreateSpan(ref _origin, Rows * Columns);
        }
    }

    /// <summary>The transpose as a factor of a product, without copying.</summary>
    public ProductOperand Transposed => new(ref _origin, Columns, Rows, 1, Stride);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)row < (uint)Rows && (uint)column < (uint)Columns);
            return ref Unsafe.Add(ref _origin, ((nint)row * Stride) + column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => Row(row, 0, Columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row, int start, int count)
    {
        Debug.Assert((uint)row < (uint)Rows && start >= 0 && count >= 0 && start + count <= Columns);
        return MemoryMarshal.CreateSpan(ref Unsafe.Add(ref _origin, ((nint)row * Stride) + start), count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Slice(int row, int column, int rows, int columns)
    {
        Debug.Assert(
            row >= 0 && column >= 0 && rows >= 0 && columns >= 0 && row + rows <= Rows && column + columns <= Columns
        );

        // An empty slice may start past the end, where a reference must not point.
        nint offset = rows == 0 || columns == 0 ? 0 : ((nint)row * Stride) + column;
        return new Block(ref Unsafe.Add(ref _origin, offset), rows, columns, columns == 0 ? 0 : Stride);
    }

    public Block RowRange(int start, int count) => Slice(start, 0, count, Columns);

    public Block ColumnRange(int start, int count) => Slice(0, start, Rows, count);

    [MethodImpl(Jit.Hot)]
    public void CopyTo(Block destination)
    {
        Debug.Assert(Rows == destination.Rows && Columns == destination.Columns);
        if (IsContiguous && destination.IsContiguous)
        {
            Entries.CopyTo(destination.Entries);
            return;
        }

        for (int i = 0; i < Rows; i++)
        {
            Row(i).CopyTo(destination.Row(i));
        }
    }

    /// <summary>Writes the transpose to a block that does not overlap this one.</summary>
    public void TransposeTo(Block destination) => Transposition.Copy(in this, in destination);

    [MethodImpl(Jit.Hot)]
    public void CopyColumnTo(int column, Span<double> destination)
    {
        for (int i = 0; i < Rows; i++)
        {
            destination[i] = this[i, column];
        }
    }

    public void SetColumn(int column, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < Rows; i++)
        {
            this[i, column] = values[i];
        }
    }

    public void Clear()
    {
        for (int i = 0; i < Rows; i++)
        {
            Row(i).Clear();
        }
    }

    public void SetIdentity()
    {
        Clear();
        AddToDiagonal(1);
    }

    public void AddToDiagonal(double value)
    {
        for (int i = 0; i < Math.Min(Rows, Columns); i++)
        {
            this[i, i] += value;
        }
    }

    public void Scale(double factor)
    {
        if (IsContiguous)
        {
            Vectorized.Scale(Entries, factor);
            return;
        }

        for (int i = 0; i < Rows; i++)
        {
            Vectorized.Scale(Row(i), factor);
        }
    }

    /// <summary>Multiplies by 2 to a power that may itself be out of a double's range.</summary>
    public void ScaleByPowerOfTwo(int exponent)
    {
        while (exponent != 0)
        {
            int step = Math.Clamp(exponent, -1000, 1000);
            Scale(Math.ScaleB(1, step));
            exponent -= step;
        }
    }

    /// <summary>
    /// Divides by the power of two that brings the largest magnitude into [1, 2), and returns its exponent.
    /// </summary>
    public int Normalize()
    {
        int exponent = Precision.Exponent(MaxMagnitude());
        ScaleByPowerOfTwo(-exponent);
        return exponent;
    }

    public void AddScaled(double factor, Block other)
    {
        if (IsContiguous && other.IsContiguous)
        {
            Vectorized.AddScaled(Entries, factor, other.Entries);
            return;
        }

        for (int i = 0; i < Rows; i++)
        {
            Vectorized.AddScaled(Row(i), factor, other.Row(i));
        }
    }

    /// <summary>Replaces the block by the mean of itself and its transpose, which is symmetric to the bit.</summary>
    [MethodImpl(Jit.Hot)]
    public void Symmetrize()
    {
        for (int i = 1; i < Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                this[i, j] = this[j, i] = (0.5 * this[i, j]) + (0.5 * this[j, i]);
            }
        }
    }

    public bool IsSymmetric()
    {
        for (int i = 1; i < Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (this[i, j] != this[j, i])
                {
                    return false;
                }
            }
        }

        return true;
    }

    public bool IsIdentity()
    {
        for (int i = 0; i < Rows; i++)
        {
            if (Rows != Columns || this[i, i] != 1 || Vectorized.Support(Row(i)) != (i, i + 1))
            {
                return false;
            }
        }

        return true;
    }

    public bool IsFinite() => double.IsFinite(MaxMagnitude());

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public double MaxMagnitude()
    {
        if (IsContiguous)
        {
            return Vectorized.MaxMagnitude(Entries);
        }

        double largest = 0;
        for (int i = 0; i < Rows; i++)
        {
            largest = Math.Max(largest, Vectorized.MaxMagnitude(Row(i)));
        }

        return largest;
    }

    /// <summary>The largest sum of magnitudes in a row.</summary>
    public double InfinityNorm()
    {
        double largest = 0;
        for (int i = 0; i < Rows; i++)
        {
            double sum = Vectorized.SumOfMagnitudes(Row(i));
            largest = sum <= largest || double.IsNaN(largest) ? largest : sum;
        }

        return largest;
    }

    /// <summary>The largest sum of magnitudes in a column.</summary>
    public double OneNorm()
    {
        using var scratch = Scratch.Open();
        Span<double> sums = scratch.Take(Columns);
        sums.Clear();
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < sums.Length; j++)
            {
                sums[j] += Math.Abs(this[i, j]);
            }
        }

        return Vectorized.MaxMagnitude(sums);
    }

    public double FrobeniusNorm()
    {
        if (IsContiguous)
        {
            return Vectorized.Norm(Entries);
        }

        double norm = 0;
        for (int i = 0; i < Rows; i++)
        {
            norm = double.Hypot(norm, Vectorized.Norm(Row(i)));
        }

        return norm;
    }
}
