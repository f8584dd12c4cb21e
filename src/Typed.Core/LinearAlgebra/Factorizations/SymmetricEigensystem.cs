using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The eigenvalues and eigenvectors of a symmetric matrix, through its tridiagonal form. Each value is accurate to a few
/// roundings of the largest, and is the same with or without vectors.
/// </summary>
/// <param name="Values">The eigenvalues, rising.</param>
/// <param name="Vectors">Orthonormal eigenvectors as rows, each with its largest component positive.</param>
internal sealed record SymmetricEigensystem(double[] Values, Dense Vectors)
{
    private const int StepsPerValue = 30;

    /// <summary>An entry below this, in a matrix of norm near 1, is dropped before a product of two squares underflows.</summary>
    private const double Negligible = 1e-70;

    /// <summary>Values below this share of a shift lose that many digits of their vectors to it.</summary>
    private const double Drowned = 1e-3;

    public static SymmetricEigensystem Of(Dense a, in Work work)
    {
        SymmetricEigensystem system = Sorted(a, work);
        system.SeparateSmall(a, work.Quiet);
        for (int k = 0; k < a.Rows; k++)
        {
            Span<double> vector = system.Vectors.Row(k);
            if (vector[Vectorized.IndexOfLargest(vector)] < 0)
            {
                foreach (ref double component in vector)
                {
                    component = 0 - component;
                }
            }
        }

        return system;
    }

    public static double[] ValuesOf(Dense a, in Work work)
    {
        double[] values = Compute(a, default, work);
        Array.Sort(values);
        return values;
    }

    private static SymmetricEigensystem Sorted(Dense a, in Work work)
    {
        var vectors = new Dense(a.Rows, a.Rows);
        double[] values = Compute(a, vectors, work);
        int[] order = Indices.All(a.Rows);
        Array.Sort(values, order);
        return new(values, vectors.RowsAt(order));
    }

    /// <summary>
    /// An indefinite matrix is shifted, which mixes the vectors of values that are tiny beside the shift. Their span is still
    /// accurate, so A is projected on it and solved at that smaller scale (Rayleigh and Ritz).
    /// </summary>
    private void SeparateSmall(Dense a, in Work work)
    {
        double Shift(int first, int last) => Math.Max(0, Math.Min(-Values[first], Values[last]));
        double noise = Precision.Epsilon * Precision.Epsilon * Vectorized.MaxMagnitude(Values);
        for (int first = 0, last = Values.Length - 1; first < last && Shift(first, last) > noise; )
        {
            double small = Drowned * Shift(first, last);
            first = Array.FindIndex(Values, value => value >= -small);
            last = Array.FindLastIndex(Values, value => value <= small);
            if (first < last)
            {
                Dense span = Vectors.RowRange(first, last - first + 1),
                    projected = Dense.Multiply(span * a, span.Transposed);
                projected.Block.Symmetrize();
                Product.Set(Vectors.Block.RowRange(first, span.Rows), Sorted(projected, work).Vectors, span);
            }
        }
    }

    /// <summary>Solves each unreduced block of the tridiagonal form apart, and at its own scale.</summary>
    private static double[] Compute(Block a, Block vectors, in Work work)
    {
        int n = a.Rows;
        double[] values = new double[n];
        if (n == 0)
        {
            return values;
        }

        using var scratch = Scratch.Open();
        var form = new TridiagonalForm(a, scratch, work.Part(0, vectors.IsEmpty ? 0.6 : 0.25));
        for (int start = 0, end = 1; start < n; start = end++)
        {
            while (end < n && !IsNegligible(form.Beside[end - 1], form.Diagonal[end - 1], form.Diagonal[end]))
            {
                end++;
            }

            int size = end - start;
            using var step = Scratch.Open();
            Block part = step.Zero(2, size);
            form.Diagonal[start..end].CopyTo(part.Row(0));
            form.Beside[start..(end - 1)].CopyTo(part.Row(1));
            int exponent = part.Normalize();
            Span<double> found = values.AsSpan(start, size);
            Eigenvalues(part.Row(0), part.Row(1)[..^1], found, work);
            if (!vectors.IsEmpty)
            {
                Eigenvectors(part, found, vectors.Slice(start, start, size, size), work.Quiet);
            }

            new Block(found, 1, size).ScaleByPowerOfTwo(exponent + form.Exponent);
        }

        if (!vectors.IsEmpty)
        {
            form.TransformBack(vectors, work);
        }

        Guard.NoOverflow(Vectorized.MaxMagnitude(values), "An eigenvalue");
        return values;
    }

    private static bool IsNegligible(double beside, double before, double after) =>
        Math.Abs(beside) <= 0.5 * Precision.Epsilon * Math.Sqrt(Math.Abs(before)) * Math.Sqrt(Math.Abs(after));

    /// <summary>The QL iteration, which takes each value from the end where a graded matrix is small. They come out rising.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Eigenvalues(
        ReadOnlySpan<double> diagonal,
        ReadOnlySpan<double> beside,
        Span<double> values,
        in Work work
    )
    {
        using var scratch = Scratch.Open();
        Span<double> squares = scratch.Take(values.Length);
        diagonal.CopyTo(values);
        for (int i = 0; i < beside.Length; i++)
        {
            squares[i] = beside[i] * beside[i];
        }

        if (Math.Abs(values[0]) > Math.Abs(values[^1]))
        {
            values.Reverse();
            squares[..^1].Reverse();
        }

        const double Roundoff = 0.25 * Precision.Epsilon * Precision.Epsilon;
        for (int first = 0, steps = StepsPerValue * values.Length; first < beside.Length; )
        {
            int last = first;
            while (
                last < beside.Length
                && squares[last] > (Negligible * Negligible) + (Roundoff * Math.Abs(values[last] * values[last + 1]))
            )
            {
                last++;
            }

            squares[last] = 0;
            if (last == first)
            {
                first++;
                work.CheckCancellation();
            }
            else if (steps-- == 0)
            {
                throw Failure.NotConverged("The symmetric eigenvalue problem");
            }
            else
            {
                Step(values[first..(last + 1)], squares[first..last]);
            }
        }

        values.Sort();
    }

    /// <summary>
    /// One step with Wilkinson's shift, in Pal, Walker and Kahan's form without square roots (Parlett, The Symmetric Eigenvalue
    /// Problem, 8.15). The cosines and sines stand as their squares.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Step(Span<double> diagonal, Span<double> squares)
    {
        double half = 0.5 * (diagonal[1] - diagonal[0]);
        double shift = diagonal[0] - (squares[0] / (half + Math.CopySign(Math.Sqrt((half * half) + squares[0]), half)));
        double cosine = 1,
            sine = 0,
            gamma = diagonal[^1] - shift,
            pivot = gamma * gamma;
        for (int i = squares.Length - 1; i >= 0; i--)
        {
            double square = squares[i],
                sum = pivot + square;
            if (i + 1 < squares.Length)
            {
                squares[i + 1] = sine * sum;
            }

            // The reciprocal of the cosine is found beside it, so that no division waits for another.
            (double lastCosine, double lastGamma, double secant) = (cosine, gamma, sum / pivot);
            (cosine, sine) = (pivot / sum, square / sum);
            gamma = (cosine * (diagonal[i] - shift)) - (sine * lastGamma);
            diagonal[i + 1] = lastGamma + (diagonal[i] - gamma);
            pivot = cosine > Precision.Tiny ? gamma * (gamma * secant) : lastCosine * square;
        }

        squares[0] = sine * pivot;
        diagonal[0] = shift + gamma;
    }

    /// <summary>
    /// With a shift that makes it definite, ±T is BᵀB for a bidiagonal B, whose right singular vectors are the eigenvectors. A
    /// definite T gets no shift, and any other little more than it needs, so that small values keep their vectors apart.
    /// </summary>
    /// <param name="t">The diagonal, and below it the entries beside it.</param>
    /// <param name="values">Its eigenvalues, rising.</param>
    /// <param name="vectors">Receives a row for each value.</param>
    /// <param name="work">Cancellation.</param>
    private static void Eigenvectors(Block t, ReadOnlySpan<double> values, Block vectors, in Work work)
    {
        int n = values.Length;
        using var scratch = Scratch.Open();
        Block factor = scratch.Take(2, n);
        double sign = values[0] + values[^1] < 0 ? -1 : 1,
            least = Math.Min(sign * values[0], sign * values[^1]);

        // The least value is known only to its rounding. The shift grows from there, at the most until the diagonal dominates.
        double shift = Math.Max(0, -1.0625 * least);
        while (!TryFactor(t, sign, shift, factor))
        {
            shift = Math.Max(2 * shift, Math.Max(Math.Abs(least), Negligible));
        }

        BidiagonalSvd.Compute(factor.Row(0), factor.Row(1)[..^1], scratch.Take(n), default, vectors, work);
        for (int k = 0; sign > 0 && k < n / 2; k++)
        {
            Vectorized.Swap(vectors.Row(k), vectors.Row(n - 1 - k));
        }
    }

    private static bool TryFactor(Block t, double sign, double shift, Block factor)
    {
        double above = 0;
        for (int i = 0; i < t.Columns; i++)
        {
            double pivot = (sign * t[0, i]) + shift - (above * above);
            if (!(pivot > 0))
            {
                return false;
            }

            factor[0, i] = Math.Sqrt(pivot);
            factor[1, i] = above = sign * t[1, i] / factor[0, i];
        }

        return true;
    }
}
