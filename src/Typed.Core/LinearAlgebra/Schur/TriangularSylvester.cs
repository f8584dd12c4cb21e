using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Sylvester and Stein equations with quasi-triangular coefficients, halved recursively so that nearly all the work is
/// products (Jonsson and Kågström). Each method overwrites C with X.
/// </summary>
internal static class TriangularSylvester
{
    private const int Unblocked = 16;

    /// <summary>AX + XBᵀ = C, or AXBᵀ − X = C.</summary>
    public static void Solve(Block a, Block b, Block c, bool discrete, in Work work)
    {
        int m = a.Rows,
            n = b.Rows;
        if (Math.Max(m, n) <= Unblocked)
        {
            Substitute(a, b, c, discrete, symmetric: false);
            return;
        }

        work.CheckCancellation();
        using var scratch = Scratch.Open();
        if (m >= n)
        {
            int k = SchurBlocks.Middle(a);
            Block last = c.RowRange(k, m - k);
            Solve(a.Slice(k, k, m - k, m - k), b, last, discrete, work);
            Product.Add(
                c.RowRange(0, k),
                a.Slice(0, k, k, m - k),
                discrete ? scratch.Multiply(last, b.Transposed) : last,
                -1
            );
            Solve(a.Slice(0, 0, k, k), b, c.RowRange(0, k), discrete, work);
        }
        else
        {
            int k = SchurBlocks.Middle(b);
            Block last = c.ColumnRange(k, n - k);
            Solve(a, b.Slice(k, k, n - k, n - k), last, discrete, work);
            Product.Add(
                c.ColumnRange(0, k),
                discrete ? scratch.Multiply(a, last) : last,
                b.Slice(0, k, k, n - k).Transposed,
                -1
            );
            Solve(a, b.Slice(0, 0, k, k), c.ColumnRange(0, k), discrete, work);
        }
    }

    /// <summary>AX + XAᵀ = C, or AXAᵀ − X = C, for a symmetric C, in half the work.</summary>
    public static void SolveSymmetric(Block a, Block c, bool discrete, in Work work)
    {
        int n = a.Rows;
        if (n <= Unblocked)
        {
            Substitute(a, a, c, discrete, symmetric: true);
            return;
        }

        int k = SchurBlocks.Middle(a),
            rest = n - k;
        Block a11 = a.Slice(0, 0, k, k),
            a12 = a.Slice(0, k, k, rest),
            a22 = a.Slice(k, k, rest, rest);
        Block x11 = c.Slice(0, 0, k, k),
            x12 = c.Slice(0, k, k, rest),
            x22 = c.Slice(k, k, rest, rest);
        SolveSymmetric(a22, x22, discrete, work);
        using (var scratch = Scratch.Open())
        {
            Block coupled = scratch.Multiply(a12, x22);
            x12.AddScaled(-1, discrete ? scratch.Multiply(coupled, a22.Transposed) : coupled);
            Solve(a11, a22, x12, discrete, work);
            x12.TransposeTo(c.Slice(k, 0, rest, k));

            // The corner loses MA₁₂ᵀ and its transpose, where M is X₁₂, or A₁₁X₁₂ + ½A₁₂X₂₂ in discrete time.
            if (discrete)
            {
                coupled.Scale(0.5);
                Product.Add(coupled, a11, x12);
            }

            Product.Add(x11, discrete ? coupled : x12, a12.Transposed, -2);
            x11.Symmetrize();
        }

        SolveSymmetric(a11, x11, discrete, work);
    }

    /// <summary>Bartels and Stewart's substitution, from the last block of rows and columns to the first.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Substitute(Block a, Block b, Block c, bool discrete, bool symmetric)
    {
        int m = a.Rows,
            n = b.Rows;

        // In discrete time the earlier rows need XBᵀ, not X, of the later ones.
        Block solved = discrete ? new Block(stackalloc double[Unblocked * Unblocked], m, n) : c;
        Span<double> sums = stackalloc double[2];
        for (int end = m, height; end > 0; end -= height)
        {
            height = SchurBlocks.SizeEndingAt(a, end - 1);
            int row = end - height;
            int unknown = symmetric ? end : n;
            Block diagonal = a.Slice(row, row, height, height);
            for (int i = row; i < end; i++)
            {
                Product.AddTransposed(
                    c.Row(i, 0, unknown),
                    solved.Slice(end, 0, m - end, unknown),
                    a.Row(i, end, m - end),
                    -1
                );
                for (int j = unknown; j < n; j++)
                {
                    c[i, j] = c[j, i];
                }
            }

            for (int stop = unknown, width; stop > 0; stop -= width)
            {
                width = SchurBlocks.SizeEndingAt(b, stop - 1);
                int column = stop - width;
                for (int j = column; j < stop; j++)
                {
                    for (int i = 0; i < height; i++)
                    {
                        sums[i] = Vectorized.Dot(c.Row(row + i, stop, n - stop), b.Row(j, stop, n - stop));
                    }

                    for (int i = 0; i < height; i++)
                    {
                        c[row + i, j] -= discrete ? Vectorized.Dot(diagonal.Row(i), sums[..height]) : sums[i];
                    }
                }

                Block block = c.Slice(row, column, height, width);
                SmallSylvester.Solve(in diagonal, b.Slice(column, column, width, width), in block, discrete);
                if (symmetric && column == row)
                {
                    block.Symmetrize();
                }
            }

            for (int i = row; discrete && i < end; i++)
            {
                Product.Apply(solved.Row(i), b, c.Row(i));
            }
        }
    }
}
