using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Visiting;

/// <summary>
/// What the calls of one run have come to. A method that is given no object can change nothing of its caller's, so it is
/// run once for each list of arguments, however many ways lead to it.
/// </summary>
internal sealed class Summaries(Interpreter run)
{
    private readonly Dictionary<Call, Summary> _known = [];

    /// <summary>The result of a call, which is run unless it has been already.</summary>
    public Value Of(Body callee, IOperation? entry, Value?[] operands, Func<Value> enter)
    {
        var call = new Call(callee, entry, run.State.Doubts.IsEmpty, operands);
        if (_known.TryGetValue(call, out Summary? summary))
        {
            if (summary.MayThrow)
            {
                run.Engine.MayThrow();
            }

            run.State.Doubts = summary.LeavesDoubt ? run.State.Doubts.Add(Doubt.Lasting()) : run.State.Doubts;
            return summary.Result;
        }

        (ImmutableList<Doubt> doubts, int throws) = (run.State.Doubts, run.Engine.Throws);
        Value result = enter();
        if (IsPlain(result) && !run.State.IsDead)
        {
            _known[call] = new(result, run.Engine.Throws > throws, run.State.Doubts.Except(doubts).Any());
        }

        return result;
    }

    public static bool IsPlain(Value? value) => value is not (Reference or Place or Composite or Elements);

    private sealed record Summary(Value Result, bool MayThrow, bool LeavesDoubt);

    /// <summary>Faults are shown at the entry, and only where there is no doubt, so both tell calls apart.</summary>
    private sealed record Call(Body Callee, IOperation? Entry, bool IsSure, Value?[] Operands)
    {
        public bool Equals(Call? other) =>
            other is not null
            && (Callee, Entry, IsSure) == (other.Callee, other.Entry, other.IsSure)
            && Operands.SequenceEqual(other.Operands);

        public override int GetHashCode() =>
            Operands.Aggregate(Callee.GetHashCode(), (hash, operand) =>
                unchecked((31 * hash) + (operand?.GetHashCode() ?? 0))
            );
    }
}
