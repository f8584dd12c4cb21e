using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Eigenvalues by Francis's double-shift QR iteration in doubled precision, for a matrix whose small or repeated
/// eigenvalues would be lost in a plain Schur form. It costs some thirty plain ones.
/// </summary>
internal static class DoubledQR
{
    private const int MostStepsPerEigenvalue = 300;

    /// <summary>
    /// After each run of so many steps without a deflation, one takes other shifts, to break a cycle.
    /// </summary>
    private const int ExceptionalPeriod = 10;

    /// <summary>The eigenvalues of a balanced matrix of order 1 in size, which is overwritten.</summary>
    public static List<(Doubled Real, double Imaginary)> Eigenvalues(Extended h, in Work work)
    {
        ReduceToHessenberg(h, work);
        var values = new List<(Doubled, double)>();
        for (int last = h.Rows - 1, steps = 0; last >= 0; )
        {
            work.CheckCancellation();
            int first = StartOfUnreducedBlock(h, last);
            if (last - first < 2)
            {
                values.AddRange(first == last ? [(h[last, last], 0)] : OfOrderTwo(h, first));
                last = first - 1;
                steps = 0;
            }
            else if (++steps <= MostStepsPerEigenvalue)
            {
                bool isExceptional = steps % ExceptionalPeriod == 0;
                if (isExceptional)
                {
                    Balance(h, first, last);
                }

                Step(h, first, last, isExceptional);
            }
            else
            {
                throw Failure.NotConverged("The QR iteration");
            }
        }

        return values;
    }

    private static void ReduceToHessenberg(Extended h, in Work work)
    {
        int n = h.Rows;
        for (int k = 1; k < n - 1; k++)
        {
            work.CheckCancellation();
            Reflect(h, Column(h, k, k - 1, n - k), k, 0, n - 1);
        }
    }

    /// <summary>
    /// The steps can leave a cluster with tiny entries below the diagonal and large ones above it. The shifts then have no
    /// hold on it, until an exact scaling evens the two out.
    /// </summary>
    private static void Balance(Extended h, int first, int last)
    {
        int[] active = [.. Enumerable.Range(first, last - first + 1)];
        Extended block = h.Principal(active);
        double[] scales = new double[active.Length];
        DiagonalScaling.Scale(block.Shifted(-h[last, last].High).High, scales);
        block = block.ScaleRows(Vectorized.Reciprocals(scales)).ScaleColumns(scales);
        h.High.SetAt(active, active, block.High);
        h.Low.SetAt(active, active, block.Low);
    }

    private static int StartOfUnreducedBlock(Extended h, int last)
    {
        for (int row = last; row > 0; row--)
        {
            double beside = h[row, row].Magnitude + h[row - 1, row - 1].Magnitude;
            if (h[row, row - 1].Magnitude <= 4 * Extended.Epsilon * Math.Max(beside, Precision.Epsilon))
            {
                h[row, row - 1] = 0;
                return row;
            }
        }

        return 0;
    }

    private static (Doubled, double)[] OfOrderTwo(Extended h, int k)
    {
        Doubled mean = 0.5 * (h[k, k] + h[k + 1, k + 1]),
            half = 0.5 * (h[k, k] - h[k + 1, k + 1]),
            discriminant = (half * half) + (h[k, k + 1] * h[k + 1, k]);
        if (discriminant.High >= 0)
        {
            return [(mean - discriminant.Sqrt(), 0), (mean + discriminant.Sqrt(), 0)];
        }

        double imaginary = (-discriminant).Sqrt().High;
        return [(mean, -imaginary), (mean, imaginary)];
    }

    /// <summary>Starts a bulge from the first column of (H − σ₁)(H − σ₂), and chases it down.</summary>
    private static void Step(Extended h, int first, int last, bool isExceptional)
    {
        // The shifts are the eigenvalues of [p q; r s]. Taking p and s off first keeps the digits of a cluster.
        Doubled p = h[last - 1, last - 1],
            s = h[last, last],
            qr = h[last - 1, last] * h[last, last - 1];
        if (isExceptional)
        {
            double size = h[last, last - 1].Magnitude + h[last - 1, last - 2].Magnitude;
            p = s += size;
            qr = -0.5 * size * size;
        }

        Doubled corner = h[first, first],
            below = h[first + 1, first];
        Doubled[] start =
        [
            ((corner - p) * (corner - s)) - qr + (h[first, first + 1] * below),
            below * (corner - p + (h[first + 1, first + 1] - s)),
            below * h[first + 2, first + 1],
        ];
        Reflect(h, start, first, first, last);
        for (int k = first + 1; k < last; k++)
        {
            Reflect(h, Column(h, k, k - 1, Math.Min(3, last + 1 - k)), k, first, last);
        }
    }

    private static Doubled[] Column(Extended h, int row, int column, int count)
    {
        var entries = new Doubled[count];
        for (int i = 0; i < count; i++)
        {
            entries[i] = h[row + i, column];
        }

        return entries;
    }

    /// <summary>
    /// Applies to both sides of a diagonal block, from row k on, the reflector that takes x to a multiple of e₁.
    /// </summary>
    private static void Reflect(Extended h, Doubled[] x, int k, int first, int last)
    {
        double largest = 0;
        for (int i = 1; i < x.Length; i++)
        {
            largest = Math.Max(largest, x[i].Magnitude);
        }

        if (largest == 0)
        {
            return;
        }

        // The reflector is I − weight · vvᵀ, and x becomes v.
        double unit = Precision.Normalizer(Math.Max(largest, x[0].Magnitude));
        Doubled squares = 0;
        foreach (ref Doubled entry in x.AsSpan())
        {
            entry *= unit;
            squares += entry * entry;
        }

        Doubled length = Math.CopySign(1, x[0].High) * squares.Sqrt();
        x[0] += length;
        Doubled weight = 1 / (length * x[0]);

        int from = Math.Max(first, k - 1);
        ReflectRows(
            h.High.Block.Slice(k, from, x.Length, last + 1 - from),
            h.Low.Block.Slice(k, from, x.Length, last + 1 - from),
            x,
            weight
        );
        for (int i = 1; from < k && i < x.Length; i++)
        {
            h[k + i, from] = 0;
        }

        // Columns are turned into rows, so that the same vector loops serve.
        using var scratch = Scratch.Open();
        int count = Math.Min(last, k + x.Length) + 1 - first;
        Block high = h.High.Block.Slice(first, k, count, x.Length),
            low = h.Low.Block.Slice(first, k, count, x.Length),
            turnedHigh = scratch.Transpose(high),
            turnedLow = scratch.Transpose(low);
        ReflectRows(turnedHigh, turnedLow, x, weight);
        turnedHigh.TransposeTo(high);
        turnedLow.TransposeTo(low);
    }

    private static void ReflectRows(Block high, Block low, Doubled[] v, Doubled weight)
    {
        using var scratch = Scratch.Open();
        Block sum = scratch.Zero(2, high.Columns);
        for (int i = 0; i < v.Length; i++)
        {
            Compensated.Accumulate(sum.Row(0), sum.Row(1), v[i].High, v[i].Low, high.Row(i), low.Row(i));
        }

        Compensated.Renormalize(sum.Row(0), sum.Row(1));
        for (int i = 0; i < v.Length; i++)
        {
            Doubled factor = -weight * v[i];
            Compensated.Accumulate(high.Row(i), low.Row(i), factor.High, factor.Low, sum.Row(0), sum.Row(1));
            Compensated.Renormalize(high.Row(i), low.Row(i));
        }
    }
}
