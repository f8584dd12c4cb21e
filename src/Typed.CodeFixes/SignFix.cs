using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Typed.Analyzers;
using Typed.Contracts;

namespace Typed.CodeFixes;

/// <summary>Changes the sign of the one entry that keeps two matrices from commuting (TYP201).</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class SignFix : HintedFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [DiagnosticIds.NotCommuting];

    /// <summary>None: each change to a model's numbers deserves a look.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    private protected override (string Title, TextChange[] Changes)? Edit(string hint, string detail, ExpressionSyntax node, ExpressionSyntax? other)
    {
        // A matrix parsed from a string is located at that string, which has no sign.
        if (hint != FixHints.FlipSign || node.Parent is not ExpressionElementSyntax)
        {
            return null;
        }

        string flipped = node is PrefixUnaryExpressionSyntax negative && negative.IsKind(SyntaxKind.UnaryMinusExpression) ? negative.Operand.ToString() : "-" + Operand(node);
        return ($"Change {node} to {flipped}", [new(node.Span, flipped)]);
    }
}
