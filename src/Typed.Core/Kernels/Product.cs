using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>The matrix product that every blocked kernel rests on. The result must not overlap a factor.</summary>
internal static class Product
{
    /// <summary>Up to this many multiplications, packing costs more than it saves.</summary>
    private const long DirectWork = 40 * 40 * 40;

    /// <summary>A product this thin is bound by its result, and gains nothing from packing either.</summary>
    private const int ThinDepth = 4;

    /// <summary>So few rows repay no preparation of the factors.</summary>
    private const int FewRows = 16;

    /// <summary>
    /// The multiplications that are worth a thread. No product of inline matrices reaches two shares.
    /// </summary>
    private const long WorkPerThread = 1 << 20;

    /// <summary>The most threads that share one product.</summary>
    public static int MaxThreads { get; set; } = Environment.ProcessorCount;

    /// <summary>result = factor · left · right.</summary>
    public static void Set(in Block result, in ProductOperand left, in ProductOperand right, double factor = 1) =>
        Compute(result, left, right, factor, accumulate: false);

    /// <summary>result += factor · left · right.</summary>
    public static void Add(in Block result, in ProductOperand left, in ProductOperand right, double factor = 1) =>
        Compute(result, left, right, factor, accumulate: true);

    /// <summary>result = matrix · vector.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Apply(Span<double> result, Block matrix, ReadOnlySpan<double> vector)
    {
        for (int i = FourRows.Apply(result, matrix, vector); i < matrix.Rows; i++)
        {
            result[i] = Vectorized.Dot(matrix.Row(i), vector);
        }
    }

    /// <summary>result += factor · matrixᵀ · vector.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddTransposed(Span<double> result, Block matrix, ReadOnlySpan<double> vector, double factor = 1)
    {
        for (int i = FourRows.AddTransposed(result, matrix, vector, factor); i < matrix.Rows; i++)
        {
            Vectorized.AddScaled(result, factor * vector[i], matrix.Row(i));
        }
    }

    private static void Compute(
        in Block result,
        in ProductOperand left,
        in ProductOperand right,
        double factor,
        bool accumulate
    )
    {
        Debug.Assert(left.Columns == right.Rows && result.Rows == left.Rows && result.Columns == right.Columns);
        if (
            Vector256.IsHardwareAccelerated
            && result.Columns == 4
            && result.Rows == 4
            && left.Columns == 4
            && right.ColumnStep == 1
        )
        {
            DirectProduct.FourByFour(in result, in left, in right, factor, accumulate);
        }
        else if (
            Vector256.IsHardwareAccelerated
            && result.Columns is > 4 and <= 8
            && result.Rows <= FewRows
            && left.Columns is > 0 and <= FewRows
            && right.ColumnStep == 1
        )
        {
            DirectProduct.TwoVectorsWide(in result, in left, in right, factor, accumulate);
        }
        else
        {
            Choose(in result, in left, in right, factor, accumulate);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Choose(
        in Block result,
        in ProductOperand left,
        in ProductOperand right,
        double factor,
        bool accumulate
    )
    {
        long work = (long)result.Rows * result.Columns * left.Columns;
        if (work == 0)
        {
            if (!accumulate)
            {
                result.Clear();
            }
        }
        else if (result.Columns == 1 && left.ColumnStep == 1 && right.RowStep == 1)
        {
            using var scratch = Scratch.Open();
            Span<double> sums = scratch.Take(result.Rows);
            Apply(
                sums,
                new Block(ref left[0, 0], left.Rows, left.Columns, left.RowStep),
                MemoryMarshal.CreateSpan(ref right[0, 0], left.Columns)
            );
            for (int i = 0; i < sums.Length; i++)
            {
                result[i, 0] = accumulate ? Vectorized.MultiplyAdd(factor, sums[i], result[i, 0]) : factor * sums[i];
            }
        }
        else if (work <= DirectWork || (left.Columns <= ThinDepth && right.ColumnStep == 1))
        {
            DirectProduct.Compute(result, left, right, factor, accumulate);
        }
        else if (result.Rows <= FewRows && result.Columns > FewRows && right.ColumnStep != 1)
        {
            // The transposed product reads the large factor where it lies.
            using var scratch = Scratch.Open();
            Block transposed = scratch.Transpose(result);
            Choose(transposed, right.Transposed, left.Transposed, factor, accumulate);
            transposed.TransposeTo(result);
        }
        else
        {
            int threads = (int)Math.Min(MaxThreads, work / WorkPerThread);
            if (threads > 1)
            {
                Share(result, left, right, factor, accumulate, threads);
            }
            else
            {
                Packed(result, left, right, factor, accumulate);
            }
        }
    }

    private static void Packed(Block result, ProductOperand left, ProductOperand right, double factor, bool accumulate)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            PackedProduct<Vector512<double>, Lanes8>.Compute(result, left, right, factor, accumulate);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            PackedProduct<Vector256<double>, Lanes4>.Compute(result, left, right, factor, accumulate);
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            PackedProduct<Vector128<double>, Lanes2>.Compute(result, left, right, factor, accumulate);
        }
        else
        {
            PackedProduct<double, Lanes1>.Compute(result, left, right, factor, accumulate);
        }
    }

    /// <summary>
    /// Gives each thread a band of the result. Every entry is summed in the same order, wherever the bands fall.
    /// </summary>
    private static unsafe void Share(
        Block result,
        ProductOperand left,
        ProductOperand right,
        double factor,
        bool accumulate,
        int threads
    )
    {
        (int m, int n, int depth, int stride) = (result.Rows, result.Columns, left.Columns, result.Stride);
        (int leftRow, int leftColumn, int rightRow, int rightColumn) = (
            left.RowStep,
            left.ColumnStep,
            right.RowStep,
            right.ColumnStep
        );
        fixed (
            double* resultOrigin = &result.Origin,
                leftOrigin = &left[0, 0],
                rightOrigin = &right[0, 0]
        )
        {
            double* c = resultOrigin,
                a = leftOrigin,
                b = rightOrigin;
            Parallel.For(0, threads, band =>
            {
                int length = Math.Max(m, n);
                int start = (int)((long)length * band / threads);
                int count = (int)((long)length * (band + 1) / threads) - start;
                (int row, int column, int rows, int columns) = m >= n ? (start, 0, count, n) : (0, start, m, count);
                Packed(
                    new Block(ref *c, m, n, stride).Slice(row, column, rows, columns),
                    new ProductOperand(ref *a, m, depth, leftRow, leftColumn).Slice(row, 0, rows, depth),
                    new ProductOperand(ref *b, depth, n, rightRow, rightColumn).Slice(0, column, depth, columns),
                    factor,
                    accumulate
                );
            });
        }
    }
}
