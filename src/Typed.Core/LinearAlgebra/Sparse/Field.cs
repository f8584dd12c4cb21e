using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The inner loops of the sparse solver, for <see cref="double"/> and for <see cref="Complex"/>. A complex row is read as a real one of
/// twice the length, so both run on the same vectors and the same products.
/// </summary>
internal static class Field<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The doubles in one number.</summary>
    public static int Width => typeof(T) == typeof(double) ? 1 : 2;

    public static Span<double> Reals(Span<T> values) => MemoryMarshal.Cast<T, double>(values);

    /// <summary>The magnitude, to within a factor of √2.</summary>
    [MethodImpl(Jit.HotInline)]
    public static double Size(T value) =>
        typeof(T) == typeof(double)
            ? Math.Abs((double)(object)value)
            : double.MaxNative(Math.Abs(((Complex)(object)value).Real), Math.Abs(((Complex)(object)value).Imaginary));

    [MethodImpl(Jit.HotInline)]
    public static T Times(T value, double factor) =>
        typeof(T) == typeof(double)
            ? (T)(object)((double)(object)value * factor)
            : (T)
                (object)
                    new Complex(((Complex)(object)value).Real * factor, ((Complex)(object)value).Imaginary * factor);

    /// <summary>target −= factor · source.</summary>
    [MethodImpl(Jit.HotInline)]
    public static void SubtractScaled(Span<T> target, T factor, ReadOnlySpan<T> source)
    {
        ref double to = ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(target));
        ref double from = ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(source));
        nuint k = 0,
            length = (nuint)(Width * target.Length);
        if (Vector256.IsHardwareAccelerated)
        {
            Complex number = typeof(T) == typeof(double) ? (double)(object)factor : (Complex)(object)factor;
            Vector256<double> real = Vector256.Create(-number.Real),
                imaginary = Vector256.Create(number.Imaginary) * Vector256.Create(1.0, -1, 1, -1);
            for (; k + 4 <= length; k += 4)
            {
                var values = Vector256.LoadUnsafe(ref from, k);
                var sum = Vector256.MultiplyAddEstimate(real, values, Vector256.LoadUnsafe(ref to, k));
                (
                    typeof(T) == typeof(double) ? sum : Vector256.MultiplyAddEstimate(imaginary, Swapped(values), sum)
                ).StoreUnsafe(ref to, k);
            }
        }

        for (int i = (int)k / Width; i < target.Length; i++)
        {
            target[i] -= factor * source[i];
        }
    }

    /// <summary>The sum of products, with no conjugate.</summary>
    [MethodImpl(Jit.HotInline)]
    public static T Dot(ReadOnlySpan<T> first, ReadOnlySpan<T> second)
    {
        ref double left = ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(first));
        ref double right = ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(second));
        nuint k = 0,
            length = (nuint)(Width * first.Length);
        T sum = T.Zero;
        if (Vector256.IsHardwareAccelerated)
        {
            Vector256<double> straight = default,
                crossed = default;
            for (; k + 4 <= length; k += 4)
            {
                (var x, var y) = (Vector256.LoadUnsafe(ref left, k), Vector256.LoadUnsafe(ref right, k));
                straight = Vector256.MultiplyAddEstimate(x, y, straight);
                crossed = typeof(T) == typeof(double) ? crossed : Vector256.MultiplyAddEstimate(x, Swapped(y), crossed);
            }

            sum =
                typeof(T) == typeof(double)
                    ? (T)(object)Vector256.Sum(straight)
                    : (T)
                        (object)
                            new Complex(
                                Vector256.Sum(straight * Vector256.Create(1.0, -1, 1, -1)),
                                Vector256.Sum(crossed)
                            );
        }

        for (int i = (int)k / Width; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    /// <summary>Some rows and columns of a matrix with so many numbers to a row, as a real block.</summary>
    public static Block View(Span<T> origin, int rows, int columns, int stride) =>
        new(ref MemoryMarshal.GetReference(Reals(origin)), rows, Width * columns, Width * stride);

    /// <summary>A block as the right factor of a real product. Each complex row is followed by i times itself.</summary>
    [MethodImpl(Jit.Hot)]
    public static Block AsRightFactor(Block rows, Scratch scratch)
    {
        if (typeof(T) == typeof(double))
        {
            return rows;
        }

        Block expanded = scratch.Take(2 * rows.Rows, rows.Columns);
        for (int k = 0; k < rows.Rows; k++)
        {
            Span<double> own = rows.Row(k),
                turned = expanded.Row((2 * k) + 1);
            own.CopyTo(expanded.Row(2 * k));
            for (int j = 0; j < own.Length; j += 2)
            {
                (turned[j], turned[j + 1]) = (-own[j + 1], own[j]);
            }
        }

        return expanded;
    }

    [MethodImpl(Jit.HotInline)]
    private static Vector256<double> Swapped(Vector256<double> pairs) =>
        Vector256.Shuffle(pairs, Vector256.Create(1L, 0, 3, 2));
}
