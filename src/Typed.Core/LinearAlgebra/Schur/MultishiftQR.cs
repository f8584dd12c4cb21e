using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The QR iteration for large Hessenberg matrices, after Braman, Byers and Mathias: chains of small bulges whose
/// effects reach the rest of the matrix as products, and aggressive early deflation.
/// </summary>
internal static class MultishiftQR
{
    private const int SmallOrder = 90;
    private const int ExceptionalPeriod = 6;
    private const int RoundsPerEigenvalue = 30;

    /// <summary>
    /// Overwrites H with its real Schur form, and applies the same transformations to the rows of Z. If that is empty,
    /// only the diagonal blocks are wanted, and the rest is left unfinished.
    /// </summary>
    public static void Run(Block h, Block z, in Work work)
    {
        int n = h.Rows;
        if (n <= SmallOrder)
        {
            DoubleShiftQR.Run(h, z);
            return;
        }

        int shiftCount =
            n < 150 ? 12
            : n < 350 ? 24
            : n < 700 ? 40
            : 64;
        var shifts = new List<Complex>();
        int stalled = 0;
        for (int last = n - 1, rounds = RoundsPerEigenvalue * n; last >= 0; rounds--)
        {
            if (rounds == 0)
            {
                throw Failure.NotConverged("The Schur form");
            }

            h = z.IsEmpty ? h.Slice(0, 0, last + 1, last + 1) : h;
            int first = DoubleShiftQR.ActiveStart(h, last);
            int active = last - first + 1;
            int window = active <= SmallOrder ? active : Math.Min(active, shiftCount * 3 / 2);
            int deflated = Deflate(h, z, last - window + 1, window, shifts);
            last -= deflated;
            stalled = deflated > 0 ? 0 : stalled + 1;
            work.Report(1 - Math.Pow((last + 1.0) / n, 2));

            // After a good harvest, another deflation is cheaper than a sweep and likely to succeed.
            if (last - first < SmallOrder || 100 * deflated > 14 * window)
            {
                continue;
            }

            Sweep(
                z.IsEmpty ? h.Slice(0, 0, last + 1, last + 1) : h,
                z,
                first,
                last,
                stalled % ExceptionalPeriod == ExceptionalPeriod - 1
                    ? ExceptionalShifts(h, last, shiftCount / 2)
                    : Pairs(shifts, shiftCount / 2)
            );
        }
    }

    /// <summary>
    /// Brings a trailing window to Schur form, which turns its one link to the rest into a spike, and deflates each
    /// eigenvalue whose entry in the spike is negligible. The others become shifts. Returns the number deflated.
    /// </summary>
    private static int Deflate(Block h, Block z, int top, int size, List<Complex> shifts)
    {
        using var scratch = Scratch.Open();
        Block t = scratch.Copy(h.Slice(top, top, size, size));
        Block q = scratch.Take(size, size);
        q.SetIdentity();
        DoubleShiftQR.Run(t, q);
        double link = top > 0 ? h[top, top - 1] : 0;
        int kept = size;
        for (int examined = 0; examined < kept; )
        {
            int order = SchurBlocks.SizeEndingAt(t, kept - 1);
            double spike = Math.Abs(link) * Math.Max(Math.Abs(q[kept - 1, 0]), Math.Abs(q[kept - order, 0]));
            double magnitude = SchurBlocks.Eigenvalue(t, kept - 1).Magnitude;
            if (spike <= Precision.Epsilon * (magnitude == 0 ? Math.Abs(link) : magnitude))
            {
                kept -= order;
            }
            else if (SchurBlocks.TryMoveUp(t, q, kept - order, examined))
            {
                examined += order;
            }
            else
            {
                break;
            }
        }

        shifts.Clear();
        for (int i = 0; i < kept; i++)
        {
            shifts.Add(SchurBlocks.Eigenvalue(t, i));
        }

        if (kept < size)
        {
            double newLink = kept == 0 ? 0 : RestoreHessenberg(t, q, kept, link);
            if (top > 0)
            {
                h[top, top - 1] = newLink;
            }

            t.CopyTo(h.Slice(top, top, size, size));
            SchurBlocks.Transform(h, z, top, q);
        }

        return size - kept;
    }

    /// <summary>
    /// Folds what is left of the spike back into one entry, which it returns, and the kept block into Hessenberg form.
    /// </summary>
    private static double RestoreHessenberg(Block t, Block q, int kept, double link)
    {
        using var scratch = Scratch.Open();
        Span<double> spike = scratch.Take(kept);
        q.RowRange(0, kept).CopyColumnTo(0, spike);
        double tau = Householder.Make(spike, out double beta);
        Block leading = t.Slice(0, 0, kept, kept);
        Householder.ApplyLeft(spike, tau, t.RowRange(0, kept));
        Householder.ApplyRight(spike, tau, leading);
        Householder.ApplyLeft(spike, tau, q.RowRange(0, kept));
        Block reduction = scratch.Take(kept, kept);
        Hessenberg.Reduce(leading, reduction, default);
        SchurBlocks.Transform(t, q, 0, reduction);
        return link * beta;
    }

    /// <summary>Groups shifts into conjugate or real pairs, the smallest first.</summary>
    private static List<(Complex First, Complex Second)> Pairs(List<Complex> shifts, int most)
    {
        var pairs = new List<(Complex First, Complex Second)>();
        Complex? unpaired = null;
        foreach (Complex shift in shifts.Where(shift => shift.Imaginary >= 0).OrderBy(shift => shift.Magnitude))
        {
            if (shift.Imaginary > 0)
            {
                pairs.Add((shift, Complex.Conjugate(shift)));
            }
            else if (unpaired is { } other)
            {
                pairs.Add((other, shift));
                unpaired = null;
            }
            else
            {
                unpaired = shift;
            }
        }

        return pairs[..Math.Min(most, pairs.Count)];
    }

    private static List<(Complex First, Complex Second)> ExceptionalShifts(Block h, int last, int count)
    {
        var pairs = new List<(Complex First, Complex Second)>();
        for (int i = 0; i < count; i++)
        {
            pairs.Add(DoubleShiftQR.ExceptionalShifts(h, last - (2 * i)));
        }

        return pairs;
    }

    /// <summary>
    /// Chases one bulge for each pair of shifts, three rows apart, down the diagonal, a window at a time.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Sweep(Block h, Block z, int first, int last, List<(Complex First, Complex Second)> shifts)
    {
        int chain = 3 * (shifts.Count - 1);
        int stride = chain + 3;
        for (int start = first; start < last + chain; start += stride)
        {
            // The leading bulge visits the rows from start to end − 1.
            int end = Math.Min(start + stride, last + chain);
            int top = Math.Max(first, start - chain);
            int size = Math.Min(last, end + 1) - top + 1;
            using var scratch = Scratch.Open();
            Block q = scratch.Take(size, size);
            q.SetIdentity();
            for (int lead = start; lead < end; lead++)
            {
                for (int index = 0; index < shifts.Count && lead - (3 * index) >= first; index++)
                {
                    int k = lead - (3 * index);
                    if (k >= last)
                    {
                        continue;
                    }

                    Bulge bulge =
                        k == first
                            ? Bulge.Start(h, k, last, shifts[index].First, shifts[index].Second)
                            : Bulge.Chase(h, k, last);
                    bulge.ApplyToRows(in h, k, k, top + size - k);
                    bulge.ApplyToColumns(in h, k, top, Math.Min(k + 3, last) - top + 1);

                    // These rows of Q are zero before the bulge's starting place and beyond the leader.
                    int from = Math.Max(0, start - (3 * index) - top);
                    bulge.ApplyToRows(in q, k - top, from, Math.Min(size, lead + 3 - top) - from);
                }
            }

            SchurBlocks.Transform(h, z, top, q);
        }
    }
}
