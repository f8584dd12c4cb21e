using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Equations;

/// <summary>
/// A factor F of the solution X = FFᵀ of AX + XAᵀ + BBᵀ = 0, or of AXAᵀ − X + BBᵀ = 0, for a stable A, without forming
/// X or BBᵀ (Hammarling). Each eigenvalue gives one column, from one shifted triangular solve and a rank-one change of
/// B. The recurrence runs on the complex Schur form, where a nearly real pair needs no special care.
/// </summary>
internal static class Hammarling
{
    /// <summary>
    /// A row of B that has shrunk to this fraction of its first size is far below the rounding already in it, and
    /// counts as zero.
    /// </summary>
    private const double Negligible = 1e-24;

    public static Dense Factor(SchurForm a, Dense b, bool discrete, in Work work)
    {
        var lower = new Dense(a.Order, a.Order);
        Factor(a, b, discrete, lower, work);
        return lower;
    }

    /// <summary>Writes the lower triangular Cholesky factor of X.</summary>
    public static void Factor(SchurForm a, Block b, bool discrete, Block lower, in Work work)
    {
        using var scratch = Scratch.Open();
        int n = a.Order;
        Block wide = scratch.Take(n, 2 * n);
        int exponent = InSchurBasis(a, b, discrete, wide, out int columns, work.Part(0, 0.6));
        Block narrow = wide.ColumnRange(0, columns);
        if (columns > n)
        {
            // Upside down it is a staircase, which is cheap to make square before the basis fills it.
            ReverseRows(narrow);
            Lq.Compress(narrow, lower, work);
            ReverseRows(narrow = lower);
        }

        Block factor = scratch.Multiply(a.Z.Transposed, narrow);
        work.Report(0.7);
        Lq.Compress(factor, lower, work);
        a.ScaleRows(lower, divide: false);
        lower.ScaleByPowerOfTwo(exponent);
        Guard.NoOverflow(lower, "The Cholesky factor");
        work.Report(1);
    }

    /// <summary>
    /// Writes the real and imaginary parts of a complex factor side by side, and returns the power of two that they
    /// lack.
    /// </summary>
    private static int InSchurBasis(SchurForm a, Block b, bool discrete, Block wide, out int columns, in Work work)
    {
        int n = a.Order;
        using var scratch = Scratch.Open();
        Block input = scratch.Copy(b);
        int exponent = input.Normalize();
        a.ScaleRows(input, divide: true);
        exponent += input.Normalize();
        if (input.Columns > n)
        {
            Block square = scratch.Take(n, n);
            Lq.Compress(input, square, work);
            input = square;
        }

        // In continuous time A's scale moves to the factor as a square root, so an even part of it is taken out.
        int halfExponent = discrete ? 0 : a.Exponent >> 1;
        var t = new ComplexBlock(scratch.Copy(a.T), scratch.Take(n, n));
        t.Real.ScaleByPowerOfTwo(a.Exponent - (2 * halfExponent));
        t.Imaginary.Clear();
        var rows = new ComplexBlock(scratch.Multiply(a.Z, input), scratch.Take(n, input.Columns));
        rows.Imaginary.Clear();
        ComplexSchur.Triangularize(a.T, t, rows);

        var transposed = new ComplexBlock(scratch.Take(n, n), scratch.Take(n, n));
        transposed.Real.Clear();
        transposed.Imaginary.Clear();
        var direction = new ComplexBlock(scratch.Take(1, input.Columns), scratch.Take(1, input.Columns));
        Span<double> firstNorms = scratch.Take(n);
        for (int k = 0; k < n; k++)
        {
            firstNorms[k] = RowNorm(rows, k);
        }

        for (int k = n - 1; k >= 0; k--)
        {
            if (RowNorm(rows, k) > (Negligible * firstNorms[k]) + Precision.Tiny)
            {
                SolveColumn(t, rows, k, discrete, transposed, direction);
            }

            work.Report(1 - Math.Pow((double)k / n, 3));
        }

        ComplexSchur.RotateVectors(a.T, transposed, toRealBasis: true);
        columns = Gather(transposed, wide);
        return exponent - halfExponent;
    }

    private static double RowNorm(ComplexBlock matrix, int row) =>
        Householder.Hypotenuse(Vectorized.Norm(matrix.Real.Row(row)), Vectorized.Norm(matrix.Imaginary.Row(row)));

    /// <summary>
    /// Writes the parts of each vector as columns, the last vector first, and returns their number. Those that are zero are left
    /// out, as most are in a large factor with few inputs.
    /// </summary>
    private static int Gather(ComplexBlock vectors, Block wide)
    {
        using var scratch = Scratch.Open();
        Block parts = scratch.Take(wide.Columns, wide.Rows);
        int kept = 0;
        for (int j = parts.Rows - 1; j >= 0; j--)
        {
            Span<double> part = (j % 2 == 1 ? vectors.Real : vectors.Imaginary).Row(j / 2);
            if (Vectorized.Support(part).End > 0)
            {
                part.CopyTo(parts.Row(kept++));
            }
        }

        parts.RowRange(0, kept).TransposeTo(wide.ColumnRange(0, kept));
        return kept;
    }

    private static void ReverseRows(Block block)
    {
        for (int i = 0; i < block.Rows / 2; i++)
        {
            Vectorized.Swap(block.Row(i), block.Row(block.Rows - 1 - i));
        }
    }

    /// <summary>
    /// With λ = T[k, k] and row k of B equal to ‖b‖w, the column ends in ‖b‖/s, where s² is −2 Re λ or 1 − |λ|².
    /// Its other entries u solve (T + λ̄)u = −sBwᴴ, or u = λ̄Tu + sBwᴴ. The rows above then lose what u accounts for.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void SolveColumn(
        ComplexBlock t,
        ComplexBlock b,
        int k,
        bool discrete,
        ComplexBlock columns,
        ComplexBlock w
    )
    {
        double norm = RowNorm(b, k);
        Complex eigenvalue = t[k, k];
        Complex conjugate = Complex.Conjugate(eigenvalue);
        double s = Math.Sqrt(discrete ? (1 - eigenvalue.Magnitude) * (1 + eigenvalue.Magnitude) : -2 * eigenvalue.Real);
        b.Real.Row(k).CopyTo(w.Real.Row(0));
        b.Imaginary.Row(k).CopyTo(w.Imaginary.Row(0));
        w.Real.Scale(1 / norm);
        w.Imaginary.Scale(1 / norm);
        columns[k, k] = norm / s;
        for (int i = k - 1; i >= 0; i--)
        {
            Complex along = ComplexBlock.Dot(b, i, w, 0, 0, w.Real.Columns, conjugateSecond: true);
            Complex later = ComplexBlock.Dot(t, i, columns, k, i + 1, k - i, conjugateSecond: false);
            Complex u = discrete
                ? ((conjugate * later) + (s * along)) / (1 - (conjugate * t[i, i]))
                : -(later + (s * along)) / (t[i, i] + conjugate);
            columns[k, i] = u;
            b.AddScaledRow(i, discrete ? (s * (later + (t[i, i] * u))) - ((eigenvalue + 1) * along) : -s * u, w, 0);
        }
    }
}
