using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Typed.Kernels;

namespace Typed.Arrays;

/// <summary>
/// A matrix in doubled precision: each entry is the sum of a double and of the error that rounding to it leaves.
/// Products use error-free transformations, and cost about ten plain ones. A change of basis that is done in this
/// precision and rounded once is as good as the data, however badly the basis is conditioned.
/// </summary>
internal sealed class Extended(Dense high, Dense low)
{
    /// <summary>The relative size of one rounding.</summary>
    public const double Epsilon = Precision.Epsilon * Precision.Epsilon;

    public Extended(int rows, int columns)
        : this(new Dense(rows, columns), new Dense(rows, columns)) { }

    /// <summary>The nearest doubles.</summary>
    public Dense High => high;

    /// <summary>What they lack.</summary>
    public Dense Low => low;

    public int Rows => High.Rows;

    public int Columns => High.Columns;

    public static implicit operator Extended(Dense matrix) => new(matrix, new Dense(matrix.Rows, matrix.Columns));

    /// <summary>Skips the zeros of the left factor, so a sparse matrix is cheapest there.</summary>
    public static Extended operator *(Extended left, Extended right)
    {
        var result = new Extended(left.Rows, right.Columns);
        result.AddProduct(left, right);
        return result;
    }

    public static Extended operator *(double factor, Extended matrix) =>
        new Extended(matrix.Rows, matrix.Columns).PlusScaled(factor, matrix);

    public static Extended operator +(Extended left, Extended right) => left.PlusScaled(1, right);

    public static Extended operator -(Extended left, Extended right) => left.PlusScaled(-1, right);

    public static Extended Beside(Extended left, Extended right) =>
        new(Dense.Beside(left.High, right.High), Dense.Beside(left.Low, right.Low));

    public static Extended Stack(Extended top, Extended bottom) =>
        new(Dense.Stack(top.High, bottom.High), Dense.Stack(top.Low, bottom.Low));

    public Extended Clone() => Map(part => part.Clone());

    public Extended Transpose() => Map(part => part.Transpose());

    public Extended Slice(int row, int column, int rowCount, int columnCount) =>
        Map(part => part.Slice(row, column, rowCount, columnCount));

    public Extended RowRange(int start, int count) => Slice(start, 0, count, Columns);

    public Extended ColumnRange(int start, int count) => Slice(0, start, Rows, count);

    public Extended RowsAt(int[] indices) => Map(part => part.RowsAt(indices));

    /// <summary>The factors must be powers of two.</summary>
    public Extended ScaleRows(double[] factors) => Map(part => part.ScaleRows(factors));

    /// <inheritdoc cref="ScaleRows"/>
    public Extended ScaleColumns(double[] factors) => Map(part => part.ScaleColumns(factors));

    /// <summary>The matrix with zeros in the places that a test picks.</summary>
    public Extended WithZeros(Func<int, int, bool> isZero) =>
        Map(part => Dense.Generate(Rows, Columns, (i, j) => isZero(i, j) ? 0 : part[i, j]));

    public Extended PlusScaled(double factor, Extended other)
    {
        Extended result = Clone();
        Accumulate(result.High.Entries, result.Low.Entries, factor, 0, other.High.Entries, other.Low.Entries);
        Renormalize(result.High.Entries, result.Low.Entries);
        return result;
    }

    /// <summary>
    /// Adds a product in place. Only the leading rows of the right factor count, one for each column of the left.
    /// </summary>
    public void AddProduct(Extended left, Extended right)
    {
        // A band of the right factor stays in the cache while every row of the result takes its share.
        const int Band = 32;
        for (int first = 0; first < left.Columns; first += Band)
        {
            for (int i = 0; i < Rows; i++)
            {
                for (int k = first; k < Math.Min(first + Band, left.Columns); k++)
                {
                    if (left.High[i, k] != 0)
                    {
                        Accumulate(
                            High.Row(i),
                            Low.Row(i),
                            left.High[i, k],
                            left.Low[i, k],
                            right.High.Row(k),
                            right.Low.Row(k)
                        );
                    }
                }
            }
        }

        Renormalize(High.Entries, Low.Entries);
    }

    public void SetRow(int row, Extended source)
    {
        source.High.Entries.CopyTo(High.Row(row));
        source.Low.Entries.CopyTo(Low.Row(row));
    }

    /// <summary>
    /// sum += factor · term, where a fused multiply-add gives the error of each product, and Knuth's two-sum that of
    /// each sum.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Accumulate(
        Span<double> sumHigh,
        Span<double> sumLow,
        double factorHigh,
        double factorLow,
        ReadOnlySpan<double> termHigh,
        ReadOnlySpan<double> termLow
    )
    {
        ref double highs = ref MemoryMarshal.GetReference(sumHigh),
            lows = ref MemoryMarshal.GetReference(sumLow);
        ref double terms = ref MemoryMarshal.GetReference(termHigh),
            tails = ref MemoryMarshal.GetReference(termLow);
        Vector<double> factor = new(factorHigh),
            factorTail = new(factorLow);
        int j = 0;
        for (; j <= sumHigh.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            Vector<double> term = Vectorized.Load(ref terms, j),
                before = Vectorized.Load(ref highs, j);
            Vector<double> product = factor * term,
                sum = before + product,
                taken = sum - before;
            Vector<double> productError = Vector.FusedMultiplyAdd(factor, term, -product);
            Vector<double> sumError = (before - (sum - taken)) + (product - taken);
            Vector<double> small = Vector.MultiplyAddEstimate(
                factor,
                Vectorized.Load(ref tails, j),
                Vector.MultiplyAddEstimate(factorTail, term, productError)
            );
            Vectorized.Store(sum, ref highs, j);
            Vectorized.Store(Vectorized.Load(ref lows, j) + (sumError + small), ref lows, j);
        }

        for (; j < sumHigh.Length; j++)
        {
            double term = termHigh[j],
                product = factorHigh * term;
            double small = Vectorized.MultiplyAdd(
                factorHigh,
                termLow[j],
                Vectorized.MultiplyAdd(factorLow, term, Math.FusedMultiplyAdd(factorHigh, term, -product))
            );
            (sumHigh[j], double sumError) = TwoSum(sumHigh[j], product);
            sumLow[j] += sumError + small;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Renormalize(Span<double> high, Span<double> low)
    {
        for (int j = 0; j < high.Length; j++)
        {
            (high[j], low[j]) = TwoSum(high[j], low[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Sum, double Error) TwoSum(double first, double second)
    {
        double sum = first + second,
            taken = sum - first;
        return (sum, (first - (sum - taken)) + (second - taken));
    }

    private Extended Map(Func<Dense, Dense> exactOperation) => new(exactOperation(High), exactOperation(Low));
}
