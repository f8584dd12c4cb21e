using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Gaussian elimination with partial pivoting on a small [A | B], whose rows are padded to whole vectors so that no
/// step has a scalar remainder. It declines whatever needs a closer look, and leaves that to <see cref="Lu"/>.
/// </summary>
internal static class SmallElimination
{
    public const int LargestOrder = 16;

    private const int Capacity = LargestOrder * 2 * LargestOrder;

    /// <summary>
    /// Overwrites B, which has at most <see cref="LargestOrder"/> columns, with A⁻¹B; or leaves it and returns false.
    /// </summary>
    public static bool TrySolve(Block a, Block b)
    {
        int n = a.Rows,
            lanes = Vector<double>.Count;
        nint width = (n + b.Columns + lanes - 1) / lanes * lanes;
        ref double m = ref MemoryMarshal.GetReference(stackalloc double[Capacity + LargestOrder]);
        ref double reciprocals = ref Unsafe.Add(ref m, Capacity);
        for (int i = 0; i < n; i++)
        {
            ref double row = ref Unsafe.Add(ref m, i * width);
            Vector<double>.Zero.StoreUnsafe(ref row, (nuint)(width - lanes));
            Vectorized.CopyShort(ref a[i, 0], ref row, n);
            Vectorized.CopyShort(ref b[i, 0], ref Unsafe.Add(ref row, n), b.Columns);
        }

        if (!Eliminate(ref m, ref reciprocals, n, width, Lu.SuspectPivot * a.MaxMagnitude()))
        {
            return false;
        }

        // Back substitution by whole rows. Where the first vector of B overlaps A, it spoils only entries already used
        // or zero.
        for (nint k = n - 1, first = n / lanes * lanes; k >= 0; k--)
        {
            ref double row = ref Unsafe.Add(ref m, k * width);
            for (nint j = width - lanes; j >= first; j -= lanes)
            {
                Vector<double> sum = Vector.LoadUnsafe(ref row, (nuint)j);
                for (nint i = n - 1; i > k; i--)
                {
                    sum = Vector.MultiplyAddEstimate(
                        new(-Unsafe.Add(ref row, i)),
                        Vector.LoadUnsafe(ref m, (nuint)((i * width) + j)),
                        sum
                    );
                }

                (sum * Unsafe.Add(ref reciprocals, k)).StoreUnsafe(ref row, (nuint)j);
            }
        }

        for (int i = 0; i < n; i++)
        {
            Vectorized.CopyShort(ref Unsafe.Add(ref m, (i * width) + n), ref b[i, 0], b.Columns);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Eliminate(ref double m, ref double reciprocals, nint n, nint width, double suspect)
    {
        nint lanes = Vector<double>.Count,
            end = n * width;
        for (nint k = 0; k < n; k++)
        {
            nint top = k * width,
                pivot = top,
                first = k / lanes * lanes;
            double largest = Math.Abs(Unsafe.Add(ref m, top + k));
            for (nint row = top + width; row < end; row += width)
            {
                double size = Math.Abs(Unsafe.Add(ref m, row + k));
                if (size > largest)
                {
                    (largest, pivot) = (size, row);
                }
            }

            if (!(largest > suspect + Precision.Tiny))
            {
                return false;
            }

            double reciprocal = Unsafe.Add(ref reciprocals, k) = 1 / Unsafe.Add(ref m, pivot + k);
            for (nint j = first; pivot != top && j < width; j += lanes)
            {
                Vector<double> held = Vector.LoadUnsafe(ref m, (nuint)(top + j));
                Vector.LoadUnsafe(ref m, (nuint)(pivot + j)).StoreUnsafe(ref m, (nuint)(top + j));
                held.StoreUnsafe(ref m, (nuint)(pivot + j));
            }

            for (nint row = top + width; row < end; row += width)
            {
                var factor = new Vector<double>(-Unsafe.Add(ref m, row + k) * reciprocal);
                for (nint j = first; j < width; j += lanes)
                {
                    Vector
                        .MultiplyAddEstimate(
                            factor,
                            Vector.LoadUnsafe(ref m, (nuint)(top + j)),
                            Vector.LoadUnsafe(ref m, (nuint)(row + j))
                        )
                        .StoreUnsafe(ref m, (nuint)(row + j));
                }
            }
        }

        return true;
    }
}
