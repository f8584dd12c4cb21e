using System.Runtime.Intrinsics;
using Typed.Kernels;

namespace Typed.Arrays;

/// <summary>
/// A matrix of <see cref="Uncertain"/> numbers, for the methods that work by products: its value, and what each of the
/// roundings of the data changes it by.
/// </summary>
internal sealed record UncertainMatrix(Extended Value, Dense[] Changes)
{
    /// <summary>Each entry is uncertain in proportion to itself.</summary>
    public static UncertainMatrix Of(Extended data) => Of(data, data.High);

    /// <summary>Each entry is uncertain in proportion to the terms that it was summed from.</summary>
    public static UncertainMatrix Of(Extended data, Dense terms) => Sampled(data, draw => Rounding(terms, draw));

    public static UncertainMatrix Sampled(Extended value, Func<int, Dense> change) =>
        new(value, [.. Enumerable.Range(0, Vector256<double>.Count).Select(change)]);

    public static UncertainMatrix OfRows(IReadOnlyList<Uncertain[]> rows) =>
        Sampled(Extended.Generate(rows.Count, rows.Count, (i, j) => rows[i][j].Value), draw =>
            Dense.Generate(rows.Count, rows.Count, (i, j) => rows[i][j].Changes[draw])
        );

    /// <summary>What one draw of the data's rounding adds to entries of these sizes.</summary>
    public static Dense Rounding(Dense sizes, int draw)
    {
        Dense change = Scatter.Matrix(sizes.Rows, sizes.Columns, draw);
        for (int k = 0; k < change.Entries.Length; k++)
        {
            change.Entries[k] *= Precision.DataRounding * sizes.Entries[k];
        }

        return change;
    }

    /// <summary>The image under a linear map.</summary>
    public UncertainMatrix Map(Func<Extended, Extended> linear) =>
        new(linear(Value), [.. Changes.Select(change => linear(change).High)]);

    public Uncertain[][] Rows()
    {
        Uncertain Entry(int i, int j) =>
            new(Value[i, j], Vector256.Create(Changes[0][i, j], Changes[1][i, j], Changes[2][i, j], Changes[3][i, j]));
        return
        [
            .. Enumerable
                .Range(0, Value.Rows)
                .Select(i => Enumerable.Range(0, Value.Columns).Select(j => Entry(i, j)).ToArray()),
        ];
    }
}
