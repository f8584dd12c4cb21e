using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>Reduction to upper Hessenberg form by reflectors, in panels (Dongarra, Sorensen and Hammarling).</summary>
internal static class Hessenberg
{
    private const int Unblocked = 96;

    /// <summary>Overwrites A with H, and writes the Z with A = ZᵀHZ unless it is empty.</summary>
    public static void Reduce(Block a, Block z, in Work work)
    {
        int n = a.Rows;
        int count = Math.Max(n - 2, 0);
        using var scratch = Scratch.Open();
        Block vectors = scratch.Take(count, n);
        Span<double> taus = scratch.Take(count);
        vectors.Clear();
        int k = 0;
        for (; n - k > Unblocked; k += Householder.BlockSize)
        {
            ReducePanel(a, k, vectors.Slice(k, k + 1, Householder.BlockSize, n - k - 1), taus[k..]);
            work.Report(0.8 * k / n);
        }

        for (; k < count; k++)
        {
            Span<double> v = vectors.Row(k, k + 1, n - k - 1);
            Block below = a.RowRange(k + 1, n - k - 1);
            below.CopyColumnTo(k, v);
            taus[k] = Householder.Make(v, out below[0, k]);
            for (int i = 1; i < below.Rows; i++)
            {
                below[i, k] = 0;
            }

            Householder.ApplyRight(v, taus[k], a.ColumnRange(k + 1, n - k - 1));
            Householder.ApplyLeft(v, taus[k], below.ColumnRange(k + 1, n - k - 1));
        }

        if (!z.IsEmpty)
        {
            Householder.FormRows(vectors, taus, 1, z, work);
        }
    }

    /// <summary>
    /// Reduces one panel of columns. With Q = I − VᵀTV and Y = (AVᵀT)ᵀ, the updated matrix is Qᵀ(A − YᵀV), so each
    /// column is brought up to date alone and the rest of the matrix waits for products.
    /// </summary>
    private static void ReducePanel(Block a, int first, Block vectors, Span<double> taus)
    {
        int size = vectors.Rows,
            length = vectors.Columns;
        Block below = a.RowRange(first + 1, length);
        using var scratch = Scratch.Open();
        Block y = scratch.Take(size, length),
            coupling = scratch.Take(size, size),
            reduced = scratch.Take(size, length);
        Span<double> overlaps = scratch.Take(size),
            weights = scratch.Take(size);
        coupling.Clear();
        for (int j = 0; j < size; j++)
        {
            Span<double> column = reduced.Row(j);
            below.CopyColumnTo(first + j, column);
            Block earlier = vectors.RowRange(0, j);
            if (j > 0)
            {
                earlier.CopyColumnTo(j - 1, weights);
                Product.AddTransposed(column, y.RowRange(0, j), weights, -1);
                Product.Apply(overlaps, earlier, column);
                weights.Clear();
                Product.AddTransposed(weights[..j], coupling.Slice(0, 0, j, j), overlaps);
                Product.AddTransposed(column, earlier, weights, -1);
            }

            Span<double> v = vectors.Row(j, j, length - j);
            column[j..].CopyTo(v);
            double tau = taus[j] = Householder.Make(v, out column[j]);
            column[(j + 1)..].Clear();

            Product.Apply(y.Row(j), below.ColumnRange(first + 1 + j, length - j), v);
            Product.Apply(overlaps, earlier, vectors.Row(j));
            Product.AddTransposed(y.Row(j), y.RowRange(0, j), overlaps, -1);
            Vectorized.Scale(y.Row(j), tau);
            Householder.ExtendCoupling(coupling, overlaps[..j], tau);
        }

        reduced.TransposeTo(below.ColumnRange(first, size));
        Householder.ApplyBlockRight(vectors, coupling, a.Slice(0, first + 1, first + 1, length));
        Block trailing = below.ColumnRange(first + size, length - size + 1);
        Product.Add(trailing, y.Transposed, vectors.ColumnRange(size - 1, length - size + 1), -1);
        Householder.ApplyBlockLeft(vectors, coupling.Transposed, trailing);
    }
}
