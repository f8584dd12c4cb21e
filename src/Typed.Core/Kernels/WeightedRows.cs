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

        _memory = GC.AllocateArray<double>((capacity * Stride) + Alignment, pinned: true);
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
    /// <returns>Σ w²/g for the first row that takes part: the square of its distance, in those columns.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Eliminate(int width, int count, WeightedRows? noise, WeightedRows factors, int firstRow) =>
        IsWide
            ? Eliminate<Vector512<double>, Lanes8>(width, count, noise, factors, firstRow)
            : Eliminate<Vector256<double>, Lanes4>(width, count, noise, factors, firstRow);

    [MethodImpl(Jit.Hot)]
    private void SetProduct<TVector, TLanes>(WeightedRows source, int width, WeightedRows map)
        where TVector : struct
        where TLanes : ILanes<TVector>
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
        where TLanes : ILanes<TVector>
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
        int firstRow
    )
        where TVector : struct
        where TLanes : ILanes<TVector>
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

            // The vector that holds column j comes last, since it overwrites the numbers that the others need.
            ref double factor = ref Unsafe.Add(ref factors.Origin, (stage + 1) * stride);
            for (nint column = 0; column <= j; column += TLanes.Count)
            {
                TVector sum = WeightedSum<TVector, TLanes>(
                    ref origin,
                    ref weights,
                    rows,
                    stride,
                    j,
                    column,
                    out double variance
                );
                double reciprocal = variance <= Precision.Tiny ? 0 : -1 / variance;
                TVector negated = TLanes.Multiply(sum, TLanes.Broadcast(reciprocal));
                TLanes.Store(negated, ref factor, column);
                if (column + TLanes.Count > j)
                {
                    factors.Weights[stage + 1] = variance;
                    distance -= Unsafe.Add(ref origin, j) * reciprocal * Unsafe.Add(ref origin, j);
                }

                for (nint k = 0; k < rows && j > 0; k++)
                {
                    ref double row = ref Unsafe.Add(ref origin, k * stride);
                    TLanes.Store(
                        TLanes.MultiplyAdd(
                            TLanes.Broadcast(Unsafe.Add(ref row, j)),
                            negated,
                            TLanes.Load(ref row, column)
                        ),
                        ref row,
                        column
                    );
                }
            }
        }

        (Count, factors.Count) = ((int)rows + firstRow, count + 1);
        return distance;
    }

    /// <summary>One vector of Σ dₖwₖⱼwₖ, and Σ dₖwₖⱼ². Even and odd rows have sums of their own, so that neither waits for its last term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector WeightedSum<TVector, TLanes>(
        ref double origin,
        ref double weights,
        nint rows,
        nint stride,
        nint j,
        nint column,
        out double variance
    )
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        TVector even = default,
            odd = default;
        double evenVariance = 0,
            oddVariance = 0;
        nint k = 0;
        for (; k + 1 < rows; k += 2)
        {
            Add(
                ref Unsafe.Add(ref origin, k * stride),
                Unsafe.Add(ref weights, k),
                j,
                column,
                ref even,
                ref evenVariance
            );
            Add(
                ref Unsafe.Add(ref origin, (k + 1) * stride),
                Unsafe.Add(ref weights, k + 1),
                j,
                column,
                ref odd,
                ref oddVariance
            );
        }

        if (k < rows)
        {
            Add(
                ref Unsafe.Add(ref origin, k * stride),
                Unsafe.Add(ref weights, k),
                j,
                column,
                ref even,
                ref evenVariance
            );
        }

        variance = evenVariance + oddVariance;
        return TLanes.MultiplyAdd(TLanes.Broadcast(1), even, odd);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(ref double row, double weight, nint j, nint column, ref TVector sum, ref double squares)
        {
            double entry = Unsafe.Add(ref row, j),
                weighted = entry * weight;
            squares = double.MultiplyAddEstimate(entry, weighted, squares);
            sum = TLanes.MultiplyAdd(TLanes.Broadcast(weighted), TLanes.Load(ref row, column), sum);
        }
    }
}
