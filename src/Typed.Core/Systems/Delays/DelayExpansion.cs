using Typed.Arrays;
using Typed.Errors;
using Typed.Kernels;

namespace Typed.Systems.Delays;

/// <summary>
/// det [H₁₁, −H₁₂Δ; H₂₁, I − H₂₂Δ] times det(sE − A), for one channel H₁₁ or for none. Expanded in the delays, it is the sum over
/// each set S of them of (−1)^|S| exp(−s Σ τ) times the minor of H that has the channel and S. Each minor comes as its roots.
/// </summary>
internal static class DelayExpansion
{
    private const int MostSets = 20_000;

    public static QuasiPolynomial Of(DelayModel model, int[] output, int[] input, Work work)
    {
        SystemRoots roots = model.CutModel.Roots;
        int[] Rows(int[] set) => [.. output, .. set.Select(k => model.Outputs + k)];
        int[] Columns(int[] set) => [.. input, .. set.Select(k => model.Inputs + k)];
        int[] all = Indices.All(model.Times.Length);
        int largest = all.Length <= 1 ? all.Length : roots.Rank(Rows(all), Columns(all), work) - output.Length;
        List<int[]> sets =
        [
            [],
        ];
        for (int done = 0; done < sets.Count && sets[done].Length < largest; done++)
        {
            int[] set = sets[done];
            sets.AddRange(all.Where(k => set.Length == 0 || k > set[^1]).Select(k => (int[])[.. set, k]));
            if (sets.Count > MostSets)
            {
                throw Failure.TooLarge(
                    "system",
                    $"The {all.Length} delays of 'system' combine in more than the limit of {MostSets} ways; use ToPade"
                );
            }
        }

        return new([
            .. from set in sets
            let minor = roots.Minor(Rows(set), Columns(set), work)
            where minor is not null
            select new QuasiPolynomial.Term(
                minor.Zeros,
                minor.LogGain,
                minor.IsNegative != int.IsOddInteger(set.Length),
                set.Sum(k => model.Times[k])
            ),
        ]);
    }
}
