using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.CompilerServices;
using Typed.Contracts;
using Typed.Declarations;

namespace Typed.Analyzers;

/// <summary>Checks literals (TYP101, TYP104), constant indices (TYP103) and constant text (TYP101, TYP105).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class LiteralAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [Descriptors.WrongLength, Descriptors.IndexOutOfRange, Descriptors.NotFinite, Descriptors.Unreadable];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            var definitions = new Definitions(start.Compilation, start.Options);
            start.RegisterOperationAction(operation => CheckLiteral(operation, definitions), OperationKind.CollectionExpression);
            start.RegisterOperationAction(operation => CheckMember(operation, definitions), OperationKind.Invocation, OperationKind.PropertyReference);
        });
    }

    private static void CheckLiteral(OperationAnalysisContext context, Definitions definitions)
    {
        var literal = (ICollectionExpressionOperation)context.Operation;
        if (MatrixType.Of(literal.Type) is not { } shape || literal.Syntax is not CollectionExpressionSyntax syntax || syntax.CloseBracketToken.IsMissing)
        {
            return;
        }

        Axis? axis = DimensionDeclaration.AxisOf(shape.Rows);
        bool wrongLength = axis is not null && Length(syntax) is { } length && !axis.Admits(length);
        if (shape.Columns is not null)
        {
            CheckRows(context, syntax, shape, wrongLength ? axis : null);
            return;
        }

        // The rows of a matrix that is written the wrong way round are reported once, as that.
        bool partOfTransposed = literal.Parent?.Parent is ICollectionExpressionOperation { Syntax: CollectionExpressionSyntax outer } parent && IsTransposed(outer, MatrixType.Of(parent.Type));
        if (wrongLength && !partOfTransposed)
        {
            context.ReportDiagnostic(Descriptors.WrongLength.At(syntax.GetLocation(), Wording.WrongEntryCount(axis!, syntax.Elements.Count), Padding(axis!.Size - syntax.Elements.Count)));
        }

        var evaluator = new Evaluator(definitions, context.CancellationToken);
        var whole = Expression.At(literal);
        foreach (IOperation element in literal.Elements)
        {
            if (evaluator.Number(whole.With(element)) is { Radius: 0, IsFinite: false } entry && !evaluator.IsGuarded(literal))
            {
                context.ReportDiagnostic(Descriptors.NotFinite.At(element.Syntax.GetLocation(), Wording.NotFinite(entry.Value)));
            }
        }
    }

    private static void CheckRows(OperationAnalysisContext context, CollectionExpressionSyntax syntax, MatrixType shape, Axis? violated)
    {
        if (violated is not null)
        {
            bool transposed = IsTransposed(syntax, shape);
            string sentence = Wording.WrongRowCount(violated, syntax.Elements.Count) + (transposed ? "; its transpose would fit" : "");
            context.ReportDiagnostic(Descriptors.WrongLength.At(syntax.GetLocation(), sentence, transposed ? FixHints.TransposeLiteral : null));
        }

        if (DimensionDeclaration.AxisOf(shape.Columns!) is not { IsFixed: false } || syntax.Elements.Count == 0 || Length(syntax) is null || RowLength(syntax.Elements[0]) is not { } expected)
        {
            return;
        }

        for (int row = 1; row < syntax.Elements.Count; row++)
        {
            if (RowLength(syntax.Elements[row]) is { } found && found != expected)
            {
                context.ReportDiagnostic(Descriptors.WrongLength.At(syntax.Elements[row].GetLocation(), Wording.RaggedRow(row, found, expected), Padding(expected - found)));
            }
        }
    }

    private static string? Padding(int missing) => missing > 0 ? $"{FixHints.PadRow}:{Wording.Number(missing)}" : null;

    private static int? Length(CollectionExpressionSyntax literal) => literal.Elements.Any(element => element is SpreadElementSyntax) ? null : literal.Elements.Count;

    private static int? RowLength(CollectionElementSyntax row) => row is ExpressionElementSyntax { Expression: CollectionExpressionSyntax literal } ? Length(literal) : null;

    private static bool IsTransposed(CollectionExpressionSyntax literal, MatrixType? shape) =>
        shape?.Columns is not null && DimensionDeclaration.AxisOf(shape.Rows) is { IsFixed: true } rows && DimensionDeclaration.AxisOf(shape.Columns) is { } columns
        && literal.Elements.Count > 0 && literal.Elements.Count != rows.Size && columns.Admits(literal.Elements.Count) && literal.Elements.All(row => RowLength(row) == rows.Size);

    private static void CheckMember(OperationAnalysisContext context, Definitions definitions)
    {
        (ISymbol? member, _, ImmutableArray<IArgumentOperation> arguments) = Calls.Parts(context.Operation);
        if (arguments.IsEmpty || Attributes.Computes(member) is not { } operation || MatrixType.Of(member?.ContainingType) is not { } shape)
        {
            return;
        }

        var evaluator = new Evaluator(definitions, context.CancellationToken);
        foreach (IArgumentOperation argument in arguments)
        {
            int ordinal = argument.Parameter?.Ordinal ?? 0;
            if (operation == Operation.Parse && ordinal == 0 && evaluator.Text(Expression.At(argument.Value)) is { } text
                && MatrixFiles.Parse(text, context.Operation.Type, null, _ => null) is { Fault: { } fault } reading)
            {
                context.ReportDiagnostic(Descriptors.For(reading.FaultId).At(argument.Value.Syntax.GetLocation(), fault));
            }

            ITypeSymbol? dimension = operation is Operation.Entry or Operation.Row ? (ordinal == 0 ? shape.Rows : shape.Columns) : operation == Operation.Column ? shape.Columns : null;
            if (dimension is not null && DimensionDeclaration.AxisOf(dimension) is { IsFixed: true } axis
                && argument.Value.ConstantValue is { HasValue: true, Value: int index } && (index < 0 || index >= axis.Size) && !evaluator.IsGuarded(context.Operation))
            {
                context.ReportDiagnostic(Descriptors.IndexOutOfRange.At(argument.Value.Syntax.GetLocation(), Wording.IndexOutOfRange(index, axis.Name, axis.Size)));
            }
        }
    }
}
