using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Typed.Analyzers.Units;

/// <summary>
/// The comment <c>// [Unit("kg")]</c>, which stands for the attribute that C# allows no local. It speaks of the locals
/// that end on its line, or, on the line above a declaration, of all in that.
/// </summary>
/// <param name="Comment">The comment.</param>
/// <param name="Locals">The locals that it speaks of.</param>
/// <param name="Texts">Its units, or null if it is not written as the attribute would be.</param>
internal sealed record UnitComment(SyntaxTrivia Comment, VariableDeclaratorSyntax[] Locals, string[]? Texts)
{
    private const string Opening = "[Unit(";

    private static readonly Regex Whole = new("""\[Unit\(\s*"(?<unit>[^"]*)"\s*(?:,\s*"(?<unit>[^"]*)"\s*)*\)\]""");

    private static readonly ConditionalWeakTable<LocalDeclarationStatementSyntax, UnitComment[]> Known = new();

    /// <summary>Code that is commented out has its semicolon, and does not count.</summary>
    public static bool Is(SyntaxTrivia trivia) =>
        trivia.Kind() is SyntaxKind.SingleLineCommentTrivia or SyntaxKind.MultiLineCommentTrivia
        && trivia.ToString() is var text
        && text.IndexOf(Opening, StringComparison.Ordinal) is >= 0 and var start
        && text.IndexOf(';', start) < 0;

    /// <summary>Whether a declaration of locals has such a comment. It is asked of every one in a project, and so is quick.</summary>
    public static bool IsOn(LocalDeclarationStatementSyntax statement) => Comments(statement).Any();

    /// <summary>The comments on a declaration of locals.</summary>
    public static UnitComment[] On(LocalDeclarationStatementSyntax statement) =>
        Known.GetValue(statement, key =>
            [
                .. Comments(key)
                    .Select(comment =>
                        Read(
                            comment,
                            comment.SpanStart < key.SpanStart ? [.. key.Declaration.Variables] : Before(comment, key)
                        )
                    ),
            ]
        );

    /// <summary>The part of a comment that speaks of one local.</summary>
    public static UnitComment? For(VariableDeclaratorSyntax local) =>
        local.Parent?.Parent is LocalDeclarationStatementSyntax statement
            ? (
                statement.SemicolonToken.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia)
                    ? On(statement)
                    : OnOneLine(statement).SelectMany(On)
            )
                .FirstOrDefault(comment => comment.Locals.Contains(local))
                ?.Only(local)
            : null;

    /// <summary>Several locals take a unit each, or one for all.</summary>
    public UnitComment Only(VariableDeclaratorSyntax local) =>
        this with
        {
            Locals = [local],
            Texts =
                Locals.Length == 1 || Texts?.Length == 1 ? Texts
                : Texts?.Length == Locals.Length ? [Texts[Array.IndexOf(Locals, local)]]
                : null,
        };

    private static IEnumerable<SyntaxTrivia> Comments(LocalDeclarationStatementSyntax statement)
    {
        int lines = 0;
        foreach (SyntaxTrivia above in statement.GetLeadingTrivia().Reverse())
        {
            lines += above.IsKind(SyntaxKind.EndOfLineTrivia) ? 1 : 0;
            if (lines <= 1 && Is(above))
            {
                yield return above;
            }
        }

        SeparatedSyntaxList<VariableDeclaratorSyntax> locals = statement.Declaration.Variables;
        for (int k = 0; k <= locals.SeparatorCount; k++)
        {
            foreach (
                SyntaxTrivia beside in (
                    k < locals.SeparatorCount ? locals.GetSeparator(k) : statement.SemicolonToken
                ).TrailingTrivia
            )
            {
                if (Is(beside))
                {
                    yield return beside;
                }
            }
        }
    }

    /// <summary>The locals that end on a comment's line, before it.</summary>
    private static VariableDeclaratorSyntax[] Before(SyntaxTrivia comment, LocalDeclarationStatementSyntax statement)
    {
        SourceText text = statement.SyntaxTree.GetText();
        int start = comment.SpanStart;
        while (start > 0 && text[start - 1] != '\n')
        {
            start--;
        }

        return
        [
            .. OnOneLine(statement)
                .SelectMany(each => each.Declaration.Variables)
                .Where(local => local.Span.End > start && local.Span.End <= comment.SpanStart),
        ];
    }

    /// <summary>A declaration, and those beside it that share a line with it.</summary>
    private static List<LocalDeclarationStatementSyntax> OnOneLine(LocalDeclarationStatementSyntax statement)
    {
        static bool EndsLine(SyntaxToken token) => token.TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia);
        List<LocalDeclarationStatementSyntax> line = [statement];
        while (
            line[0].GetFirstToken().GetPreviousToken() is { Parent: LocalDeclarationStatementSyntax earlier } end
            && !EndsLine(end)
        )
        {
            line.Insert(0, earlier);
        }

        while (
            line[^1].SemicolonToken is { IsMissing: false } last
            && !EndsLine(last)
            && last.GetNextToken().Parent?.FirstAncestorOrSelf<StatementSyntax>()
                is LocalDeclarationStatementSyntax later
            && later.SpanStart > last.SpanStart
        )
        {
            line.Add(later);
        }

        return line;
    }

    private static UnitComment Read(SyntaxTrivia comment, VariableDeclaratorSyntax[] locals) =>
        new(
            comment,
            locals,
            Whole.Match(comment.ToString()) is { Success: true } match
                ? [.. match.Groups["unit"].Captures.Cast<Capture>().Select(unit => unit.Value)]
                : null
        );
}
