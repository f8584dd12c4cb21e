using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Declarations;

namespace Typed.Analyzers.Contracts;

/// <summary>One contract attribute.</summary>
/// <param name="Rule">Its row of the table.</param>
/// <param name="Others">The names of the other matrices that it involves.</param>
internal sealed record Contract(ContractRule Rule, string[] Others)
{
    /// <summary>The contracts of a parameter, field or property, with those of what it overrides.</summary>
    public static IEnumerable<Contract> Of(ISymbol? symbol)
    {
        for (; symbol is not null; symbol = Overridden(symbol))
        {
            foreach (AttributeData attribute in symbol.GetAttributes())
            {
                if (
                    attribute.AttributeClass is { BaseType: { Name: "MatrixContractAttribute" } baseType } type
                    && MatrixType.IsInTyped(baseType)
                    && ContractRules.For(type) is { } rule
                )
                {
                    string[] others =
                    [
                        .. attribute
                            .ConstructorArguments.Select((_, index) => Attributes.Argument(attribute, index))
                            .OfType<string>(),
                    ];
                    yield return new(rule, others);
                }
            }
        }
    }

    private static ISymbol? Overridden(ISymbol symbol) =>
        symbol switch
        {
            IParameterSymbol { ContainingSymbol: IMethodSymbol method } parameter =>
                method.OverriddenMethod?.Parameters.ElementAtOrDefault(parameter.Ordinal),
            IPropertySymbol property => property.OverriddenProperty,
            _ => null,
        };
}
