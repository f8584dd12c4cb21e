using System.Runtime.CompilerServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Gaussian elimination with partial pivoting, PA = LU, split recursively so that most of it is products.
/// </summary>
internal static class Lu
{
    private const int Unblocked = 16;

    /// <summary>Enough to reach doubled precision while each step gains three digits.</summary>
    private const int MostRefinements = 10;

    /// <summary>
    /// A pivot this small beside the largest entry may be rounding noise, or only a matter of units. A closer look
    /// decides.
    /// </summary>
    public const double SuspectPivot = 1e-7;

    /// <summary>
    /// Overwrites the right side with A⁻¹ times it. Returns false if A is singular to working precision.
    /// </summary>
    public static bool TrySolve(Block a, Block right)
    {
        if (
            !right.IsEmpty
            && Math.Max(a.Rows, right.Columns) <= SmallElimination.LargestOrder
            && SmallElimination.TrySolve(a, right)
        )
        {
            return true;
        }

        using var scratch = Scratch.Open();
        Block factors = scratch.Copy(a);
        Span<int> pivots = scratch.TakeIndices(a.Rows);
        Factor(factors, pivots, 0, a.Rows);
        if (IsSingular(factors))
        {
            return false;
        }

        if (right.IsIdentity())
        {
            Invert(factors, pivots, right);
            return true;
        }

        for (int i = 0; i < a.Rows; i++)
        {
            Vectorized.Swap(right.Row(i), right.Row(pivots[i]));
        }

        Triangular.SolveLower(factors, right, unitDiagonal: true);
        Triangular.SolveUpper(factors, right);
        return true;
    }

    /// <summary>A⁻¹ times the right side, or null if A is singular to working precision.</summary>
    public static Dense? Solve(Dense a, Dense right)
    {
        Dense solution = right.Clone();
        return TrySolve(a, solution) ? solution : null;
    }

    /// <summary>
    /// A⁻¹ times the right side in doubled precision, by iterative refinement; or null if A is singular to working
    /// precision.
    /// </summary>
    public static Extended? SolveExtended(Extended a, Extended right)
    {
        if (Solve(a.High, right.High) is not { } first)
        {
            return null;
        }

        Extended solution = first;
        double size = first.MaxMagnitude(),
            previous = size;
        for (int step = 0; step < MostRefinements && size > 0; step++)
        {
            Dense correction = Solve(a.High, (right - (a * solution)).High)!;
            solution += correction;

            // Each step shrinks the error by the same factor, which foretells the next correction.
            double change = correction.MaxMagnitude(),
                shrinking = change / previous;
            if (!(shrinking < 0.5) || change * shrinking <= 16 * Extended.Epsilon * size)
            {
                break;
            }

            previous = change;
        }

        return solution;
    }

    public static double Determinant(Block a)
    {
        (double mantissa, int exponent) = ScaledDeterminant(a);
        return Math.ScaleB(mantissa, exponent) + 0.0;
    }

    /// <summary>The determinant as a number times a power of two, which cannot leave the range.</summary>
    public static (double Mantissa, int Exponent) ScaledDeterminant(Block a)
    {
        using var scratch = Scratch.Open();
        Block factors = scratch.Copy(a);
        Span<int> pivots = scratch.TakeIndices(a.Rows);
        Factor(factors, pivots, 0, a.Rows);

        double mantissa = 1;
        int exponent = 0;
        for (int i = 0; i < a.Rows; i++)
        {
            int shift = Precision.Exponent(factors[i, i]) + Precision.Exponent(mantissa);
            mantissa *= Math.ScaleB(pivots[i] == i ? factors[i, i] : -factors[i, i], -shift);
            exponent += shift;
        }

        return (mantissa, exponent);
    }

    /// <summary>A⁻¹ = U⁻¹L⁻¹P. With the exchanges left to the end, the products skip the zeros of L⁻¹.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Invert(Block factors, ReadOnlySpan<int> pivots, Block identity)
    {
        Triangular.SolveLower(factors, identity, unitDiagonal: true);
        Triangular.SolveUpper(factors, identity);
        for (int i = 0; i < identity.Rows; i++)
        {
            Span<double> row = identity.Row(i);
            for (int k = row.Length - 1; k >= 0; k--)
            {
                (row[k], row[pivots[k]]) = (row[pivots[k]], row[k]);
            }
        }
    }

    /// <summary>Factors a range of columns. Whole rows are exchanged, which is cheap for storage by rows.</summary>
    private static void Factor(Block a, Span<int> pivots, int first, int count)
    {
        if (count <= Unblocked)
        {
            Eliminate(a, pivots, first, first + count);
            return;
        }

        int half = count / 2;
        int middle = first + half;
        Factor(a, pivots, first, half);
        Block upperRight = a.Slice(first, middle, half, count - half);
        Triangular.SolveLower(a.Slice(first, first, half, half), upperRight, unitDiagonal: true);
        Product.Add(
            a.Slice(middle, middle, a.Rows - middle, count - half),
            a.Slice(middle, first, a.Rows - middle, half),
            upperRight,
            -1
        );
        Factor(a, pivots, middle, count - half);
    }

    /// <summary>The few columns are copied to rows, where each step runs along long vectors.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Eliminate(Block a, Span<int> pivots, int first, int end)
    {
        using var scratch = Scratch.Open();
        Block panel = a.Slice(first, first, a.Rows - first, end - first),
            columns = scratch.Transpose(panel);
        for (int k = 0; k < columns.Rows; k++)
        {
            Span<double> column = columns.Row(k)[k..];
            int pivot = k + Vectorized.IndexOfLargest(column);
            pivots[first + k] = first + pivot;
            Vectorized.Swap(a.Row(first + k), a.Row(first + pivot));
            for (int j = 0; j < columns.Rows; j++)
            {
                (columns[j, k], columns[j, pivot]) = (columns[j, pivot], columns[j, k]);
            }

            if (column[0] == 0)
            {
                continue;
            }

            Vectorized.Divide(column[1..], column[0]);
            for (int j = k + 1; j < columns.Rows; j++)
            {
                Vectorized.AddScaled(columns.Row(j, k + 1, column.Length - 1), -columns[j, k], column[1..]);
            }
        }

        columns.TransposeTo(panel);
    }

    /// <summary>
    /// Whether the elimination's own rounding could account for the determinant. To first order it changes the
    /// determinant by at most ε · trace(|U⁻¹L⁻¹| |L||U|) of itself, a measure that no scaling of rows or columns can
    /// fool.
    /// </summary>
    private static bool IsSingular(Block factors)
    {
        int n = factors.Rows;
        double least = double.PositiveInfinity;
        for (int k = 0; k < n; k++)
        {
            least = Math.Min(least, Math.Abs(factors[k, k]));
        }

        if (least == 0 || least > SuspectPivot * LargestInUpper(factors))
        {
            return least == 0;
        }

        using var scratch = Scratch.Open();
        Block inverse = scratch.Take(n, n),
            lower = scratch.Take(n, n),
            upper = scratch.Take(n, n);
        inverse.SetIdentity();
        Triangular.SolveLower(factors, inverse, unitDiagonal: true);
        Triangular.SolveUpper(factors, inverse);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                (lower[i, j], upper[i, j]) =
                    j < i ? (Math.Abs(factors[i, j]), 0.0) : (i == j ? 1 : 0, Math.Abs(factors[i, j]));
                inverse[i, j] = Math.Abs(inverse[i, j]);
            }
        }

        double sensitivity = Vectorized.Dot(
            inverse.Entries,
            scratch.Multiply(upper.Transposed, lower.Transposed).Entries
        );
        return double.IsFinite(sensitivity) && 4 * Precision.Epsilon * sensitivity >= 1;
    }

    private static double LargestInUpper(Block factors)
    {
        double largest = 0;
        for (int k = 0; k < factors.Rows; k++)
        {
            largest = Math.Max(largest, Vectorized.MaxMagnitude(factors.Row(k, k, factors.Columns - k)));
        }

        return largest;
    }
}
