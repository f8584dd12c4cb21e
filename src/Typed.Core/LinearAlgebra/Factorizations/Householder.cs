using System.Runtime.CompilerServices;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Reflectors H = I − τvvᵀ, one at a time and in blocks. A block H₀H₁⋯ is I − VᵀTV (Schreiber and Van Loan's compact
/// form), where the rows of V are the vectors.
/// </summary>
internal static class Householder
{
    public const int BlockSize = 32;

    /// <summary>Overwrites x with the v, v₀ = 1, whose reflector takes x to (β, 0, …, 0), and returns τ.</summary>
    public static double Make(Span<double> x, out double beta)
    {
        double tail = Vectorized.Norm(x[1..]);
        double head = beta = x[0];
        x[0] = 1;
        if (tail == 0)
        {
            return 0;
        }

        double norm = Hypotenuse(head, tail);
        if (norm < Precision.Tiny)
        {
            // Subnormal numbers carry too few digits to make the reflector orthogonal.
            double scale = Precision.Normalizer(norm);
            x[0] = head;
            Vectorized.Scale(x, scale);
            double tau = Make(x, out beta);
            beta /= scale;
            return tau;
        }

        beta = -Math.CopySign(norm, head);
        Vectorized.Scale(x[1..], 1 / (head - beta));
        return (beta - head) / beta;
    }

    /// <summary>√(x² + y²), by the quick formula wherever that is safe.</summary>
    public static double Hypotenuse(double x, double y)
    {
        double squares = (x * x) + (y * y);
        return squares is > Precision.Tiny and < double.PositiveInfinity ? Math.Sqrt(squares) : double.Hypot(x, y);
    }

    /// <summary>target ← H · target.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ApplyLeft(ReadOnlySpan<double> v, double tau, Block target)
    {
        if (tau == 0 || target.IsEmpty)
        {
            return;
        }

        using var scratch = Scratch.Open();
        Span<double> sums = scratch.Take(target.Columns);
        sums.Clear();
        Product.AddTransposed(sums, target, v);
        for (int i = 0; i < target.Rows; i++)
        {
            Vectorized.AddScaled(target.Row(i), -tau * v[i], sums);
        }
    }

    /// <summary>target ← target · H.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ApplyRight(ReadOnlySpan<double> v, double tau, Block target)
    {
        // A band of rows is still in the cache when it is updated.
        const int Band = 4;
        Span<double> products = stackalloc double[Band];
        for (int first = 0; tau != 0 && first < target.Rows; first += Band)
        {
            Block band = target.RowRange(first, Math.Min(Band, target.Rows - first));
            Product.Apply(products, band, v);
            for (int i = 0; i < band.Rows; i++)
            {
                Vectorized.AddScaled(band.Row(i), -tau * products[i], v);
            }
        }
    }

    /// <summary>Writes the upper triangular T of a block of reflectors.</summary>
    public static void FormCoupling(Block vectors, ReadOnlySpan<double> taus, Block coupling)
    {
        using var scratch = Scratch.Open();
        Block overlaps = scratch.Multiply(vectors, vectors.Transposed);
        coupling.Clear();
        for (int j = 0; j < vectors.Rows; j++)
        {
            ExtendCoupling(coupling, overlaps.Row(j, 0, j), taus[j]);
        }
    }

    /// <summary>Adds the column of T for one more reflector, given its dot products with the earlier ones.</summary>
    public static void ExtendCoupling(Block coupling, ReadOnlySpan<double> overlaps, double tau)
    {
        int j = overlaps.Length;
        for (int i = 0; i < j; i++)
        {
            coupling[i, j] = -tau * Vectorized.Dot(coupling.Row(i, i, j - i), overlaps[i..]);
        }

        coupling[j, j] = tau;
    }

    /// <summary>target ← target · (I − VᵀTV). Pass Tᵀ for the reflectors in reverse order.</summary>
    public static void ApplyBlockRight(Block vectors, ProductOperand coupling, Block target)
    {
        using var scratch = Scratch.Open();
        Product.Add(target, scratch.Multiply(scratch.Multiply(target, vectors.Transposed), coupling), vectors, -1);
    }

    /// <summary>target ← (I − VᵀTV) · target. Pass Tᵀ for the reflectors in reverse order.</summary>
    public static void ApplyBlockLeft(Block vectors, ProductOperand coupling, Block target)
    {
        using var scratch = Scratch.Open();
        Product.Add(target, vectors.Transposed, scratch.Multiply(coupling, scratch.Multiply(vectors, target)), -1);
    }

    /// <summary>
    /// Writes the leading rows of ⋯H₁H₀, where row k of the vectors is zero before column k + offset.
    /// Applying the last reflector first keeps the work to a shrinking corner.
    /// </summary>
    public static void FormRows(Block vectors, ReadOnlySpan<double> taus, int offset, Block result, in Work work)
    {
        result.SetIdentity();
        ApplyAll(vectors, taus, offset, result, isIdentity: true, work);
    }

    /// <summary>target ← target · ⋯H₁H₀, for the same vectors.</summary>
    public static void ApplyAll(Block vectors, ReadOnlySpan<double> taus, int offset, Block target, in Work work) =>
        ApplyAll(vectors, taus, offset, target, isIdentity: false, work);

    private static void ApplyAll(
        Block vectors,
        ReadOnlySpan<double> taus,
        int offset,
        Block target,
        bool isIdentity,
        in Work work
    )
    {
        int size = vectors.Rows <= 2 * BlockSize ? 1 : BlockSize;
        using var scratch = Scratch.Open();
        Block storage = scratch.Take(size, size);
        for (int first = (vectors.Rows - 1) / size * size; first >= 0 && vectors.Rows > 0; first -= size)
        {
            int count = Math.Min(size, vectors.Rows - first);
            int corner = first + offset,
                top = isIdentity ? corner : 0;
            Block changed = target.Slice(top, corner, target.Rows - top, target.Columns - corner);
            Block block = vectors.Slice(first, corner, count, vectors.Columns - corner);
            if (count == 1)
            {
                ApplyRight(block.Row(0), taus[first], changed);
                continue;
            }

            Block coupling = storage.Slice(0, 0, count, count);
            FormCoupling(block, taus[first..], coupling);
            ApplyBlockRight(block, coupling.Transposed, changed);
            work.CheckCancellation();
        }
    }
}
