using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// The square-root method (Tombs and Postlethwaite): with LᵀR = UΣVᵀ, the balanced state is Σ^(−½) UᵀLᵀ x. No Gramian
/// is formed, so small Hankel values keep their digits.
/// </summary>
/// <param name="System">The balanced minimal system.</param>
/// <param name="Values">All Hankel values, those of removed states included.</param>
/// <param name="ToBalanced">T.</param>
/// <param name="FromBalanced">Its right inverse.</param>
internal sealed record SquareRootBalance(Realization System, double[] Values, Dense ToBalanced, Dense FromBalanced)
{
    public const string Doubt =
        "Rounding changes the transfer function in every way to balance the system that was tried";

    /// <summary>
    /// The least number of roundings of LᵀR up to which a Hankel value counts as zero. Larger systems get their order.
    /// </summary>
    private const int ZeroRoundings = 100;

    /// <summary>A row of TB that cancels to this fraction of its terms is zero, and its sign means nothing.</summary>
    private const double Cancelled = 1e-10;

    /// <summary>Entries that differ by this fraction are equally large.</summary>
    private const double Tie = 1e-8;

    /// <summary>The Hankel values of the states that were kept.</summary>
    public double[] KeptValues => Values[..System.Order];

    /// <summary>
    /// The ways to balance a system, from the quickest to the safest. The first two drop the states whose values are
    /// lost in rounding, in plain and in doubled precision. The last keeps every state of the minimal realization.
    /// </summary>
    /// <param name="system">The system.</param>
    /// <param name="factors">Its Gramians.</param>
    /// <param name="minimal">Gives its minimal part.</param>
    /// <param name="work">Progress and cancellation.</param>
    /// <param name="mostStates">The order, or the minimal order where it is known.</param>
    public static IEnumerable<SquareRootBalance?> Attempts(
        PreciseRealization system,
        GramianFactors factors,
        Func<MinimalPart> minimal,
        Work work,
        int mostStates
    )
    {
        GramianFactors trimmed = factors.Trimmed();
        var svd = Svd.Of(trimmed.Cross(), work.Part(0, 0.9));
        double zero = Math.Max(system.Order, ZeroRoundings) * trimmed.Rounding();
        int order = svd.Values.Take(mostStates).Count(value => value > zero);
        (Dense left, Dense right) = Bases(trimmed, svd, svd.Values[..order], system.B.High);
        double[] values = trimmed.Padded(svd.Values);
        yield return new(system.Rounded().Project(left, right), values, left, right);
        yield return Precise(system, values, left, right);
        yield return OfEveryState(minimal(), factors, work.Quiet);
    }

    /// <summary>Balances a minimal system without dropping a state, however small its value is.</summary>
    public static SquareRootBalance? OfEveryState(MinimalPart minimal, GramianFactors wholeFactors, in Work work)
    {
        var factors = new GramianFactors(
            minimal.To * wholeFactors.Reachability,
            Dense.Multiply(minimal.From.Transposed, wholeFactors.Observability)
        ).Invertible();
        var svd = Svd.Of(factors.Cross(), work);
        double least = Math.Max(Precision.Epsilon * svd.Values.FirstOrDefault(), Precision.Tiny);
        (Dense left, Dense right) = Bases(
            factors,
            svd,
            Array.ConvertAll(svd.Values, value => Math.Max(value, least)),
            minimal.System.B.High
        );
        return Precise(minimal.System, wholeFactors.Padded(svd.Values), left, right)?.After(minimal.To, minimal.From);
    }

    /// <summary>The same, for a system whose state is <paramref name="to"/> times the caller's.</summary>
    public SquareRootBalance After(Extended to, Extended from) =>
        this with
        {
            ToBalanced = (ToBalanced * to).High,
            FromBalanced = (from * FromBalanced).High,
        };

    /// <summary>T and its right inverse, for the leading values of the decomposition of LᵀR.</summary>
    public static (Dense Left, Dense Right) Bases(GramianFactors factors, Svd svd, double[] values, Dense b)
    {
        double[] weights = Array.ConvertAll(values, value => 1 / Math.Sqrt(value));
        Dense left = Dense
            .Multiply(svd.Left.RowRange(0, values.Length), factors.Observability.Transposed)
            .ScaleRows(weights);
        Dense right = Dense
            .Multiply(factors.Reachability, svd.Right.RowRange(0, values.Length).Transposed)
            .ScaleColumns(weights);
        double[] signs = Signs(left, b);
        return (left.ScaleRows(signs), right.ScaleColumns(signs));
    }

    /// <summary>
    /// Makes the left basis the exact inverse of the right one, which it is only roughly where the values are small.
    /// </summary>
    private static SquareRootBalance? Precise(PreciseRealization system, double[] values, Dense left, Dense right)
    {
        if (Lu.SolveExtended((Extended)left * right, left) is not { } inverse || !inverse.High.Block.IsFinite())
        {
            return null;
        }

        double[] signs = Signs(inverse.High, system.B.High);
        (inverse, right) = (inverse.ScaleRows(signs), right.ScaleColumns(signs));
        return new(system.Project(inverse, right).Rounded(), values, inverse.High, right);
    }

    /// <summary>
    /// Makes the largest entry in each row of TB positive, the first of any that tie. Where that row is zero, T's own
    /// decides.
    /// </summary>
    private static double[] Signs(Dense t, Dense b)
    {
        Dense input = t * b,
            terms = t.Magnitudes() * b.Magnitudes();
        return
        [
            .. Enumerable
                .Range(0, t.Rows)
                .Select(i =>
                {
                    double[] row = (
                        Vectorized.MaxMagnitude(input.Row(i)) > Cancelled * Vectorized.MaxMagnitude(terms.Row(i))
                            ? input
                            : t
                    )
                        .Row(i)
                        .ToArray();
                    double largest = Vectorized.MaxMagnitude(row);
                    return row.FirstOrDefault(entry => Math.Abs(entry) >= (1 - Tie) * largest) < 0 ? -1.0 : 1.0;
                }),
        ];
    }
}
