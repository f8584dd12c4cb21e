using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Typed.Declarations;

namespace Typed.Analyzers.Interpretation;

/// <summary>How one body of code uses its variables, lambdas and local functions included.</summary>
internal sealed class Variables
{
    private readonly HashSet<ISymbol> _captured = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> _changedByFunctions = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> _aliased = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, int> _writes = new(SymbolEqualityComparer.Default);

    public Variables(IOperation root)
    {
        foreach (IOperation operation in root.DescendantsAndSelf())
        {
            HasHandler |= operation is ICatchClauseOperation;
            IsIterator |=
                operation.Kind is OperationKind.YieldReturn or OperationKind.YieldBreak
                && FunctionAround(operation) is null;
            if (operation is IVariableDeclaratorOperation declarator && declarator.GetVariableInitializer() is not null)
            {
                Count(declarator.Symbol, 1);
            }
            else if (SymbolOf(operation) is { } symbol)
            {
                Note(operation, symbol);
            }
        }
    }

    public bool HasHandler { get; }

    public bool IsIterator { get; }

    /// <summary>The variables that a lambda or local function shares with the code around it.</summary>
    public IEnumerable<ISymbol> Captured => _captured;

    public bool IsCaptured(ISymbol variable) => _captured.Contains(variable);

    public bool IsChangedByFunction(ISymbol variable) => _changedByFunctions.Contains(variable);

    /// <summary>Whether a <c>ref</c> or a pointer to the variable exists, through which it may change unseen.</summary>
    public bool IsAliased(ISymbol variable) => variable is ILocalSymbol { IsRef: true } || _aliased.Contains(variable);

    /// <summary>Whether a variable gets only one value in its lifetime.</summary>
    public bool IsSetOnce(ISymbol variable) => Writes(variable) <= (variable is IParameterSymbol ? 0 : 1);

    public bool Touches(ISymbol member) => Writes(member.OriginalDefinition) > 0;

    /// <summary>
    /// Whether a reference is used as a place: it, or a part of it that is stored inside it, may get a value.
    /// </summary>
    public static bool MayWrite(IOperation reference)
    {
        IOperation target = reference;
        while (target.Parent is ITupleOperation or IDeclarationExpressionOperation)
        {
            target = target.Parent;
        }

        bool isMutable =
            reference.Type is { IsReferenceType: false, IsReadOnly: false, SpecialType: SpecialType.None } type
            && MatrixType.Of(type) is null;
        return IsTakenByReference(reference)
            || target.Parent switch
            {
                IAssignmentOperation assignment => assignment.Target == target,
                IIncrementOrDecrementOperation or IInvalidOperation => true,
                IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
                IInvocationOperation call => TakesReceiverByReference(call.TargetMethod)
                    || (isMutable && !call.TargetMethod.IsReadOnly),
                IMemberReferenceOperation member => TakesReceiverByReference(member.Member)
                    || (isMutable && MayWrite(member)),
                _ => false,
            };
    }

    /// <summary>
    /// Whether an expression stands after <c>ref</c> or <c>&amp;</c>, or is passed to a method that may hand back a
    /// reference to it.
    /// </summary>
    public static bool IsTakenByReference(IOperation reference) =>
        reference
            .Syntax.Ancestors()
            .FirstOrDefault(node => node is not (ParenthesizedExpressionSyntax or PostfixUnaryExpressionSyntax))
            is RefExpressionSyntax
                or MakeRefExpressionSyntax
        || reference.Parent is IAddressOfOperation
        || reference.Parent
            is IArgumentOperation
            {
                Parameter.RefKind: not RefKind.None,
                Parent: IInvocationOperation { TargetMethod.ReturnsByRef: true } or { Type.IsRefLikeType: true }
            }
        || (
            reference.Parent is IFieldReferenceOperation { Instance.Type.IsValueType: true } part
            && IsTakenByReference(part)
        );

    public static bool TakesReceiverByReference(ISymbol member) =>
        member.ContainingType?.ExtensionParameter?.RefKind == RefKind.Ref;

    private static ISymbol? SymbolOf(IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            IMemberReferenceOperation member => member.Member.OriginalDefinition,
            _ => null,
        };

    private static IMethodSymbol? FunctionAround(IOperation? operation)
    {
        while (operation is not (null or IAnonymousFunctionOperation or ILocalFunctionOperation))
        {
            operation = operation.Parent;
        }

        return (operation as IAnonymousFunctionOperation)?.Symbol ?? (operation as ILocalFunctionOperation)?.Symbol;
    }

    private void Note(IOperation reference, ISymbol symbol)
    {
        bool isCaptured =
            symbol is ILocalSymbol or IParameterSymbol
            && FunctionAround(reference) is { } function
            && !SymbolEqualityComparer.Default.Equals(function, symbol.ContainingSymbol);
        if (isCaptured)
        {
            _captured.Add(symbol);
        }

        if (!MayWrite(reference))
        {
            return;
        }

        // One assignment in a loop is many.
        Count(symbol, reference.Syntax.Ancestors().Any(Loops.Is) ? 2 : 1);
        if (isCaptured)
        {
            _changedByFunctions.Add(symbol);
        }

        if (IsTakenByReference(reference))
        {
            _aliased.Add(symbol);
        }
    }

    private int Writes(ISymbol symbol) => _writes.TryGetValue(symbol, out int count) ? count : 0;

    private void Count(ISymbol symbol, int writes) => _writes[symbol] = Writes(symbol) + writes;
}

internal static class Loops
{
    public static bool Is(SyntaxNode node) =>
        node is ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax;
}
