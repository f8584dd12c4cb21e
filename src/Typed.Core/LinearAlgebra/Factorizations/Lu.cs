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

    /// <summary>Rows whose units are within this factor cost the choice of pivots no more than that.</summary>
    private const double LikeUnits = 256;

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
        Factor(factors, pivots, default, 0, a.Rows);
        if (HasSuspectPivot(factors) && !TryInOwnUnits(a, factors, pivots))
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

        Substitute(factors, right);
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
        Factor(factors, pivots, default, 0, a.Rows);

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

    private static void Substitute(Block factors, Block right)
    {
        Triangular.SolveLower(factors, right, unitDiagonal: true);
        Triangular.SolveUpper(factors, right);
    }

    /// <summary>A⁻¹ = U⁻¹L⁻¹P. With the exchanges left to the end, the products skip the zeros of L⁻¹.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Invert(Block factors, ReadOnlySpan<int> pivots, Block identity)
    {
        Substitute(factors, identity);
        for (int i = 0; i < identity.Rows; i++)
        {
            Span<double> row = identity.Row(i);
            for (int k = row.Length - 1; k >= 0; k--)
            {
                (row[k], row[pivots[k]]) = (row[pivots[k]], row[k]);
            }
        }
    }

    /// <summary>
    /// Factors a range of columns. Whole rows are exchanged, which is cheap for storage by rows. A pivot is the largest entry of its column
    /// beside its row's unit, where there are units.
    /// </summary>
    private static void Factor(Block a, Span<int> pivots, Span<double> units, int first, int count)
    {
        if (count <= Unblocked)
        {
            Eliminate(a, pivots, units, first, first + count);
            return;
        }

        int half = count / 2;
        int middle = first + half;
        Factor(a, pivots, units, first, half);
        Block upperRight = a.Slice(first, middle, half, count - half);
        Triangular.SolveLower(a.Slice(first, first, half, half), upperRight, unitDiagonal: true);
        Product.Add(
            a.Slice(middle, middle, a.Rows - middle, count - half),
            a.Slice(middle, first, a.Rows - middle, half),
            upperRight,
            -1
        );
        Factor(a, pivots, units, middle, count - half);
    }

    /// <summary>The few columns are copied to rows, where each step runs along long vectors.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Eliminate(Block a, Span<int> pivots, Span<double> units, int first, int end)
    {
        using var scratch = Scratch.Open();
        Block panel = a.Slice(first, first, a.Rows - first, end - first),
            columns = scratch.Transpose(panel);
        for (int k = 0; k < columns.Rows; k++)
        {
            Span<double> column = columns.Row(k)[k..];
            int pivot =
                k + (units.IsEmpty ? Vectorized.IndexOfLargest(column) : TakeLargest(column, units[(first + k)..]));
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

    /// <summary>The place of the entry that is largest in its unit. That unit moves to the front, as its row will.</summary>
    private static int TakeLargest(ReadOnlySpan<double> column, Span<double> units)
    {
        int largest = 0;
        for (int i = 1; i < column.Length; i++)
        {
            largest =
                Math.Abs(column[i]) / units[i] > Math.Abs(column[largest]) / units[largest] || column[largest] == 0
                    ? i
                    : largest;
        }

        (units[0], units[largest]) = (units[largest], units[0]);
        return largest;
    }

    private static double LeastPivot(Block factors)
    {
        double least = double.PositiveInfinity;
        for (int k = 0; k < factors.Rows; k++)
        {
            least = Math.Min(least, Math.Abs(factors[k, k]));
        }

        return least;
    }

    private static bool HasSuspectPivot(Block factors) =>
        !(LeastPivot(factors) > SuspectPivot * LargestInUpper(factors));

    /// <summary>
    /// Where rows have very different units, the rounding noise of a large one can be taken for a pivot. The row sums of |A||A⁻¹| show those
    /// units, whatever the columns' are (Bauer, 1963; Skeel, 1979), so A is factored again by them. Returns false if it is singular.
    /// </summary>
    private static bool TryInOwnUnits(Block a, Block factors, Span<int> pivots)
    {
        if (LeastPivot(factors) == 0)
        {
            return false;
        }

        int n = a.Rows;
        using var scratch = Scratch.Open();
        Block inverse = scratch.Identity(n);
        Substitute(factors, inverse);
        Span<double> units = scratch.Take(n),
            sums = scratch.Take(n);
        for (int j = 0; j < n; j++)
        {
            sums[j] = Vectorized.SumOfMagnitudes(inverse.Row(j));
        }

        for (int i = 0; i < n; i++)
        {
            units[i] = 0;
            for (int j = 0; j < n; j++)
            {
                units[i] += Math.Abs(a[i, j]) * sums[j];
            }
        }

        // No sum is below 1, so small ones mean that the units are alike.
        if (Vectorized.MaxMagnitude(units) is > LikeUnits and < double.PositiveInfinity)
        {
            a.CopyTo(factors);
            Factor(factors, pivots, units, 0, n);
            if (LeastPivot(factors) == 0)
            {
                return false;
            }

            inverse.SetIdentity();
            Substitute(factors, inverse);
        }

        return !IsSingular(factors, inverse);
    }

    /// <summary>
    /// Whether the elimination's own rounding could account for the determinant. To first order it changes the
    /// determinant by at most ε · trace(|U⁻¹L⁻¹| |L||U|) of itself, a measure that no scaling of rows or columns can
    /// fool. Spoils U⁻¹L⁻¹.
    /// </summary>
    private static bool IsSingular(Block factors, Block inverse)
    {
        int n = factors.Rows;
        using var scratch = Scratch.Open();
        Block lower = scratch.Take(n, n),
            upper = scratch.Take(n, n);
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
