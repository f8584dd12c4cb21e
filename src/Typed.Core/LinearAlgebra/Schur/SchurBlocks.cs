using System.Numerics;
using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The diagonal blocks of a real Schur form T, where A = ZᵀTZ. A block of order 2 holds a complex pair, with equal
/// diagonal entries.
/// </summary>
internal static class SchurBlocks
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SizeStartingAt(Block t, int row) => row + 1 < t.Rows && t[row + 1, row] != 0 ? 2 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SizeEndingAt(Block t, int row) => row > 0 && t[row, row - 1] != 0 ? 2 : 1;

    /// <summary>A place near the middle that does not cut a block.</summary>
    public static int Middle(Block t)
    {
        int half = t.Rows > 16 ? (t.Rows + 4) / 8 * 4 : t.Rows / 2;
        return t[half, half - 1] != 0 ? half + 1 : half;
    }

    /// <summary>The eigenvalue at a row. Of a pair, the one with the positive imaginary part comes first.</summary>
    public static Complex Eigenvalue(Block t, int row)
    {
        int other =
            SizeStartingAt(t, row) == 2 ? row + 1
            : SizeEndingAt(t, row) == 2 ? row - 1
            : row;
        return new(
            t[row, row],
            other == row ? 0 : (other - row) * Math.Sqrt(Math.Abs(t[row, other])) * Math.Sqrt(Math.Abs(t[other, row]))
        );
    }

    /// <summary>
    /// Rotates the block of order 2 at a row to be triangular if its eigenvalues are real, and to have equal diagonal
    /// entries if not.
    /// </summary>
    public static void Standardize(Block t, Block z, int k)
    {
        if (t[k + 1, k] == 0)
        {
            return;
        }

        if (Discriminant(t, k, out double half, out _) < 0)
        {
            if (half == 0)
            {
                return;
            }

            double sum = t[k, k + 1] + t[k + 1, k];
            double length = Householder.Hypotenuse(sum, 2 * half);
            double cosine = Math.Sqrt(0.5 * (1 + (Math.Abs(sum) / length)));
            Rotate(t, z, k, cosine, -half / (length * cosine) * Math.CopySign(1, sum));
            t[k, k] = t[k + 1, k + 1] = 0.5 * (t[k, k] + t[k + 1, k + 1]);

            // Rounding can turn a nearly real pair into a real one.
            if (t[k + 1, k] == 0 || Discriminant(t, k, out _, out _) < 0)
            {
                return;
            }
        }

        double root = Math.Sqrt(Discriminant(t, k, out half, out double scale)) * scale;
        double offset = half + Math.CopySign(root, half);
        double norm = Householder.Hypotenuse(offset, t[k + 1, k]);
        Rotate(t, z, k, offset / norm, t[k + 1, k] / norm);
        t[k + 1, k] = 0;
    }

    /// <summary>
    /// Moves the block that starts at a row up to an earlier block boundary. Returns false if it met a block too close
    /// to pass; T is then still a Schur form of A.
    /// </summary>
    public static bool TryMoveUp(Block t, Block z, int from, int to)
    {
        int size = SizeStartingAt(t, from);
        while (from > to)
        {
            // A pair that splits into two real eigenvalues on the way still travels as one block.
            int above = SizeEndingAt(t, from - 1);
            if (!TrySwap(t, z, from - above, above, size))
            {
                return false;
            }

            from -= above;
        }

        return true;
    }

    /// <summary>
    /// Exchanges two neighbouring blocks (Bai and Demmel): with T₁₁X − XT₂₂ = T₁₂, the columns of [−X; I] span the
    /// invariant subspace of the second.
    /// </summary>
    private static bool TrySwap(Block t, Block z, int k, int upper, int lower)
    {
        int order = upper + lower;
        if (order == 2)
        {
            (double first, double second) = (t[k, k], t[k + 1, k + 1]);
            double length = Householder.Hypotenuse(t[k, k + 1], second - first);
            if (length > Precision.Tiny)
            {
                Rotate(t, z, k, t[k, k + 1] / length, (second - first) / length);
                t[k, k] = second;
                t[k + 1, k] = 0;
                t[k + 1, k + 1] = first;
            }

            return true;
        }

        Block pair = t.Slice(k, k, order, order);
        var q = new Block(stackalloc double[16], order, order);
        InvariantBasis(pair, upper, q);
        var half = new Block(stackalloc double[16], order, order);
        var swapped = new Block(stackalloc double[16], order, order);
        Product.Set(half, q, pair);
        Product.Set(swapped, half, q.Transposed);
        if (!(swapped.Slice(lower, 0, upper, lower).MaxMagnitude() <= 20 * Precision.Epsilon * pair.MaxMagnitude()))
        {
            return false;
        }

        swapped.Slice(lower, 0, upper, lower).Clear();
        swapped.CopyTo(pair);
        Transform(t, z, k, q);
        if (lower == 2)
        {
            Standardize(t, z, k);
        }

        if (upper == 2)
        {
            Standardize(t, z, k + lower);
        }

        return true;
    }

    /// <summary>
    /// Applies an orthogonal Q, already applied to the diagonal block at a row, to the rest of T and to Z.
    /// </summary>
    public static void Transform(Block t, Block z, int k, Block q)
    {
        int end = k + q.Rows;
        using var scratch = Scratch.Open();
        Block right = t.Slice(k, end, q.Rows, t.Columns - end);
        scratch.Multiply(q, right).CopyTo(right);
        Block above = t.Slice(0, k, k, q.Rows);
        scratch.Multiply(above, q.Transposed).CopyTo(above);
        if (!z.IsEmpty)
        {
            Block rows = z.RowRange(k, q.Rows);
            scratch.Multiply(q, rows).CopyTo(rows);
        }
    }

    private static void InvariantBasis(Block pair, int upper, Block q)
    {
        int order = pair.Rows,
            lower = order - upper;
        var negated = new Block(stackalloc double[4], lower, lower);
        pair.Slice(upper, upper, lower, lower).TransposeTo(negated);
        negated.Scale(-1);
        var x = new Block(stackalloc double[4], upper, lower);
        pair.Slice(0, upper, upper, lower).CopyTo(x);
        SmallSylvester.Solve(pair.Slice(0, 0, upper, upper), negated, x, discrete: false);

        var basis = new Block(stackalloc double[8], lower, order);
        x.TransposeTo(basis.ColumnRange(0, upper));
        basis.ColumnRange(upper, lower).Clear();
        basis.ColumnRange(upper, lower).AddToDiagonal(-1);
        q.SetIdentity();
        for (int j = 0; j < lower; j++)
        {
            Span<double> v = basis.Row(j, j, order - j);
            double tau = Householder.Make(v, out _);
            Householder.ApplyRight(v, tau, basis.Slice(j + 1, j, lower - j - 1, order - j));
            Householder.ApplyLeft(v, tau, q.RowRange(j, order - j));
        }
    }

    /// <summary>
    /// ((a − d)/2)² + bc for the block [a b; c d], divided by the square of a scale that keeps it in range.
    /// </summary>
    private static double Discriminant(Block t, int k, out double half, out double scale)
    {
        half = 0.5 * (t[k, k] - t[k + 1, k + 1]);
        double inverse = Precision.Normalizer(
            Math.Max(Math.Abs(half), Math.Max(Math.Abs(t[k, k + 1]), Math.Abs(t[k + 1, k])))
        );
        scale = 1 / inverse;
        return (half * inverse * (half * inverse)) + (t[k, k + 1] * inverse * (t[k + 1, k] * inverse));
    }

    private static void Rotate(Block t, Block z, int k, double cosine, double sine)
    {
        Vectorized.Rotate(t.Row(k, k, t.Columns - k), t.Row(k + 1, k, t.Columns - k), cosine, sine);
        for (int i = 0; i <= k + 1; i++)
        {
            (t[i, k], t[i, k + 1]) = (
                (cosine * t[i, k]) + (sine * t[i, k + 1]),
                (cosine * t[i, k + 1]) - (sine * t[i, k])
            );
        }

        if (!z.IsEmpty)
        {
            Vectorized.Rotate(z.Row(k), z.Row(k + 1), cosine, sine);
        }
    }
}
