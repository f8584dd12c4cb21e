using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Contracts;

/// <summary>The contracts on a field or property.</summary>
internal static class MemberContracts
{
    /// <param name="member">The member.</param>
    /// <param name="value">What it is given, or what its getter returns.</param>
    /// <param name="valueOf">The value of another member that a contract names.</param>
    /// <param name="source">Where the value is written.</param>
    public static Verdicts Check(ISymbol member, Value value, Func<ISymbol, Value> valueOf, SyntaxNode source)
    {
        static Subject? SubjectOf(ISymbol symbol, Value given) =>
            given is Null
                ? null
                : Subject.Of(symbol.Name, given.AsMatrix(Members.TypeOf(symbol)), Members.TypeOf(symbol));
        var verdicts = new Verdicts();
        Subject? subject = SubjectOf(member, value);
        foreach (Contract contract in Contract.Of(member))
        {
            Subject?[] others =
            [
                .. contract.Others.Select(name =>
                    member.ContainingType.GetMembers(name).FirstOrDefault() is { } other
                        ? SubjectOf(other, valueOf(other))
                        : null
                ),
            ];
            verdicts.Add(
                contract.Rule.Judge(subject, others, 0),
                contract.Rule,
                member.Name,
                source,
                [subject, .. others]
            );
        }

        return verdicts;
    }
}
