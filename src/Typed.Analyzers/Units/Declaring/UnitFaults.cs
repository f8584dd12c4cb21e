using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Units;

/// <summary>Reports the units in a file that are misspelt, too many or too few (TYP004).</summary>
internal static class UnitFaults
{
    public static void Check(SemanticModelAnalysisContext context)
    {
        foreach (SyntaxNode mention in NameIndex.Of(context.FilterTree, context.CancellationToken).UnitDeclarations)
        {
            IEnumerable<(Location Place, string? Fault)> faults = mention switch
            {
                AttributeSyntax attribute => [(attribute.GetLocation(), FaultOf(attribute, context))],
                LocalDeclarationStatementSyntax locals => UnitComment
                    .On(locals)
                    .Select(comment => (comment.Comment.GetLocation(), FaultOf(comment, context))),
                _ => [],
            };
            foreach ((Location place, string? fault) in faults.Where(found => found.Fault is not null))
            {
                context.ReportDiagnostic(Descriptors.InvalidUnit.At(place, fault!));
            }
        }
    }

    private static string? FaultOf(AttributeSyntax syntax, SemanticModelAnalysisContext context)
    {
        SemanticModel model = context.SemanticModel;
        ISymbol? owner = syntax.Parent?.Parent switch
        {
            BaseFieldDeclarationSyntax { Declaration.Variables: [var first, ..] } => model.GetDeclaredSymbol(
                first,
                context.CancellationToken
            ),
            LambdaExpressionSyntax lambda => model.GetSymbolInfo(lambda, context.CancellationToken).Symbol,
            { } declaration => model.GetDeclaredSymbol(declaration, context.CancellationToken),
            null => null,
        };

        // On a record's parameter, the attribute may be aimed at the property of that name.
        AttributeData? attribute = owner is null
            ? null
            : DeclaredUnits.AttributeOf(owner)
                ?? (owner as IParameterSymbol)
                    ?.ContainingType?.GetMembers(owner.Name)
                    .Select(DeclaredUnits.AttributeOf)
                    .FirstOrDefault();
        return
            attribute?.ApplicationSyntaxReference?.Span == syntax.Span
            && !syntax.ContainsDiagnostics
            && UnitDeclaration.Texts(attribute) is { } texts
            ? DeclaredUnits.Read(owner!.Name, DeclaredUnits.TypeOf(owner), texts).Fault
            : null;
    }

    /// <summary>Asking for a local's symbol binds the whole member, which the usual type does not need.</summary>
    private static ITypeSymbol? TypeOf(VariableDeclaratorSyntax local, SemanticModelAnalysisContext context) =>
        local.Parent
            is VariableDeclarationSyntax
            {
                Type: PredefinedTypeSyntax { Keyword.RawKind: (int)SyntaxKind.DoubleKeyword }
            }
            ? context.SemanticModel.Compilation.GetSpecialType(SpecialType.System_Double)
            : (context.SemanticModel.GetDeclaredSymbol(local, context.CancellationToken) as ILocalSymbol)?.Type;

    private static string? FaultOf(UnitComment comment, SemanticModelAnalysisContext context)
    {
        string? FaultOfLocal(VariableDeclaratorSyntax local) =>
            comment.Only(local).Texts is not { } texts
                ? $"The comment gives {Wording.Count(comment.Texts!.Length, "unit", "units")} to {Wording.Count(comment.Locals.Length, "local", "locals")}; give one for each, or one for all"
                : DeclaredUnits.Read(local.Identifier.ValueText, TypeOf(local, context), texts).Fault;
        return comment.Texts is null
            ? "Write the comment as the attribute would be written, as in // [Unit(\"kg\", \"N/m\")]"
            : comment.Locals.Select(FaultOfLocal).FirstOrDefault(fault => fault is not null);
    }
}
