using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.CompilerServices;
using Typed.Declarations;

namespace Typed.Analyzers.Units;

/// <summary>A product of letters, as the library's <c>[UnitRules]</c> writes it.</summary>
internal sealed record Formula((string Letter, int Power)[] Factors)
{
    public static Formula OfVector { get; } = Parse("R");

    public static Formula Parse(string text) =>
        new([
            .. text.Split('/')
                .SelectMany(
                    (part, k) =>
                        part.Split([' '], StringSplitOptions.RemoveEmptyEntries)
                            .Select(letter => (letter, k == 0 ? 1 : -1))
                )
                .Where(factor => factor.letter != "1"),
        ]);

    public bool Has(string letter) => Factors.Any(factor => factor.Letter == letter);
}

/// <summary>What the library's attributes say of the units of its members, read once for a compilation.</summary>
internal sealed class LibraryRules
{
    private readonly ConcurrentDictionary<ITypeSymbol, Dictionary<string, Formula>?> _rules = new(
        SymbolEqualityComparer.Default
    );
    private readonly ConcurrentDictionary<ITypeSymbol, bool?> _kinds = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, Operation?> _operations = new(SymbolEqualityComparer.Default);

    /// <summary>Whether a type is one of the library's objects, and not a matrix or a plain value.</summary>
    public static bool IsModel(ITypeSymbol? type) =>
        type
            is INamedTypeSymbol
            {
                ContainingAssembly.Name: TypedCode.Library,
                TypeKind: not TypeKind.Enum,
                Name: not ("Matrix" or "IMatrix" or "Dynamic" or "Joined")
            };

    public Operation? Computes(ISymbol member) => _operations.GetOrAdd(member.OriginalDefinition, Attributes.Computes);

    /// <summary>The kind of time of a type of system, or null for any other.</summary>
    public bool? IsDiscrete(ITypeSymbol type) =>
        _kinds.GetOrAdd(type.OriginalDefinition, static key => SystemType.Of(key)?.IsDiscrete);

    /// <summary>The rule for a parameter of a member, or for its result. One that has none is held to be a vector.</summary>
    public Formula? For(ISymbol member, IParameterSymbol? parameter, out bool isStated)
    {
        INamedTypeSymbol owner = member.ContainingType is { IsExtension: true, ContainingType: { } outer }
            ? outer
            : member.ContainingType;
        Formula? rule = null;
        Dictionary<string, Formula>? rules = _rules.GetOrAdd(owner.OriginalDefinition, Read);
        isStated =
            rules is not null
            && (
                parameter is null
                    ? rules.TryGetValue(member.Name, out rule)
                    : rules.TryGetValue($"{member.Name}.{parameter.Name}", out rule)
                        || rules.TryGetValue(parameter.Name, out rule)
            );
        return rules is null || rule?.Has("?") == true ? null : rule ?? Formula.OfVector;
    }

    private static Dictionary<string, Formula>? Read(ITypeSymbol type) =>
        Attributes.Find(type, "UnitRulesAttribute", "Typed.Contracts") is { } attribute
            ? UnitDeclaration
                .Texts(attribute)
                ?.Select(rule => rule.Split(':'))
                .ToDictionary(rule => rule[0], rule => Formula.Parse(rule[1]))
            : null;
}
