using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The factors LDU of a matrix on a pencil's pattern, front by front. A symmetric matrix has U = Lᵀ, at half the work, unless it needs
/// pivoting. Each factorization reuses the memory of the last, so an instance serves one thread.
/// </summary>
internal sealed class Multifrontal<T>(SparsePencil pencil)
    where T : unmanaged, INumberBase<T>
{
    private const int LargestChunk = 1 << 21;

    private readonly int _chunk = (int)Math.Min(LargestChunk, pencil.FactorEntries + 1);
    private readonly List<T[]> _chunks = [];
    private readonly Factors[] _factors = new Factors[pencil.Tree.Fronts.Length];
    private readonly Stack<(int Front, int Start)> _waiting = new();
    private readonly int[] _rowPlaces = new int[pencil.Order];
    private readonly int[] _columnPlaces = new int[pencil.Order];
    private readonly int[] _places = new int[pencil.Order];
    private (int Chunk, int Used) _free;
    private T[] _front = [];
    private T[] _remainders = [];
    private T[]? _half;
    private int _top;
    private int _largest;

    /// <summary>The reciprocals of the last factorization's pivots.</summary>
    public IEnumerable<T> InversePivots =>
        _factors.SelectMany(own => Enumerable.Range(0, own.Count).Select(k => own.Upper[k * (own.Rows.Length + 1)]));

    /// <summary>False if a symmetric matrix needs pivoting, or if another is exactly singular.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryFactor(Mirrored<T> matrix, bool isSymmetric, in Work work)
    {
        _waiting.Clear();
        (_free, _top) = ((0, 0), 0);
        for (int f = 0; f < _factors.Length; f++)
        {
            work.CheckCancellation();
            (int[] rows, int[] columns, int ready) = Unknowns(f, isSymmetric);
            DenseFront<T> front = Assemble(f, matrix, rows, columns, isSymmetric);
            int count =
                !isSymmetric ? front.Eliminate(ready, rows, columns)
                : front.TryEliminateSymmetric(ready) ? ready
                : -1;
            if (count < 0 || (count < ready && ready == rows.Length))
            {
                return false;
            }

            _factors[f] = Keep(front, count, rows, columns);
            HandOn(f, front);
        }

        return true;
    }

    /// <summary>Overwrites some vectors, which lie end to end, with the inverse times them, or its transpose.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(Span<T> vectors, bool isTransposed)
    {
        int n = pencil.Order;
        Span<T> solved = new T[_largest];

        // A pivot's result belongs to its column, whose place may still hold the right side of another row.
        T[] half = _half is { } kept && kept.Length >= vectors.Length ? kept : _half = new T[vectors.Length];
        foreach (Factors stored in _factors)
        {
            Factors own = isTransposed ? stored.Transposed : stored;
            for (int start = 0; start < vectors.Length; start += n)
            {
                Forward(own, vectors.Slice(start, n), half.AsSpan(start, n), solved[..own.Rows.Length]);
            }
        }

        for (int f = _factors.Length - 1; f >= 0; f--)
        {
            Factors own = isTransposed ? _factors[f].Transposed : _factors[f];
            for (int start = 0; start < vectors.Length; start += n)
            {
                Backward(own, half.AsSpan(start, n), vectors.Slice(start, n), solved[..own.Rows.Length]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Forward(in Factors own, Span<T> right, Span<T> half, Span<T> local)
    {
        ReadOnlySpan<T> lower = own.Lower;
        ReadOnlySpan<int> rows = own.Rows;
        local[own.Count..].Clear();
        bool isReached = false;
        for (int k = 0; k < own.Count; k++)
        {
            local[k] = right[rows[k]];
        }

        for (int k = 0; k < own.Count; k++)
        {
            ReadOnlySpan<T> column = lower.Slice(k * local.Length, local.Length);
            half[own.Columns[k]] = local[k] * column[k];
            if (local[k] != T.Zero)
            {
                isReached = true;
                Field<T>.SubtractScaled(local[(k + 1)..], local[k], column[(k + 1)..]);
            }
        }

        for (int k = own.Count; isReached && k < local.Length; k++)
        {
            right[rows[k]] += local[k];
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Backward(in Factors own, ReadOnlySpan<T> half, Span<T> solution, Span<T> local)
    {
        ReadOnlySpan<T> upper = own.Upper;
        ReadOnlySpan<int> columns = own.Columns;
        for (int k = own.Count; k < local.Length; k++)
        {
            local[k] = solution[columns[k]];
        }

        for (int k = own.Count - 1; k >= 0; k--)
        {
            solution[columns[k]] = local[k] =
                half[columns[k]] - Field<T>.Dot(local[(k + 1)..], upper[((k * local.Length) + k + 1)..]);
        }
    }

    private static void Grow(ref T[] buffer, long length, int kept)
    {
        if (length > buffer.Length)
        {
            T[] larger = GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, 3 * Checked(length) / 2));
            buffer.AsSpan(0, kept).CopyTo(larger);
            buffer = larger;
        }
    }

    private static long Checked(long length) =>
        length <= Array.MaxLength / 2
        && length * Unsafe.SizeOf<T>() <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2
            ? length
            : throw Failure.TooLarge("a", "The factors of sE - A fill in too much for the memory that there is");

    /// <summary>The rows and columns of a front: those that its children have delayed, its own, and its border.</summary>
    [MethodImpl(Jit.Hot)]
    private (int[] Rows, int[] Columns, int Ready) Unknowns(int f, bool isSymmetric)
    {
        (int first, int count, int children) = pencil.Tree.Fronts[f];
        int[] border = pencil.Borders[f];
        int Delayed(int child) => _factors[child].Rows.Length - _factors[child].Count - pencil.Borders[child].Length;
        int delayed = 0,
            seen = 0;
        foreach ((int child, _) in _waiting)
        {
            if (seen++ == children)
            {
                break;
            }

            delayed += Delayed(child);
        }

        int size = delayed + count + border.Length;
        int[] rows = _factors[f].Rows?.Length == size ? _factors[f].Rows : new int[size],
            columns = isSymmetric ? rows
            : _factors[f].Columns is { } old && old != rows && old.Length == size ? old
            : new int[size];
        for (int k = 0; k < count; k++)
        {
            rows[delayed + k] = first + k;
        }

        border.CopyTo(rows, delayed + count);
        rows.CopyTo(columns, 0);
        int place = 0;
        foreach ((int child, _) in _waiting)
        {
            if (place == delayed)
            {
                break;
            }

            _factors[child].Rows.AsSpan(_factors[child].Count, Delayed(child)).CopyTo(rows.AsSpan(place));
            _factors[child].Columns.AsSpan(_factors[child].Count, Delayed(child)).CopyTo(columns.AsSpan(place));
            place += Delayed(child);
        }

        return (rows, columns, delayed + count);
    }

    [MethodImpl(Jit.Hot)]
    private DenseFront<T> Assemble(int f, Mirrored<T> matrix, int[] rows, int[] columns, bool isSymmetric)
    {
        (int first, int count, int children) = pencil.Tree.Fronts[f];
        int size = rows.Length;
        Grow(ref _front, (long)size * size, 0);
        _largest = Math.Max(_largest, size);
        Span<T> entries = _front.AsSpan(0, size * size);
        entries.Clear();
        for (int k = 0; k < size; k++)
        {
            (_rowPlaces[rows[k]], _columnPlaces[columns[k]]) = (k, k);
        }

        for (int i = first; i < first + count; i++)
        {
            int own = _rowPlaces[i];
            for (int k = pencil.Starts[i]; k < pencil.Starts[i + 1]; k++)
            {
                int other = _rowPlaces[pencil.Indices[k]];
                entries[(other * size) + own] = matrix.Lower[k];
                entries[(own * size) + other] = matrix.Upper[k];
            }
        }

        var front = new DenseFront<T>(entries, size);
        for (int child = 0; child < children; child++)
        {
            (int from, _top) = _waiting.Pop();
            Add(front, _factors[from], _remainders.AsSpan(_top), isSymmetric);
        }

        return front;
    }

    [MethodImpl(Jit.Hot)]
    private void Add(DenseFront<T> front, in Factors child, ReadOnlySpan<T> remainder, bool isSymmetric)
    {
        Span<int> places = _places.AsSpan(0, child.Rows.Length - child.Count);
        for (int k = 0; k < places.Length; k++)
        {
            places[k] = _columnPlaces[child.Columns[child.Count + k]];
        }

        for (int i = 0; i < places.Length; i++)
        {
            Span<T> row = front.Row(_rowPlaces[child.Rows[child.Count + i]]);
            ReadOnlySpan<int> targets = isSymmetric ? places[i..] : places;
            ReadOnlySpan<T> values = remainder[..targets.Length];
            for (int k = 0; k < targets.Length; k++)
            {
                row[targets[k]] += values[k];
            }

            remainder = remainder[targets.Length..];
        }
    }

    /// <summary>Stores the rows of U and the columns of L, each with the reciprocal of its pivot on the diagonal.</summary>
    [MethodImpl(Jit.Hot)]
    private Factors Keep(DenseFront<T> front, int count, int[] rows, int[] columns)
    {
        int size = rows.Length;
        ArraySegment<T> upper = Take(count * size),
            lower = rows == columns ? upper : Take(count * size);
        for (int k = 0; k < count; k++)
        {
            T inverse = T.One / front.Row(k)[k];
            front.Row(k)[k..].CopyTo(upper.AsSpan((k * size) + k));
            Span<T> column = lower.AsSpan(k * size, size);
            upper[(k * size) + k] = column[k] = inverse;
            for (int i = k + 1; rows != columns && i < size; i++)
            {
                column[i] = inverse * front.Row(i)[k];
            }
        }

        return new(count, rows, columns, lower, upper);
    }

    [MethodImpl(Jit.Hot)]
    private void HandOn(int f, DenseFront<T> front)
    {
        (int count, int[] rows, int[] columns, _, _) = _factors[f];
        Grow(ref _remainders, _top + ((long)(rows.Length - count) * (rows.Length - count)), _top);
        _waiting.Push((f, _top));
        for (int i = count; i < rows.Length; i++)
        {
            Span<T> row = front.Row(i)[(rows == columns ? i : count)..];
            row.CopyTo(_remainders.AsSpan(_top));
            _top += row.Length;
        }
    }

    private ArraySegment<T> Take(int length)
    {
        while (_free.Chunk < _chunks.Count && _free.Used + length > _chunks[_free.Chunk].Length)
        {
            _free = (_free.Chunk + 1, 0);
        }

        if (_free.Chunk == _chunks.Count)
        {
            Checked(_chunks.Sum(chunk => (long)chunk.Length) + length);
            _chunks.Add(GC.AllocateUninitializedArray<T>(Math.Max(length, _chunk)));
        }

        _free.Used += length;
        return new(_chunks[_free.Chunk], _free.Used - length, length);
    }

    /// <summary>One front's pivots, the unknowns of its rows and columns, and a row of each factor for each pivot.</summary>
    private readonly record struct Factors(
        int Count,
        int[] Rows,
        int[] Columns,
        ArraySegment<T> Lower,
        ArraySegment<T> Upper
    )
    {
        public Factors Transposed => new(Count, Columns, Rows, Upper, Lower);
    }
}
