using Microsoft.CodeAnalysis;
using Typed.Analyzers.Interpretation;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>The verdicts on the contracts of one call or assignment.</summary>
internal sealed class Verdicts
{
    private readonly HashSet<(string Id, string Argument, int Row, int Column)> _violations = [];
    private readonly List<(Fault?, Fault?)> _results = [];

    /// <summary>
    /// For each contract that is not proven: its fault if it surely has one, and what to say if no fault is reported.
    /// </summary>
    public IReadOnlyList<(Fault? Fault, Fault? Undecided)> Results => _results;

    public bool HasFault { get; private set; }

    /// <summary>About how many entries the rules have touched.</summary>
    public long Cost { get; private set; }

    public void Add(Fault? fault)
    {
        HasFault |= fault is not null;
        _results.Add((fault, null));
    }

    /// <param name="verdict">The verdict.</param>
    /// <param name="rule">The contract's rule.</param>
    /// <param name="name">The name of the matrix that carries it.</param>
    /// <param name="argument">Where that matrix is passed.</param>
    /// <param name="subjects">The matrices involved, among which the entry at fault is looked for.</param>
    public void Add(
        Verdict verdict,
        ContractRule rule,
        string name,
        SyntaxNode argument,
        IReadOnlyList<Subject?> subjects
    )
    {
        Cost += subjects.Sum(subject =>
            subject?.Value switch
            {
                { Rows: <= Limits.ExactOrder, IsKnown: true } small => small.Rows
                    * small.Rows
                    * small.Rows
                    * small.Columns,
                { } large => (long)large.Rows * large.Columns * Math.Min(large.Rows, Limits.InlineSide / 4),
                null => 0,
            }
        );
        Fault? undecided = rule.IsAdvice
            ? null
            : new(
                DiagnosticIds.LeftToRunTime,
                $"The compiler cannot decide [{rule.Name}] for '{name}', so it is left to the run-time check",
                argument,
                []
            );
        if (verdict.Violation is not { } violation)
        {
            _results.Add((null, verdict.IsProven ? null : undecided));
            return;
        }

        // One entry can break two contracts under one id, as a negative entry of a0 breaks a0 + a1*a2 as well.
        if (_violations.Add((violation.Id, violation.Argument, violation.Row, violation.Column)))
        {
            Location? Locate(Violation? fault) =>
                fault is not { Row: >= 0 }
                    ? null
                    : subjects
                        .FirstOrDefault(subject => subject?.Rules.Name == fault.Argument)
                        ?.Value.Locate(fault.Row, fault.Column);
            Location[] entries = [.. new[] { Locate(violation), Locate(violation.Alternative) }.OfType<Location>()];
            HasFault = true;
            _results.Add(
                (
                    new(
                        violation.Id,
                        violation.Sentence,
                        argument,
                        entries,
                        violation.Id == DiagnosticIds.NotCommuting && entries.Length > 0 ? FixHints.FlipSign : null
                    ),
                    undecided
                )
            );
        }
    }
}
