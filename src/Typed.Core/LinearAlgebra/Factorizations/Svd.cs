using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A = UΣVᵀ by Golub and Kahan's method: reflectors to bidiagonal form, then implicit QR steps. The data is scaled
/// first, so the result holds at any magnitude. Each value is accurate to a few roundings of the largest.
/// </summary>
/// <param name="Left">The left singular vectors, as rows.</param>
/// <param name="Values">The min(m, n) singular values, falling.</param>
/// <param name="Right">The right singular vectors, as rows.</param>
internal sealed record Svd(Dense Left, double[] Values, Dense Right)
{
    private const int StepsPerValue = 60;

    /// <summary>
    /// A step between equal values leaves a few roundings beside the diagonal, so a tighter test could cycle for ever.
    /// </summary>
    private const double Deflation = 2 * Precision.Epsilon;

    /// <summary>The rows that are read for their products and then updated while still in the cache.</summary>
    private const int Band = 4;

    public static Svd Of(Dense a, in Work work = default)
    {
        int count = Math.Min(a.Rows, a.Columns);
        var result = new Svd(new Dense(count, a.Rows), new double[count], new Dense(count, a.Columns));
        Compute(a, result.Values, result.Left, result.Right, work);
        return result;
    }

    public static double[] ValuesOf(Dense a, in Work work = default)
    {
        double[] values = new double[Math.Min(a.Rows, a.Columns)];
        Compute(a, values, default, default, work);
        return values;
    }

    public static double Largest(Block a)
    {
        Guard.Finite(a, Guard.Receiver);
        using var scratch = Scratch.Open();
        Span<double> values = scratch.Take(Math.Min(a.Rows, a.Columns));
        Compute(a, values, default, default, default);
        return values[0];
    }

    private static void Compute(Block a, Span<double> values, Block left, Block right, in Work work)
    {
        using var scratch = Scratch.Open();
        if (a.Rows < a.Columns)
        {
            Compute(scratch.Transpose(a), values, right, left, work);
            return;
        }

        int n = a.Columns;
        if (n == 0)
        {
            return;
        }

        Block reduced = scratch.Copy(a);
        int exponent = reduced.Normalize();
        Span<double> above = scratch.Take(n),
            leftTaus = scratch.Take(n),
            rightTaus = scratch.Take(n);
        Block leftVectors = scratch.Take(n, a.Rows);
        leftVectors.Clear();
        double split = left.IsEmpty ? 0.95 : 0.3;
        Bidiagonalize(reduced, values, above, leftVectors, leftTaus, rightTaus, work.Part(0, split));
        if (!left.IsEmpty)
        {
            Householder.FormRows(leftVectors, leftTaus, 0, left, work);
            Householder.FormRows(reduced.RowRange(0, n - 1), rightTaus, 1, right, work);
        }

        Diagonalize(values, above, left, right, work.Part(split, 1));
        Sort(values, left, right);
        new Block(values, 1, n).ScaleByPowerOfTwo(exponent);
        Guard.NoOverflow(values[0], "The largest singular value");
    }

    /// <summary>
    /// Leaves the right reflectors in the rows of A. Both reflectors of a step are applied in one pass over each row.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Bidiagonalize(
        Block a,
        Span<double> diagonal,
        Span<double> above,
        Block leftVectors,
        Span<double> leftTaus,
        Span<double> rightTaus,
        in Work work
    )
    {
        using var scratch = Scratch.Open();
        Span<double> storage = scratch.Take(a.Columns),
            products = scratch.Take(Band);
        for (int k = 0; k < a.Columns; k++)
        {
            Span<double> u = leftVectors.Row(k, k, a.Rows - k);
            a.RowRange(k, a.Rows - k).CopyColumnTo(k, u);
            double leftTau = leftTaus[k] = Householder.Make(u, out diagonal[k]);
            int width = a.Columns - k - 1;
            if (width == 0)
            {
                above[k] = 0;
                break;
            }

            Block rest = a.Slice(k, k + 1, a.Rows - k, width);
            Span<double> sums = storage[..width];
            sums.Clear();
            Product.AddTransposed(sums, rest, u);
            Span<double> v = rest.Row(0);
            Vectorized.AddScaled(v, -leftTau, sums);
            double rightTau = rightTaus[k] = Householder.Make(v, out above[k]);
            double overlap = Vectorized.Dot(sums, v);
            a.Row(k, 0, k + 1).Clear();
            for (int i = 1; i < rest.Rows; i += Band)
            {
                Block band = rest.RowRange(i, Math.Min(Band, rest.Rows - i));
                Product.Apply(products, band, v);
                for (int j = 0; j < band.Rows; j++)
                {
                    double left = -leftTau * u[i + j];
                    AddTwo(band.Row(j), left, sums, -rightTau * (products[j] + (left * overlap)), v);
                }
            }

            work.Report((double)k / a.Columns);
        }
    }

    /// <summary>row += a·x + b·y.</summary>
    [MethodImpl(Jit.Hot)]
    private static void AddTwo(Span<double> row, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y)
    {
        ref double target = ref MemoryMarshal.GetReference(row),
            first = ref MemoryMarshal.GetReference(x),
            second = ref MemoryMarshal.GetReference(y);
        int j = 0;
        for (; Vector512.IsHardwareAccelerated && j <= row.Length - Lanes8.Count; j += Lanes8.Count)
        {
            Vector512<double> sum = Lanes8.MultiplyAdd(
                Lanes8.Broadcast(a),
                Lanes8.Load(ref first, j),
                Lanes8.Load(ref target, j)
            );
            Lanes8.Store(Lanes8.MultiplyAdd(Lanes8.Broadcast(b), Lanes8.Load(ref second, j), sum), ref target, j);
        }

        for (; j <= row.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            Vector<double> sum = Vector.MultiplyAddEstimate(
                new(a),
                Vectorized.Load(ref first, j),
                Vectorized.Load(ref target, j)
            );
            Vectorized.Store(Vector.MultiplyAddEstimate(new(b), Vectorized.Load(ref second, j), sum), ref target, j);
        }

        for (; j < row.Length; j++)
        {
            row[j] += (a * x[j]) + (b * y[j]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Diagonalize(Span<double> d, Span<double> e, Block left, Block right, in Work work)
    {
        // Far below the rounding of the largest value, and far above underflow.
        double negligible =
            Precision.Epsilon * Precision.Epsilon * Math.Max(Vectorized.MaxMagnitude(d), Vectorized.MaxMagnitude(e));
        int steps = StepsPerValue * d.Length;
        for (int last = d.Length - 1; last > 0; )
        {
            int first = last;
            while (
                first > 0
                && Math.Abs(e[first - 1]) > negligible + (Deflation * (Math.Abs(d[first - 1]) + Math.Abs(d[first])))
            )
            {
                first--;
            }

            if (first > 0)
            {
                e[first - 1] = 0;
            }

            if (first == last)
            {
                work.Report(1 - ((double)last-- / d.Length));
                continue;
            }

            if (steps-- == 0)
            {
                throw Failure.NotConverged("The singular value decomposition");
            }

            int zero = last - 1;
            while (zero >= first && Math.Abs(d[zero]) > negligible)
            {
                zero--;
            }

            if (zero >= first)
            {
                ClearRow(d, e, zero, last, left);
            }
            else
            {
                Step(d, e, first, last, left, right);
            }
        }
    }

    /// <summary>A zero on the diagonal splits the problem, once the rest of its row is rotated away.</summary>
    private static void ClearRow(Span<double> d, Span<double> e, int row, int last, Block left)
    {
        double spill = e[row];
        d[row] = e[row] = 0;
        for (int j = row + 1; j <= last; j++)
        {
            d[j] = Givens(d[j], spill, out double c, out double s);
            Rotate(left, j, row, c, s);
            spill = -s * e[j];
            e[j] *= c;
        }
    }

    /// <summary>One implicit QR step, shifted by Wilkinson's eigenvalue of the trailing 2 by 2 block of BᵀB.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Step(Span<double> d, Span<double> e, int first, int last, Block left, Block right)
    {
        double before = last - 1 > first ? e[last - 2] : 0;
        double top = (d[last - 1] * d[last - 1]) + (before * before);
        double bottom = (d[last] * d[last]) + (e[last - 1] * e[last - 1]);
        double corner = d[last - 1] * e[last - 1];
        double half = 0.5 * (top - bottom);
        double shift =
            bottom - (corner * (corner / (half + Math.CopySign(Householder.Hypotenuse(half, corner), half))));
        double f = (d[first] * d[first]) - shift;
        double g = d[first] * e[first];
        int count = 2 * (last - first);
        using var scratch = Scratch.Open();
        Span<double> rightTurns = scratch.Take(count),
            leftTurns = scratch.Take(count);
        double diagonal = d[first],
            above = e[first];
        for (int k = first, turn = 0; k < last; k++, turn += 2)
        {
            double length = Givens(f, g, out double c, out double s);
            if (k > first)
            {
                e[k - 1] = length;
            }

            (rightTurns[turn], rightTurns[turn + 1]) = (c, s);
            (f, above) = ((c * diagonal) + (s * above), (c * above) - (s * diagonal));
            (g, diagonal) = (s * d[k + 1], c * d[k + 1]);
            d[k] = Givens(f, g, out c, out s);
            (leftTurns[turn], leftTurns[turn + 1]) = (c, s);
            (f, diagonal) = ((c * above) + (s * diagonal), (c * diagonal) - (s * above));
            (g, above) = (s * e[k + 1], c * e[k + 1]);
        }

        (e[last - 1], d[last], e[last]) = (f, diagonal, above);
        if (!left.IsEmpty)
        {
            RotationChain.Apply(right.RowRange(first, last - first + 1), rightTurns);
            RotationChain.Apply(left.RowRange(first, last - first + 1), leftTurns);
        }
    }

    /// <summary>
    /// Each rotation waits for the one before, so the division runs beside the root and not after it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Givens(double f, double g, out double cosine, out double sine)
    {
        double squares = double.MultiplyAddEstimate(f, f, g * g);
        if (squares > Precision.Tiny)
        {
            double root = Math.Sqrt(squares),
                inverse = 1 / squares;
            cosine = f * inverse * root;
            sine = g * inverse * root;
            return root;
        }

        double length = double.Hypot(f, g);
        cosine = length < Precision.Tiny ? 1 : f / length;
        sine = length < Precision.Tiny ? 0 : g / length;
        return length;
    }

    private static void Rotate(Block vectors, int first, int second, double cosine, double sine)
    {
        if (!vectors.IsEmpty)
        {
            Vectorized.Rotate(vectors.Row(first), vectors.Row(second), cosine, sine);
        }
    }

    private static void Sort(Span<double> values, Block left, Block right)
    {
        for (int i = 0; i < values.Length; i++)
        {
            int largest = i;
            for (int j = i + 1; j < values.Length; j++)
            {
                largest = Math.Abs(values[j]) > Math.Abs(values[largest]) ? j : largest;
            }

            (values[i], values[largest]) = (values[largest], values[i]);
            if (!left.IsEmpty)
            {
                Vectorized.Swap(left.Row(i), left.Row(largest));
                Vectorized.Swap(right.Row(i), right.Row(largest));
                Vectorized.Scale(right.Row(i), values[i] < 0 ? -1 : 1);
            }

            values[i] = Math.Abs(values[i]);
        }
    }
}
