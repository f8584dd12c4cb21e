using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Typed.Analyzers;
using Typed.Rules;

namespace Typed.CodeFixes;

/// <summary>Converts a number to the unit that is needed, or transposes a matrix whose units then fit (TYP401).</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class UnitFix : HintedFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [DiagnosticIds.UnitMismatch];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    private protected override (string Title, TextChange[] Changes)[] Edits(
        string hint,
        string detail,
        ExpressionSyntax node,
        ExpressionSyntax[] others
    )
    {
        if (hint == FixHints.TransposeArgument)
        {
            return [ShapeFix.Transposition(node)];
        }

        if (
            hint != FixHints.Convert
            || node is AssignmentExpressionSyntax
            || node.Parent is ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
        )
        {
            return [];
        }

        bool isProduct =
            node.Kind()
            is SyntaxKind.MultiplyExpression
                or SyntaxKind.DivideExpression
                or SyntaxKind.UnaryMinusExpression;
        string converted = $"{(isProduct ? node.ToString() : Operand(node))} {detail}";
        return
        [
            (
                $"Convert with '{detail}'",
                [new(node.Span, node.Parent.IsKind(SyntaxKind.ModuloExpression) ? $"({converted})" : converted)]
            ),
        ];
    }
}
