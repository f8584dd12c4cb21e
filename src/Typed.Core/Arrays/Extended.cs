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

    /// <summary>A result this far below its terms is the rounding of doubled precision itself.</summary>
    public const double Noise = 4096 * Epsilon;

    public Extended(int rows, int columns)
        : this(new Dense(rows, columns), new Dense(rows, columns)) { }

    /// <summary>The nearest doubles.</summary>
    public Dense High => high;

    /// <summary>What they lack.</summary>
    public Dense Low => low;

    public int Rows => High.Rows;

    public int Columns => High.Columns;

    private ExtendedBlock Block => new(High, Low);

    public Doubled this[int row, int column]
    {
        get => new(High[row, column], Low[row, column]);
        set => (High[row, column], Low[row, column]) = value;
    }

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

    public static Extended Generate(int rows, int columns, Func<int, int, Doubled> entry)
    {
        var result = new Extended(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                result[i, j] = entry(i, j);
            }
        }

        return result;
    }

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

    /// <summary>The rows and the columns of some states.</summary>
    public Extended Principal(int[] states) => Map(part => part.At(states, states));

    /// <summary>The factors must be powers of two.</summary>
    public Extended ScaleRows(double[] factors) => Map(part => part.ScaleRows(factors));

    /// <inheritdoc cref="ScaleRows"/>
    public Extended ScaleColumns(double[] factors) => Map(part => part.ScaleColumns(factors));

    /// <summary>The matrix with zeros in the places that a test picks.</summary>
    public Extended WithZeros(Func<int, int, bool> isZero) =>
        Map(part => Dense.Generate(Rows, Columns, (i, j) => isZero(i, j) ? 0 : part[i, j]));

    /// <summary>The matrix plus a multiple of the identity.</summary>
    public Extended Shifted(double shift)
    {
        Extended result = Clone();
        for (int i = 0; i < Rows; i++)
        {
            result[i, i] += shift;
        }

        return result;
    }

    public Extended PlusScaled(double factor, Extended other)
    {
        Extended result = Clone();
        Compensated.Accumulate(
            result.High.Entries,
            result.Low.Entries,
            factor,
            0,
            other.High.Entries,
            other.Low.Entries
        );
        Compensated.Renormalize(result.High.Entries, result.Low.Entries);
        return result;
    }

    /// <summary>
    /// Adds a product in place. Only the leading rows of the right factor count, one for each column of the left.
    /// </summary>
    public void AddProduct(Extended left, Extended right) => Block.AddProduct(left.Block, right.Block);

    public void SetRow(int row, Extended source)
    {
        source.High.Entries.CopyTo(High.Row(row));
        source.Low.Entries.CopyTo(Low.Row(row));
    }

    public Extended Map(Func<Dense, Dense> exactOperation) => new(exactOperation(High), exactOperation(Low));
}
