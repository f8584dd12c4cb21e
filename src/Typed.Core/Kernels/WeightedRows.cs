using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>
/// Rows wₖ with weights dₖ, which stand for the covariance Σ dₖwₖwₖᵀ. They are aligned, and padded with zeros to whole vectors, so every
/// operation is a vector times a broadcast number.
/// </summary>
internal sealed class WeightedRows
{
    private const int Alignment = 8;

    private readonly double[] _memory;
    private readonly int _start;

    public unsafe WeightedRows(int capacity, int width)
    {
        Stride = width <= 4 ? 4 : (width + Alignment - 1) / Alignment * Alignment;

        // One more row stays zero.
        _memory = GC.AllocateArray<double>(((capacity + 1) * Stride) + Alignment, pinned: true);
        _start = (int)(-(nint)Unsafe.AsPointer(ref _memory[0]) / sizeof(double) & (Alignment - 1));
        Weights = new double[capacity];
    }

    public int Stride { get; }

    public double[] Weights { get; }

    /// <summary>The rows in use.</summary>
    public int Count { get; set; }

    private ref double Origin => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_memory), _start);

    private bool IsWide => Vector512.IsHardwareAccelerated && Stride > 4;

    public Span<double> Row(int row) => _memory.AsSpan(_start + (row * Stride), Stride);

    /// <summary>Each row becomes the first entries of a source's row, times a map with a row for each of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetProduct(WeightedRows source, int width, WeightedRows map)
    {
        if (IsWide)
        {
            SetProduct<Vector512<double>, Lanes8>(source, width, map);
        }
        else
        {
            SetProduct<Vector256<double>, Lanes4>(source, width, map);
        }
    }

    /// <summary>Adds to the first row some of a map's rows, each times a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddToFirst(ReadOnlySpan<double> factors, WeightedRows map, int firstRow)
    {
        if (IsWide)
        {
            AddToFirst<Vector512<double>, Lanes8>(factors, map, firstRow);
        }
        else
        {
            AddToFirst<Vector256<double>, Lanes4>(factors, map, firstRow);
        }
    }

    /// <summary>
    /// Modified weighted Gram–Schmidt (Thornton and Bierman, 1977), from the last column down. For column j, the variance is
    /// g = Σ dₖwₖⱼ², and l = Σ dₖwₖⱼwₖ/g is taken wₖⱼ times from each row. What is left is the covariance given that column, and g·llᵀ is
    /// the rest. A row of weight 0 is carried along, so a mean becomes the conditional mean.
    /// </summary>
    /// <param name="width">The number of columns.</param>
    /// <param name="count">How many of them to eliminate.</param>
    /// <param name="noise">Triangular rows, of which one joins at each column; or null.</param>
    /// <param name="factors">Receives each −l with its g, after its first row.</param>
    /// <param name="firstRow">The first row that takes part.</param>
    /// <param name="floors">For each column, a variance that counts as 0; or none.</param>
    /// <returns>Σ w²/g for the first row that takes part: the square of its distance, in those columns.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Eliminate(
        int width,
        int count,
        WeightedRows? noise,
        WeightedRows factors,
        int firstRow,
        ReadOnlySpan<double> floors = default
    ) =>
        IsWide
            ? Eliminate<Vector512<double>, Lanes8>(width, count, noise, factors, firstRow, floors)
            : Eliminate<Vector256<double>, Lanes4>(width, count, noise, factors, firstRow, floors);

    [MethodImpl(Jit.Hot)]
    private void SetProduct<TVector, TLanes>(WeightedRows source, int width, WeightedRows map)
        where TVector : struct
        where TLanes : IDividingLanes<TVector>
    {
        (nint stride, nint sourceStride, int count) = (Stride, source.Stride, source.Count);
        for (int k = 0; k < count; k++)
        {
            Weights[k] = source.Weights[k];
        }

        // Two rows at a time share each load of the map. An odd one out is done twice.
        for (nint k = 0; k < count; k += 2)
        {
            nint next = k + 1 < count ? k + 1 : k;
            ref double first = ref Unsafe.Add(ref source.Origin, k * sourceStride),
                second = ref Unsafe.Add(ref source.Origin, next * sourceStride);
            for (nint column = 0; column < stride; column += TLanes.Count)
            {
                ref double entries = ref Unsafe.Add(ref map.Origin, column);
                TVector one = default,
                    other = default;
                for (nint i = 0; i < width; i++)
                {
                    TVector row = TLanes.Load(ref entries, i * stride);
                    one = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref first, i)), row, one);
                    other = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref second, i)), row, other);
                }

                TLanes.Store(one, ref Origin, (k * stride) + column);
                TLanes.Store(other, ref Origin, (next * stride) + column);
            }
        }

        Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToFirst<TVector, TLanes>(ReadOnlySpan<double> factors, WeightedRows map, int firstRow)
        where TVector : struct
        where TLanes : IDividingLanes<TVector>
    {
        for (int column = 0; column < Stride && !factors.IsEmpty; column += TLanes.Count)
        {
            TVector sum = TLanes.Load(ref Origin, column);
            for (int i = 0; i < factors.Length; i++)
            {
                sum = TLanes.MultiplyAdd(
                    TLanes.Broadcast(factors[i]),
                    TLanes.Load(ref map.Origin, ((firstRow + i) * Stride) + column),
                    sum
                );
            }

            TLanes.Store(sum, ref Origin, column);
        }
    }

    [MethodImpl(Jit.Hot)]
    private double Eliminate<TVector, TLanes>(
        int width,
        int count,
        WeightedRows? noise,
        WeightedRows factors,
        int firstRow,
        ReadOnlySpan<double> floors
    )
        where TVector : struct
        where TLanes : IDividingLanes<TVector>
    {
        nint stride = Stride,
            rows = Count - firstRow;
        ref double origin = ref Unsafe.Add(ref Origin, firstRow * stride),
            weights = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Weights), firstRow);
        double distance = 0;
        for (int stage = 0; stage < count; stage++)
        {
            nint j = width - 1 - stage;
            if (noise is not null)
            {
                for (nint column = 0; column < stride; column += TLanes.Count)
                {
                    TLanes.Store(
                        TLanes.Load(ref noise.Origin, ((stage + 1) * stride) + column),
                        ref origin,
                        (rows * stride) + column
                    );
                }

                Unsafe.Add(ref weights, rows++) = noise.Weights[stage + 1];
            }

            // Each pass also takes the last stage's l from the rows, so that they cross memory once. The vector that holds column j
            // comes last, since it overwrites the numbers that the others need.
            ref double factor = ref Unsafe.Add(ref factors.Origin, (stage + 1) * stride),
                pending =
                    ref stage == 0
                        ? ref Unsafe.Add(ref Origin, Weights.Length * stride)
                        : ref Unsafe.Add(ref factor, -stride);
            nint before = stage == 0 ? j : j + 1;
            TVector pendingHere = TLanes.Broadcast(Unsafe.Add(ref pending, j));
            for (nint column = 0; column <= j; column += TLanes.Count)
            {
                TVector pendingThere = TLanes.Load(ref pending, column),
                    sum = default,
                    otherSum = default,
                    variance = default,
                    otherVariance = default,
                    entry = default;
                for (nint k = rows - 1; k >= 0; k--)
                {
                    ref double row = ref Unsafe.Add(ref origin, k * stride);
                    TVector share = TLanes.Broadcast(Unsafe.Add(ref row, before)),
                        entries = TLanes.MultiplyAdd(share, pendingThere, TLanes.Load(ref row, column));
                    entry = TLanes.MultiplyAdd(share, pendingHere, TLanes.Broadcast(Unsafe.Add(ref row, j)));
                    TVector weighted = TLanes.Multiply(entry, TLanes.Broadcast(Unsafe.Add(ref weights, k)));
                    TLanes.Store(entries, ref row, column);

                    // Two sums take turns, so that neither waits for its last term.
                    (sum, otherSum) = (otherSum, TLanes.MultiplyAdd(weighted, entries, sum));
                    (variance, otherVariance) = (otherVariance, TLanes.MultiplyAdd(weighted, entry, variance));
                }

                variance = TLanes.Add(variance, otherVariance);
                double total = TLanes.First(variance);
                bool counts = !(total <= (floors.IsEmpty ? Precision.Tiny : floors[(int)j]));
                TLanes.Store(
                    counts
                        ? TLanes.Divide(TLanes.Subtract(TLanes.Subtract(default, sum), otherSum), variance)
                        : default,
                    ref factor,
                    column
                );
                if (column + TLanes.Count > j)
                {
                    factors.Weights[stage + 1] = total;
                    distance += counts ? TLanes.First(entry) / total * TLanes.First(entry) : 0;
                }
            }
        }

        for (nint column = 0, j = width - count; column < j && count > 0; column += TLanes.Count)
        {
            TVector pending = TLanes.Load(ref factors.Origin, (count * stride) + column);
            for (nint k = rows - 1; k >= 0; k--)
            {
                ref double row = ref Unsafe.Add(ref origin, k * stride);
                TLanes.Store(
                    TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref row, j)), pending, TLanes.Load(ref row, column)),
                    ref row,
                    column
                );
            }
        }

        (Count, factors.Count) = ((int)rows + firstRow, count + 1);
        return distance;
    }
}
