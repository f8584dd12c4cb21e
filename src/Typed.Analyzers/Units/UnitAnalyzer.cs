using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Analyzers.Interpretation;
using Typed.Analyzers.Units;

namespace Typed.Analyzers;

/// <summary>Checks the units that are declared (TYP004), and follows them through the code (TYP401).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnitAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Descriptors.InvalidUnit, Descriptors.UnitMismatch];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            if (UnitUse.IsIn(start.Compilation, start.CancellationToken))
            {
                var project = new ProjectUnits(new(start.Compilation, start.Options));
                start.RegisterSemanticModelAction(UnitFaults.Check);
                start.RegisterCodeBlockAction(member => CheckMember(member, project));
            }
        });
    }

    private static void CheckMember(CodeBlockAnalysisContext context, ProjectUnits project)
    {
        CancellationToken cancellation = context.CancellationToken;
        if (TypedCode.RootOf(context) is not { } root || Sources.BodyAround(root, context.OwningSymbol) is not { } body)
        {
            return;
        }

        IEnumerable<Mismatch> shown = MismatchesOf(body, project, cancellation)
            .Where(found =>
                found.Call is not var (_, callee) || !OwnMismatches(callee, project, cancellation).Contains(found.At)
            )
            .Select(found =>
                found.Call is var (site, callee)
                && TypedCode.DeclarationAround(found.At) != TypedCode.DeclarationAround(site)
                    ? new(
                        site,
                        $"In {callee.AssociatedSymbol?.Name ?? (callee.MethodKind == MethodKind.Constructor ? callee.ContainingType.Name : callee.Name)}, with these arguments: {found.Sentence}"
                    )
                    : found
            );
        foreach (Mismatch mismatch in shown.GroupBy(found => found.At).Select(twins => twins.First()))
        {
            context.ReportDiagnostic(
                Descriptors.UnitMismatch.At(mismatch.At.GetLocation(), mismatch.Sentence, mismatch.Fix)
            );
        }
    }

    /// <summary>Before the units that a vector is presumed to have are held against it, the code that sets it is asked.</summary>
    private static IReadOnlyList<Mismatch> MismatchesOf(Body body, ProjectUnits project, CancellationToken cancellation)
    {
        IReadOnlyList<Mismatch> found = new Inference(project, cancellation).Run(body).Judge.Found;
        if (found.Count == 0)
        {
            return found;
        }

        var second = new Inference(project, cancellation);
        second.Storage.Doubted.UnionWith(VectorRoles.GivenOtherUnits(body, project, cancellation));
        return second.Storage.Doubted.Count == 0 ? found : second.Run(body).Judge.Found;
    }

    /// <summary>A method's own check reports these, so its callers do not.</summary>
    private static HashSet<SyntaxNode> OwnMismatches(
        IMethodSymbol method,
        ProjectUnits project,
        CancellationToken cancellation
    ) =>
        project.OwnMismatches.GetOrAdd(method, _ =>
            (
                project.Sources.BodyOf(method, cancellation)
                ?? method
                    .DeclaringSyntaxReferences.Select(place =>
                        project.Sources.BodyAt(place.GetSyntax(cancellation), cancellation)
                    )
                    .FirstOrDefault()
            )
                is { } body
                ? [.. MismatchesOf(body, project, cancellation).Select(found => found.At)]
                : []
        );
}
