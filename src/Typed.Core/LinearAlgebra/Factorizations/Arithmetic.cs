using System.Runtime.InteropServices;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The steps of an elimination on uncertain matrices, in plain or in doubled precision. In doubled precision they skip
/// zeros, and a sum that cancels is exactly zero, so a sparse matrix keeps the zeros that belong to it.
/// </summary>
internal sealed class Arithmetic
{
    /// <summary>A sum this far below its terms is what doubled precision leaves of zero, even after a stiff step.</summary>
    public const double Cancelled = 1e-24;

    /// <summary>With less than this share of its entries filled, a factor is cheaper without the tiled product.</summary>
    private const double Sparse = 0.5;

    private Arithmetic(bool isDoubled) => IsDoubled = isDoubled;

    public static Arithmetic Plain { get; } = new(isDoubled: false);

    public static Arithmetic Doubled { get; } = new(isDoubled: true);

    public bool IsDoubled { get; }

    /// <summary>Adds ± a product in place, and returns the target. Its changes are followed if the target has any.</summary>
    public UncertainMatrix Add(UncertainMatrix target, int sign, UncertainMatrix left, UncertainMatrix right)
    {
        if (IsDoubled)
        {
            AddDoubled(target.Value, sign, left.Value, right.Value);
        }
        else
        {
            Product.Add(target.Value.High, left.Value.High, right.Value.High, sign);
        }

        foreach ((int draw, Dense change) in target.Changes.Index())
        {
            if (left.Changes.Length > 0)
            {
                AddPlain(change, sign, left.Changes[draw], right.Value.High);
            }

            if (right.Changes.Length > 0)
            {
                AddPlain(change, sign, left.Value.High, right.Changes[draw]);
            }
        }

        return target;
    }

    /// <summary>The product. Its changes are followed if either factor has any.</summary>
    public UncertainMatrix Multiply(UncertainMatrix left, UncertainMatrix right)
    {
        (int rows, int columns) = (left.RowCount, right.ColumnCount);
        Dense[] changes = Array.ConvertAll(left.Changes.Length > 0 ? left.Changes : right.Changes, _ => new Dense(
            rows,
            columns
        ));
        return Add(new(new(rows, columns), changes), 1, left, right);
    }

    /// <summary>Crout's factors of a matrix whose pivots are on its diagonal already. The upper one has ones there.</summary>
    public (Extended Lower, Extended Upper) Factor(Extended matrix, in Work work)
    {
        int n = matrix.Rows;
        Extended lower = new(n, n),
            upper = matrix.Clone();
        var sizes = new Dense(n, n);
        for (int i = 0; i < n; i++)
        {
            work.CheckCancellation();
            Span<double> high = upper.High.Row(i),
                low = upper.Low.Row(i),
                terms = sizes.Row(i);
            SetMagnitudes(terms, high);
            for (int k = 0; k < i; k++)
            {
                Doubled entry = (Doubled)high[k] + low[k];
                (high[k], low[k]) = (0, 0);
                if (entry.Magnitude > Cancelled * terms[k])
                {
                    lower[i, k] = entry;
                    Subtract(upper, sizes, i, entry, k, firstColumn: k + 1);
                }
            }

            lower[i, i] = (Doubled)high[i] + low[i];
            Finish(upper, sizes, i, lower[i, i]);
            upper[i, i] = 1;
        }

        return (lower, upper);
    }

    /// <summary>Overwrites some rows with a triangle's inverse times them.</summary>
    public void Substitute(Extended triangle, bool isLower, Extended rows, in Work work)
    {
        if (!IsDoubled)
        {
            Substitute(triangle.High, isLower, rows.High);
            return;
        }

        int n = triangle.Rows;
        Dense sizes = rows.High.Magnitudes();
        for (int step = 0; step < n; step++)
        {
            work.CheckCancellation();
            int i = isLower ? step : n - 1 - step;
            ReadOnlySpan<double> factors = triangle.High.Row(i);
            for (int k = isLower ? 0 : i + 1, end = isLower ? i : n; k < end; k++)
            {
                if (factors[k] != 0)
                {
                    Subtract(rows, sizes, i, triangle[i, k], k, firstColumn: 0);
                }
            }

            Finish(rows, sizes, i, triangle[i, i]);
        }
    }

    /// <summary>The same in plain precision, which is enough for a change.</summary>
    public void Substitute(Dense triangle, bool isLower, Dense rows)
    {
        if (IsVerySparse(triangle))
        {
            for (int step = 0; step < triangle.Rows; step++)
            {
                int i = isLower ? step : triangle.Rows - 1 - step;
                AddRows(rows.Row(i), -1, triangle.Row(i), rows, except: i);
                Vectorized.Divide(rows.Row(i), triangle[i, i]);
            }
        }
        else if (isLower)
        {
            Triangular.SolveLower(triangle, rows);
        }
        else
        {
            Triangular.SolveUpper(triangle, rows);
        }
    }

    /// <summary>Adds ± a product in plain precision.</summary>
    public void AddPlain(Dense target, int sign, Dense left, Dense right)
    {
        if (!IsVerySparse(left))
        {
            Product.Add(target, left, right, sign);
            return;
        }

        for (int i = 0; i < left.Rows; i++)
        {
            AddRows(target.Row(i), sign, left.Row(i), right, except: -1);
        }
    }

    private static void AddRows(Span<double> target, int sign, ReadOnlySpan<double> factors, Dense rows, int except)
    {
        for (int k = 0; k < factors.Length; k++)
        {
            if (factors[k] != 0 && k != except)
            {
                Vectorized.AddScaled(target, sign * factors[k], rows.Row(k));
            }
        }
    }

    private bool IsVerySparse(Dense matrix) => IsDoubled && Fill(matrix) < 0.2 * Sparse;

    /// <summary>A sparse factor is taken an entry at a time, from the left.</summary>
    private void AddDoubled(Extended target, int sign, Extended left, Extended right)
    {
        Dense terms = target.High.Magnitudes();
        AddPlain(terms, 1, left.High.Magnitudes(), right.High.Magnitudes());
        (double ofLeft, double ofRight) = (Fill(left.High), Fill(right.High));
        if (Math.Min(ofLeft, ofRight) > Sparse)
        {
            target.AddProduct(sign > 0 ? left : left.Map(part => -part), right);
        }
        else if (ofLeft <= ofRight)
        {
            AddByEntries(target, sign, left, right);
        }
        else
        {
            Extended turned = target.Transpose();
            AddByEntries(turned, sign, right.Transpose(), left.Transpose());
            turned.High.Block.TransposeTo(target.High);
            turned.Low.Block.TransposeTo(target.Low);
        }

        DropCancelled(target.High.Entries, target.Low.Entries, terms.Entries);
    }

    private static double Fill(Dense matrix)
    {
        // Counted as bits, which is far quicker.
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(matrix.Entries);
        return 1 - ((double)(bits.Count(0) + bits.Count(long.MinValue)) / Math.Max(1, bits.Length));
    }

    private static void AddByEntries(Extended target, int sign, Extended left, Extended right)
    {
        for (int i = 0; i < left.Rows; i++)
        {
            ReadOnlySpan<double> factors = left.High.Row(i);
            for (int k = 0; k < factors.Length; k++)
            {
                if (factors[k] != 0)
                {
                    Compensated.Accumulate(
                        target.High.Row(i),
                        target.Low.Row(i),
                        sign * factors[k],
                        sign * left.Low[i, k],
                        right.High.Row(k),
                        right.Low.Row(k)
                    );
                }
            }
        }

        Compensated.Renormalize(target.High.Entries, target.Low.Entries);
    }

    private static void DropCancelled(Span<double> high, Span<double> low, ReadOnlySpan<double> terms)
    {
        for (int k = 0; k < high.Length; k++)
        {
            if (Math.Abs(high[k]) < Cancelled * terms[k])
            {
                (high[k], low[k]) = (0, 0);
            }
        }
    }

    private static void SetMagnitudes(Span<double> sizes, ReadOnlySpan<double> values)
    {
        for (int k = 0; k < sizes.Length; k++)
        {
            sizes[k] = Math.Abs(values[k]);
        }
    }

    /// <summary>Takes a multiple of a finished row from an open one, and adds to the size of that one's terms.</summary>
    private void Subtract(Extended rows, Dense sizes, int target, Doubled factor, int source, int firstColumn)
    {
        Span<double> high = rows.High.Row(target)[firstColumn..],
            sourceHigh = rows.High.Row(source)[firstColumn..];
        if (!IsDoubled)
        {
            Vectorized.AddScaled(high, -factor.High, sourceHigh);
            return;
        }

        Compensated.Accumulate(
            high,
            rows.Low.Row(target)[firstColumn..],
            -factor.High,
            -factor.Low,
            sourceHigh,
            rows.Low.Row(source)[firstColumn..]
        );
        Vectorized.AddScaled(sizes.Row(target)[firstColumn..], factor.Magnitude, sizes.Row(source)[firstColumn..]);
    }

    /// <summary>Divides a row by its pivot. From then on its sizes are its own magnitudes.</summary>
    private void Finish(Extended rows, Dense sizes, int row, Doubled pivot)
    {
        Span<double> high = rows.High.Row(row),
            low = rows.Low.Row(row);
        if (!IsDoubled)
        {
            Vectorized.Divide(high, pivot.High);
            return;
        }

        Compensated.Renormalize(high, low);
        DropCancelled(high, low, sizes.Row(row));
        for (int j = 0; pivot != 1 && j < high.Length; j++)
        {
            if (high[j] != 0)
            {
                (high[j], low[j]) = new Doubled(high[j], low[j]) / pivot;
            }
        }

        SetMagnitudes(sizes.Row(row), high);
    }
}
