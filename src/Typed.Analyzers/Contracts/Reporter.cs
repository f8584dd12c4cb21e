using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Analyzers.Interpretation;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>
/// Places the diagnostics of a compilation. An editor shows only those that lie within the member being analyzed, so
/// each fault gets one there: on its entry if it can be, and otherwise on the argument, with the entry's place in the
/// message.
/// </summary>
internal sealed class Reporter(Compilation compilation)
{
    /// <summary>The entries in fields and data files that have been marked. Many members may use one.</summary>
    private readonly ConcurrentDictionary<(string Id, FileLinePositionSpan Place), bool> _marked = new();

    /// <summary>The sentence, followed by the place of an entry that is elsewhere.</summary>
    public static string Naming(string sentence, Location entry)
    {
        FileLinePositionSpan place = entry.GetLineSpan();
        string file = place.Path.Substring(place.Path.LastIndexOfAny(['/', '\\']) + 1);
        return $"{sentence} (at {file}, line {Wording.Number(place.StartLinePosition.Line + 1)}, column {Wording.Number(place.StartLinePosition.Character + 1)})";
    }

    /// <param name="finding">The fault.</param>
    /// <param name="member">The code that is being analyzed.</param>
    public IEnumerable<Diagnostic> Place(Finding finding, SyntaxNode member)
    {
        (string id, string sentence, SyntaxNode argument, IReadOnlyList<Location> entries, string? fix) = finding.Fault;
        DiagnosticDescriptor descriptor = Descriptors.For(id);
        Location use = (finding.Entry ?? finding.Site).GetLocation(),
            local = LocationOf(finding.Entry ?? argument);
        if (entries.Prepend(use).Append(finding.Site.GetLocation()).Any(location => IsSilenced(descriptor, location)))
        {
            yield break;
        }

        if (entries is not [var entry, ..])
        {
            string through = finding.Entry is null ? sentence : Naming(sentence, argument.GetLocation());
            yield return descriptor.At(local, through, null, finding.Site.GetLocation());
        }
        else if (IsOwnEntry(entry, member, finding))
        {
            yield return descriptor.At(entry, sentence, fix, [use, .. entries.Skip(1)]);
        }
        else
        {
            yield return descriptor.At(local, Naming(sentence, entry), fix, [.. entries]);
            if (IsStored(entry) && !OnOneLine(entry, local) && _marked.TryAdd((id, entry.GetLineSpan()), true))
            {
                yield return descriptor.At(entry, sentence, fix, [.. entries.Skip(1)]);
            }
        }
    }

    /// <summary>A declaration is marked by its name.</summary>
    public static Location LocationOf(SyntaxNode node) =>
        node switch
        {
            PropertyDeclarationSyntax property => property.Identifier.GetLocation(),
            MethodDeclarationSyntax method => method.Identifier.GetLocation(),
            MemberDeclarationSyntax or CompilationUnitSyntax or AccessorDeclarationSyntax => node.GetFirstToken()
                .GetLocation(),
            _ => node.GetLocation(),
        };

    /// <summary>
    /// An entry that a local function or lambda computes from its arguments belongs to the call that supplied them.
    /// </summary>
    private static bool IsOwnEntry(Location entry, SyntaxNode member, Finding finding)
    {
        if (entry.SourceTree != member.SyntaxTree || !member.Span.Contains(entry.SourceSpan))
        {
            return false;
        }

        SyntaxNode node = member.FindNode(entry.SourceSpan, getInnermostNodeForTie: true);
        bool isInOtherMember =
            member is CompilationUnitSyntax && !node.Ancestors().Any(outer => outer is GlobalStatementSyntax);
        bool isInHelper = node.Ancestors()
            .Any(outer =>
                outer is LocalFunctionStatementSyntax or AnonymousFunctionExpressionSyntax
                && !outer.Contains(finding.Entry ?? finding.Site)
            );
        return !isInOtherMember
            && !(isInHelper && node.DescendantNodesAndSelf().Any(part => part is IdentifierNameSyntax));
    }

    /// <summary>
    /// Whether an entry is a fault whoever uses it: it is in a data file, or is the value of a field or property.
    /// </summary>
    private static bool IsStored(Location entry) =>
        entry.SourceTree?.GetRoot().FindNode(entry.SourceSpan).FirstAncestorOrSelf<MemberDeclarationSyntax>()
            is null
                or FieldDeclarationSyntax
                or PropertyDeclarationSyntax;

    private static bool OnOneLine(Location first, Location second) =>
        (first.GetLineSpan().Path, first.GetLineSpan().StartLinePosition.Line)
        == (second.GetLineSpan().Path, second.GetLineSpan().StartLinePosition.Line);

    /// <summary>A #pragma around the entry or the call silences the fault.</summary>
    private bool IsSilenced(DiagnosticDescriptor descriptor, Location location) =>
        location.IsInSource
        && CompilationWithAnalyzers
            .GetEffectiveDiagnostics([descriptor.At(location, "")], compilation)
            .All(effective => effective.IsSuppressed);
}
