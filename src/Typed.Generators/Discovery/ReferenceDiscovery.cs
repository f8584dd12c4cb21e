using Microsoft.CodeAnalysis;
using Typed.Declarations;
using Typed.Generators.Emit;
using Typed.Generators.Model;

namespace Typed.Generators.Discovery;

/// <summary>Finds the dimensions of referenced assemblies, looking only into those that use Typed.</summary>
internal static class ReferenceDiscovery
{
    public static ReferencedDimensions Find(Compilation compilation, CancellationToken cancellation)
    {
        var dimensions = new List<DimensionReference>();
        var members = new List<IMethodSymbol>();
        IEnumerable<INamedTypeSymbol> types = compilation
            .SourceModule.ReferencedAssemblySymbols.Where(assembly =>
                assembly.Modules.Any(module =>
                    module.ReferencedAssemblies.Any(reference => reference.Name == "Typed.Core")
                )
            )
            .SelectMany(assembly => AccessibleTypes(assembly.GlobalNamespace, compilation));
        foreach (INamedTypeSymbol type in types)
        {
            cancellation.ThrowIfCancellationRequested();
            if (type.Name.StartsWith(ExtensionsEmitter.ClassPrefix, StringComparison.Ordinal))
            {
                members.AddRange(type.GetMembers().OfType<IMethodSymbol>());
            }
            else if (
                DimensionDeclaration.AxisOf(type) is { IsFixed: true } axis
                && type.GetTypeMembers("By", 1).FirstOrDefault() is { } matrix
                && HasOneMeaning(type, compilation)
            )
            {
                // A protected internal type is internal to a friend assembly.
                dimensions.Add(
                    new(
                        Symbols.FullName(type),
                        axis.Size,
                        new Visibility("", Symbols.VisibilityOf(type).IsPublic, null)
                    )
                );
                members.AddRange(matrix.GetMembers(WellKnownMemberNames.MultiplyOperatorName).OfType<IMethodSymbol>());
            }
        }

        return new(
            new(dimensions.OrderBy(dimension => dimension.Type, StringComparer.Ordinal)),
            Offered(
                members.Where(member =>
                    member is { Name: WellKnownMemberNames.MultiplyOperatorName, Parameters.Length: 2 }
                    && MatrixType.Of(member.Parameters[1].Type) is { IsInline: true }
                )
            ),
            Offered(members.Where(member => member is { Name: "Transpose", Parameters.Length: 1 }))
        );
    }

    /// <summary>Groups members by the dimensions of their first operand.</summary>
    private static Offers Offered(IEnumerable<IMethodSymbol> methods)
    {
        ILookup<bool, (string, string)> pairs = (
            from method in methods
            let type = MatrixType.Of(method.Parameters[0].Type)
            where type is { IsInline: true }
            group method by (Symbols.FullName(type.Rows), Symbols.FullName(type.Columns!))
        ).ToLookup(
            rivals =>
                rivals.Count() == 1
                || rivals.Any(method =>
                    method.MethodKind == MethodKind.UserDefinedOperator || method.Parameters[0].RefKind == RefKind.None
                ),
            rivals => rivals.Key
        );
        return new(new(pairs[true]), new(pairs[false]));
    }

    /// <summary>
    /// Whether the type's full name means this type here: it is not hidden by an alias, and has no twin in another
    /// assembly.
    /// </summary>
    private static bool HasOneMeaning(INamedTypeSymbol type, Compilation compilation)
    {
        INamedTypeSymbol outermost = type;
        while (outermost.ContainingType is { } container)
        {
            outermost = container;
        }

        return compilation
                .GetCompilationNamespace(outermost.ContainingNamespace)
                ?.GetTypeMembers(outermost.Name, outermost.Arity)
                .Where(twin => compilation.IsSymbolAccessibleWithin(twin, compilation.Assembly))
                .ToArray()
                is { Length: 1 } found
            && SymbolEqualityComparer.Default.Equals(found[0], outermost);
    }

    private static IEnumerable<INamedTypeSymbol> AccessibleTypes(
        INamespaceOrTypeSymbol container,
        Compilation compilation
    )
    {
        IEnumerable<INamedTypeSymbol> own = container
            .GetTypeMembers()
            .Where(type => type.Arity == 0 && compilation.IsSymbolAccessibleWithin(type, compilation.Assembly));
        IEnumerable<INamespaceOrTypeSymbol> inner = container is INamespaceSymbol space
            ? space.GetNamespaceMembers()
            : [];
        return own.Concat(inner.Concat(own).SelectMany(member => AccessibleTypes(member, compilation)));
    }
}
