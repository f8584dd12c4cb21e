using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Typed.Kernels.Vectorized;

namespace Typed.Kernels;

/// <summary>
/// Products of a matrix and a vector, four rows at a time, so that the vector is read a quarter as often. Each method
/// returns the number of rows that it has done.
/// </summary>
internal static class FourRows
{
    private const int LeastColumns = 12;

    /// <summary>From this length, rows are worth the widest vectors.</summary>
    private const int LeastWideColumns = 48;

    [MethodImpl(Jit.Hot)]
    public static int Apply(Span<double> result, in Block matrix, ReadOnlySpan<double> vector)
    {
        ref double x = ref MemoryMarshal.GetReference(vector);
        int i = 0,
            columns = matrix.Columns;
        for (; i + 4 <= matrix.Rows && columns >= LeastColumns; i += 4)
        {
            ref double r0 = ref matrix[i, 0],
                r1 = ref matrix[i + 1, 0],
                r2 = ref matrix[i + 2, 0],
                r3 = ref matrix[i + 3, 0];
            Vector<double> s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            int j = 0;
            if (Vector512.IsHardwareAccelerated && Vector<double>.Count == Lanes4.Count && columns >= LeastWideColumns)
            {
                Vector512<double> w0 = default,
                    w1 = default,
                    w2 = default,
                    w3 = default;
                for (; j <= columns - Lanes8.Count; j += Lanes8.Count)
                {
                    Vector512<double> part = Lanes8.Load(ref x, j);
                    w0 = Lanes8.MultiplyAdd(Lanes8.Load(ref r0, j), part, w0);
                    w1 = Lanes8.MultiplyAdd(Lanes8.Load(ref r1, j), part, w1);
                    w2 = Lanes8.MultiplyAdd(Lanes8.Load(ref r2, j), part, w2);
                    w3 = Lanes8.MultiplyAdd(Lanes8.Load(ref r3, j), part, w3);
                }

                (s0, s1, s2, s3) = (Fold(w0), Fold(w1), Fold(w2), Fold(w3));
            }

            for (; j <= columns - Vector<double>.Count; j += Vector<double>.Count)
            {
                Vector<double> part = Load(ref x, j);
                s0 = Vector.MultiplyAddEstimate(Load(ref r0, j), part, s0);
                s1 = Vector.MultiplyAddEstimate(Load(ref r1, j), part, s1);
                s2 = Vector.MultiplyAddEstimate(Load(ref r2, j), part, s2);
                s3 = Vector.MultiplyAddEstimate(Load(ref r3, j), part, s3);
            }

            double t0 = Vector.Sum(s0),
                t1 = Vector.Sum(s1),
                t2 = Vector.Sum(s2),
                t3 = Vector.Sum(s3);
            for (; j < columns; j++)
            {
                double entry = Unsafe.Add(ref x, j);
                t0 = MultiplyAdd(Unsafe.Add(ref r0, j), entry, t0);
                t1 = MultiplyAdd(Unsafe.Add(ref r1, j), entry, t1);
                t2 = MultiplyAdd(Unsafe.Add(ref r2, j), entry, t2);
                t3 = MultiplyAdd(Unsafe.Add(ref r3, j), entry, t3);
            }

            (result[i], result[i + 1], result[i + 2], result[i + 3]) = (t0, t1, t2, t3);
        }

        return i;
    }

    [MethodImpl(Jit.Hot)]
    public static int AddTransposed(Span<double> result, in Block matrix, ReadOnlySpan<double> vector, double factor)
    {
        ref double y = ref MemoryMarshal.GetReference(result);
        int i = 0,
            columns = matrix.Columns;
        for (; i + 4 <= matrix.Rows && columns > 0; i += 4)
        {
            ref double r0 = ref matrix[i, 0],
                r1 = ref matrix[i + 1, 0],
                r2 = ref matrix[i + 2, 0],
                r3 = ref matrix[i + 3, 0];
            double w0 = factor * vector[i],
                w1 = factor * vector[i + 1],
                w2 = factor * vector[i + 2],
                w3 = factor * vector[i + 3];
            Vector<double> v0 = new(w0),
                v1 = new(w1),
                v2 = new(w2),
                v3 = new(w3);
            int j = 0;
            for (
                ;
                Vector512.IsHardwareAccelerated && columns >= LeastWideColumns && j <= columns - Lanes8.Count;
                j += Lanes8.Count
            )
            {
                Vector512<double> sum = Lanes8.MultiplyAdd(
                    Lanes8.Broadcast(w0),
                    Lanes8.Load(ref r0, j),
                    Lanes8.Load(ref y, j)
                );
                sum = Lanes8.MultiplyAdd(Lanes8.Broadcast(w1), Lanes8.Load(ref r1, j), sum);
                sum = Lanes8.MultiplyAdd(Lanes8.Broadcast(w2), Lanes8.Load(ref r2, j), sum);
                Lanes8.Store(Lanes8.MultiplyAdd(Lanes8.Broadcast(w3), Lanes8.Load(ref r3, j), sum), ref y, j);
            }

            for (; j <= columns - Vector<double>.Count; j += Vector<double>.Count)
            {
                Vector<double> sum = Vector.MultiplyAddEstimate(
                    v1,
                    Load(ref r1, j),
                    Vector.MultiplyAddEstimate(v0, Load(ref r0, j), Load(ref y, j))
                );
                Store(
                    Vector.MultiplyAddEstimate(
                        v3,
                        Load(ref r3, j),
                        Vector.MultiplyAddEstimate(v2, Load(ref r2, j), sum)
                    ),
                    ref y,
                    j
                );
            }

            for (; j < columns; j++)
            {
                double sum = MultiplyAdd(
                    w1,
                    Unsafe.Add(ref r1, j),
                    MultiplyAdd(w0, Unsafe.Add(ref r0, j), Unsafe.Add(ref y, j))
                );
                Unsafe.Add(ref y, j) = MultiplyAdd(
                    w3,
                    Unsafe.Add(ref r3, j),
                    MultiplyAdd(w2, Unsafe.Add(ref r2, j), sum)
                );
            }
        }

        return i;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fold(Vector512<double> sums) => (sums.GetLower() + sums.GetUpper()).AsVector();
}
