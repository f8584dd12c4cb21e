using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers;

/// <summary>
/// Checks dimensions (TYP001), the size of inline matrices (TYP002) and matrix files (TYP101, TYP105).
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DeclarationAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Descriptors.InvalidDimension, Descriptors.TooLargeInline, Descriptors.WrongLength, Descriptors.Unreadable];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(CheckDimension, SymbolKind.NamedType);
        context.RegisterSemanticModelAction(CheckInlineTypes);
        TypedCode.OnOperations(
            context,
            (OperationKind.Binary, CheckInlineResult),
            (OperationKind.Invocation, CheckInlineResult)
        );
        context.RegisterSymbolAction(CheckFile, SymbolKind.Property);
    }

    private static void CheckDimension(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (
            DimensionDeclaration.FindAttribute(type) is { ApplicationSyntaxReference: { } syntax } attribute
            && DimensionDeclaration.Read(type, attribute, context.CancellationToken) is { Fault: { } fault } declaration
        )
        {
            context.ReportDiagnostic(
                Descriptors.For(declaration.FaultId).At(Location.Create(syntax.SyntaxTree, syntax.Span), fault)
            );
        }
    }

    private static void CheckInlineTypes(SemanticModelAnalysisContext context)
    {
        foreach (
            GenericNameSyntax name in NameIndex
                .Of(context.FilterTree, context.CancellationToken)
                .MentionsOf("By")
                .OfType<GenericNameSyntax>()
        )
        {
            CheckInlineType(context, name);
        }
    }

    private static void CheckInlineType(SemanticModelAnalysisContext context, GenericNameSyntax name)
    {
        if (
            Oversize(context.SemanticModel.GetSymbolInfo(name, context.CancellationToken).Symbol as ITypeSymbol) is
            { } sentence
        )
        {
            SyntaxNode whole =
                (name.Parent as QualifiedNameSyntax)?.Right == name
                || (name.Parent as MemberAccessExpressionSyntax)?.Name == name
                    ? name.Parent!
                    : name;
            context.ReportDiagnostic(
                Descriptors.TooLargeInline.At(
                    whole.GetLocation(),
                    sentence,
                    whole == name ? null : FixHints.UseHeapMatrix
                )
            );
        }
    }

    /// <summary>A product of two thin matrices can be too large without its type ever being written.</summary>
    private static void CheckInlineResult(OperationSite context)
    {
        IOperation operation = context.Operation;
        if (
            Oversize(operation.Type) is { } sentence
            && operation.ChildOperations.All(operand => Oversize(operand.Type) is null)
            && Attributes.Computes(
                (operation as IBinaryOperation)?.OperatorMethod ?? (operation as IInvocationOperation)?.TargetMethod
            ) == CompilerServices.Operation.Product
        )
        {
            context.ReportDiagnostic(Descriptors.TooLargeInline.At(operation.Syntax.GetLocation(), sentence));
        }
    }

    private static string? Oversize(ITypeSymbol? type) =>
        type?.Name == "By"
        && MatrixType.Of(type) is { Columns: { } columnType } shape
        && DimensionDeclaration.AxisOf(shape.Rows) is { } rows
        && DimensionDeclaration.AxisOf(columnType) is { } columns
        && rows.Size * columns.Size > Limits.InlineEntries
            ? $"'{rows.Name}.By<{columns.Name}>' has {Wording.Entries(rows.Size * columns.Size)}, and an inline matrix holds at most {Wording.Number(Limits.InlineEntries)}; use 'Matrix<{rows.Name}, {columns.Name}>'"
            : null;

    private static void CheckFile(SymbolAnalysisContext context)
    {
        if (
            context.Symbol is IPropertySymbol property
            && MatrixFiles.DeclarationOf(property, context.CancellationToken) is { } syntax
            && new MatrixFiles(context.Options).Read(property, context.Compilation.Assembly, context.CancellationToken)
                is { Fault: { } fault } reading
        )
        {
            Location declaration = syntax.AttributeLists[0].GetLocation();
            DiagnosticDescriptor descriptor = Descriptors.For(reading.FaultId);

            // An editor shows only the first of these, whose sentence already gives the place in the file.
            context.ReportDiagnostic(descriptor.At(declaration, fault));
            if (reading.FaultLocation is { } inFile)
            {
                context.ReportDiagnostic(descriptor.At(inFile, fault, null, declaration));
            }
        }
    }
}
