using Typed.Errors;
using Typed.Kernels;
using Typed.Rules;

namespace Typed.Arrays;

/// <summary>A sparse matrix by rows. Within a row the columns rise, and no value is zero.</summary>
/// <param name="Columns">The number of columns.</param>
/// <param name="Starts">Where each row starts among the entries, and where the last one ends.</param>
/// <param name="Indices">The column of each entry.</param>
/// <param name="Values">Its value.</param>
internal sealed record Compressed(int Columns, int[] Starts, int[] Indices, double[] Values)
{
    public int Rows => Starts.Length - 1;

    public IEnumerable<(int Row, int Column, double Value)> Entries =>
        Enumerable
            .Range(0, Rows)
            .SelectMany(i =>
                Enumerable.Range(Starts[i], Starts[i + 1] - Starts[i]).Select(k => (i, Indices[k], Values[k]))
            );

    /// <summary>From entries in any order. Those that repeat add up.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="entries">The entries, which are read once.</param>
    /// <param name="name">Their name, for a refusal.</param>
    public static Compressed Of(
        int rows,
        int columns,
        IEnumerable<(int Row, int Column, double Value)> entries,
        string name
    )
    {
        if (Math.Max(rows, columns) > Limits.SparseOrder)
        {
            throw Failure.TooLarge(
                name,
                $"'{name}' is {Wording.Shape(rows, columns)}, and a sparse matrix has at most {Wording.Number(Limits.SparseOrder)} rows and columns"
            );
        }

        List<(int Row, int Column, double Value)> listed = [];
        int[] starts = new int[rows + 1];
        foreach ((int i, int j, double value) in entries)
        {
            listed.Add(
                (uint)i >= (uint)rows ? throw Failure.Index(name, i, "rows", rows)
                : (uint)j >= (uint)columns ? throw Failure.Index(name, j, "columns", columns)
                : !double.IsFinite(value)
                    ? throw Failure.NotFinite(name, $"{name}[{Wording.Number(i)}, {Wording.Number(j)}]", value)
                : listed.Count == Limits.SparseEntries
                    ? throw Failure.TooLarge(
                        name,
                        $"'{name}' has more than {Wording.Entries(Limits.SparseEntries)}, which is the most for a sparse matrix"
                    )
                : (i, j, value)
            );
            starts[i + 1]++;
        }

        Accumulate(starts);
        (int[] next, int[] indices, double[] values) = ([.. starts], new int[listed.Count], new double[listed.Count]);
        foreach ((int i, int j, double value) in listed)
        {
            (indices[next[i]], values[next[i]++]) = (j, value);
        }

        Compressed merged = Merged(columns, starts, indices, values);
        return Vectorized.IsFinite(merged.Values)
            ? merged
            : throw Failure.Overflow($"The sum of the entries that repeat in '{name}'");
    }

    /// <summary>Turns counts, which begin at place 1, into starts.</summary>
    public static void Accumulate(int[] counts)
    {
        for (int k = 1; k < counts.Length; k++)
        {
            counts[k] += counts[k - 1];
        }
    }

    private static Compressed Merged(int columns, int[] starts, int[] indices, double[] values)
    {
        int count = 0;
        for (int i = 0, start = 0; i + 1 < starts.Length; i++)
        {
            int end = starts[i + 1];
            Array.Sort(indices, values, start, end - start);
            while (start < end)
            {
                (int column, double sum) = (indices[start], 0);
                for (; start < end && indices[start] == column; start++)
                {
                    sum += values[start];
                }

                (indices[count], values[count]) = (column, sum);
                count += sum == 0 ? 0 : 1;
            }

            starts[i + 1] = count;
        }

        Array.Resize(ref indices, count);
        Array.Resize(ref values, count);
        return new(columns, starts, indices, values);
    }
}
