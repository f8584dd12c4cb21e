using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>
/// The product in doubled precision, with the steps of <see cref="Compensated.Accumulate"/>. The sums of a strip of
/// columns stay in registers while a band of the right factor passes.
/// </summary>
internal static class CompensatedProduct
{
    /// <summary>
    /// So many rows of the right factor stay in the cache while every row of a result takes its share.
    /// </summary>
    private const int Band = 16;

    /// <summary>
    /// Adds a product, skipping runs of zeros of its left factor, and leaves the sums to be renormalized.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Add(in ExtendedBlock result, in ExtendedBlock left, in ExtendedBlock right)
    {
        int depth = left.High.Columns;
        for (int first = 0; first < depth && result.High.Columns > 0; first += Band)
        {
            int count = Math.Min(Band, depth - first);
            for (int i = 0; i < result.High.Rows; i++)
            {
                if (!left.High.Row(i, first, count).ContainsAnyExcept(0))
                {
                    continue;
                }

                int column = Vector512.IsHardwareAccelerated
                    ? Strips<Vector512<double>, Lanes8>(result, left, right, i, first, count, 0)
                    : 0;
                column = Vector256.IsHardwareAccelerated
                    ? Strips<Vector256<double>, Lanes4>(result, left, right, i, first, count, column)
                    : column;
                column = Vector128.IsHardwareAccelerated
                    ? Strips<Vector128<double>, Lanes2>(result, left, right, i, first, count, column)
                    : column;
                Strips<double, Lanes1>(result, left, right, i, first, count, column);
            }
        }
    }

    /// <summary>
    /// Computes as many whole strips as fit from a column on, and returns the first column left over.
    /// </summary>
    [MethodImpl(Jit.HotInline)]
    private static int Strips<TVector, TLanes>(
        in ExtendedBlock result,
        in ExtendedBlock left,
        in ExtendedBlock right,
        int row,
        int first,
        int count,
        int column
    )
        where TVector : struct
        where TLanes : IExactLanes<TVector>
    {
        for (; column <= result.High.Columns - TLanes.Count; column += TLanes.Count)
        {
            ref double factors = ref left.High[row, first],
                factorTails = ref left.Low[row, first],
                terms = ref right.High[first, column],
                tails = ref right.Low[first, column];
            TVector high = TLanes.Load(ref result.High[row, column], 0),
                low = TLanes.Load(ref result.Low[row, column], 0);
            for (nint k = 0, termStride = right.High.Stride, tailStride = right.Low.Stride; k < count; k++)
            {
                TVector factor = TLanes.Broadcast(Unsafe.Add(ref factors, k)),
                    term = TLanes.Load(ref terms, k * termStride),
                    product = TLanes.Multiply(factor, term),
                    sum = TLanes.Add(high, product),
                    taken = TLanes.Subtract(sum, high),
                    sumError = TLanes.Add(
                        TLanes.Subtract(high, TLanes.Subtract(sum, taken)),
                        TLanes.Subtract(product, taken)
                    ),
                    small = TLanes.MultiplyAdd(
                        TLanes.Broadcast(Unsafe.Add(ref factorTails, k)),
                        term,
                        TLanes.ProductError(factor, term, product)
                    );
                low = TLanes.Add(
                    low,
                    TLanes.Add(sumError, TLanes.MultiplyAdd(factor, TLanes.Load(ref tails, k * tailStride), small))
                );
                high = sum;
            }

            TLanes.Store(high, ref result.High[row, column], 0);
            TLanes.Store(low, ref result.Low[row, column], 0);
        }

        return column;
    }
}
