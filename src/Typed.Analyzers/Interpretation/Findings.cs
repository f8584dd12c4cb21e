using Microsoft.CodeAnalysis;
using Typed.Rules;

namespace Typed.Analyzers.Interpretation;

/// <summary>What one run has to say.</summary>
internal sealed class Findings(Interpreter run)
{
    private readonly List<Finding> _findings = [];
    private readonly List<Fault> _leftToRunTime = [];
    private readonly HashSet<ISymbol> _unfollowed = new(SymbolEqualityComparer.Default);

    public Outcome Outcome => new(_findings, _leftToRunTime, _unfollowed);

    public void NoteUnfollowed(ISymbol member) => _unfollowed.Add(member.OriginalDefinition);

    public void NoteSpentBudget(Body body) =>
        _leftToRunTime.Add(
            new(
                DiagnosticIds.LeftToRunTime,
                "The compiler's work budget ends within this member, so its other contracts are left to the run-time checks",
                body.Syntax,
                []
            )
        );

    /// <summary>Records a fault if the run surely reaches it and nothing catches it. Returns whether it did.</summary>
    public bool Report(Fault fault, IOperation site)
    {
        if (run.Analyzed is null || run.State.IsDead || !run.State.Doubts.IsEmpty)
        {
            return false;
        }

        // A method that guards its own contract would repeat what its call has been told.
        bool isTold = _findings.Any(found => found.Site == run.Frame.Entry?.Syntax && found.Fault.Id == fault.Id);
        if (
            !isTold
            && !_findings.Any(found =>
                found.Site == site.Syntax
                && found.Entry == run.Frame.Entry?.Syntax
                && (found.Fault.Id, found.Fault.Argument) == (fault.Id, fault.Argument)
                && found.Fault.Entries.SequenceEqual(fault.Entries)
            )
        )
        {
            _findings.Add(
                new(
                    fault,
                    site.Syntax,
                    run.Frame.Entry?.Syntax,
                    [
                        .. run
                            .Frame.Callers.Select(frame => frame.Body)
                            .Where(body => body.Syntax != run.Analyzed.Syntax)
                            .Distinct(),
                    ]
                )
            );
        }

        return true;
    }

    public void LeaveToRunTime(Fault note)
    {
        if (
            run.Frame.Body.Syntax == run.Analyzed?.Syntax
            && !run.State.IsDead
            && !_leftToRunTime.Any(other => (other.Argument, other.Sentence) == (note.Argument, note.Sentence))
        )
        {
            _leftToRunTime.Add(note);
        }
    }

    /// <summary>Reports a violation, if there is one, at an argument.</summary>
    public bool Refutes(Violation? violation, Invocation call, Operand argument)
    {
        if (violation is not null)
        {
            Report(new(violation.Id, violation.Sentence, argument.Expression.Syntax, []), call.Operation);
        }

        return violation is not null;
    }
}
