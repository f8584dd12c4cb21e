using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Typed.Analyzers.Interpretation;

/// <summary>How the members of the project's own types are stored and dispatched.</summary>
internal static class Members
{
    /// <summary>
    /// The symbol under which a field, an automatic property or a primary constructor's parameter is stored.
    /// </summary>
    public static ISymbol Key(ISymbol member) =>
        (member is IFieldSymbol { AssociatedSymbol: IPropertySymbol property } ? property : member).OriginalDefinition;

    /// <summary>Whether a member keeps the value that it has once its object is built.</summary>
    public static bool IsImmutable(object key) =>
        key is IFieldSymbol { IsReadOnly: true }
        || (key is IPropertySymbol { SetMethod: null or { IsInitOnly: true } } property && IsAutomatic(property));

    /// <summary>Whether a property of the project is only a field.</summary>
    public static bool IsAutomatic(IPropertySymbol property) =>
        property
            is {
                IsAbstract: false,
                IsExtern: false,
                IsPartialDefinition: false,
                DeclaringSyntaxReferences: [var reference]
            }
        && reference.GetSyntax() switch
        {
            ParameterSyntax => true,
            PropertyDeclarationSyntax { AccessorList: { } list } => list.Accessors.All(accessor =>
                accessor is { Body: null, ExpressionBody: null }
            ),
            _ => false,
        };

    public static bool IsPrimaryConstructor(ISymbol? symbol) =>
        symbol is IMethodSymbol { MethodKind: MethodKind.Constructor, DeclaringSyntaxReferences: [var reference] }
        && reference.GetSyntax() is TypeDeclarationSyntax;

    /// <summary>
    /// The instance fields of a type and of its bases, with the parameters that a primary constructor may capture.
    /// </summary>
    public static IEnumerable<ISymbol> Stored(INamedTypeSymbol? type) =>
        type is null or { DeclaringSyntaxReferences.IsEmpty: true }
            ? []
            : type
                .OriginalDefinition.GetMembers()
                .OfType<IFieldSymbol>()
                .Where(field =>
                    !field.IsStatic
                    && field.AssociatedSymbol is not IEventSymbol
                    && (field.AssociatedSymbol is not null || !field.IsImplicitlyDeclared)
                )
                .Select(Key)
                .Concat(
                    type.OriginalDefinition.InstanceConstructors.Where(IsPrimaryConstructor)
                        .SelectMany(constructor => constructor.Parameters)
                )
                .Concat(Stored(type.BaseType));

    public static ITypeSymbol? TypeOf(ISymbol symbol) =>
        symbol switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            IParameterSymbol parameter => parameter.Type,
            _ => null,
        };

    public static bool IsOverridable(ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride)
        && !member.IsSealed
        && member.ContainingType is { IsSealed: false };

    /// <summary>The member that a virtual call reaches on an object of a known class, or null.</summary>
    public static T? Dispatch<T>(T member, INamedTypeSymbol? exactType)
        where T : class, ISymbol
    {
        if (!IsOverridable(member))
        {
            return member;
        }

        ISymbol? declared = member is IMethodSymbol method ? method.ConstructedFrom : member;
        declared =
            member.ContainingType.TypeKind == TypeKind.Interface
                ? exactType?.FindImplementationForInterfaceMember(declared)
                : declared;
        if (declared?.ContainingType.TypeKind == TypeKind.Interface)
        {
            return declared as T;
        }

        for (INamedTypeSymbol? type = exactType; type is not null && declared is not null; type = type.BaseType)
        {
            if (type.GetMembers(declared.Name).FirstOrDefault(candidate => Overrides(candidate, declared)) is T found)
            {
                return found;
            }
        }

        return null;
    }

    private static bool Overrides(ISymbol? candidate, ISymbol member) =>
        candidate is not null
        && (
            SymbolEqualityComparer.Default.Equals(candidate.OriginalDefinition, member.OriginalDefinition)
            || Overrides(
                (candidate as IMethodSymbol)?.OverriddenMethod
                    ?? (ISymbol?)(candidate as IPropertySymbol)?.OverriddenProperty,
                member
            )
        );
}
