using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Units;

/// <summary>The units that one compilation's symbols declare, each read once.</summary>
internal sealed class DeclaredUnits
{
    private readonly ConcurrentDictionary<ISymbol, Quantity?> _values = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ITypeSymbol, Axis?> _axes = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ITypeSymbol, Unit?[]?> _components = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ITypeSymbol, MatrixType?> _shapes = new(SymbolEqualityComparer.Default);

    public static AttributeData? AttributeOf(ISymbol symbol) =>
        UnitDeclaration.Find(symbol.GetAttributes())
        ?? (
            symbol is IMethodSymbol method ? UnitDeclaration.Find(method.GetReturnTypeAttributes())
            : symbol is IPropertySymbol
            && symbol.ContainingType.GetMembers($"<{symbol.Name}>k__BackingField") is [var backing]
                ? UnitDeclaration.Find(backing.GetAttributes())
            : null
        );

    public static ITypeSymbol? TypeOf(ISymbol symbol) =>
        symbol switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            IParameterSymbol parameter => parameter.Type,
            ILocalSymbol local => local.Type,
            IMethodSymbol method => method.ReturnType,
            _ => symbol as ITypeSymbol,
        };

    /// <summary>The type of the items of an array, a span or a list.</summary>
    public static ITypeSymbol? ItemOf(ITypeSymbol? type) =>
        type switch
        {
            IArrayTypeSymbol array => array.ElementType,
            INamedTypeSymbol
            {
                Name: "Span"
                    or "ReadOnlySpan"
                    or "IEnumerable"
                    or "IReadOnlyList"
                    or "IReadOnlyCollection"
                    or "IList"
                    or "List"
                    or "ImmutableArray",
                TypeArguments: [var item]
            } => item,
            _ => null,
        };

    public static ITypeSymbol? Unwrapped(ITypeSymbol? type) =>
        type
            is INamedTypeSymbol
            {
                OriginalDefinition.SpecialType: SpecialType.System_Nullable_T,
                TypeArguments: [var inner]
            }
            ? inner
            : type;

    public static bool IsNumber(ITypeSymbol? type) =>
        Unwrapped(type)?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;

    /// <summary>What some units mean for a value of a type, or why they mean nothing. A half-typed type gives neither.</summary>
    public static (Quantity? Value, string? Fault) Read(string name, ITypeSymbol? type, string[] texts)
    {
        (Unit? Unit, string? Fault)[] units = [.. texts.Select(UnitParser.Parse)];
        if (Array.Find(units, unit => unit.Fault is not null).Fault is { } misspelt)
        {
            return (null, misspelt);
        }

        if (ItemOf(type) is { } itemType)
        {
            (Quantity? item, string? fault) = Read(name, itemType, texts);
            return (item is null ? null : new Sequence(item), fault);
        }

        string given = $"but is given {Wording.Count(texts.Length, "unit", "units")}";
        if (IsNumber(type))
        {
            return units is [({ } only, _)] ? (new Scalar(only), null) : (null, $"'{name}' is a number, {given}");
        }

        if (MatrixType.Of(type) is not { Columns: null } vector)
        {
            return (
                null,
                Unwrapped(type) is null or { TypeKind: TypeKind.Error }
                    ? null
                    : $"'{name}' cannot have a unit: it is not a dimension, a number, a vector or a list of them"
            );
        }

        return DimensionDeclaration.AxisOf(vector.Rows) is { } axis && !axis.Admits(units.Length)
            ? (null, $"'{name}' has {Wording.Count(axis.Size, "component", "components")}, {given}")
            : (Table.Of(units.Length, 1, (i, _) => units[i].Unit), null);
    }

    /// <summary>The units of a variable, a member or a method's result.</summary>
    public Quantity? Of(ISymbol symbol) =>
        _values.GetOrAdd(symbol, static key =>
            TextsOf(key) is { } texts ? Read(key.Name, TypeOf(key), texts).Value : null
        );

    public MatrixType? ShapeOf(ITypeSymbol? type) =>
        type is null or { SpecialType: not SpecialType.None } ? null : _shapes.GetOrAdd(type, MatrixType.Of);

    public Axis? AxisOf(ITypeSymbol? dimension) =>
        dimension is null ? null : _axes.GetOrAdd(dimension, DimensionDeclaration.AxisOf);

    /// <summary>The units of a dimension's components, or null if it has none.</summary>
    public Unit?[]? ComponentsOf(ITypeSymbol? dimension) =>
        AxisOf(dimension) is { IsFixed: true } ? _components.GetOrAdd(dimension!, ReadComponents) : null;

    /// <summary>The same for the type of a value, if that is a vector of one part. The parts of a joined one may be rates or integrals.</summary>
    public Unit?[]? OfVector(ITypeSymbol? type) =>
        ShapeOf(type) is { Columns: null } vector && AxisOf(vector.Rows)?.Parts is null
            ? ComponentsOf(vector.Rows)
            : null;

    private static string[]? TextsOf(ISymbol symbol) =>
        symbol switch
        {
            ILocalSymbol { DeclaringSyntaxReferences: [var place] } => place.GetSyntax()
                is VariableDeclaratorSyntax local
                ? UnitComment.For(local)?.Texts
                : null,
            _ when AttributeOf(symbol) is { } attribute => UnitDeclaration.Texts(attribute),
            IMethodSymbol { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: { } property } => TextsOf(property),
            IParameterSymbol
            {
                Name: "value",
                ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.PropertySet, AssociatedSymbol: { } property }
            } => TextsOf(property),
            IPropertySymbol { ContainingType.IsRecord: true } => symbol
                .ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
                .Where(parameter => parameter.Name == symbol.Name)
                .Select(TextsOf)
                .FirstOrDefault(),
            IParameterSymbol { ContainingSymbol: IMethodSymbol method } parameter => (
                Inherited(method) as IMethodSymbol
            )?.Parameters.ElementAtOrDefault(parameter.Ordinal)
                is { } model
                ? TextsOf(model)
                : null,
            IMethodSymbol or IPropertySymbol => Inherited(symbol) is { } model ? TextsOf(model) : null,
            _ => null,
        };

    /// <summary>The member that one overrides or implements.</summary>
    private static ISymbol? Inherited(ISymbol member) =>
        (member as IMethodSymbol)?.OverriddenMethod
        ?? (ISymbol?)(member as IPropertySymbol)?.OverriddenProperty
        ?? (
            member.Locations.Any(place => place.IsInSource)
            && member.ContainingType is { TypeKind: not TypeKind.Interface } type
                ? type
                    .AllInterfaces.SelectMany(face => face.GetMembers(member.Name.Split('.').Last()))
                    .FirstOrDefault(model =>
                        SymbolEqualityComparer.Default.Equals(type.FindImplementationForInterfaceMember(model), member)
                    )
                : null
        );

    private Unit?[]? ReadComponents(ITypeSymbol dimension)
    {
        if (AxisOf(dimension)?.Parts is var (first, second) && dimension is INamedTypeSymbol joined)
        {
            (Unit?[]? leading, Unit?[]? rest) = (
                ComponentsOf(joined.TypeArguments[0]),
                ComponentsOf(joined.TypeArguments[1])
            );
            return leading is null && rest is null
                ? null
                : [.. leading ?? new Unit?[first.Size], .. rest ?? new Unit?[second.Size]];
        }

        return Of(dimension) is Table units ? [.. units.Known] : null;
    }
}
