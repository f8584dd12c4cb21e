using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// A = LQ, with L lower triangular and the rows of Q orthonormal. It is the QR factorization of Aᵀ, in the form that
/// suits storage by rows.
/// </summary>
internal static class Lq
{
    /// <summary>
    /// Writes the square lower triangular L, with a nonnegative diagonal, for which LLᵀ = FFᵀ. Overwrites F.
    /// </summary>
    public static void Compress(Block factor, Block lower, in Work work)
    {
        using var scratch = Scratch.Open();
        int count = Math.Min(factor.Rows, factor.Columns);
        lower.Clear();
        Factor(factor, lower, scratch.Take(count), work);
        for (int j = 0; j < count; j++)
        {
            for (int i = lower.Rows - 1; i >= j && lower[j, j] < 0; i--)
            {
                lower[i, j] = 0 - lower[i, j];
            }
        }
    }

    public static Dense Compress(Dense factor, in Work work = default)
    {
        var lower = new Dense(factor.Rows, factor.Rows);
        Compress(factor.Clone(), lower, work);
        return lower;
    }

    /// <summary>A square orthogonal matrix whose leading rows span the same spaces as the leading rows of A.</summary>
    public static Dense Complete(Dense rows, in Work work = default) => Decompose(rows, rows.Columns, work).Orthogonal;

    /// <summary>L, and as many rows of Q as are asked for, which is at least min(m, n).</summary>
    public static (Dense Lower, Dense Orthogonal) Decompose(Dense a, int orthogonalRows, in Work work = default)
    {
        int count = Math.Min(a.Rows, a.Columns);
        Dense vectors = a.Clone();
        var lower = new Dense(a.Rows, count);
        double[] taus = new double[count];
        Factor(vectors, lower, taus, work);
        var orthogonal = new Dense(orthogonalRows, a.Columns);
        Householder.FormRows(vectors.Block.RowRange(0, count), taus, 0, orthogonal, work);
        return (lower, orthogonal);
    }

    /// <summary>Moves L out to a zeroed matrix, and leaves the reflectors' vectors in the leading rows of A.</summary>
    private static void Factor(Block a, Block lower, Span<double> taus, in Work work)
    {
        using var scratch = Scratch.Open();
        int size = a.Rows <= 2 * Householder.BlockSize ? a.Rows : Householder.BlockSize;
        for (int first = 0, width = 0; first < taus.Length; first += size)
        {
            int count = Math.Min(size, taus.Length - first);
            int end = size == a.Rows ? size : first + count;
            for (int k = first; k < first + count; k++)
            {
                // A reflector need not reach past the last entry of its row.
                width = Math.Max(width, Math.Max(k + 1, Vectorized.Support(a.Row(k)).End));
                taus[k] = ReduceRow(a.ColumnRange(0, width), lower, k, end);
            }

            if (end < a.Rows)
            {
                using var step = Scratch.Open();
                Block vectors = a.Slice(first, first, count, width - first);
                Block coupling = step.Take(count, count);
                Householder.FormCoupling(vectors, taus[first..], coupling);
                Householder.ApplyBlockRight(vectors, coupling, a.Slice(end, first, a.Rows - end, width - first));
                work.CheckCancellation();
            }
        }

        MoveTail(a, lower, taus.Length);
    }

    private static double ReduceRow(Block a, Block lower, int k, int end)
    {
        a.Row(k, 0, k).CopyTo(lower.Row(k));
        a.Row(k, 0, k).Clear();
        Span<double> v = a.Row(k, k, a.Columns - k);
        double tau = Householder.Make(v, out lower[k, k]);
        Householder.ApplyRight(v, tau, a.Slice(k + 1, k, end - k - 1, a.Columns - k));
        return tau;
    }

    /// <summary>The rows of a tall matrix that got no reflector of their own are rows of L as they stand.</summary>
    private static void MoveTail(Block a, Block lower, int count) =>
        a.Slice(count, 0, a.Rows - count, count).CopyTo(lower.Slice(count, 0, a.Rows - count, count));
}
