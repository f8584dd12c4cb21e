using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Contracts;

namespace Typed.Analyzers.Contracts;

/// <summary>Turns the verdicts about one call or assignment into diagnostics.</summary>
internal sealed class Reporter(Compilation compilation, Location use, Action<Diagnostic> report, Func<bool> isGuarded)
{
    private readonly HashSet<(string Id, string Argument, int Row, int Column)> _reported = [];

    public bool HasReported => _reported.Count > 0;

    /// <param name="verdict">The verdict.</param>
    /// <param name="contract">The contract's name.</param>
    /// <param name="name">The name of the matrix that carries it.</param>
    /// <param name="argument">Where that matrix is passed.</param>
    /// <param name="subjects">The matrices involved, among which the entry at fault is looked for.</param>
    public void Report(Verdict verdict, string contract, string name, Location argument, IEnumerable<Subject?> subjects)
    {
        if (verdict.Violation is not { } violation || isGuarded())
        {
            if ((!verdict.IsProven || verdict.Violation is not null) && contract != "Reachable")
            {
                report(Descriptors.LeftToRunTime.At(argument, $"The compiler cannot decide [{contract}] for '{name}', so it is left to the run-time check"));
            }

            return;
        }

        // One entry can break two contracts under one id, as a negative entry of a0 breaks a0 + a1*a2 as well.
        if (!_reported.Add((violation.Id, violation.Argument, violation.Row, violation.Column)))
        {
            return;
        }

        DiagnosticDescriptor descriptor = Descriptors.For(violation.Id);
        Location? Locate(Violation? fault) => fault is not { Row: >= 0 } ? null : subjects.FirstOrDefault(subject => subject?.Rules.Name == fault.Argument)?.Value.Locate(fault.Row, fault.Column);
        Location[] entries = [.. new[] { Locate(violation), Locate(violation.Alternative) }.OfType<Location>()];
        Diagnostic atUse = descriptor.At(argument, violation.Sentence, null, use);

        // The entry may be far from the call. A #pragma around either of them silences the diagnostic.
        bool silencedAtUse = CompilationWithAnalyzers.GetEffectiveDiagnostics([atUse], compilation).All(effective => effective.IsSuppressed);
        string? fix = violation.Id == DiagnosticIds.NotCommuting ? FixHints.FlipSign : null;
        report(entries.Length == 0 || silencedAtUse ? atUse : descriptor.At(entries[0], violation.Sentence, fix, [use, .. entries.Skip(1)]));
    }
}
