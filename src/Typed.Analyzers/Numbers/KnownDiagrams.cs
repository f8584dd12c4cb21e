using System.Collections.Immutable;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Rules;

namespace Typed.Analyzers.Numbers;

/// <summary>A system whose numbers of ports are known, even if its matrices are not.</summary>
internal sealed record KnownBlock(SystemValue System, (int Outputs, int Inputs) Ports)
{
    public static KnownBlock? Of(Value? value) =>
        value is SystemValue system
        && KnownSystems.Ports(system) is { Outputs: <= Limits.InlineSide, Inputs: <= Limits.InlineSide } ports
            ? new(system, ports)
            : null;

    public static KnownBlock Gain(KnownMatrix gain) =>
        new(KnownSystems.Of(KnownSystems.Formulas.Gain(gain)), (gain.Rows, gain.Columns));
}

/// <summary>The run time's links, on what is known, for one call.</summary>
internal sealed class KnownDiagrams(Budget budget) : ISystemAlgebra<KnownBlock>
{
    /// <summary>Whether an algebraic loop surely had no unique solution.</summary>
    public bool IsSingular { get; private set; }

    public (int Outputs, int Inputs) Ports(KnownBlock system) => system.Ports;

    public KnownBlock Gain(int outputs, int inputs, Func<int, int, double> entry) =>
        KnownBlock.Gain(KnownMatrix.Sized(outputs, inputs, (i, j) => KnownNumber.Exact(entry(i, j))));

    public KnownBlock Connect(Link link, KnownBlock first, KnownBlock second) =>
        new(
            Connect(link, first.System, second.System),
            Links.Result(link, first.Ports, second.Ports, (one, other) => one + other)
        );

    public SystemValue Connect(Link link, SystemValue first, SystemValue second)
    {
        SystemMatrices<KnownMatrix>? matrices = null;
        if ((KnownSystems.MatricesOf(first), KnownSystems.MatricesOf(second)) is ({ } leading, { } rest))
        {
            matrices = KnownSystems.Formulas.Connect(link, leading, rest);
            IsSingular |= matrices is null;
            budget.SpendOnEntries((long)Budget.EntriesPerStep * (matrices?.A.Rows ?? 0) * (matrices?.A.Rows ?? 0));
        }

        static bool IsGain(SystemValue system) => system["a"] is { Rows: 0 };
        SystemValue whole = KnownSystems.Connected(first, second, matrices) with
        {
            IsOverruled = first.IsOverruled || second.IsOverruled,
            IsClosedLoop =
                link == Link.Feedback
                || (first.IsClosedLoop && IsGain(second))
                || (second.IsClosedLoop && IsGain(first)),
        };
        static ImmutableList<SystemValue> Stages(SystemValue system) =>
            IsGain(system) ? []
            : system.Stages.IsEmpty ? [system]
            : system.Stages;
        ImmutableList<SystemValue> stages = Stages(first).AddRange(Stages(second));
        return link == Link.Feedback || whole.IsOverruled || stages.Count > Limits.InlineSide
            ? whole
            : whole with
            {
                Stages = stages,
            };
    }
}
