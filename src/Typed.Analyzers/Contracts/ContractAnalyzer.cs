using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers;

/// <summary>
/// Runs each member on the numbers that are known, and reports the calls that must throw: broken contracts (TYP2xx,
/// TYP3xx), and sizes, indices, entries and texts that do not fit (TYP101 to TYP105). TYP901 marks the contracts that
/// it cannot decide.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ContractAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [
        Descriptors.WrongLength,
        Descriptors.ShapeMismatch,
        Descriptors.IndexOutOfRange,
        Descriptors.NotFinite,
        Descriptors.Unreadable,
        .. ContractRules.All.Select(rule => rule.Descriptor).Distinct(),
        Descriptors.NotStabilizable,
        Descriptors.NotPlaceable,
        Descriptors.NotProper,
        Descriptors.OutOfRange,
        Descriptors.TimesDiffer,
        Descriptors.OneSidedLabels,
        Descriptors.Singular,
        Descriptors.LeftToRunTime,
    ];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var sources = new Sources(start.Compilation, start.Options);
            (CallGraph calls, Reporter reporter) = (new(sources), new(start.Compilation));
            start.RegisterCodeBlockAction(member => CheckMember(member, calls, reporter));
            start.RegisterSymbolAction(property => CheckFile(property, sources, reporter), SymbolKind.Property);
        });
    }

    private static void CheckMember(CodeBlockAnalysisContext context, CallGraph calls, Reporter reporter)
    {
        if (
            TypedCode.RootOf(context) is { } root
            && Sources.BodyAround(root, context.OwningSymbol) is { } body
            && calls.IsRelevant(body, context.CancellationToken)
        )
        {
            Outcome outcome = calls.OutcomeOf(body, context.CancellationToken);
            IEnumerable<Diagnostic> faults = outcome
                .Findings.Where(finding => calls.Reports(body, finding, context.CancellationToken))
                .SelectMany(finding => reporter.Place(finding, body.Syntax));
            Report(faults, outcome.LeftToRunTime, context.ReportDiagnostic);
        }
    }

    private static void CheckFile(SymbolAnalysisContext context, Sources sources, Reporter reporter)
    {
        if (
            context.Symbol is IPropertySymbol property
            && MatrixFiles.DeclarationOf(property, context.CancellationToken) is { } syntax
        )
        {
            Value ValueOf(ISymbol member) => Interpreter.FixedValue(member, sources, context.CancellationToken);
            IReadOnlyList<(Fault? Fault, Fault? Undecided)> results = MemberContracts
                .Check(property, ValueOf(property), ValueOf, syntax)
                .Results;
            Report(
                results
                    .Select(result => result.Fault)
                    .OfType<Fault>()
                    .SelectMany(fault => reporter.Place(new(fault, syntax, null, []), syntax)),
                results.Where(result => result.Fault is null).Select(result => result.Undecided).OfType<Fault>(),
                context.ReportDiagnostic
            );
        }
    }

    /// <summary>One entry that breaks a contract in several calls is listed once.</summary>
    private static void Report(
        IEnumerable<Diagnostic> faults,
        IEnumerable<Fault> leftToRunTime,
        Action<Diagnostic> report
    )
    {
        // A whole call, or a place in a file, can hold several faults. Their messages tell them apart.
        static bool IsOneEntry(Diagnostic fault) =>
            !fault.Location.SourceSpan.IsEmpty && !fault.AdditionalLocations.Contains(fault.Location);
        foreach (
            Diagnostic diagnostic in faults
                .GroupBy(fault => (fault.Id, fault.Location, IsOneEntry(fault) ? "" : fault.GetMessage(null)))
                .Select(twins => twins.First())
        )
        {
            report(diagnostic);
        }

        foreach (Fault note in leftToRunTime)
        {
            report(Descriptors.LeftToRunTime.At(Reporter.LocationOf(note.Argument), note.Sentence));
        }
    }
}
