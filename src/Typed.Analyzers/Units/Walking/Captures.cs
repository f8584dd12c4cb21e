using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Units;

/// <summary>Which variables change after their declaration. A lambda cannot count on those, since it may run at any time.</summary>
internal static class Captures
{
    public static bool IsWritten(IOperation use) =>
        use.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == use,
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
            ITupleOperation tuple => IsWritten(tuple),
            _ => false,
        };

    public static HashSet<ISymbol> ChangedIn(IOperation code) =>
        new(
            code.Descendants()
                .Where(IsWritten)
                .Select(use =>
                    use switch
                    {
                        ILocalReferenceOperation local => local.Local,
                        IParameterReferenceOperation parameter => parameter.Parameter,
                        _ => (use as IMemberReferenceOperation)?.Member,
                    }
                )
                .OfType<ISymbol>(),
            SymbolEqualityComparer.Default
        );
}
