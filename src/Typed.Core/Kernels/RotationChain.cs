using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>
/// Plane rotations of rows 0 and 1, then 1 and 2, and so on. The row that passes from each to the next stays in
/// registers, which halves the loads and the stores.
/// </summary>
internal static class RotationChain
{
    /// <param name="rows">The rows, one more than the rotations.</param>
    /// <param name="rotations">The cosine and the sine of each.</param>
    public static void Apply(in Block rows, ReadOnlySpan<double> rotations)
    {
        int column = Vector512.IsHardwareAccelerated ? Strips<Vector512<double>, Lanes8>(rows, rotations, 0) : 0;
        column = Vector256.IsHardwareAccelerated ? Strips<Vector256<double>, Lanes4>(rows, rotations, column) : column;
        for (int k = 0; column < rows.Columns && k < rows.Rows - 1; k++)
        {
            Vectorized.Rotate(
                rows.Row(k)[column..],
                rows.Row(k + 1)[column..],
                rotations[2 * k],
                rotations[(2 * k) + 1]
            );
        }
    }

    /// <summary>Four vectors at a time hide the wait for the row that passes on.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Strips<TVector, TLanes>(in Block rows, ReadOnlySpan<double> rotations, int column)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        nint width = TLanes.Count,
            stride = rows.Stride;
        for (; column <= rows.Columns - (4 * width); column += 4 * TLanes.Count)
        {
            ref double row = ref rows[0, column];
            TVector x0 = TLanes.Load(ref row, 0),
                x1 = TLanes.Load(ref row, width),
                x2 = TLanes.Load(ref row, 2 * width),
                x3 = TLanes.Load(ref row, 3 * width);
            for (int k = 0; k < rows.Rows - 1; k++, row = ref Unsafe.Add(ref row, stride))
            {
                TVector cosine = TLanes.Broadcast(rotations[2 * k]),
                    sine = TLanes.Broadcast(rotations[(2 * k) + 1]),
                    negated = TLanes.Broadcast(-rotations[(2 * k) + 1]);
                x0 = Rotate<TVector, TLanes>(x0, ref row, stride, cosine, sine, negated);
                x1 = Rotate<TVector, TLanes>(x1, ref Unsafe.Add(ref row, width), stride, cosine, sine, negated);
                x2 = Rotate<TVector, TLanes>(x2, ref Unsafe.Add(ref row, 2 * width), stride, cosine, sine, negated);
                x3 = Rotate<TVector, TLanes>(x3, ref Unsafe.Add(ref row, 3 * width), stride, cosine, sine, negated);
            }

            TLanes.Store(x0, ref row, 0);
            TLanes.Store(x1, ref row, width);
            TLanes.Store(x2, ref row, 2 * width);
            TLanes.Store(x3, ref row, 3 * width);
        }

        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Rotate<TVector, TLanes>(
        TVector upper,
        ref double row,
        nint stride,
        TVector cosine,
        TVector sine,
        TVector negated
    )
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        TVector lower = TLanes.Load(ref row, stride);
        TLanes.Store(TLanes.MultiplyAdd(cosine, upper, TLanes.Multiply(sine, lower)), ref row, 0);
        return TLanes.MultiplyAdd(negated, upper, TLanes.Multiply(cosine, lower));
    }
}
