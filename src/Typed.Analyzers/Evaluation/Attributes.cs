using Microsoft.CodeAnalysis;
using Typed.CompilerServices;
using Typed.Declarations;

namespace Typed.Analyzers.Evaluation;

/// <summary>Reads the library's attributes, from source or metadata, without failing on half-typed ones.</summary>
internal static class Attributes
{
    public static AttributeData? Find(ISymbol? symbol, string name, string containingNamespace = "Typed") =>
        symbol
            ?.GetAttributes()
            .FirstOrDefault(attribute => DimensionDeclaration.IsNamed(attribute, name, containingNamespace));

    public static Operation? Computes(ISymbol? member) =>
        Find(member, "ComputesAttribute", "Typed.CompilerServices") is { } attribute
        && Argument(attribute, 0) is int operation
            ? (Operation)operation
            : null;

    public static bool IsSystemFactory(ISymbol method) =>
        Find(method, "SystemFactoryAttribute", "Typed.Contracts") is not null;

    /// <summary>Whether a factory's systems are in discrete time.</summary>
    public static bool IsInDiscreteTime(ISymbol factory) =>
        Find(factory.ContainingType, "DiscreteTimeAttribute", "Typed.Contracts") is not null;

    public static object? Argument(AttributeData attribute, int index) =>
        index < attribute.ConstructorArguments.Length ? Value(attribute.ConstructorArguments[index]) : null;

    public static object? Named(AttributeData attribute, string name) =>
        Value(attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value);

    private static object? Value(TypedConstant constant) =>
        constant.Kind is TypedConstantKind.Primitive or TypedConstantKind.Enum ? constant.Value : null;
}
