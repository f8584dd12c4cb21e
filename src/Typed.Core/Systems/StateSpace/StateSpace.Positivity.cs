using Typed.Matrices;
using Typed.Rules;

namespace Typed;

public abstract partial class StateSpace<TState, TInput, TOutput>
{
    /// <summary>
    /// Whether nonnegative inputs and initial states give nonnegative states and outputs: A is Metzler, or in discrete time nonnegative,
    /// and B, C and D are nonnegative.
    /// </summary>
    public ContractVerdict Positivity() => ContractVerdict.Of(PositivityViolations());

    internal IEnumerable<Violation> PositivityViolations()
    {
        RuleMatrix a = Arguments.ForRules<TState, TState>(Matrices.A, "a");
        RuleMatrix[] others =
        [
            Arguments.ForRules<TState, TInput>(Matrices.B, "b"),
            Arguments.ForRules<TOutput, TState>(Matrices.C, "c"),
            Arguments.ForRules<TOutput, TInput>(Matrices.D, "d"),
        ];
        return (IsDiscrete ? EntryRules.Nonnegative(a, 0) : EntryRules.Metzler(a, 0)).Concat(
            others.SelectMany(matrix => EntryRules.Nonnegative(matrix, 0))
        );
    }
}
