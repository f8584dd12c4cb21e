using Typed.Analyzers.Evaluation;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>What a design needs of a drift and its inputs, or of their duals.</summary>
internal static class PairContracts
{
    public static readonly ContractRule Stabilizable = new("Stabilizable", Descriptors.NotStabilizable, _ =>
        Verdict.Open
    );

    /// <param name="pair">A and B, or the transposes of A and C.</param>
    /// <param name="states">The names of the states.</param>
    /// <param name="discrete">The kind of time.</param>
    /// <param name="isDual">Whether the pair is an observer's.</param>
    /// <param name="toPlace">Whether poles are to be placed.</param>
    public static Verdict Judge(
        (KnownMatrix? A, KnownMatrix? B) pair,
        Axis states,
        bool discrete,
        bool isDual,
        bool toPlace
    )
    {
        if (
            pair is not ({ Rows: > 0 and <= Limits.InlineSide } a, { Columns: > 0 } port)
            || a.Rows != a.Columns
            || port.Rows != a.Rows
        )
        {
            return Verdict.Open;
        }

        // The pattern of zeros names the states, and decides even where entries are not known exactly.
        int[] rest = CutOff(a, port);
        bool Grows(int[] part) =>
            part.Length > 0
            && ContractRules.Stable(ForRules(Principal(a, part)), discrete, backward: false).Violation is not null;
        Violation violation = toPlace
            ? PairRules.NotPlaceable(isDual, isStable: false)
            : PairRules.NotStabilizable(isDual);
        if (!Grows(rest))
        {
            return Verdict.Of(PairRules.IsStabilizable(ForRules(a), ForRules(port), discrete), violation);
        }

        int[] alone =
        [
            .. rest.Where(i => rest.All(j => j == i || a[i, j].IsExactlyZero || a[j, i].IsExactlyZero) && Grows([i])),
        ];
        string names = string.Join(
            ", ",
            (alone.Length > 0 ? alone : rest).Select(i =>
                states.Components.Count > i ? $"'{states.Components[i]}'" : $"state {Wording.Number(i)}"
            )
        );
        return Verdict.Of(
            false,
            violation with
            {
                Sentence = $"{violation.Sentence} ({(isDual ? "no output sees" : "no input moves")} {names})",
            }
        );
    }

    /// <summary>Whether a weight's columns leave a mode on the boundary out of reach. For a regulator, pass Aᵀ.</summary>
    public static bool MissesMarginalMode(KnownMatrix? a, KnownMatrix? weight, bool discrete)
    {
        if (
            a is not { Rows: <= Limits.InlineSide }
            || weight is null
            || (a.Columns, weight.Rows) != (a.Rows, a.Rows)
            || CutOff(a, weight) is not [_, ..] rest
        )
        {
            return false;
        }

        // An integrator makes the part singular. An undamped pair has a polynomial s² + ω², exactly.
        KnownMatrix part = Principal(a, rest);
        KnownMatrix shifted = KnownMatrix.Sized(part.Rows, part.Rows, (i, j) =>
            i == j && discrete ? part[i, j] - KnownNumber.Exact(1) : part[i, j]
        );
        return Determinants.IsZero(shifted)
            || (!discrete && Determinants.Characteristic(part) is [_, { IsZero: true }, { IsSurelyPositive: true }]);
    }

    /// <summary>Whether some mode is surely out of reach.</summary>
    public static bool HasFixedMode(KnownMatrix a, KnownMatrix b) =>
        CutOff(a, b).Length > 0 || PairRules.ReachableDimension([ForRules(a)], ForRules(b)) < a.Rows;

    private static RuleMatrix ForRules(KnownMatrix matrix) => matrix.ForRules("a", Axis.Dynamic, Axis.Dynamic);

    /// <summary>
    /// The states to which no chain of entries leads from an input.
    /// </summary>
    private static int[] CutOff(KnownMatrix a, KnownMatrix b)
    {
        List<int> rest =
        [
            .. Enumerable.Range(0, a.Rows).Where(i => Enumerable.Range(0, b.Columns).All(j => b[i, j].IsExactlyZero)),
        ];
        for (var reached = new Queue<int>(Enumerable.Range(0, a.Rows).Except(rest)); reached.Count > 0; )
        {
            int source = reached.Dequeue();
            rest.FindAll(i => !a[i, source].IsExactlyZero).ForEach(reached.Enqueue);
            rest.RemoveAll(i => !a[i, source].IsExactlyZero);
        }

        return [.. rest];
    }

    private static KnownMatrix Principal(KnownMatrix a, int[] states) =>
        KnownMatrix.Sized(states.Length, states.Length, (i, j) => a[states[i], states[j]]);
}
