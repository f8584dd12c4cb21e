using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>The product of small matrices, read where they lie: four rows by one vector of columns at a time.</summary>
internal static class DirectProduct
{
    public static void Compute(
        in Block result,
        in ProductOperand left,
        in ProductOperand right,
        double factor,
        bool accumulate
    )
    {
        if (right.ColumnStep != 1)
        {
            using var scratch = Scratch.Open();
            Compute(
                result,
                left,
                scratch.Transpose(new Block(ref right[0, 0], right.Columns, right.Rows, right.ColumnStep)),
                factor,
                accumulate
            );
            return;
        }

        int column = 0;
        if (Vector256.IsHardwareAccelerated && result.Columns >= 8)
        {
            column = Strips<LanePair<Vector256<double>>, Lanes4And<Vector256<double>, Lanes4>>(
                in result,
                in left,
                in right,
                column,
                factor,
                accumulate
            );
        }

        if (Vector256.IsHardwareAccelerated && result.Columns - column >= 6)
        {
            column = Strips<LanePair<Vector128<double>>, Lanes4And<Vector128<double>, Lanes2>>(
                in result,
                in left,
                in right,
                column,
                factor,
                accumulate
            );
        }

        if (Vector256.IsHardwareAccelerated && result.Columns - column >= 4)
        {
            column = Strips<Vector256<double>, Lanes4>(in result, in left, in right, column, factor, accumulate);
        }

        if (Vector128.IsHardwareAccelerated && result.Columns - column >= 2)
        {
            column = Strips<Vector128<double>, Lanes2>(in result, in left, in right, column, factor, accumulate);
        }

        if (column < result.Columns)
        {
            Strips<double, Lanes1>(in result, in left, in right, column, factor, accumulate);
        }
    }

    /// <summary>The commonest small shape, without a loop.</summary>
    public static void FourByFour(
        in Block result,
        in ProductOperand left,
        in ProductOperand right,
        double factor,
        bool accumulate
    )
    {
        Vector256<double> b0 = Lanes4.Load(ref right[0, 0], 0),
            b1 = Lanes4.Load(ref right[1, 0], 0),
            b2 = Lanes4.Load(ref right[2, 0], 0),
            b3 = Lanes4.Load(ref right[3, 0], 0);
        for (int i = 0; i < 4; i++)
        {
            Vector256<double> sum = Lanes4.MultiplyAdd(Lanes4.Broadcast(left[i, 1]), b1, left[i, 0] * b0);
            sum = Lanes4.MultiplyAdd(
                Lanes4.Broadcast(left[i, 3]),
                b3,
                Lanes4.MultiplyAdd(Lanes4.Broadcast(left[i, 2]), b2, sum)
            );
            Finish<Vector256<double>, Lanes4>(sum, Lanes4.Broadcast(factor), ref result[i, 0], 0, accumulate);
        }
    }

    /// <summary>
    /// A product of five to eight columns, three rows at a time. Two vectors cover a row, and agree where they overlap.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void TwoVectorsWide(
        in Block result,
        in ProductOperand left,
        in ProductOperand right,
        double factor,
        bool accumulate
    )
    {
        nint second = result.Columns - Lanes4.Count,
            columnStep = left.ColumnStep,
            rightStep = right.RowStep;
        for (int row = 0, last = result.Rows - 1; row <= last; row += 3)
        {
            // Rows past the end repeat the last one, and are not stored.
            ref double a0 = ref left[row, 0],
                a1 = ref left[Math.Min(row + 1, last), 0],
                a2 = ref left[Math.Min(row + 2, last), 0],
                b = ref right[0, 0];
            Vector256<double> low0 = default,
                high0 = default,
                low1 = default,
                high1 = default,
                low2 = default,
                high2 = default;
            for (nint k = left.Columns, inLeft = 0, inRight = 0; k > 0; k--, inLeft += columnStep, inRight += rightStep)
            {
                Vector256<double> low = Lanes4.Load(ref b, inRight),
                    high = Lanes4.Load(ref b, inRight + second),
                    entry = Lanes4.Broadcast(Unsafe.Add(ref a0, inLeft));
                low0 = Lanes4.MultiplyAdd(entry, low, low0);
                high0 = Lanes4.MultiplyAdd(entry, high, high0);
                entry = Lanes4.Broadcast(Unsafe.Add(ref a1, inLeft));
                low1 = Lanes4.MultiplyAdd(entry, low, low1);
                high1 = Lanes4.MultiplyAdd(entry, high, high1);
                entry = Lanes4.Broadcast(Unsafe.Add(ref a2, inLeft));
                low2 = Lanes4.MultiplyAdd(entry, low, low2);
                high2 = Lanes4.MultiplyAdd(entry, high, high2);
            }

            Store(low0, high0, ref result[row, 0], second, factor, accumulate);
            if (row + 1 <= last)
            {
                Store(low1, high1, ref result[row + 1, 0], second, factor, accumulate);
            }

            if (row + 2 <= last)
            {
                Store(low2, high2, ref result[row + 2, 0], second, factor, accumulate);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Store(
            Vector256<double> low,
            Vector256<double> high,
            ref double row,
            nint second,
            double factor,
            bool accumulate
        )
        {
            // The second vector is read before the first is written.
            high = accumulate
                ? Lanes4.MultiplyAdd(Lanes4.Broadcast(factor), high, Lanes4.Load(ref row, second))
                : factor * high;
            Finish<Vector256<double>, Lanes4>(low, Lanes4.Broadcast(factor), ref row, 0, accumulate);
            Lanes4.Store(high, ref row, second);
        }
    }

    /// <summary>
    /// Computes as many whole strips as fit from a column on, and returns the first column left over.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static int Strips<TVector, TLanes>(
        in Block result,
        in ProductOperand left,
        in ProductOperand right,
        int column,
        double factor,
        bool accumulate
    )
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        nint rowStep = left.RowStep,
            columnStep = left.ColumnStep,
            rightStep = right.RowStep,
            stride = result.Stride;
        int depth = left.Columns;
        TVector factors = TLanes.Broadcast(factor);
        for (; column <= result.Columns - TLanes.Count; column += TLanes.Count)
        {
            ref double b = ref right[0, column];
            for (int row = 0; row < result.Rows; row += 4)
            {
                // Rows past the end repeat the last one, and are not stored.
                int last = result.Rows - row - 1;
                ref double a0 = ref left[row, 0];
                ref double a1 = ref Unsafe.Add(ref a0, Math.Min(1, last) * rowStep);
                ref double a2 = ref Unsafe.Add(ref a0, Math.Min(2, last) * rowStep);
                ref double a3 = ref Unsafe.Add(ref a0, Math.Min(3, last) * rowStep);
                TVector s0 = default,
                    s1 = default,
                    s2 = default,
                    s3 = default;
                for (nint k = 0, inLeft = 0, inRight = 0; k < depth; k++, inLeft += columnStep, inRight += rightStep)
                {
                    TVector strip = TLanes.Load(ref b, inRight);
                    s0 = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a0, inLeft)), strip, s0);
                    s1 = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a1, inLeft)), strip, s1);
                    s2 = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a2, inLeft)), strip, s2);
                    s3 = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref a3, inLeft)), strip, s3);
                }

                ref double c = ref result[row, column];
                Finish<TVector, TLanes>(s0, factors, ref c, 0, accumulate);
                if (last >= 1)
                {
                    Finish<TVector, TLanes>(s1, factors, ref c, stride, accumulate);
                }

                if (last >= 2)
                {
                    Finish<TVector, TLanes>(s2, factors, ref c, 2 * stride, accumulate);
                }

                if (last >= 3)
                {
                    Finish<TVector, TLanes>(s3, factors, ref c, 3 * stride, accumulate);
                }
            }
        }

        return column;
    }

    /// <summary>Stores factor · sum in the result, or adds it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Finish<TVector, TLanes>(
        TVector sum,
        TVector factor,
        ref double result,
        nint offset,
        bool accumulate
    )
        where TVector : struct
        where TLanes : ILanes<TVector> =>
        TLanes.Store(
            accumulate
                ? TLanes.MultiplyAdd(factor, sum, TLanes.Load(ref result, offset))
                : TLanes.Multiply(factor, sum),
            ref result,
            offset
        );
}
