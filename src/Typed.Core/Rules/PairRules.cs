using System.Numerics;

namespace Typed.Rules;

/// <summary>
/// What the inputs of a pair (A, B) can move, decided without rounding; for the outputs, pass the transposes. Each test
/// returns null where a matrix is not known exactly or is past the budget in <see cref="Limits"/>.
/// </summary>
internal static class PairRules
{
    public static Violation NotStabilizable(bool isDual) =>
        isDual
            ? new(
                DiagnosticIds.NotStabilizable,
                "c",
                "'a' and 'c' must be detectable, but 'c' does not see a mode that is not stable"
            )
            : new(
                DiagnosticIds.NotStabilizable,
                "b",
                "'a' and 'b' must be stabilizable, but 'b' does not move a mode that is not stable"
            );

    public static Violation Unweighted(bool isDual) =>
        new(
            DiagnosticIds.NotStabilizable,
            isDual ? "processNoise" : "q",
            "The Riccati equation has no stabilizing solution, since a mode is on the stability boundary, and "
                + (isDual ? "'processNoise' does not excite it" : "'q' does not see it")
        );

    public static Violation NotPlaceable(bool isDual, bool isStable)
    {
        string port = isDual ? "c" : "b",
            fault = isDual ? "'c' does not see a mode" : "'b' does not move a mode";
        return new(
            DiagnosticIds.NotPlaceable,
            port,
            isStable
                ? $"'poles' must hold the modes that cannot be moved, or leave their places out, but {fault} that it lacks"
                : $"'a' and '{port}' must be {(isDual ? "detectable" : "stabilizable")} for poles to be placed, but {fault} that is not stable"
        );
    }

    /// <summary>
    /// The dimension of the least subspace that holds the columns of the input and is invariant under every drift.
    /// </summary>
    public static int? ReachableDimension(IReadOnlyList<RuleMatrix> drifts, RuleMatrix input)
    {
        ExactMatrix[] exactDrifts = [.. drifts.Select(ExactMatrix.From).OfType<ExactMatrix>()];
        return exactDrifts.Length == drifts.Count && ExactMatrix.From(input) is { } exactInput
            ? ReachableSubspace(exactDrifts, exactInput).Count
            : null;
    }

    /// <summary>Whether the drift is stable on the quotient of the states by the reachable subspace.</summary>
    public static bool? IsStabilizable(RuleMatrix drift, RuleMatrix input, bool discrete)
    {
        if (ExactMatrix.From(drift) is not { } a || ExactMatrix.From(input) is not { } b)
        {
            return null;
        }

        List<(int Pivot, BigInteger[] Vector)> echelon = ReachableSubspace([a], b);
        int[] free = [.. Enumerable.Range(0, drift.Rows).Except(echelon.Select(row => row.Pivot))];

        // Elimination multiplies what is left of a vector by the last pivot.
        BigInteger divisor = echelon.Select(row => row.Vector[row.Pivot]).DefaultIfEmpty(1).Last();
        BigInteger[][] columns = [.. free.Select(j => Eliminate([.. a.Rows.Select(row => row[j])], echelon))];
        var quotient = new ExactMatrix(
            ExactMatrix.Build(free.Length, free.Length, (i, j) => divisor.Sign * columns[j][free[i]]),
            a.Exponent
        );
        return discrete
            ? SpectralRules.IsSchurStable(quotient, BigInteger.Abs(divisor))
            : SpectralRules.PassesRouthTest(quotient.CharacteristicPolynomial());
    }

    private static List<(int Pivot, BigInteger[] Vector)> ReachableSubspace(ExactMatrix[] drifts, ExactMatrix input)
    {
        int n = input.Rows.Length;
        var echelon = new List<(int Pivot, BigInteger[] Vector)>();
        var pending = new Queue<BigInteger[]>(ExactMatrix.Build(input.Rows[0].Length, n, (j, i) => input.Rows[i][j]));
        while (pending.Count > 0 && echelon.Count < n)
        {
            BigInteger[] candidate = pending.Dequeue(),
                reduced = Eliminate(candidate, echelon);
            int leading = Array.FindIndex(reduced, entry => !entry.IsZero);
            if (leading >= 0)
            {
                echelon.Add((leading, reduced));
                foreach (ExactMatrix drift in drifts)
                {
                    pending.Enqueue([
                        .. drift.Rows.Select(row => row.Zip(candidate, BigInteger.Multiply).Aggregate(BigInteger.Add)),
                    ]);
                }
            }
        }

        return echelon;
    }

    /// <summary>Bareiss's elimination, a vector at a time: each division is exact.</summary>
    private static BigInteger[] Eliminate(BigInteger[] reduced, List<(int Pivot, BigInteger[] Vector)> echelon)
    {
        BigInteger previous = 1;
        foreach ((int pivot, BigInteger[] vector) in echelon)
        {
            BigInteger factor = reduced[pivot];
            reduced = [.. reduced.Zip(vector, (own, other) => ((own * vector[pivot]) - (factor * other)) / previous)];
            previous = vector[pivot];
        }

        return reduced;
    }
}
