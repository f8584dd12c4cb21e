using Typed.Matrices;

namespace Typed.LinearAlgebra;

/// <summary>
/// Van Dooren's staircase for the infinite eigenvalues of zE − A, after equilibration: orthogonal Q and Z that make
/// Q(zE − A)Zᵀ block upper triangular. The leading block holds the infinite eigenvalues, with E strictly upper
/// triangular there; in the trailing block E is invertible.
/// </summary>
internal sealed class PencilStaircase
{
    /// <summary>The default rank tolerance of the first step, for up to 100 unknowns.</summary>
    private const double BaseTolerance = 1e-12;

    /// <summary>Each step magnifies the rounding of the one before. The default tolerance follows it, up to this.</summary>
    private const double LargestTolerance = 1e-8;

    /// <summary>A singular value within this factor of the tolerance makes a decision close.</summary>
    private const double CloseFactor = 30;

    private PencilStaircase(Dense e, Dense a, double[] rowScales, double[] columnScales)
    {
        (RowScales, ColumnScales) = (rowScales, columnScales);
        E = e.ScaleRows(rowScales).ScaleColumns(columnScales);
        A = a.ScaleRows(rowScales).ScaleColumns(columnScales);
        Q = Dense.Identity(e.Rows);
        Z = Dense.Identity(e.Rows);
    }

    public double[] RowScales { get; }

    public double[] ColumnScales { get; }

    public Dense E { get; }

    public Dense A { get; }

    public Dense Q { get; }

    public Dense Z { get; }

    public int InfiniteCount { get; private set; }

    /// <summary>The number of steps, which is the index of nilpotency.</summary>
    public int Index { get; private set; }

    public bool HasCloseDecision { get; private set; }

    /// <summary>An estimate of the relative error in the transformed matrices.</summary>
    public double Noise { get; private set; }

    /// <summary>The form, or null if the pencil is singular. B and C only guide the equilibration.</summary>
    public static PencilStaircase? Compute(Dense e, Dense a, Dense b, Dense c, double tolerance, in Work work)
    {
        (double[] rowScales, double[] columnScales) = Equilibration.Find(e, a, b, c);
        var form = new PencilStaircase(e, a, rowScales, columnScales) { Noise = 4 * Precision.Epsilon * Math.Sqrt(e.Rows) };
        return form.Deflate(tolerance, work) ? form : null;
    }

    private bool Deflate(double givenTolerance, in Work work)
    {
        int n = E.Rows;
        double sizeOfE = Size(E), sizeOfA = Size(A);
        while (InfiniteCount < n)
        {
            int k = InfiniteCount, rest = n - k;
            Work step = work.Part(1 - Math.Pow(0.7, Index), 1 - Math.Pow(0.7, Index + 1));
            double tolerance = givenTolerance > 0 ? givenTolerance : Math.Clamp(10 * Noise, BaseTolerance * Math.Max(1, n / 100.0), LargestTolerance);
            Dense trailing = E.Slice(k, k, rest, rest);
            double[] values = Svd.ValuesOf(trailing, step.Part(0, 0.2));
            int rank = Rank(values, tolerance * sizeOfE), nullity = rest - rank;
            if (nullity == 0)
            {
                break;
            }

            // The null space of E goes first. A must be one-to-one on it, or some vector is in the null space of every zE − A.
            Dense vectors = Svd.Of(trailing, step.Part(0.2, 0.9)).Right;
            TransformColumns(k, Dense.Stack(vectors.RowRange(rank, nullity), vectors.RowRange(0, rank)));
            E.Block.Slice(k, k, rest, nullity).Clear();
            Dense image = A.Slice(k, k, rest, nullity).Transpose();
            double[] imageValues = Svd.ValuesOf(image, step.Quiet);
            double growth = rank == 0 ? 1 : sizeOfE / values[rank - 1];
            double imageTolerance = givenTolerance > 0 ? givenTolerance : Math.Clamp(10 * Noise * growth, tolerance, LargestTolerance);
            if (Rank(imageValues, imageTolerance * sizeOfA) < nullity)
            {
                return false;
            }

            TransformRows(k, Lq.Complete(image, step.Quiet));
            A.Block.Slice(k + nullity, k, rank, nullity).Clear();
            Noise = Math.Min(LargestTolerance, Noise * Math.Max(1, Math.Max(growth, sizeOfA / imageValues[^1])));
            InfiniteCount += nullity;
            Index++;
        }

        return true;
    }

    /// <summary>A bound on the largest singular value that does not grow with the size of a sparse matrix.</summary>
    private static double Size(Dense matrix) => Math.Min(matrix.Norm(), Math.Sqrt(matrix.Block.OneNorm()) * Math.Sqrt(matrix.Block.InfinityNorm()));

    private int Rank(double[] values, double threshold)
    {
        HasCloseDecision |= values.Any(value => value > threshold / CloseFactor && value < threshold * CloseFactor);
        return values.Count(value => value > threshold);
    }

    private void TransformColumns(int first, Dense rotation)
    {
        foreach (Dense matrix in (ReadOnlySpan<Dense>)[E, A])
        {
            Block columns = matrix.Block.ColumnRange(first, rotation.Rows);
            Dense.Multiply(columns, rotation.Transposed).Block.CopyTo(columns);
        }

        Premultiply(Z, first, rotation);
    }

    private void TransformRows(int first, Dense rotation)
    {
        Premultiply(E, first, rotation);
        Premultiply(A, first, rotation);
        Premultiply(Q, first, rotation);
    }

    private static void Premultiply(Dense matrix, int first, Dense rotation)
    {
        Block rows = matrix.Block.RowRange(first, rotation.Rows);
        Dense.Multiply(rotation, rows).Block.CopyTo(rows);
    }
}
