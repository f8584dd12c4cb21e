using Typed.Arrays;
using Typed.Errors;

namespace Typed.Systems.Grids;

/// <summary>
/// A 2D filter in direct form, w = u/a and y = bw (Kung, Lévy, Morf and Kailath, 1977). The horizontal state holds the last values of w
/// along i. The vertical one holds two chains of partial sums from the earlier lines, one for a and one for b.
/// </summary>
internal static class FilterRealization
{
    public static GridModel Of(Dense numerator, Dense denominator)
    {
        if (numerator.Entries.Length == 0)
        {
            throw Failure.Invalid(nameof(numerator), "'numerator' must have a coefficient");
        }

        if (denominator.Entries is [] or [0, ..])
        {
            throw Failure.Invalid(
                nameof(denominator),
                "The first entry of 'denominator' must not be zero, or the output would not follow from earlier points"
            );
        }

        int across = Math.Max(numerator.Rows, denominator.Rows) - 1,
            numeratorChain = across + denominator.Columns - 1,
            n = numeratorChain + numerator.Columns - 1;
        Guard.Order(n, nameof(numerator));

        // Each signal is a row over [h; v; u].
        Dense parts = Dense.Identity(n + 1);
        Dense Earlier(Dense coefficients, int chain, int line)
        {
            Dense row = line + 1 < coefficients.Columns ? parts.RowRange(chain + line, 1) : new(1, n + 1);
            coefficients.ColumnAt(line).AsSpan(1).CopyTo(row.Entries);
            return row;
        }

        Dense w = (1 / denominator[0, 0]) * (parts.RowRange(n, 1) - Earlier(denominator, across, 0));
        Dense Sum(Dense coefficients, int chain, int line) =>
            (coefficients[0, line] * w) + Earlier(coefficients, chain, line);
        Dense[] rows =
        [
            .. Enumerable.Range(0, across).Select(k => k == 0 ? w : parts.RowRange(k - 1, 1)),
            .. Enumerable.Range(1, denominator.Columns - 1).Select(line => Sum(denominator, across, line)),
            .. Enumerable.Range(1, numerator.Columns - 1).Select(line => Sum(numerator, numeratorChain, line)),
            Sum(numerator, numeratorChain, 0),
        ];
        Dense whole = new Dense(n + 1, n + 1, [.. rows.SelectMany(row => row.Entries)]).Checked("The filter");
        return new(
            new([whole.Slice(0, 0, n, n)], whole.Slice(0, n, n, 1), whole.Slice(n, 0, 1, n), whole.Slice(n, n, 1, 1)),
            across
        );
    }
}
