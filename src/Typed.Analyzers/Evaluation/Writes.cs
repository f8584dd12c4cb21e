using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Typed.Analyzers.Evaluation;

/// <summary>Every place in one body of code where a variable may get a value, lambdas and local functions included.</summary>
internal sealed class Writes
{
    private readonly Dictionary<ISymbol, List<IOperation>> _places = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, IVariableDeclaratorOperation> _declarators = new(SymbolEqualityComparer.Default);

    public Writes(IOperation root)
    {
        foreach (IOperation operation in root.DescendantsAndSelf())
        {
            if (operation is IVariableDeclaratorOperation declarator)
            {
                _declarators[declarator.Symbol] = declarator;
            }
            else if (SymbolOf(operation) is { } symbol && MayWrite(operation))
            {
                (_places.TryGetValue(symbol, out List<IOperation>? places) ? places : _places[symbol] = []).Add(operation);
            }
        }
    }

    public bool Touches(ISymbol member) => _places.ContainsKey(member.OriginalDefinition);

    /// <summary>The one value that a local ever has: its initializer, or one plain assignment in the block that declares it.</summary>
    public IOperation? OnlyValue(ILocalSymbol local)
    {
        if (local.IsRef || !_declarators.TryGetValue(local, out IVariableDeclaratorOperation? declarator))
        {
            return null;
        }

        IOperation? initial = declarator.GetVariableInitializer()?.Value;
        if (!_places.TryGetValue(local, out List<IOperation>? places))
        {
            return initial;
        }

        return initial is null && places.Count == 1
            && places[0].Parent is ISimpleAssignmentOperation { IsRef: false, Parent: IExpressionStatementOperation statement } assignment
            && assignment.Target == places[0] && statement.Parent == declarator.Parent?.Parent?.Parent
            ? assignment.Value
            : null;
    }

    private static ISymbol? SymbolOf(IOperation operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IMemberReferenceOperation member => member.Member.OriginalDefinition,
        _ => null,
    };

    private static bool MayWrite(IOperation reference)
    {
        if (reference.Syntax.Ancestors().FirstOrDefault(node => node is not (ParenthesizedExpressionSyntax or PostfixUnaryExpressionSyntax)) is RefExpressionSyntax or MakeRefExpressionSyntax)
        {
            return true;
        }

        IOperation target = reference;
        while (target.Parent is ITupleOperation or IDeclarationExpressionOperation)
        {
            target = target.Parent;
        }

        return target.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == target,
            IIncrementOrDecrementOperation or IAddressOfOperation or IInvalidOperation => true,
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out or RefKind.RefReadOnlyParameter
                || argument.Parent is IInvocationOperation { TargetMethod.ReturnsByRef: true },
            IInvocationOperation call => TakesReceiverByReference(call.TargetMethod),
            IMemberReferenceOperation member => TakesReceiverByReference(member.Member),
            _ => false,
        };
    }

    private static bool TakesReceiverByReference(ISymbol member) => member.ContainingType?.ExtensionParameter?.RefKind == RefKind.Ref;
}
