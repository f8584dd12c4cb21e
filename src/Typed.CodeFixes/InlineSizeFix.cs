using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Typed.Analyzers;
using Typed.Rules;

namespace Typed.CodeFixes;

/// <summary>Switches an oversized inline matrix type to the heap type of the same shape (TYP002).</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class InlineSizeFix : HintedFix
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [DiagnosticIds.TooLargeInline];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    private protected override (string Title, TextChange[] Changes)[] Edits(
        string hint,
        string detail,
        ExpressionSyntax node,
        ExpressionSyntax[] others
    )
    {
        (SyntaxNode? rows, SimpleNameSyntax? name) = node switch
        {
            QualifiedNameSyntax qualified => (qualified.Left, qualified.Right),
            MemberAccessExpressionSyntax access => (access.Expression, access.Name),
            _ => ((SyntaxNode?)null, (SimpleNameSyntax?)null),
        };
        bool imported = node.Ancestors()
            .SelectMany(scope => scope.ChildNodes())
            .OfType<UsingDirectiveSyntax>()
            .Any(directive => directive is { Alias: null, Name: { } used } && used.ToString() == "Typed");
        return
            hint == FixHints.UseHeapMatrix
            && name is GenericNameSyntax { TypeArgumentList.Arguments: { Count: 1 } columns }
            ?
            [
                (
                    "Use Matrix<,>, on the heap",
                    [new(node.Span, $"{(imported ? "" : "Typed.")}Matrix<{rows}, {columns[0]}>")]
                ),
            ]
            : [];
    }
}
