using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Typed.Analyzers;
using Typed.Rules;

namespace Typed.CodeFixes;

/// <summary>Transposes an argument, swaps two that fit the other way round, or gives a block its ports (TYP102).</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class ShapeFix : HintedFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [DiagnosticIds.ShapeMismatch];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    private protected override (string Title, TextChange[] Changes)[] Edits(
        string hint,
        string detail,
        ExpressionSyntax node,
        ExpressionSyntax[] others
    )
    {
        if (hint == FixHints.TypeArguments && others.FirstOrDefault() is SimpleNameSyntax factory)
        {
            string typed = $"{factory.Identifier.Text}<{detail}>";
            return [($"Write {typed}", [new(factory.Span, typed)])];
        }

        if (hint == FixHints.Rename && others.FirstOrDefault() is SimpleNameSyntax method)
        {
            return [($"Write {detail}", [new(method.Span, detail)])];
        }

        if (hint == FixHints.SwapArguments && others.FirstOrDefault() is { } other)
        {
            string Moved(ExpressionSyntax moved) => moved.Parent is ArgumentSyntax ? moved.ToString() : Operand(moved);
            return [("Swap the two matrices", [new(node.Span, Moved(other)), new(other.Span, Moved(node))])];
        }

        return hint == FixHints.TransposeArgument ? [Transposition(node)] : [];
    }

    internal static (string Title, TextChange[] Changes) Transposition(ExpressionSyntax node)
    {
        // The result of a call cannot be passed with an explicit 'in'.
        TextSpan span = node.Parent is ArgumentSyntax { RefKindKeyword.RawKind: not 0 } argument
            ? TextSpan.FromBounds(argument.RefKindKeyword.SpanStart, node.Span.End)
            : node.Span;
        return
            node
                is InvocationExpressionSyntax
                {
                    ArgumentList.Arguments.Count: 0,
                    Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Transpose" } access
                }
            ? ("Remove the transpose", [new(span, access.Expression.ToString())])
            : ("Transpose the matrix", [new(span, Operand(node) + ".Transpose()")]);
    }
}
