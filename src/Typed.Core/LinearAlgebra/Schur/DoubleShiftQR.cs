using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>Francis's implicit double-shift QR iteration, for small Hessenberg matrices.</summary>
internal static class DoubleShiftQR
{
    private const int SweepsPerEigenvalue = 40;
    private const int ExceptionalPeriod = 10;

    /// <summary>An entry below this is dropped, before a product of two such underflows.</summary>
    private const double DeflationFloor = 1e-140;

    /// <summary>
    /// Overwrites H with its real Schur form, and applies the same transformations to the rows of Z, which may be
    /// empty.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Run(Block h, Block z)
    {
        int sweepsLeft = SweepsPerEigenvalue * Math.Max(10, h.Rows);
        int stalled = 0;
        for (int last = h.Rows - 1; last >= 0; )
        {
            int first = ActiveStart(h, last);
            if (last - first <= 1)
            {
                if (first < last)
                {
                    SchurBlocks.Standardize(h, z, first);
                }

                last = first - 1;
                stalled = 0;
                continue;
            }

            if (sweepsLeft-- == 0)
            {
                throw Failure.NotConverged("The Schur form");
            }

            (Complex shift1, Complex shift2) =
                ++stalled % ExceptionalPeriod == 0
                    ? ExceptionalShifts(h, stalled % (2 * ExceptionalPeriod) == 0 ? first + 2 : last)
                    : Shifts(h, last);
            for (int k = first; k < last; k++)
            {
                Bulge bulge = k == first ? Bulge.Start(h, k, last, shift1, shift2) : Bulge.Chase(h, k, last);
                bulge.ApplyToRows(in h, k, k, h.Columns - k);
                bulge.ApplyToColumns(in h, k, 0, Math.Min(k + 3, last) + 1);
                if (!z.IsEmpty)
                {
                    bulge.ApplyToRows(in z, k, 0, z.Columns);
                }
            }
        }
    }

    /// <summary>
    /// The first row of the unreduced block that ends at a row. The negligible entry before it is set to zero.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int ActiveStart(Block h, int last)
    {
        for (int k = last; k > 0; k--)
        {
            double neighbours = Math.Abs(h[k - 1, k - 1]) + Math.Abs(h[k, k]);
            if (neighbours == 0)
            {
                neighbours = (k > 1 ? Math.Abs(h[k - 1, k - 2]) : 0) + (k < last ? Math.Abs(h[k + 1, k]) : 0);
            }

            // The matrix has been scaled to order 1, so the floor is relative too.
            if (Math.Abs(h[k, k - 1]) <= (Precision.Epsilon * neighbours) + DeflationFloor)
            {
                h[k, k - 1] = 0;
                return k;
            }
        }

        return 0;
    }

    /// <summary>Shifts unrelated to the spectrum, which break the symmetries on which the usual ones stall.</summary>
    public static (Complex First, Complex Second) ExceptionalShifts(Block h, int row)
    {
        double size = Math.Abs(h[row, row - 1]) + Math.Abs(h[row - 1, row - 2]);
        var shift = new Complex(h[row, row] + (0.75 * size), 0.6614 * size);
        return (shift, Complex.Conjugate(shift));
    }

    /// <summary>
    /// The eigenvalues of the trailing 2 by 2 block. Of two real ones, the nearer to the last entry is used twice.
    /// </summary>
    private static (Complex First, Complex Second) Shifts(Block h, int last)
    {
        double d = h[last, last];
        double half = 0.5 * (h[last - 1, last - 1] - d);
        double product = h[last - 1, last] * h[last, last - 1];
        double discriminant = (half * half) + product;
        double root = Math.Sqrt(Math.Abs(discriminant));
        if (discriminant < 0)
        {
            return (new Complex(d + half, root), new Complex(d + half, -root));
        }

        double divisor = half + Math.CopySign(root, half);
        double nearer = divisor == 0 ? d : d - (product / divisor);
        return (nearer, nearer);
    }
}
