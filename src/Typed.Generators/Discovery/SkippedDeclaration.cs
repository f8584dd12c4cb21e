using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Generators.Discovery;

/// <summary>
/// A declaration for which nothing can be generated. The analyzers report it too, but the missing members usually break
/// other declarations, and a command-line build then stops before any analyzer runs.
/// </summary>
internal sealed record SkippedDeclaration(
    string Id,
    string Sentence,
    string Path,
    TextSpan Span,
    LinePositionSpan Lines
)
{
    public static SkippedDeclaration? Find(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        AttributeData attribute = context.Attributes[0];
        (string id, string? sentence) = context.TargetSymbol switch
        {
            INamedTypeSymbol type
                when DimensionDeclaration.Read(type, attribute, cancellation) is { CanGenerate: false } declaration => (
                declaration.FaultId,
                declaration.Fault
            ),
            IPropertySymbol { IsPartialDefinition: true } property => (
                DiagnosticIds.Unreadable,
                MatrixFileDeclaration.Fault(property, cancellation)
            ),
            _ => ("", null),
        };
        return sentence is not null && attribute.ApplicationSyntaxReference is { } syntax
            ? new(
                id,
                sentence,
                syntax.SyntaxTree.FilePath,
                syntax.Span,
                syntax.SyntaxTree.GetLineSpan(syntax.Span, cancellation).Span
            )
            : null;
    }

    public Diagnostic ToDiagnostic() =>
        Diagnostic.Create(
            Id,
            "Typed.Declarations",
            Sentence,
            DiagnosticSeverity.Error,
            DiagnosticSeverity.Error,
            isEnabledByDefault: true,
            warningLevel: 0,
            location: Location.Create(Path, Span, Lines)
        );
}
