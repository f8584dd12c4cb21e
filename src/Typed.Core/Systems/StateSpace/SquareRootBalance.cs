using Typed.LinearAlgebra;
using Typed.Matrices;

namespace Typed.Systems;

/// <summary>Factors of the two Gramians: P = RRᵀ and Q = LLᵀ.</summary>
internal sealed record GramianFactors(Dense Reachability, Dense Observability)
{
    /// <summary>The same factors without the zero columns at their ends.</summary>
    public GramianFactors Trimmed() => new(Trim(Reachability), Trim(Observability));

    public Dense Cross() => Dense.Multiply(Observability.Transposed, Reachability).Checked("The largest Hankel singular value");

    public double[] HankelValues(in Work work) => Padded(Svd.ValuesOf(Trimmed().Cross(), work));

    /// <summary>A value for each state.</summary>
    public double[] Padded(double[] values) => [.. values, .. new double[Reachability.Rows - values.Length]];

    private static Dense Trim(Dense factor) =>
        factor.ColumnRange(0, Enumerable.Range(0, factor.Rows).Select(i => factor.Row(i).LastIndexOfAnyExcept(0) + 1).DefaultIfEmpty().Max());
}

/// <summary>
/// The square-root method (Tombs and Postlethwaite): with LᵀR = UΣVᵀ, the balanced state is Σ^(−½) UᵀLᵀ x. No Gramian is
/// formed, so small Hankel values keep their digits.
/// </summary>
/// <param name="System">The balanced minimal system.</param>
/// <param name="Values">All Hankel values, those of removed states included.</param>
/// <param name="ToBalanced">T.</param>
/// <param name="FromBalanced">Its right inverse.</param>
internal sealed record SquareRootBalance(Realization System, double[] Values, Dense ToBalanced, Dense FromBalanced)
{
    /// <summary>The Hankel values of the states that were kept.</summary>
    public double[] KeptValues => Values[..System.Order];

    /// <param name="system">The system.</param>
    /// <param name="factors">Its Gramians.</param>
    /// <param name="errors">The errors of the system's matrices, where they were computed.</param>
    /// <param name="work">Progress and cancellation.</param>
    /// <param name="minimalOrder">The number of states to keep, where the Hankel values are not to decide it.</param>
    public static SquareRootBalance Compute(Realization system, GramianFactors factors, Uncertainty? errors, in Work work, int? minimalOrder = null)
    {
        factors = factors.Trimmed();
        var svd = Svd.Of(factors.Cross(), work.Part(0, 0.9));

        // The rounding of LᵀR, measured so that the units of the states do not matter.
        double rounding = Precision.Epsilon * Vectorized.Dot(factors.Reachability.RowNorms(), factors.Observability.RowNorms());
        double zero = errors is null ? 0 : errors.Noise * ((Vectorized.Norm(errors.InputSizes) * factors.Observability.Norm()) + (Vectorized.Norm(errors.OutputSizes) * factors.Reachability.Norm()));
        zero = minimalOrder is null ? Math.Max(zero, Math.Max(system.Order, 100) * rounding) : 0;
        int order = svd.Values.Take(minimalOrder ?? system.Order).Count(value => value > zero);
        double[] weights = [.. svd.Values.Take(order).Select(value => 1 / Math.Sqrt(value))];
        Dense left = Dense.Multiply(svd.Left.RowRange(0, order), factors.Observability.Transposed).ScaleRows(weights);
        Dense right = Dense.Multiply(factors.Reachability, svd.Right.RowRange(0, order).Transposed).ScaleColumns(weights);
        double[] signs = Signs(left, system.B);
        (left, right) = (left.ScaleRows(signs), right.ScaleColumns(signs));
        return new(system.Project(left, right), factors.Padded(svd.Values), left, right);
    }

    /// <summary>Twice the sum of the values past an order.</summary>
    public double ErrorBound(int order) => 2 * Values.Skip(order).Reverse().Sum();

    /// <summary>Makes the largest entry in each row of TB positive, the first of any that tie. Where that row is zero, T's own decides.</summary>
    private static double[] Signs(Dense t, Dense b)
    {
        Dense input = t * b, terms = t.Magnitudes() * b.Magnitudes();
        return
        [
            .. Enumerable.Range(0, t.Rows).Select(i =>
            {
                double[] row = (Vectorized.MaxMagnitude(input.Row(i)) > 1e-10 * Vectorized.MaxMagnitude(terms.Row(i)) ? input : t).Row(i).ToArray();
                double largest = Vectorized.MaxMagnitude(row);
                return row.First(entry => Math.Abs(entry) >= (1 - 1e-8) * largest) < 0 ? -1.0 : 1.0;
            }),
        ];
    }
}
