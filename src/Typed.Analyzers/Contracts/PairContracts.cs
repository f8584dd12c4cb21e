using Typed.Analyzers.Evaluation;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>What a design needs of a drift and its inputs, or of their duals.</summary>
internal static class PairContracts
{
    public static readonly ContractRule Stabilizable = new("Stabilizable", Descriptors.NotStabilizable, _ =>
        Verdict.Open
    );

    public static Verdict Judge(KnownMatrix? a, KnownMatrix? port, bool discrete, bool isDual, bool toPlace)
    {
        (a, port) = isDual ? (a?.Transpose(), port?.Transpose()) : (a, port);
        if (a is not { Rows: <= Limits.InlineSide } || port is null || a.Rows != a.Columns || port.Rows != a.Rows)
        {
            return Verdict.Open;
        }

        bool? holds = PairRules.IsStabilizable(ForRules(a), ForRules(port), discrete);

        // Entries that are not known exactly still leave the pattern of zeros.
        if (
            holds is null
            && CutOff(a, port) is { } rest
            && ContractRules.Stable(ForRules(rest), discrete, backward: false).Violation is not null
        )
        {
            holds = false;
        }

        return Verdict.Of(
            holds,
            toPlace ? PairRules.NotPlaceable(isDual, isStable: false) : PairRules.NotStabilizable(isDual)
        );
    }

    /// <summary>Whether some mode is surely out of reach.</summary>
    public static bool HasFixedMode(KnownMatrix a, KnownMatrix b) =>
        CutOff(a, b) is not null || PairRules.ReachableDimension([ForRules(a)], ForRules(b)) < a.Rows;

    private static RuleMatrix ForRules(KnownMatrix matrix) => matrix.ForRules("a", Axis.Dynamic, Axis.Dynamic);

    /// <summary>
    /// The drift of the states to which no chain of entries leads from an input, or null if there are none.
    /// </summary>
    private static KnownMatrix? CutOff(KnownMatrix a, KnownMatrix b)
    {
        List<int> rest =
        [
            .. Enumerable.Range(0, a.Rows).Where(i => Enumerable.Range(0, b.Columns).All(j => b[i, j].IsExactlyZero)),
        ];
        for (int before = -1; rest.Count != before; )
        {
            before = rest.Count;
            int[] reached = [.. Enumerable.Range(0, a.Rows).Except(rest)];
            rest.RemoveAll(i => reached.Any(j => !a[i, j].IsExactlyZero));
        }

        return KnownMatrix.Create(rest.Count, rest.Count, (i, j) => a[rest[i], rest[j]]);
    }
}
