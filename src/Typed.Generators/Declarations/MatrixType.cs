using Microsoft.CodeAnalysis;

namespace Typed.Declarations;

/// <summary>A matrix or vector type, taken apart.</summary>
/// <param name="Rows">The dimension of the rows, or of the vector.</param>
/// <param name="Columns">The dimension of the columns, or null for a vector.</param>
/// <param name="IsInline">Whether it is a generated <c>By</c> type.</param>
internal sealed record MatrixType(ITypeSymbol Rows, ITypeSymbol? Columns, bool IsInline)
{
    public static MatrixType? Of(ITypeSymbol? type) =>
        type switch
        {
            INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable => Of(
                nullable.TypeArguments[0]
            ),
            INamedTypeSymbol { Name: "By", Arity: 1, ContainingType: { } rows } inline
                when DimensionDeclaration.FindAttribute(rows) is not null => new(rows, inline.TypeArguments[0], true),
            INamedTypeSymbol { Name: "Matrix" or "IMatrix", Arity: 2 } heap when IsInTyped(heap) => new(
                heap.TypeArguments[0],
                heap.TypeArguments[1],
                false
            ),
            INamedTypeSymbol { Name: "Dynamic" or "Joined" } vector when IsInTyped(vector) => new(vector, null, false),
            INamedTypeSymbol { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None } vector
                when DimensionDeclaration.FindAttribute(vector) is not null => new(vector, null, false),
            _ => null,
        };

    public static bool IsInTyped(ISymbol symbol) =>
        symbol.ContainingNamespace is { Name: "Typed", ContainingNamespace.IsGlobalNamespace: true };
}
