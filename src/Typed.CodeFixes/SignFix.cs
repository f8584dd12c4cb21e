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

    private protected override (string Title, TextChange[] Changes)[] Edits(string hint, string detail, ExpressionSyntax node, ExpressionSyntax[] others) =>
        hint != FixHints.FlipSign ? [] : [.. others.Prepend(node).Where(entry => entry.Parent is ExpressionElementSyntax).Select(Flip)];

    private static (string Title, TextChange[] Changes) Flip(ExpressionSyntax entry)
    {
        string flipped = entry is PrefixUnaryExpressionSyntax negative && negative.IsKind(SyntaxKind.UnaryMinusExpression) ? negative.Operand.ToString() : "-" + Operand(entry);
        return ($"Change {entry} to {flipped}", [new(entry.Span, flipped)]);
    }
}
