using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>Operations on contiguous vectors, in the widest hardware vectors that the runtime prefers.</summary>
internal static class Vectorized
{
    private static int Width => Vector<double>.Count;

    /// <summary>left · right + addend, fused where the hardware can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MultiplyAdd(double left, double right, double addend) =>
        double.MultiplyAddEstimate(left, right, addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ref double origin, int offset) =>
        Vector.LoadUnsafe(ref origin, (nuint)(uint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> value, ref double origin, int offset) =>
        value.StoreUnsafe(ref origin, (nuint)(uint)offset);

    [MethodImpl(Jit.Hot)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Debug.Assert(left.Length == right.Length);
        ref double x = ref MemoryMarshal.GetReference(left);
        ref double y = ref MemoryMarshal.GetReference(right);
        int i = 0;
        double sum = 0;
        if (left.Length >= Width)
        {
            Vector<double> s0 = default,
                s1 = default,
                s2 = default,
                s3 = default;
            for (; i <= left.Length - (4 * Width); i += 4 * Width)
            {
                s0 = Vector.MultiplyAddEstimate(Load(ref x, i), Load(ref y, i), s0);
                s1 = Vector.MultiplyAddEstimate(Load(ref x, i + Width), Load(ref y, i + Width), s1);
                s2 = Vector.MultiplyAddEstimate(Load(ref x, i + (2 * Width)), Load(ref y, i + (2 * Width)), s2);
                s3 = Vector.MultiplyAddEstimate(Load(ref x, i + (3 * Width)), Load(ref y, i + (3 * Width)), s3);
            }

            for (; i <= left.Length - Width; i += Width)
            {
                s0 = Vector.MultiplyAddEstimate(Load(ref x, i), Load(ref y, i), s0);
            }

            sum = Vector.Sum((s0 + s1) + (s2 + s3));
        }

        for (; i < left.Length; i++)
        {
            sum = MultiplyAdd(Unsafe.Add(ref x, i), Unsafe.Add(ref y, i), sum);
        }

        return sum;
    }

    /// <summary>target += factor · source.</summary>
    [MethodImpl(Jit.HotInline)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Debug.Assert(target.Length == source.Length);
        ref double y = ref MemoryMarshal.GetReference(target);
        ref double x = ref MemoryMarshal.GetReference(source);
        var factors = new Vector<double>(factor);
        int i = 0;
        for (; Vector512.IsHardwareAccelerated && i <= target.Length - Lanes8.Count; i += Lanes8.Count)
        {
            Lanes8.Store(
                Lanes8.MultiplyAdd(Lanes8.Broadcast(factor), Lanes8.Load(ref x, i), Lanes8.Load(ref y, i)),
                ref y,
                i
            );
        }

        for (; i <= target.Length - Width; i += Width)
        {
            Store(Vector.MultiplyAddEstimate(factors, Load(ref x, i), Load(ref y, i)), ref y, i);
        }

        for (; i < target.Length; i++)
        {
            Unsafe.Add(ref y, i) = MultiplyAdd(factor, Unsafe.Add(ref x, i), Unsafe.Add(ref y, i));
        }
    }

    [MethodImpl(Jit.HotInline)]
    public static void Scale(Span<double> target, double factor)
    {
        ref double x = ref MemoryMarshal.GetReference(target);
        int i = 0;
        for (; i <= target.Length - Width; i += Width)
        {
            Store(Load(ref x, i) * factor, ref x, i);
        }

        for (; i < target.Length; i++)
        {
            Unsafe.Add(ref x, i) *= factor;
        }
    }

    public static void Divide(Span<double> target, double divisor)
    {
        ref double x = ref MemoryMarshal.GetReference(target);
        int i = 0;
        for (; i <= target.Length - Width; i += Width)
        {
            Store(Load(ref x, i) / divisor, ref x, i);
        }

        for (; i < target.Length; i++)
        {
            Unsafe.Add(ref x, i) /= divisor;
        }
    }

    /// <summary>
    /// Copies a few numbers, for which a call to the runtime's copy would cost more than the copying.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CopyShort(ref double source, ref double destination, int count)
    {
        int i = 0;
        for (; i <= count - Width; i += Width)
        {
            Store(Load(ref source, i), ref destination, i);
        }

        for (; i < count; i++)
        {
            Unsafe.Add(ref destination, i) = Unsafe.Add(ref source, i);
        }
    }

    /// <summary>(first, second) ← (c·first + s·second, c·second − s·first).</summary>
    [MethodImpl(Jit.Hot)]
    public static void Rotate(Span<double> first, Span<double> second, double cosine, double sine)
    {
        Debug.Assert(first.Length == second.Length);
        ref double x = ref MemoryMarshal.GetReference(first);
        ref double y = ref MemoryMarshal.GetReference(second);
        Vector<double> c = new(cosine),
            s = new(sine),
            minusS = new(-sine);
        int i = 0;
        for (; i <= first.Length - Width; i += Width)
        {
            Vector<double> u = Load(ref x, i),
                v = Load(ref y, i);
            Store(Vector.MultiplyAddEstimate(c, u, s * v), ref x, i);
            Store(Vector.MultiplyAddEstimate(c, v, minusS * u), ref y, i);
        }

        for (; i < first.Length; i++)
        {
            double u = Unsafe.Add(ref x, i),
                v = Unsafe.Add(ref y, i);
            Unsafe.Add(ref x, i) = MultiplyAdd(cosine, u, sine * v);
            Unsafe.Add(ref y, i) = MultiplyAdd(cosine, v, -sine * u);
        }
    }

    [MethodImpl(Jit.HotInline)]
    public static void Swap(Span<double> first, Span<double> second)
    {
        ref double x = ref MemoryMarshal.GetReference(first);
        ref double y = ref MemoryMarshal.GetReference(second);
        int i = 0;
        for (; i <= first.Length - Width; i += Width)
        {
            Vector<double> held = Load(ref x, i);
            Store(Load(ref y, i), ref x, i);
            Store(held, ref y, i);
        }

        for (; i < first.Length; i++)
        {
            (first[i], second[i]) = (second[i], first[i]);
        }
    }

    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    [MethodImpl(Jit.Hot)]
    public static double MaxMagnitude(ReadOnlySpan<double> values)
    {
        // Without their signs, doubles order as their bits do, and NaN comes last.
        ref double x = ref MemoryMarshal.GetReference(values);
        int i = 0;
        long largest = 0;
        if (values.Length >= 2 * Width)
        {
            Vector<long> most = default;
            for (; i <= values.Length - Width; i += Width)
            {
                most = Vector.Max(most, Vector.AsVectorInt64(Vector.Abs(Load(ref x, i))));
            }

            for (int lane = 0; lane < Width; lane++)
            {
                largest = Math.Max(largest, most[lane]);
            }
        }

        for (; i < values.Length; i++)
        {
            largest = Math.Max(largest, BitConverter.DoubleToInt64Bits(values[i]) & long.MaxValue);
        }

        return BitConverter.Int64BitsToDouble(largest);
    }

    /// <summary>The first place of the largest magnitude, or of a NaN.</summary>
    [MethodImpl(Jit.HotInline)]
    public static int IndexOfLargest(ReadOnlySpan<double> values)
    {
        long bits = BitConverter.DoubleToInt64Bits(MaxMagnitude(values));
        return MemoryMarshal.Cast<double, long>(values).IndexOfAny(bits, bits | long.MinValue);
    }

    [MethodImpl(Jit.HotInline)]
    public static double SumOfMagnitudes(ReadOnlySpan<double> values)
    {
        ref double x = ref MemoryMarshal.GetReference(values);
        Vector<double> sums = default;
        int i = 0;
        for (; i <= values.Length - Width; i += Width)
        {
            sums += Vector.Abs(Load(ref x, i));
        }

        double sum = Vector.Sum(sums);
        for (; i < values.Length; i++)
        {
            sum += Math.Abs(Unsafe.Add(ref x, i));
        }

        return sum;
    }

    /// <summary>The Euclidean norm, without overflow or underflow in the squares.</summary>
    public static double Norm(ReadOnlySpan<double> values)
    {
        double squares = Dot(values, values);
        if (squares is > Precision.Tiny and < double.PositiveInfinity)
        {
            return Math.Sqrt(squares);
        }

        double scale = Precision.Normalizer(MaxMagnitude(values));
        squares = 0;
        foreach (double value in values)
        {
            squares += value * scale * (value * scale);
        }

        return Math.Sqrt(squares) / scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFinite(ReadOnlySpan<double> values)
    {
        // x − x is zero for a finite x, and NaN for any other.
        ref double x = ref MemoryMarshal.GetReference(values);
        int i = 0;
        double sum = 0;
        if (values.Length >= 2 * Width)
        {
            Vector<double> sums = default;
            for (; i <= values.Length - Width; i += Width)
            {
                sums |= Load(ref x, i) - Load(ref x, i);
            }

            sum = Vector.Sum(sums);
        }

        for (; i < values.Length; i++)
        {
            sum += Unsafe.Add(ref x, i) - Unsafe.Add(ref x, i);
        }

        return sum == 0;
    }

    /// <summary>The range outside which all entries are zero. If all are, it starts at the length and ends at 0.</summary>
    [MethodImpl(Jit.HotInline)]
    public static (int Start, int End) Support(ReadOnlySpan<double> values)
    {
        int start = 0,
            end = values.Length;
        ref double x = ref MemoryMarshal.GetReference(values);
        while (end - start >= Width && Load(ref x, start) == Vector<double>.Zero)
        {
            start += Width;
        }

        while (end - start >= Width && Load(ref x, end - Width) == Vector<double>.Zero)
        {
            end -= Width;
        }

        while (start < end && values[start] == 0)
        {
            start++;
        }

        while (start < end && values[end - 1] == 0)
        {
            end--;
        }

        return start < end ? (start, end) : (values.Length, 0);
    }

    public static int IndexOfNonFinite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    public static double[] Reciprocals(double[] values) => Array.ConvertAll(values, value => 1 / value);
}
