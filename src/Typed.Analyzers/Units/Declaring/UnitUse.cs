using System.Reflection.Metadata;
using Microsoft.CodeAnalysis;

namespace Typed.Analyzers.Units;

/// <summary>Whether a project, or a library that it references, declares any unit. Nothing is bound to find out.</summary>
internal static class UnitUse
{
    public static bool IsIn(Compilation compilation, CancellationToken cancellation) =>
        IsInSource(compilation, cancellation)
        || compilation
            .SourceModule.ReferencedAssemblySymbols.Where(TypedCode.UsesTyped)
            .Any(library =>
                compilation.GetMetadataReference(library) is CompilationReference project
                    ? IsInSource(project.Compilation, cancellation)
                    : library.Modules.Any(module =>
                        module.GetMetadata() is { } image && IsIn(image.GetMetadataReader())
                    )
            );

    private static bool IsInSource(Compilation compilation, CancellationToken cancellation) =>
        TypedCode.Of(compilation, cancellation).Files.Any(file => file.UsersOf(NameIndex.DeclaredUnit).Count > 0);

    private static bool IsIn(MetadataReader library) =>
        library.TypeReferences.Any(handle =>
            library.StringComparer.Equals(library.GetTypeReference(handle).Name, "UnitAttribute")
        );
}
