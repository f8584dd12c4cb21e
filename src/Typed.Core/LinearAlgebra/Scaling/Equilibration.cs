using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// Powers of two for the rows and columns of a pencil, which take the units out of its rank decisions.
/// </summary>
internal sealed record Equilibration(double[] Rows, double[] Columns)
{
    private const int MostSweeps = 60;

    /// <summary>
    /// A fit that leaves an entry this many bits from 1 has been swayed by entries that no choice of units explains.
    /// </summary>
    private const int FitBits = 12;

    /// <summary>Keeps the scaled entries, and their squares, within range.</summary>
    private const int MostBits = 400;

    /// <summary>
    /// The scalings to try, best first. Ward's least-squares fit of the logarithms finds the units of a sparse pencil,
    /// but it gives a stray 1e-17 the weight of any other entry. Equal norms ignore those, but can leave a real
    /// coupling tiny.
    /// </summary>
    public static IEnumerable<Equilibration> Candidates(Dense e, Dense a, Dense b, Dense c)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, e.Rows)];
        var none = new Equilibration(ones, ones);
        var fit = new LogarithmicFit(e, a, b, c);
        double[] Powers(IEnumerable<double> exponents) =>
            [
                .. exponents.Select(exponent =>
                    Math.ScaleB(1, (int)Math.Round(Math.Clamp(exponent, -MostBits, MostBits)))
                ),
            ];
        var fitted = new Equilibration(Powers(fit.RowExponents), Powers(fit.ColumnExponents));
        Dense weighted = Powers([fit.WeightExponent])[0] * e;
        foreach (Equilibration start in fit.LargestMisfit <= FitBits ? [fitted, none] : (Equilibration[])[none, fitted])
        {
            yield return start.WithEqualNorms(weighted, a);
        }

        yield return fitted;
        yield return none;

        // A stiff pencil has no one time scale. Where E has more weight, its own rank stands out.
        foreach (int bits in (int[])[FitBits, 2 * FitBits, 4 * FitBits])
        {
            yield return fitted.WithEqualNorms(Math.ScaleB(1, bits) * weighted, a);
        }
    }

    public Dense Apply(Dense matrix) => matrix.ScaleRows(Rows).ScaleColumns(Columns);

    /// <summary>
    /// Sinkhorn's iteration on E² + A² (Lemonnier and Van Dooren). The two keep their ratio, or it would drift.
    /// </summary>
    private Equilibration WithEqualNorms(Dense e, Dense a)
    {
        double[][] scales =
        [
            [.. Rows],
            [.. Columns],
        ];
        Dense sizes = ComplexRows.Magnitudes(Dense.Stack(Apply(e), Apply(a)));
        for (int sweep = 0, quiet = 0; sweep < MostSweeps && quiet < 2; sweep++)
        {
            double[] norms = sizes.RowNorms(),
                side = scales[sweep % 2];
            double largest = Vectorized.MaxMagnitude(norms);
            double Factor(double norm, int i) =>
                4 * norm > largest || Math.ILogB(side[i]) > MostBits
                    ? 1
                    : Math.ScaleB(1, Math.Min(Precision.Exponent(largest / norm), MostBits));
            double[] factors = [.. norms.Select(Factor)];
            quiet = factors.All(factor => factor == 1) ? quiet + 1 : 0;
            scales[sweep % 2] = [.. side.Zip(factors, (scale, factor) => scale * factor)];
            sizes = sizes.ScaleRows(factors).Transpose();
        }

        return new(scales[0], scales[1]);
    }
}
