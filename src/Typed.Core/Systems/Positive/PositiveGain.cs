using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Optimization;
using Typed.Rules;

namespace Typed.Systems.Positive;

/// <summary>Solves a <see cref="PositiveProblem"/>, and tests the gain or the proof on the caller's own numbers.</summary>
internal static class PositiveGain
{
    /// <summary>The share of its terms by which a proof may miss.</summary>
    private const double ProofAccuracy = 1e-9;

    private const int MostTermsShown = 6;

    /// <param name="problem">The problem.</param>
    /// <param name="states">The names of the states.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static Dense Find(PositiveProblem problem, Axis states, in Work work)
    {
        Dense none = problem.Clamped(new(problem.Inputs, problem.Order));
        if (Works(problem, none, work))
        {
            return none;
        }

        (Dense[] gains, double[] weights, Dense signWeights) = new PositiveProgram(problem).Solve(work);
        if (gains.Length == 0)
        {
            throw problem.IsRefutedBy(weights, signWeights, ProofAccuracy)
                ? new NoPositiveGainException(Sentence(problem, weights, signWeights, states), weights, signWeights)
                : Doubt;
        }

        foreach (Dense found in gains)
        {
            Dense gain = problem.Clamped(Polished(problem, problem.Clamped(found.Checked("The gain"))));
            if (Works(problem, gain, work))
            {
                return gain;
            }
        }

        throw Doubt;
    }

    /// <summary>The poles of A − BK.</summary>
    public static Complex[] Poles(Realization system, Dense gain, Stability region, in Work work) =>
        Root.Sorted(
            new Spectrum(Connection.StateFeedback(system, gain).A, "a", region.Scaling()).Poles(region, work.Quiet)
        );

    private static AccuracyException Doubt =>
        new(
            "The system is too near the edge of those that a gain makes positive and stable for either answer to be sure"
        );

    private static bool Works(PositiveProblem problem, Dense gain, in Work work)
    {
        Dense sizes = problem.DriftSizes + (problem.Input.Magnitudes() * gain.Magnitudes()),
            loop = (problem.Drift - (problem.Input * gain)).WithoutNoise(Precision.DataRounding * sizes);

        // A Metzler matrix is least stable where its entries are largest.
        Dense worst = Dense.Generate(loop.Rows, loop.Rows, (i, j) =>
            loop[i, j] + (i == j ? Precision.DataRounding * sizes[i, j] : 0)
        );
        return problem.KeepsSigns(gain) && new Spectrum(worst, "a").IsStable(Stability.Hurwitz, work.Quiet);
    }

    /// <summary>
    /// The program is accurate beside its largest unknown, but an entry that the gain takes to zero must be so beside its own terms. So
    /// each column that misses is moved by the least share of itself that meets its signs, within its bounds.
    /// </summary>
    private static Dense Polished(PositiveProblem problem, Dense gain)
    {
        Dense misses = problem.SignedUnder(gain),
            polished = gain.Clone();
        for (int j = 0; j < problem.Order; j++)
        {
            int[] rows = [.. Indices.All(misses.Rows).Where(i => problem.IsConstrained(i, j))];
            if (rows.All(i => misses[i, j] >= 0))
            {
                continue;
            }

            double[] column = gain.ColumnAt(j);
            Dense normals = -problem.SignedInput.RowsAt(rows).ScaleColumns(column);
            double[] inverseLengths = [.. normals.RowNorms().Select(length => length > 0 ? 1 / length : 1)];
            var solver = new LeastDistance(
                Dense.Stack(
                    normals.ScaleRows(inverseLengths),
                    Dense.Diagonal([.. column.Select(entry => (double)Math.Sign(entry))])
                )
            );
            Array.Fill(solver.Upper, double.PositiveInfinity);
            rows.Select((i, r) => -misses[i, j] * inverseLengths[r]).ToArray().CopyTo(solver.Lower, 0);
            foreach ((int k, double entry) in column.Index().Where(entry => entry.Item != 0))
            {
                solver.Lower[rows.Length + k] =
                    ((problem.Lower?[k, j] ?? double.NegativeInfinity) - entry) / Math.Abs(entry);
                solver.Upper[rows.Length + k] =
                    ((problem.Upper?[k, j] ?? double.PositiveInfinity) - entry) / Math.Abs(entry);
            }

            if (solver.Solve(1, solver.UsualLimit) == OptimizationStatus.Optimal)
            {
                Dense
                    .Column([.. column.Zip(solver.Point, (entry, share) => entry + (entry * share))])
                    .Block.CopyTo(polished.Block.ColumnRange(j, 1));
            }
        }

        return polished;
    }

    private static string Sentence(PositiveProblem problem, double[] weights, Dense signWeights, Axis states)
    {
        static string Listed(string[] terms, string separator) =>
            string.Join(separator, terms.Length > MostTermsShown ? [.. terms[..MostTermsShown], "…"] : terms);
        string gains = problem.Lower is null && problem.Upper is null ? "gain" : "gain within the bounds";
        if (weights.Any(weight => weight > 0))
        {
            string[] terms =
            [
                .. weights
                    .Index()
                    .Where(term => term.Item > 0)
                    .Select(term => $"{Wording.Number(term.Item)} x[{states.Label(term.Index)}]"),
            ];
            return $"No {gains} makes the loop positive and stable: under any that keeps it positive, the total {Listed(terms, " + ")} does not decay as required";
        }

        int n = problem.Order;
        string[] entries =
        [
            .. signWeights
                .Entries.Index()
                .Where(entry => entry.Item > 0)
                .Select(entry => $"[{states.Label(entry.Index / n % n)}, {states.Label(entry.Index % n)}]"),
        ];
        return $"No {gains} makes the loop positive: under any, the entry {Listed(entries, " or ")} is negative";
    }
}
