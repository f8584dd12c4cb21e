using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A = 2ᵉ · QTQᵀ with T tridiagonal, for a symmetric A, by Householder's reflectors. Each step passes once over the upper
/// triangle, to apply the last reflector and to multiply by the next.
/// </summary>
internal readonly ref struct TridiagonalForm
{
    private readonly Block _vectors;
    private readonly Span<double> _taus;

    public TridiagonalForm(Block a, Scratch scratch, in Work work)
    {
        int n = a.Rows;

        // Rows are taken in pairs.
        Block rest = scratch.Padded(n + 1, n);
        a.CopyTo(rest.Slice(0, 0, n, n));
        Exponent = rest.Normalize();
        Diagonal = scratch.Take(n);
        Beside = scratch.Take(n - 1);
        _taus = scratch.Take(n);
        _vectors = rest.Slice(0, 0, n - 1, n);
        Reduce(rest, n, work);
    }

    public int Exponent { get; }

    public Span<double> Diagonal { get; }

    public Span<double> Beside { get; }

    /// <summary>Turns rows that are eigenvectors of T into those of A.</summary>
    public void TransformBack(Block vectors, in Work work) => Householder.ApplyAll(_vectors, _taus, 1, vectors, work);

    /// <summary>HAH = A + vwᵀ + wvᵀ, where p = −τAv and w = p − ½τ(p·v)v. Each v takes the place of its row.</summary>
    private void Reduce(Block a, int n, in Work work)
    {
        using var scratch = Scratch.Open();
        Block lists = scratch.Padded(3, n);
        Span<double> v = lists.Row(0),
            w = lists.Row(1),
            product = lists.Row(2);
        for (int k = 0; k < n; k++)
        {
            Span<double> next = a.Row(k);
            Vectorized.AddScaled(next[k..n], v[k], w[k..n]);
            Vectorized.AddScaled(next[k..n], w[k], v[k..n]);
            Diagonal[k] = next[k];
            next[..(k + 1)].Clear();
            if (k == n - 1)
            {
                break;
            }

            double tau = _taus[k] = Householder.Make(next[(k + 1)..n], out Beside[k]);
            product.Clear();
            if (Vector512.IsHardwareAccelerated)
            {
                Pass<Vector512<double>, Lanes8>(a, k + 1, n, v, w, next, product);
            }
            else
            {
                Pass<Vector256<double>, Lanes4>(a, k + 1, n, v, w, next, product);
            }

            v = next;
            w.Clear();
            Span<double> rest = w[(k + 1)..n];
            Vectorized.AddScaled(rest, -tau, product[(k + 1)..n]);
            Vectorized.AddScaled(rest, -0.5 * tau * Vectorized.Dot(rest, v[(k + 1)..n]), v[(k + 1)..n]);
            work.Report(1 - Math.Pow(1 - ((double)k / n), 3));
        }
    }

    /// <summary>
    /// Adds vwᵀ + wvᵀ to the rows from one on, and multiplies them by the next vector. The square blocks on the diagonal, one
    /// vector wide, are kept whole. Each entry to their right also stands for its mirror image.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Pass<TVector, TLanes>(
        in Block a,
        int first,
        int n,
        Span<double> v,
        Span<double> w,
        Span<double> next,
        Span<double> product
    )
        where TVector : struct
        where TLanes : IExactLanes<TVector>
    {
        ref double vs = ref v[0],
            ws = ref w[0],
            nexts = ref next[0],
            products = ref product[0];
        nint width = a.Columns;
        for (int i = first & ~1; i < n; i += 2)
        {
            // The partner of an odd first row is finished, and holds a reflector. The spare row stands in for it.
            bool isFinished = i < first;
            ref double row0 = ref a[isFinished ? n : i, 0],
                row1 = ref a[i + 1, 0];
            TVector v0 = TLanes.Broadcast(isFinished ? 0 : v[i]),
                w0 = TLanes.Broadcast(isFinished ? 0 : w[i]),
                v1 = TLanes.Broadcast(v[i + 1]),
                w1 = TLanes.Broadcast(w[i + 1]),
                mirror0 = default,
                mirror1 = default,
                sum0 = default,
                sum1 = default;
            TVector next0 = TLanes.Broadcast(next[i]),
                next1 = TLanes.Broadcast(next[i + 1]);
            for (nint j = i & -TLanes.Count; j < width; j += TLanes.Count)
            {
                TVector part = TLanes.Load(ref ws, j);
                TVector new0 = TLanes.MultiplyAdd(v0, part, TLanes.Load(ref row0, j)),
                    new1 = TLanes.MultiplyAdd(v1, part, TLanes.Load(ref row1, j));
                part = TLanes.Load(ref vs, j);
                new0 = TLanes.MultiplyAdd(w0, part, new0);
                new1 = TLanes.MultiplyAdd(w1, part, new1);
                part = TLanes.Load(ref nexts, j);
                sum0 = TLanes.MultiplyAdd(new0, part, sum0);
                sum1 = TLanes.MultiplyAdd(new1, part, sum1);
                part = TLanes.MultiplyAdd(mirror0, new0, TLanes.Load(ref products, j));
                TLanes.Store(new0, ref row0, j);
                TLanes.Store(new1, ref row1, j);
                TLanes.Store(TLanes.MultiplyAdd(mirror1, new1, part), ref products, j);
                mirror0 = next0;
                mirror1 = next1;
            }

            product[i] += TLanes.Sum(sum0);
            product[i + 1] += TLanes.Sum(sum1);
        }
    }
}
