using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Typed.Analyzers;

namespace Typed.CodeFixes;

/// <summary>
/// A fix that the analyzer has already found to work, and named in the diagnostic. It only edits text, so layout and
/// comments stay.
/// </summary>
public abstract class HintedFix : CodeFixProvider
{
    private protected HintedFix() { }

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        SyntaxNode? root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (
                root is null
                || !diagnostic.Properties.TryGetValue(FixHints.Key, out string? hint)
                || hint is null
                || Find(root, diagnostic.Location) is not { } node
            )
            {
                continue;
            }

            string[] parts = hint.Split([':'], 2);
            ExpressionSyntax[] others =
            [
                .. diagnostic.AdditionalLocations.Select(location => Find(root, location)).OfType<ExpressionSyntax>(),
            ];
            foreach ((string title, TextChange[] changes) in Edits(parts[0], parts.Last(), node, others))
            {
                context.RegisterCodeFix(
                    CodeAction.Create(
                        title,
                        cancellation => ApplyAsync(context.Document, changes, cancellation),
                        title
                    ),
                    diagnostic
                );
            }
        }
    }

    /// <summary>The title and the changes of each way in which this fix answers the hint.</summary>
    /// <param name="hint">One of <see cref="FixHints"/>.</param>
    /// <param name="detail">What follows its colon.</param>
    /// <param name="node">The expression at the diagnostic.</param>
    /// <param name="others">The expressions at its further locations in the same file.</param>
    private protected abstract (string Title, TextChange[] Changes)[] Edits(
        string hint,
        string detail,
        ExpressionSyntax node,
        ExpressionSyntax[] others
    );

    /// <summary>The expression's text, in parentheses unless it binds as tightly as a member access.</summary>
    internal static string Operand(ExpressionSyntax node) =>
        node
            is SimpleNameSyntax
                or MemberAccessExpressionSyntax
                or InvocationExpressionSyntax
                or ElementAccessExpressionSyntax
                or ParenthesizedExpressionSyntax
        || node.IsKind(SyntaxKind.NumericLiteralExpression)
            ? node.ToString()
            : $"({node})";

    private static ExpressionSyntax? Find(SyntaxNode root, Location location) =>
        location.IsInSource
        && location.SourceTree?.FilePath == root.SyntaxTree.FilePath
        && root.FullSpan.Contains(location.SourceSpan)
            ? root.FindNode(location.SourceSpan, getInnermostNodeForTie: true) as ExpressionSyntax
            : null;

    private static async Task<Document> ApplyAsync(
        Document document,
        TextChange[] changes,
        CancellationToken cancellation
    )
    {
        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        return document.WithText(text.WithChanges(changes.OrderBy(change => change.Span.Start)));
    }
}
