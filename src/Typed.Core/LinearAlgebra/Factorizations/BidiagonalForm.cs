using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A = 2ᵉ · QBPᵀ with B upper bidiagonal, for an A that is not wide, by Golub and Kahan's reflectors from both sides. The work
/// is bound by memory, so each step passes over the matrix once (Howell, Demmel, Fulton, Hammarling and Marmol, 2008).
/// </summary>
internal readonly ref struct BidiagonalForm
{
    /// <summary>Products with a column this short may have underflowed, though its reflector is of order 1.</summary>
    private const double ShortColumn = 1e-100;

    /// <summary>Rows are taken in pairs, and the next pair is read ahead.</summary>
    private const int SpareRows = 3;

    private readonly Block _leftVectors;
    private readonly Block _rightVectors;
    private readonly Span<double> _leftTaus;
    private readonly Span<double> _rightTaus;

    public BidiagonalForm(Block a, Scratch scratch, in Work work)
    {
        (int m, int n) = (a.Rows, a.Columns);
        Block rest = scratch.Padded(m + SpareRows, n);
        a.CopyTo(rest.Slice(0, 0, m, n));
        Exponent = rest.Normalize();
        Diagonal = scratch.Take(n);
        Above = scratch.Take(n - 1);
        _leftTaus = scratch.Take(n);
        _rightTaus = scratch.Take(n);
        _leftVectors = scratch.Zero(n, m + 1);
        _rightVectors = rest.Slice(0, 0, n - 1, n);
        Reduce(rest, m, n, work);
    }

    public int Exponent { get; }

    public Span<double> Diagonal { get; }

    public Span<double> Above { get; }

    /// <summary>Turns rows that are singular vectors of B into those of A.</summary>
    public void TransformBack(Block left, Block right, in Work work)
    {
        Householder.ApplyAll(_leftVectors.ColumnRange(0, left.Columns), _leftTaus, 0, left, work);
        Householder.ApplyAll(_rightVectors, _rightTaus, 1, right, work);
    }

    /// <summary>
    /// With s = Aᵀu, the two reflectors of a step add −τuᵢs − τ′(aᵢ·v − τuᵢs·v)v to row i. That also gives the next column x, and
    /// the same pass sums Aᵀx, from which the next s follows.
    /// </summary>
    private void Reduce(Block a, int m, int n, in Work work)
    {
        using var scratch = Scratch.Open();
        Block pair = scratch.Padded(2, n);
        Span<double> sums = pair.Row(0),
            nextSums = pair.Row(1);
        a.RowRange(0, m).CopyColumnTo(0, _leftVectors.Row(0));
        for (int k = 0; k < n; k++)
        {
            Span<double> u = _leftVectors.Row(k, k, m - k);
            double head = u[0];
            double leftTau = _leftTaus[k] = Householder.Make(u, out Diagonal[k]);
            if (k == n - 1)
            {
                break;
            }

            sums.Clear();
            Block rest = a.Slice(k, k + 1, m - k, n - k - 1);
            Span<double> s = sums[(k + 1)..n],
                v = rest.Row(0);
            if (k == 0 || leftTau == 0 || Math.Abs(Diagonal[k]) < ShortColumn)
            {
                Product.AddTransposed(s, rest, u);
            }
            else
            {
                // Below its first entry, u is x/(x₀ − β).
                v.CopyTo(s);
                Vectorized.AddScaled(s, 1 / (head - Diagonal[k]), nextSums[(k + 1)..n]);
            }

            Vectorized.AddScaled(v, -leftTau, s);
            _rightTaus[k] = Householder.Make(v, out Above[k]);
            a.Row(k, 0, k + 1).Clear();
            nextSums.Clear();
            if (Vector512.IsHardwareAccelerated)
            {
                Reflect<Vector512<double>, Lanes8>(a, k, sums, nextSums);
            }
            else
            {
                Reflect<Vector256<double>, Lanes4>(a, k, sums, nextSums);
            }

            work.Report(1 - Math.Pow(1 - ((double)k / n), 3));
        }
    }

    /// <summary>Applies both reflectors of step k to the rows below it. Both s and v are zero up to column k.</summary>
    [MethodImpl(Jit.Hot)]
    private void Reflect<TVector, TLanes>(in Block a, int k, Span<double> sums, Span<double> nextSums)
        where TVector : struct
        where TLanes : IExactLanes<TVector>
    {
        int start = (k + 1) / TLanes.Count * TLanes.Count,
            width = a.Columns - start;
        Span<double> u = _leftVectors.Row(k),
            x = _leftVectors.Row(k + 1),
            v = a.Row(k, start, width);
        double leftTau = _leftTaus[k],
            rightTau = _rightTaus[k],
            overlap = Vectorized.Dot(sums[start..], v);
        var products = (
            First: Vectorized.Dot(a.Row(k + 1, start, width), v),
            Second: Vectorized.Dot(a.Row(k + 2, start, width), v)
        );
        for (int i = k + 1; i < a.Rows - SpareRows; i += 2)
        {
            var first = new RowUpdate(-leftTau * u[i], products.First, overlap, rightTau, a[i, k + 1], sums[k + 1]);
            var second = new RowUpdate(
                -leftTau * u[i + 1],
                products.Second,
                overlap,
                rightTau,
                a[i + 1, k + 1],
                sums[k + 1]
            );
            products = UpdatePair<TVector, TLanes>(
                ref a[i, start],
                a.Stride,
                width,
                first,
                second,
                ref sums[start],
                ref v[0],
                ref nextSums[start],
                // The top row has the weight 1 in the next s, and is added there.
                i == k + 1
                    ? 0
                    : first.Leading
            );
            (x[i], x[i + 1]) = (first.Leading, second.Leading);
        }
    }

    /// <summary>Updates two rows, and returns the products of the next two with v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double First, double Second) UpdatePair<TVector, TLanes>(
        ref double row,
        nint stride,
        nint width,
        RowUpdate first,
        RowUpdate second,
        ref double sums,
        ref double v,
        ref double nextSums,
        double firstWeight
    )
        where TVector : struct
        where TLanes : IExactLanes<TVector>
    {
        ref double row1 = ref Unsafe.Add(ref row, stride),
            row2 = ref Unsafe.Add(ref row1, stride),
            row3 = ref Unsafe.Add(ref row2, stride);
        TVector left0 = TLanes.Broadcast(first.OfSums),
            right0 = TLanes.Broadcast(first.OfVector),
            weight0 = TLanes.Broadcast(firstWeight),
            left1 = TLanes.Broadcast(second.OfSums),
            right1 = TLanes.Broadcast(second.OfVector),
            weight1 = TLanes.Broadcast(second.Leading),
            product2 = default,
            product3 = default;
        for (nint j = 0; j < width; j += TLanes.Count)
        {
            TVector s = TLanes.Load(ref sums, j),
                vector = TLanes.Load(ref v, j);
            product2 = TLanes.MultiplyAdd(TLanes.Load(ref row2, j), vector, product2);
            product3 = TLanes.MultiplyAdd(TLanes.Load(ref row3, j), vector, product3);
            TVector new0 = TLanes.MultiplyAdd(right0, vector, TLanes.MultiplyAdd(left0, s, TLanes.Load(ref row, j))),
                new1 = TLanes.MultiplyAdd(right1, vector, TLanes.MultiplyAdd(left1, s, TLanes.Load(ref row1, j)));
            TVector next = TLanes.MultiplyAdd(weight0, new0, TLanes.Load(ref nextSums, j));
            TLanes.Store(new0, ref row, j);
            TLanes.Store(new1, ref row1, j);
            TLanes.Store(TLanes.MultiplyAdd(weight1, new1, next), ref nextSums, j);
        }

        return (TLanes.Sum(product2), TLanes.Sum(product3));
    }

    /// <summary>The multiples of s and of v that a row gains, and its first entry afterwards, where v is 1.</summary>
    private readonly struct RowUpdate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public RowUpdate(double ofSums, double product, double overlap, double rightTau, double entry, double sum)
        {
            OfSums = ofSums;
            OfVector = -rightTau * Vectorized.MultiplyAdd(ofSums, overlap, product);
            Leading = Vectorized.MultiplyAdd(ofSums, sum, entry) + OfVector;
        }

        public double OfSums { get; }

        public double OfVector { get; }

        public double Leading { get; }
    }
}
