using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers;

/// <summary>Checks the rows and entries of literals against their types (TYP101).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class LiteralAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Descriptors.WrongLength];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        TypedCode.OnOperations(
            context,
            (OperationKind.CollectionExpression, CheckLiteral),
            (OperationKind.Conversion, ExplainFlatLiteral)
        );
    }

    private static void CheckLiteral(OperationSite context)
    {
        var literal = (ICollectionExpressionOperation)context.Operation;
        if (
            MatrixType.Of(literal.Type) is not { } shape
            || literal.Syntax is not CollectionExpressionSyntax syntax
            || syntax.CloseBracketToken.IsMissing
            || Expectations.IsExpectedToThrow(literal)
            || (shape.Columns is not null && IsFlat(literal))
        )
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
        bool partOfTransposed =
            literal.Parent?.Parent is ICollectionExpressionOperation { Syntax: CollectionExpressionSyntax outer } parent
            && IsTransposed(outer, MatrixType.Of(parent.Type));
        if (wrongLength && !partOfTransposed)
        {
            int count = Entries(syntax).Length;
            context.ReportDiagnostic(
                Descriptors.WrongLength.At(
                    syntax.GetLocation(),
                    Wording.WrongEntryCount(axis!, count),
                    Padding(axis!.Size - count)
                )
            );
        }
    }

    /// <summary>Of a matrix that is written as a vector, C# says only that a number is no row.</summary>
    private static void ExplainFlatLiteral(OperationSite context)
    {
        if (
            context.Operation
                is not IConversionOperation
                {
                    Conversion.Exists: false,
                    Operand: ICollectionExpressionOperation { Syntax: CollectionExpressionSyntax syntax } literal
                } conversion
            || MatrixType.Of(conversion.Type) is not { Columns: { } columns } shape
            || !IsFlat(literal)
            || Length(syntax) is not { } count
        )
        {
            return;
        }

        bool Fits(int rowCount, int columnCount) =>
            DimensionDeclaration.AxisOf(shape.Rows)?.Admits(rowCount) == true
            && DimensionDeclaration.AxisOf(columns)?.Admits(columnCount) == true;
        (string advice, string? fix) =
            Fits(count, 1) ? ("; a column is [[a], [b]]", FixHints.WrapEntries)
            : Fits(1, count) ? ("; a row is [[a, b]]", FixHints.WrapLiteral)
            : ("", null);
        context.ReportDiagnostic(
            Descriptors.WrongLength.At(
                syntax.GetLocation(),
                $"A matrix is a list of rows, each in brackets of its own, but this is a list of numbers{advice}",
                fix
            )
        );
    }

    private static bool IsFlat(ICollectionExpressionOperation literal) =>
        !literal.Elements.IsEmpty
        && literal.Elements.All(element =>
            (element is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand : element)
                .Type
                ?.SpecialType
                is >= SpecialType.System_SByte
                    and <= SpecialType.System_Double
        );

    private static void CheckRows(
        OperationSite context,
        CollectionExpressionSyntax syntax,
        MatrixType shape,
        Axis? violated
    )
    {
        CollectionElementSyntax[] rows = Entries(syntax);
        if (violated is not null)
        {
            bool transposed = IsTransposed(syntax, shape);
            string sentence =
                Wording.WrongRowCount(violated, rows.Length) + (transposed ? "; its transpose would fit" : "");
            context.ReportDiagnostic(
                Descriptors.WrongLength.At(
                    syntax.GetLocation(),
                    sentence,
                    transposed ? FixHints.TransposeLiteral : null
                )
            );
        }

        if (
            DimensionDeclaration.AxisOf(shape.Columns!) is not { IsFixed: false }
            || rows.Length == 0
            || Length(syntax) is null
            || RowLength(rows[0]) is not { } expected
        )
        {
            return;
        }

        for (int row = 1; row < rows.Length; row++)
        {
            if (RowLength(rows[row]) is { } found && found != expected)
            {
                context.ReportDiagnostic(
                    Descriptors.WrongLength.At(
                        rows[row].GetLocation(),
                        Wording.RaggedRow(row, found, expected),
                        Padding(expected - found)
                    )
                );
            }
        }
    }

    private static string? Padding(int missing) => missing > 0 ? $"{FixHints.PadRow}:{Wording.Number(missing)}" : null;

    /// <summary>C# lists a leading <c>with()</c> among the elements.</summary>
    private static CollectionElementSyntax[] Entries(CollectionExpressionSyntax literal) =>
        [.. literal.Elements.Where(element => element is not WithElementSyntax)];

    private static int? Length(CollectionExpressionSyntax literal) =>
        literal.Elements.Any(element => element is SpreadElementSyntax) ? null : Entries(literal).Length;

    private static int? RowLength(CollectionElementSyntax row) =>
        row is ExpressionElementSyntax { Expression: CollectionExpressionSyntax literal } ? Length(literal) : null;

    private static bool IsTransposed(CollectionExpressionSyntax literal, MatrixType? shape) =>
        shape?.Columns is not null
        && DimensionDeclaration.AxisOf(shape.Rows) is { IsFixed: true } rows
        && DimensionDeclaration.AxisOf(shape.Columns) is { } columns
        && Entries(literal) is { Length: > 0 } written
        && written.Length != rows.Size
        && columns.Admits(written.Length)
        && written.All(row => RowLength(row) == rows.Size);
}
