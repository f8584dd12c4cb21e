using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A = UΣVᵀ by reflectors to bidiagonal form, and then division and conquest. The data is scaled first, so the result
/// holds at any magnitude. Each value is accurate to a few roundings of the largest, and is the same with or without vectors.
/// </summary>
/// <param name="Left">The left singular vectors, as rows.</param>
/// <param name="Values">The min(m, n) singular values, falling.</param>
/// <param name="Right">The right singular vectors, as rows.</param>
internal sealed record Svd(Dense Left, double[] Values, Dense Right)
{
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

    /// <summary>The blocks for the vectors hold zeros, or are empty.</summary>
    private static void Compute(Block a, Span<double> values, Block left, Block right, in Work work)
    {
        using var scratch = Scratch.Open();
        if (a.Rows < a.Columns)
        {
            Compute(scratch.Transpose(a), values, right, left, work);
            return;
        }

        if (a.IsEmpty)
        {
            return;
        }

        (double reduced, double solved) = left.IsEmpty ? (0.8, 1) : (0.3, 0.6);
        var form = new BidiagonalForm(a, scratch, work.Part(0, reduced));
        BidiagonalSvd.Compute(
            form.Diagonal,
            form.Above,
            values,
            left.IsEmpty ? left : left.ColumnRange(0, a.Columns),
            right,
            work.Part(reduced, solved)
        );
        if (!left.IsEmpty)
        {
            form.TransformBack(left, right, work);
        }

        new Block(values, 1, values.Length).ScaleByPowerOfTwo(form.Exponent);
        Guard.NoOverflow(values[0], "The largest singular value");
    }
}
