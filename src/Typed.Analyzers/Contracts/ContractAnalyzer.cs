using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Analyzers.Contracts;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;
using Typed.Declarations;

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
            start.RegisterOperationBlockAction(member => CheckMember(member, sources, calls, reporter));
            start.RegisterSyntaxNodeAction(
                property => CheckFile(property, sources, reporter),
                SyntaxKind.PropertyDeclaration
            );
        });
    }

    private static void CheckMember(
        OperationBlockAnalysisContext context,
        Sources sources,
        CallGraph calls,
        Reporter reporter
    )
    {
        // A constructor's initializer and its body are two blocks of one piece of code.
        foreach (
            Body body in context
                .OperationBlocks.Select(block => Sources.BodyAround(block, context.OwningSymbol))
                .OfType<Body>()
                .GroupBy(body => body.Root)
                .Select(twins => twins.First())
        )
        {
            if (!calls.IsRelevant(body, context.CancellationToken))
            {
                continue;
            }

            Outcome outcome = Interpreter.Analyze(body, sources, context.CancellationToken);
            IEnumerable<Diagnostic> faults = outcome
                .Findings.Where(finding => calls.Reports(body, finding, context.CancellationToken))
                .SelectMany(finding => reporter.Place(finding, body.Syntax));
            Report(faults, outcome.LeftToRunTime, context.ReportDiagnostic);
        }
    }

    private static void CheckFile(SyntaxNodeAnalysisContext context, Sources sources, Reporter reporter)
    {
        if (
            context
                is {
                    Node: PropertyDeclarationSyntax { AttributeLists.Count: > 0 } syntax,
                    ContainingSymbol: IPropertySymbol property
                }
            && MatrixFileDeclaration.FindAttribute(property) is not null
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
