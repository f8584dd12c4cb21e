using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>A reflector of order 2 or 3, which moves Francis's bulge one place down a Hessenberg matrix.</summary>
internal readonly struct Bulge
{
    private readonly double _v1;
    private readonly double _v2;
    private readonly double _tau;
    private readonly int _order;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bulge(double x0, double x1, double x2, int order, out double beta)
    {
        _order = order;
        double tail = (x1 * x1) + (x2 * x2);
        double squares = (x0 * x0) + tail;
        if (tail > Precision.Tiny && squares < double.PositiveInfinity)
        {
            beta = -Math.CopySign(Math.Sqrt(squares), x0);
            double scale = 1 / (x0 - beta);
            _v1 = x1 * scale;
            _v2 = x2 * scale;
            _tau = (beta - x0) / beta;
            return;
        }

        (_v1, _v2, _tau, beta) = AtExtremeScale(x0, x1, x2);
    }

    /// <summary>
    /// The reflector that starts a sweep at a row: it maps the first column of (H − s₁)(H − s₂) to a multiple of e₁.
    /// </summary>
    public static Bulge Start(Block h, int row, int last, Complex first, Complex second)
    {
        // The shifts are both real, or conjugate. Differences come before products, so that clusters do not cancel.
        double h00 = h[row, row],
            h10 = h[row + 1, row];
        double scale = Math.Abs(h00 - second.Real) + Math.Abs(second.Imaginary) + Math.Abs(h10);
        scale = scale == 0 ? 1 : scale;
        double below = h10 / scale;
        double x0 =
            (below * h[row, row + 1])
            + ((h00 - first.Real) * ((h00 - second.Real) / scale))
            - (first.Imaginary * (second.Imaginary / scale));
        double x1 = below * (h00 - first.Real + (h[row + 1, row + 1] - second.Real));
        return row + 2 <= last ? new(x0, x1, below * h[row + 2, row + 1], 3, out _) : new(x0, x1, 0, 2, out _);
    }

    /// <summary>The reflector at a row that clears the bulge from the column before it, which it overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bulge Chase(Block h, int row, int last)
    {
        bool full = row + 2 <= last;
        var bulge = new Bulge(
            h[row, row - 1],
            h[row + 1, row - 1],
            full ? h[row + 2, row - 1] : 0,
            full ? 3 : 2,
            out double beta
        );
        h[row, row - 1] = beta;
        h[row + 1, row - 1] = 0;
        if (full)
        {
            h[row + 2, row - 1] = 0;
        }

        return bulge;
    }

    /// <summary>Reflects the rows from one on, within a range of columns.</summary>
    [MethodImpl(Jit.HotInline)]
    public void ApplyToRows(in Block target, int row, int firstColumn, int count)
    {
        ref double r0 = ref MemoryMarshal.GetReference(target.Row(row, firstColumn, count));
        ref double r1 = ref Unsafe.Add(ref r0, target.Stride);

        // At order 2 the third row has weight zero. It stands in for the second, and is stored first.
        ref double r2 = ref _order == 3 ? ref Unsafe.Add(ref r1, target.Stride) : ref r1;
        double v1 = _v1,
            v2 = _v2,
            t0 = -_tau,
            t1 = t0 * v1,
            t2 = t0 * v2;
        int j = 0;
        if (count >= Vector<double>.Count)
        {
            Vector<double> w1 = new(v1),
                w2 = new(v2),
                s0 = new(t0),
                s1 = new(t1),
                s2 = new(t2);
            for (; j <= count - Vector<double>.Count; j += Vector<double>.Count)
            {
                Vector<double> x0 = Vectorized.Load(ref r0, j),
                    x1 = Vectorized.Load(ref r1, j),
                    x2 = Vectorized.Load(ref r2, j);
                Vector<double> sum = Vector.MultiplyAddEstimate(w2, x2, Vector.MultiplyAddEstimate(w1, x1, x0));
                Vectorized.Store(Vector.MultiplyAddEstimate(s2, sum, x2), ref r2, j);
                Vectorized.Store(Vector.MultiplyAddEstimate(s1, sum, x1), ref r1, j);
                Vectorized.Store(Vector.MultiplyAddEstimate(s0, sum, x0), ref r0, j);
            }
        }

        for (; j < count; j++)
        {
            Reflect(
                ref Unsafe.Add(ref r0, j),
                ref Unsafe.Add(ref r1, j),
                ref Unsafe.Add(ref r2, j),
                v1,
                v2,
                t0,
                t1,
                t2
            );
        }
    }

    /// <summary>Reflects the columns from one on, within a range of rows.</summary>
    [MethodImpl(Jit.HotInline)]
    public void ApplyToColumns(in Block target, int column, int firstRow, int count)
    {
        ref double origin = ref target[firstRow, column];
        double v1 = _v1,
            v2 = _v2,
            t0 = -_tau,
            t1 = t0 * v1,
            t2 = t0 * v2;
        nint third = _order - 1,
            stride = target.Stride;
        for (nint offset = 0; count > 0; count--, offset += stride)
        {
            ref double x = ref Unsafe.Add(ref origin, offset);
            Reflect(ref x, ref Unsafe.Add(ref x, 1), ref Unsafe.Add(ref x, third), v1, v2, t0, t1, t2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reflect(
        ref double r0,
        ref double r1,
        ref double r2,
        double v1,
        double v2,
        double t0,
        double t1,
        double t2
    )
    {
        double x0 = r0,
            x1 = r1,
            x2 = r2;
        double sum = Vectorized.MultiplyAdd(v2, x2, Vectorized.MultiplyAdd(v1, x1, x0));
        r2 = Vectorized.MultiplyAdd(t2, sum, x2);
        r1 = Vectorized.MultiplyAdd(t1, sum, x1);
        r0 = Vectorized.MultiplyAdd(t0, sum, x0);
    }

    private static (double V1, double V2, double Tau, double Beta) AtExtremeScale(double x0, double x1, double x2)
    {
        Span<double> v = [x0, x1, x2];
        double tau = Householder.Make(v, out double beta);
        return (v[1], v[2], tau, beta);
    }
}
