using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>The values of a matrix on a pencil's pattern: for each pair i ≤ j, the entry (i, j) and the entry (j, i).</summary>
/// <param name="Upper">The entries (i, j).</param>
/// <param name="Lower">The entries (j, i). For a symmetric matrix it is the same array.</param>
internal sealed record Mirrored<T>(T[] Upper, T[] Lower)
{
    public bool IsSymmetric => Upper == Lower;

    public Mirrored<T> Transposed => new(Lower, Upper);
}

/// <summary>
/// Two sparse matrices on one symmetric pattern, in the order of elimination. Each unknown lists itself and the later ones that it meets,
/// which is how a front takes them in.
/// </summary>
internal sealed record SparsePencil(
    FrontTree Tree,
    int[] Starts,
    int[] Indices,
    int[][] Borders,
    Mirrored<double> E,
    Mirrored<double> A
)
{
    public int Order => Starts.Length - 1;

    public bool IsSymmetric => E.IsSymmetric && A.IsSymmetric;

    /// <summary>The entries of the factors, if no pivot is delayed.</summary>
    public long FactorEntries =>
        (IsSymmetric ? 1 : 2)
        * Tree.Fronts.Zip(Borders, (front, border) => (long)front.Count * (front.Count + border.Length)).Sum();

    public static SparsePencil Of(Compressed e, Compressed a, in Work work)
    {
        var tree = FrontTree.Of([e, a], work);
        (int[] starts, int[] indices) = Pattern([e, a], tree.Places);
        return new(
            tree,
            starts,
            indices,
            FindBorders(tree, starts, indices),
            Gather(e, tree.Places, starts, indices),
            Gather(a, tree.Places, starts, indices)
        );
    }

    /// <summary>The pencil with its rows and its columns multiplied.</summary>
    public SparsePencil Scaled(double[] rows, double[] columns)
    {
        double[] Half(double[] values, double[] own, double[] other)
        {
            double[] scaled = new double[values.Length];
            for (int i = 0; i < Order; i++)
            {
                for (int k = Starts[i]; k < Starts[i + 1]; k++)
                {
                    scaled[k] = values[k] * (own[i] * other[Indices[k]]);
                }
            }

            return scaled;
        }

        Mirrored<double> Both(Mirrored<double> matrix) =>
            Half(matrix.Upper, rows, columns) is var upper && matrix.IsSymmetric && rows == columns
                ? new(upper, upper)
                : new(upper, Half(matrix.Lower, columns, rows));
        return this with { E = Both(E), A = Both(A) };
    }

    /// <summary>The matrix times each row.</summary>
    public Dense Apply(Mirrored<double> matrix, Dense rows)
    {
        var result = new Dense(rows.Rows, Order);
        for (int k = 0; k < rows.Rows; k++)
        {
            AddProduct<double>(result.Row(k), matrix, rows.Row(k));
        }

        return result;
    }

    [MethodImpl(Jit.Hot)]
    public void AddProduct<T>(Span<T> result, Mirrored<T> matrix, ReadOnlySpan<T> vector)
        where T : unmanaged, INumberBase<T>
    {
        (int[] starts, int[] indices, T[] upper, T[] lower) = (Starts, Indices, matrix.Upper, matrix.Lower);
        for (int i = 0; i < vector.Length; i++)
        {
            T own = vector[i],
                sum = upper[starts[i]] * own;
            for (int k = starts[i] + 1, end = starts[i + 1]; k < end; k++)
            {
                int j = indices[k];
                sum += upper[k] * vector[j];
                result[j] += lower[k] * own;
            }

            result[i] += sum;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static (int[] Starts, int[] Indices) Pattern(Compressed[] matrices, int[] places)
    {
        int n = places.Length;
        int[] starts = new int[n + 1];
        starts.AsSpan(1).Fill(1);
        foreach (Compressed matrix in matrices)
        {
            for (int i = 0; i < n; i++)
            {
                foreach (int j in matrix.Indices.AsSpan(matrix.Starts[i]..matrix.Starts[i + 1]))
                {
                    starts[Math.Min(places[i], places[j]) + 1]++;
                }
            }
        }

        Compressed.Accumulate(starts);
        int[] next = [.. starts],
            indices = GC.AllocateUninitializedArray<int>(starts[n]);
        for (int i = 0; i < n; i++)
        {
            indices[next[i]++] = i;
        }

        foreach (Compressed matrix in matrices)
        {
            for (int i = 0; i < n; i++)
            {
                foreach (int j in matrix.Indices.AsSpan(matrix.Starts[i]..matrix.Starts[i + 1]))
                {
                    indices[next[Math.Min(places[i], places[j])]++] = Math.Max(places[i], places[j]);
                }
            }
        }

        int[] seenBy = next;
        Array.Fill(seenBy, -1);
        for (int i = 0, start = 0, count = 0; i < n; i++)
        {
            for (int end = starts[i + 1]; start < end; start++)
            {
                if (indices[start] is var j && seenBy[j] != i)
                {
                    (seenBy[j], indices[count++]) = (i, j);
                }
            }

            starts[i + 1] = count;
            indices.AsSpan(starts[i]..count).Sort();
        }

        return (starts, indices[..starts[n]]);
    }

    [MethodImpl(Jit.Hot)]
    private static Mirrored<double> Gather(Compressed matrix, int[] places, int[] starts, int[] indices)
    {
        (double[] upper, double[] lower) = (new double[indices.Length], new double[indices.Length]);
        for (int row = 0; row < places.Length; row++)
        {
            for (int k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
            {
                (int i, int j) = (places[row], places[matrix.Indices[k]]);
                int own = Math.Min(i, j),
                    place = starts[own] + indices.AsSpan(starts[own]..starts[own + 1]).BinarySearch(Math.Max(i, j));
                upper[place] = i <= j ? matrix.Values[k] : upper[place];
                lower[place] = i >= j ? matrix.Values[k] : lower[place];
            }
        }

        // Assembly in another order leaves the two halves of a symmetric matrix a rounding apart.
        for (int k = 0; k < upper.Length; k++)
        {
            if (Math.Abs(upper[k] - lower[k]) > Precision.DataRounding * Math.Abs(upper[k]))
            {
                return new(upper, lower);
            }
        }

        return new(upper, upper);
    }

    /// <summary>For each front, the later unknowns that its own meet, or that its children hand on.</summary>
    [MethodImpl(Jit.Hot)]
    private static int[][] FindBorders(FrontTree tree, int[] starts, int[] indices)
    {
        int[][] borders = new int[tree.Fronts.Length][];
        int[] seenBy = new int[starts.Length - 1],
            found = new int[seenBy.Length];
        var waiting = new Stack<int[]>();
        for (int f = 0; f < borders.Length; f++)
        {
            (int first, int count, int children) = tree.Fronts[f];
            int size = 0;
            for (int source = 0; source <= children; source++)
            {
                foreach (
                    int j in source < children ? waiting.Pop() : indices.AsSpan(starts[first]..starts[first + count])
                )
                {
                    if (j >= first + count && seenBy[j] != f + 1)
                    {
                        (seenBy[j], found[size++]) = (f + 1, j);
                    }
                }
            }

            found.AsSpan(0, size).Sort();
            waiting.Push(borders[f] = found[..size]);
        }

        return borders;
    }
}
