using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Typed.Analyzers;
using Typed.Rules;

namespace Typed.CodeFixes;

/// <summary>
/// Transposes a literal that is written the wrong way round, brackets the rows of a flat one, or pads a short row with
/// zeros (TYP101).
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class LiteralFix : HintedFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [DiagnosticIds.WrongLength];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    private protected override (string Title, TextChange[] Changes)[] Edits(
        string hint,
        string detail,
        ExpressionSyntax node,
        ExpressionSyntax[] others
    ) =>
        (hint, node) switch
        {
            (FixHints.TransposeLiteral, CollectionExpressionSyntax literal) =>
            [
                ("Transpose the literal", [new(literal.Span, Transpose(literal))]),
            ],
            (FixHints.WrapEntries, CollectionExpressionSyntax list) =>
            [
                ("Write it as a column", [.. Entries(list).Select(entry => new TextChange(entry.Span, $"[{entry}]"))]),
            ],
            (FixHints.WrapLiteral, CollectionExpressionSyntax list) =>
            [
                ("Write it as a row", [new(list.Span, $"[{list}]")]),
            ],
            (FixHints.PadRow, CollectionExpressionSyntax row) =>
            [
                ("Pad with zeros", [Pad(row, int.Parse(detail, CultureInfo.InvariantCulture))]),
            ],
            _ => [],
        };

    private static ExpressionElementSyntax[] Entries(CollectionExpressionSyntax literal) =>
        [.. literal.Elements.OfType<ExpressionElementSyntax>()];

    private static string Transpose(CollectionExpressionSyntax literal)
    {
        CollectionExpressionSyntax[] rows =
        [
            .. Entries(literal).Select(row => row.Expression).OfType<CollectionExpressionSyntax>(),
        ];
        IEnumerable<string> columns = Enumerable
            .Range(0, Entries(rows[0]).Length)
            .Select(j => $"[{string.Join(", ", rows.Select(row => Entries(row)[j].ToString()))}]");
        return $"[{string.Join(", ", columns)}]";
    }

    private static TextChange Pad(CollectionExpressionSyntax row, int missing)
    {
        string zeros = string.Join(", ", Enumerable.Repeat("0", missing));
        return row.Elements.Count == 0
            ? new(new(row.OpenBracketToken.Span.End, 0), zeros)
            : new(new(row.Elements.Last().Span.End, 0), ", " + zeros);
    }
}
