using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The rank that the data fixes: the pivots of an elimination with complete pivoting, up to where each entry that is left
/// could be the data's rounding. Each entry is judged by its own noise, so a picofarad counts beside a millifarad. Rows and
/// columns that the pattern of zeros decides cost no arithmetic.
/// </summary>
internal sealed class RevealedRank
{
    /// <summary>A pivot that is this far above the noise in its row or column needs no closer look.</summary>
    private const double Safe = 1e6;

    /// <summary>A pivot within this factor of what counts as zero makes the decision close.</summary>
    private const double Close = 1e3;

    private readonly UncertainMatrix _matrix;
    private readonly Arithmetic _arithmetic;
    private readonly Work _work;
    private int[] _openRows,
        _openColumns;
    private UncertainLu? _factors;
    private UncertainMatrix? _dependence;

    /// <param name="matrix">The matrix. Its pivots' block must stay as it is while the factors are in use.</param>
    /// <param name="part">The rows and the columns to look at.</param>
    /// <param name="zero">An entry is zero within so many times its noise, or within a floor whatever its noise.</param>
    /// <param name="arithmetic">The precision.</param>
    /// <param name="work">The caller's cancellation.</param>
    public RevealedRank(
        UncertainMatrix matrix,
        (int[] Rows, int[] Columns) part,
        (double Margin, double Floor) zero,
        Arithmetic arithmetic,
        in Work work
    )
    {
        (_matrix, _arithmetic, _work) = (matrix, arithmetic, work);
        (int[] rows, int[] columns) = matrix.Support(part.Rows, part.Columns);
        (_openRows, _openColumns) = (part.Rows.At(rows), part.Columns.At(columns));

        // Plain numbers find the pivots that are safe. What they leave is formed with its noise, and searched again.
        UncertainMatrix rest = matrix.At(_openRows, _openColumns);
        while (TakeSafePivots(rest, zero.Margin, zero.Floor) && _openRows.Length > 0 && _openColumns.Length > 0)
        {
            rest = arithmetic.Add(matrix.At(_openRows, _openColumns), -1, matrix.At(_openRows, Columns), Dependence);
        }

        (OtherRows, OtherColumns) = ([.. part.Rows.Except(Rows)], [.. part.Columns.Except(Columns)]);
    }

    /// <summary>The pivots' rows, in their order.</summary>
    public int[] Rows { get; private set; } = [];

    public int[] Columns { get; private set; } = [];

    public int[] OtherRows { get; }

    public int[] OtherColumns { get; }

    public bool IsClose { get; private set; }

    /// <summary>Whether the floor made an entry zero that its noise would not have.</summary>
    public bool IsOverruled { get; private set; }

    public double LeastPivot { get; private set; } = double.PositiveInfinity;

    /// <summary>Those of the pivots' rows and columns.</summary>
    public UncertainLu Factors => _factors ??= UncertainLu.Of(_matrix.At(Rows, Columns), _arithmetic, _work);

    /// <summary>The X for which the open columns are the pivots' columns times X.</summary>
    private UncertainMatrix Dependence => _dependence ??= Factors.Solve(_matrix.At(Rows, _openColumns), _work);

    /// <summary>The step that makes the other columns zero.</summary>
    public Elimination OfOtherColumns() => Elimination.OfColumns(_openColumns, Columns, Dependence, _arithmetic);

    /// <summary>The step that makes some rows zero in the pivots' columns.</summary>
    public Elimination OfRows(int[] rows)
    {
        rows = rows.At(_matrix.Support(rows, Columns).Rows);
        return Elimination.OfRows(rows, Rows, Factors.Divide(_matrix.At(rows, Columns), _work), _arithmetic);
    }

    private bool TakeSafePivots(UncertainMatrix rest, double margin, double floor)
    {
        Dense values = rest.Value.High.Checked("The elimination").Clone(),
            noise = rest.Noise();
        double[] rowNoise = new double[values.Rows],
            columnNoise = new double[values.Columns];
        for (int i = 0; i < values.Rows; i++)
        {
            Span<double> row = values.Row(i),
                own = noise.Row(i);
            for (int j = 0; j < row.Length; j++)
            {
                if (Math.Abs(row[j]) <= double.MaxNative(margin * own[j], floor))
                {
                    IsClose |= Math.Abs(row[j]) > double.MaxNative(0.5 * margin * own[j], floor / Close);
                    IsOverruled |= Math.Abs(row[j]) > margin * own[j];
                    row[j] = 0;
                }

                columnNoise[j] = double.MaxNative(columnNoise[j], own[j]);
            }

            rowNoise[i] = Vectorized.MaxMagnitude(own);
        }

        var search = new CompletePivoting(values, rowNoise, columnNoise);
        while (search.Next() is var (row, column, size, level))
        {
            _work.CheckCancellation();
            if (search.Count == 0)
            {
                IsClose |= size < Close * Math.Max(margin * noise[row, column], floor);
            }
            else if (!(size > Math.Max(Safe * level, Close * floor)))
            {
                break;
            }

            LeastPivot = Math.Min(LeastPivot, size);
            search.Eliminate(row, column);
        }

        if (search.Count > 0)
        {
            (Rows, _openRows) = Moved(Rows, _openRows, search.RowOrder[..search.Count]);
            (Columns, _openColumns) = Moved(Columns, _openColumns, search.ColumnOrder[..search.Count]);
            (_factors, _dependence) = (null, null);
        }

        return search.Count > 0;
    }

    private static (int[] Taken, int[] Others) Moved(int[] taken, int[] others, int[] places)
    {
        int[] picked = others.At(places);
        return ([.. taken, .. picked], [.. others.Except(picked)]);
    }
}
