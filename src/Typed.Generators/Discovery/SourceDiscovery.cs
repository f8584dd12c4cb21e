using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Declarations;
using Typed.Generators.Model;

namespace Typed.Generators.Discovery;

/// <summary>Finds what this compilation declares.</summary>
internal static class SourceDiscovery
{
    public static DimensionModel? Dimension(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        // An attribute repeated on another part of the type must not generate it twice.
        if (
            context.TargetSymbol is not INamedTypeSymbol { Name.Length: > 0 } type
            || DimensionDeclaration.FindAttribute(type) is not { } attribute
            || !context.Attributes.Contains(attribute)
            || DimensionDeclaration.Read(type, attribute, cancellation) is not { CanGenerate: true } declaration
        )
        {
            return null;
        }

        var self = new DimensionReference(Symbols.FullName(type), declaration.Axis.Size, Symbols.VisibilityOf(type));
        string[] units = UnitDeclaration.Find(type.GetAttributes()) is { } unit
            ? UnitDeclaration.Texts(unit) ?? []
            : [];
        return new(
            self,
            Symbols.Escape(type.Name),
            new(declaration.Axis.Components),
            new(units.Length == self.Size ? units : []),
            Symbols.PlacementOf(type)
        );
    }

    public static MatrixFileModel? MatrixFile(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        if (
            context
                is not {
                    TargetSymbol: IPropertySymbol
                    {
                        PartialImplementationPart: null,
                        IsPartialDefinition: true
                    } property,
                    TargetNode: PropertyDeclarationSyntax syntax
                }
            || MatrixFileDeclaration.Fault(property, cancellation) is not null
        )
        {
            return null;
        }

        // State.By<> is itself generated, so here it is an error type that still knows its container and argument.
        var type = MatrixType.Of(property.Type);
        AxisModel? rows = Axis(type?.Rows),
            columns = Axis(type?.Columns);
        bool isReadable =
            type is not null
            && property.Type.TypeKind != TypeKind.Interface
            && property.Type.OriginalDefinition.SpecialType != SpecialType.System_Nullable_T
            && (type.Columns is null || columns is not null);
        return new(
            Symbols.PlacementOf(property),
            string.Join(" ", syntax.Modifiers.Select(modifier => modifier.Text)),
            Symbols.FullName(property.Type),
            property.Name,
            MatrixFileDeclaration.PathOf(context.Attributes[0]),
            MatrixFileDeclaration.OptionsOf(context.Attributes[0]),
            isReadable ? rows : null,
            columns
        );
    }

    private static AxisModel? Axis(ITypeSymbol? dimension) =>
        dimension is not null && DimensionDeclaration.AxisOf(dimension) is { } axis
            ? new(axis.Name, axis.Size, new(axis.Components))
            : null;
}
