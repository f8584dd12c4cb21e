using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Interpretation;
using Typed.Analyzers.Units;

namespace Typed.Analyzers;

/// <summary>Checks the units that are declared (TYP004), and follows them through the code (TYP401).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnitAnalyzer : DiagnosticAnalyzer
{
    /// <summary>The callers that are asked what they pass. With more, a vector parameter may hold anything.</summary>
    private const int MostCallers = 20;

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

    /// <summary>A vector parameter is taken to be in its dimension's units. Before that is held against it, its callers are asked.</summary>
    private static IReadOnlyList<Mismatch> MismatchesOf(Body body, ProjectUnits project, CancellationToken cancellation)
    {
        IReadOnlyList<Mismatch> found = new Inference(project, cancellation).Run(body).Judge.Found;
        if (found.Count == 0)
        {
            return found;
        }

        var second = new Inference(project, cancellation);
        second.Storage.Doubted.UnionWith(
            body.Root.Descendants()
                .OfType<ILocalFunctionOperation>()
                .Select(function => function.Symbol)
                .Append(body.Owner as IMethodSymbol)
                .OfType<IMethodSymbol>()
                .SelectMany(method => GivenOtherUnits(method, project, cancellation))
        );
        return second.Storage.Doubted.Count == 0 ? found : second.Run(body).Judge.Found;
    }

    private static List<IParameterSymbol> GivenOtherUnits(
        IMethodSymbol method,
        ProjectUnits project,
        CancellationToken cancellation
    )
    {
        List<IParameterSymbol> vectors =
        [
            .. method.Parameters.Where(parameter => project.Declared.OfVector(parameter.Type) is not null),
        ];
        string name = method.MethodKind == MethodKind.Constructor ? method.ContainingType.Name : method.Name;
        Body[] callers =
            vectors.Count == 0
                ? []
                :
                [
                    .. project
                        .Sources.Mentions(name, cancellation)
                        .Select(use => project.Sources.BodyAt(use, cancellation))
                        .OfType<Body>()
                        .Distinct()
                        .Take(MostCallers + 1),
                ];
        if (callers.Length > MostCallers)
        {
            return vectors;
        }

        List<IParameterSymbol> doubted = [];
        void Note(Argument argument) =>
            doubted.AddRange(
                vectors.Where(vector =>
                    IsSame(vector, argument.Parameter.OriginalDefinition)
                    && !IsPlain(argument.Operand.Value, project.Declared.OfVector(vector.Type)!)
                )
            );
        foreach (Body caller in callers)
        {
            var inference = new Inference(project, cancellation);
            inference.Calls.Observer = Note;
            inference.Run(caller);
        }

        return doubted;
    }

    /// <summary>A local function that is bound twice has two sets of symbols.</summary>
    private static bool IsSame(ISymbol first, ISymbol second) => first.Locations.SequenceEqual(second.Locations);

    private static bool IsPlain(Quantity? argument, Unit?[] components) =>
        argument is not Table vector
        || vector.Rows != components.Length
        || vector.Places.All(place =>
            vector[place.Row, 0] is not { } own
            || components[place.Row] is not { } unit
            || (
                Solver.Resolved(own / unit) is { IsOne: true } ratio
                && ratio.Variables.All(variable => variable.IsOfAVector)
            )
        );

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
