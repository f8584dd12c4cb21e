using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Typed.Analyzers;
using Typed.Rules;

namespace Typed.CodeFixes;

/// <summary>
/// Changes the sign of the one entry that keeps two matrices from commuting (TYP201), in whichever source or data file
/// it is.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
public sealed class SignFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [DiagnosticIds.NotCommuting];

    /// <summary>None: each change to a model's numbers deserves a look.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Project project = context.Document.Project;
        foreach (
            Diagnostic diagnostic in context.Diagnostics.Where(found =>
                found.Properties.TryGetValue(FixHints.Key, out string? hint) && hint == FixHints.FlipSign
            )
        )
        {
            foreach (Location entry in diagnostic.AdditionalLocations.Prepend(diagnostic.Location).Distinct())
            {
                // An editor hands over only the path of a location in another file.
                TextDocument? file = project
                    .Documents.Concat(project.AdditionalDocuments)
                    .FirstOrDefault(document => document.FilePath == entry.GetLineSpan().Path);
                if (
                    file is not null
                    && await FlipAsync(file, entry.SourceSpan, context.CancellationToken).ConfigureAwait(false)
                        is var (text, flipped)
                )
                {
                    string title =
                        $"Change {text.ToString(entry.SourceSpan)} to {flipped}{(file.Id == context.Document.Id ? "" : $" in {file.Name}")}";
                    SourceText changed = text.Replace(entry.SourceSpan, flipped);
                    Solution Apply() =>
                        file is Document
                            ? project.Solution.WithDocumentText(file.Id, changed)
                            : project.Solution.WithAdditionalDocumentText(file.Id, changed);
                    context.RegisterCodeFix(
                        CodeAction.Create(title, _ => Task.FromResult(Apply()), $"{title} at {entry.SourceSpan.Start}"),
                        diagnostic
                    );
                }
            }
        }
    }

    /// <summary>The file's text and the entry with its sign changed, or null if the span is no entry.</summary>
    private static async Task<(SourceText Text, string Flipped)?> FlipAsync(
        TextDocument file,
        TextSpan span,
        CancellationToken cancellation
    )
    {
        SourceText text = await file.GetTextAsync(cancellation).ConfigureAwait(false);
        string? flipped =
            span.End > text.Length || span.IsEmpty ? null
            : file is Document source
                ? FlipExpression(
                    (await source.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))?.FindNode(
                        span,
                        getInnermostNodeForTie: true
                    )
                )
            : FlipCell(text.ToString(span));
        return flipped is null ? null : (text, flipped);
    }

    private static string? FlipExpression(SyntaxNode? node) =>
        node switch
        {
            not ExpressionSyntax
            {
                Parent: ExpressionElementSyntax
                    or InitializerExpressionSyntax { RawKind: (int)SyntaxKind.ArrayInitializerExpression }
            } => null,
            PrefixUnaryExpressionSyntax negative when negative.IsKind(SyntaxKind.UnaryMinusExpression) =>
                negative.Operand.ToString(),
            _ => "-" + HintedFix.Operand((ExpressionSyntax)node),
        };

    private static string? FlipCell(string cell) =>
        cell[0] switch
        {
            '-' or '\u2212' => cell.Substring(1),
            '+' => "-" + cell.Substring(1),
            '.' or (>= '0' and <= '9') => "-" + cell,
            _ => null,
        };
}
