using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Typed.Analyzers.Evaluation;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Visiting;

/// <summary>Patterns and deconstruction.</summary>
internal sealed class Patterns(Interpreter run)
{
    public Value Deconstruct(IDeconstructionAssignmentOperation deconstruction)
    {
        Action<Value, ITypeSymbol?> store = Targets(deconstruction.Target);
        IOperation source = deconstruction.Value
            is IConversionOperation
            {
                Operand.Type: { IsTupleType: false, SpecialType: not SpecialType.System_Object }
            } conversion
            ? conversion.Operand
            : deconstruction.Value;
        store(run.Visitor.Evaluate(source), source.Type);
        return Value.Derived;
    }

    /// <summary>
    /// Finds the places on the left of a deconstruction, which comes before its right side is evaluated.
    /// </summary>
    private Action<Value, ITypeSymbol?> Targets(IOperation target)
    {
        target = target is IDeclarationExpressionOperation declaration ? declaration.Expression : target;
        if (target is not ITupleOperation tuple)
        {
            Place place = run.Locator.Locate(target);
            return (value, type) =>
                run.Memory.Store(
                    place,
                    SymbolEqualityComparer.Default.Equals(type, target.Type)
                        ? value
                        : run.Memory.Lose(value, Scalars.Convert(value, target.Type))
                );
        }

        Action<Value, ITypeSymbol?>[] stores = [.. tuple.Elements.Select(Targets)];
        return (value, type) =>
        {
            (Value Part, ITypeSymbol? Type)[] parts = PartsOf(value, type as INamedTypeSymbol, stores.Length);
            for (int k = 0; k < stores.Length; k++)
            {
                stores[k](parts[k].Part, parts[k].Type);
            }
        };
    }

    /// <summary>The elements of a tuple, or the positional members of a record.</summary>
    private (Value, ITypeSymbol?)[] PartsOf(Value whole, INamedTypeSymbol? type, int count)
    {
        if (type is { IsTupleType: true } && type.TupleElements.Length == count && whole is Composite tuple)
        {
            return [.. type.TupleElements.Select((element, k) => (tuple[k], (ITypeSymbol?)element.Type))];
        }

        IPropertySymbol[] properties =
            type is { IsRecord: true }
            && type.GetMembers("Deconstruct") is [IMethodSymbol { IsImplicitlyDeclared: true } method]
                ?
                [
                    .. method
                        .Parameters.SelectMany(parameter => type.GetMembers(parameter.Name))
                        .OfType<IPropertySymbol>()
                        .Where(property => Members.IsAutomatic(property) && !Members.IsOverridable(property)),
                ]
                : [];
        return properties.Length == count
            ? [.. properties.Select(property => (run.Memory.ReadMember(whole, property), (ITypeSymbol?)property.Type))]
            : [.. Enumerable.Repeat((run.Memory.Lose(whole, Value.Combining(whole)), (ITypeSymbol?)null), count)];
    }

    /// <summary>
    /// Whether a pattern matches, or null if that is not known. Its variables get their values either way.
    /// </summary>
    public bool? Match(IPatternOperation pattern, Value input)
    {
        // A union is matched by the case that it holds, which is not followed.
        if (
            IsUnion(pattern.InputType)
            && pattern is not (IDiscardPatternOperation or IDeclarationPatternOperation { MatchesNull: true })
        )
        {
            return Undecided(pattern, input);
        }

        // A boxed number matches by its type too.
        bool isPlain = pattern.InputType is { IsValueType: true } or { SpecialType: SpecialType.System_String };
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return true;
            case IConstantPatternOperation constant
                when run.Visitor.Evaluate(constant.Value) is var wanted && (isPlain || wanted is Null):
                return Scalars.Compare(BinaryOperatorKind.Equals, input, wanted);
            case IRelationalPatternOperation relation when isPlain:
                return Scalars.Compare(relation.OperatorKind, input, run.Visitor.Evaluate(relation.Value));
            case INegatedPatternOperation negation:
                return !Match(negation.Pattern, input);
            case IBinaryPatternOperation both:
                (bool? left, bool? right) = (Match(both.LeftPattern, input), Match(both.RightPattern, input));
                return both.OperatorKind == BinaryOperatorKind.And ? left & right : left | right;
            case IDeclarationPatternOperation { MatchesNull: true } variable:
                Declare(variable.DeclaredSymbol, input);
                return true;
            case IRecursivePatternOperation
            {
                PropertySubpatterns: [],
                DeconstructionSubpatterns: [],
                Syntax: RecursivePatternSyntax { Type: null }
            } anything:
                Declare(anything.DeclaredSymbol, input);
                return Scalars.Compare(BinaryOperatorKind.NotEquals, input, new Null());
            default:
                return Undecided(pattern, input);
        }
    }

    private static bool IsUnion(ITypeSymbol type) =>
        type
            is { IsUnion: true }
                or INamedTypeSymbol
                {
                    OriginalDefinition.SpecialType: SpecialType.System_Nullable_T,
                    TypeArguments: [{ IsUnion: true }]
                };

    private bool? Undecided(IPatternOperation pattern, Value input)
    {
        run.Memory.Escape(input);
        foreach (IOperation part in pattern.DescendantsAndSelf())
        {
            Declare(
                (part as IDeclarationPatternOperation)?.DeclaredSymbol
                    ?? (part as IRecursivePatternOperation)?.DeclaredSymbol
                    ?? (part as IListPatternOperation)?.DeclaredSymbol,
                Value.Combining(input)
            );
        }

        return null;
    }

    private void Declare(ISymbol? variable, Value value)
    {
        if (variable is ILocalSymbol)
        {
            run.Memory.Store(run.Locator.VariableOf(variable), value);
        }
    }
}
