using System.Runtime.Intrinsics;
using Typed.Kernels;

namespace Typed.Arrays;

/// <summary>
/// A matrix of <see cref="Uncertain"/> numbers, for the methods that work by products: its value, and what each of the
/// roundings of the data changes it by.
/// </summary>
internal sealed record UncertainMatrix(Extended Value, Dense[] Changes)
{
    public int RowCount => Value.Rows;

    public int ColumnCount => Value.Columns;

    /// <summary>Whether every entry is exactly and surely zero.</summary>
    public bool IsZero => Parts.All(part => Array.TrueForAll(part.Entries, entry => entry == 0));

    private IEnumerable<Dense> Parts => [Value.High, Value.Low, .. Changes];

    /// <summary>A matrix whose uncertainty is not followed.</summary>
    public static UncertainMatrix Certain(Extended value) => new(value, []);

    /// <summary>Each entry is uncertain in proportion to itself.</summary>
    public static UncertainMatrix Of(Extended data) => Of(data, data.High);

    /// <summary>Each entry is uncertain in proportion to the terms that it was summed from.</summary>
    public static UncertainMatrix Of(Extended data, Dense terms) => Sampled(data, draw => Rounding(terms, draw));

    public static UncertainMatrix Sampled(Extended value, Func<int, Dense> change) =>
        new(value, [.. Enumerable.Range(0, Vector256<double>.Count).Select(change)]);

    /// <summary>The entries at some places of each row.</summary>
    public static UncertainMatrix OfRows(List<Uncertain[]> rows, List<int> places)
    {
        UncertainMatrix matrix = Sampled(new(rows.Count, places.Count), _ => new(rows.Count, places.Count));
        for (int i = 0; i < rows.Count; i++)
        {
            for (int j = 0; j < places.Count; j++)
            {
                (matrix.Value[i, j], Vector256<double> changes) = rows[i][places[j]];
                for (int draw = 0; draw < Vector256<double>.Count; draw++)
                {
                    matrix.Changes[draw][i, j] = changes[draw];
                }
            }
        }

        return matrix;
    }

    /// <summary>What one draw of the data's rounding adds to entries of these sizes.</summary>
    public static Dense Rounding(Dense sizes, int draw, double growth = 1)
    {
        Dense change = Scatter.Matrix(sizes.Rows, sizes.Columns, draw);
        Span<double> entries = change.Entries,
            terms = sizes.Entries;
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] *= growth * Precision.DataRounding * terms[k];
        }

        return change;
    }

    /// <summary>The image under a linear map.</summary>
    public UncertainMatrix Map(Func<Extended, Extended> linear) =>
        new(linear(Value), [.. Changes.Select(change => linear(change).High)]);

    /// <summary>The image under a linear map that causes no rounding, such as a change of order.</summary>
    public UncertainMatrix MapExactly(Func<Dense, Dense> linear) =>
        new(Value.Map(linear), Array.ConvertAll(Changes, change => linear(change)));

    public UncertainMatrix Copy() => MapExactly(part => part.Clone());

    public UncertainMatrix Transpose() => MapExactly(part => part.Transpose());

    public UncertainMatrix At(int[] rows, int[] columns) => MapExactly(part => part.At(rows, columns));

    public void SetAt(int[] rows, int[] columns, UncertainMatrix values)
    {
        foreach ((Dense part, Dense source) in Parts.Zip(values.Parts))
        {
            part.SetAt(rows, columns, source);
        }
    }

    /// <summary>Those of some rows, and of some columns, that hold an entry which is not surely zero, by their places.</summary>
    public (int[] Rows, int[] Columns) Support(int[] rows, int[] columns)
    {
        bool[] hasRow = new bool[rows.Length],
            hasColumn = new bool[columns.Length];
        Dense other = Changes.FirstOrDefault() ?? Value.High;
        for (int i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<double> values = Value.High.Row(rows[i]),
                changes = other.Row(rows[i]);
            for (int j = 0; j < columns.Length; j++)
            {
                if (values[columns[j]] != 0 || changes[columns[j]] != 0)
                {
                    hasRow[i] = hasColumn[j] = true;
                }
            }
        }

        static int[] Places(bool[] flags) => [.. Enumerable.Range(0, flags.Length).Where(k => flags[k])];
        return (Places(hasRow), Places(hasColumn));
    }

    /// <summary>Makes some entries exactly and surely zero.</summary>
    public void Clear(int[] rows, int[] columns)
    {
        (int[] filledRows, int[] filledColumns) = Support(rows, columns);
        var zeros = new Dense(filledRows.Length, filledColumns.Length);
        foreach (Dense part in Parts)
        {
            part.SetAt(rows.At(filledRows), columns.At(filledColumns), zeros);
        }
    }

    /// <summary>How far rounding the data may move each entry, as <see cref="Uncertain.IsNoise"/> measures it.</summary>
    public Dense Noise()
    {
        var noise = new Dense(RowCount, ColumnCount);
        Span<double> sums = noise.Entries;
        foreach (Dense change in Changes)
        {
            ReadOnlySpan<double> entries = change.Entries;
            for (int k = 0; k < sums.Length; k++)
            {
                sums[k] += 0.5 * Math.Abs(entries[k]);
            }
        }

        return noise;
    }

    /// <summary>The same, with exact zeros for the entries that rounding the data could have made out of zero.</summary>
    public UncertainMatrix WithoutNoise()
    {
        Dense noise = Noise();
        return this with { Value = Value.WithZeros((i, j) => Math.Abs(Value.High[i, j]) <= noise[i, j]) };
    }

    /// <summary>For each entry, the size of a datum that is as uncertain.</summary>
    public Dense Sizes() => Value.High.Magnitudes() + ((1 / Precision.DataRounding) * Noise());

    public Uncertain[][] Rows()
    {
        var rows = new Uncertain[RowCount][];
        for (int i = 0; i < rows.Length; i++)
        {
            Uncertain[] row = rows[i] = new Uncertain[ColumnCount];
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = new(
                    Value[i, j],
                    Vector256.Create(Changes[0][i, j], Changes[1][i, j], Changes[2][i, j], Changes[3][i, j])
                );
            }
        }

        return rows;
    }
}
