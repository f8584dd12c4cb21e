using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Typed.CompilerServices;

/// <summary>A type that can make its own JSON converter. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IJsonConvertible : IJsonOnSerializing, IJsonOnDeserializing
{
    /// <summary>The converter for this type. It does not depend on the instance.</summary>
    JsonConverter CreateConverter();

    // The serializer calls these only when it has missed the converter, and would take the value for an empty object.
    void IJsonOnSerializing.OnSerializing() => throw ConverterMissed();

    void IJsonOnDeserializing.OnDeserializing() => throw ConverterMissed();

    private NotSupportedException ConverterMissed() =>
        new(
            $"The JsonSerializerContext cannot see the generated part of '{GetType().Name}'. "
                + $"Give it [JsonSourceGenerationOptions(Converters = [typeof({typeof(TypedJsonConverterFactory)})])]."
        );
}

/// <summary>Finds the converter of a matrix, vector or system. For System.Text.Json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TypedJsonConverterFactory : JsonConverterFactory
{
    /// <summary>The static method by which a base type of systems gives its converter.</summary>
    private const string OfAnyKind = "ConverterOfAnyKind";

    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) =>
        typeToConvert.IsAbstract
            ? OfBaseType(typeToConvert) is not null
            : typeof(IJsonConvertible).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    /// <remarks>
    /// Asking a blank instance, or the base type itself, needs no generic type to be built at run time, which Native AOT
    /// could not do.
    /// </remarks>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2067",
        Justification = "No constructor runs, and the serializer's metadata keeps the type."
    )]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        typeToConvert.IsAbstract
            ? (JsonConverter)OfBaseType(typeToConvert)!.Invoke(null, null)!
            : ((IJsonConvertible)RuntimeHelpers.GetUninitializedObject(typeToConvert)).CreateConverter();

    internal static NotSupportedException CannotStore(Type type) =>
        new(
            $"A {type.Name.Split('`')[0]} holds functions, which JSON cannot store. Store the numbers that they are made from."
        );

    [DynamicDependency(OfAnyKind, "Typed.ILinearSystem`3", "Typed.Core")]
    [DynamicDependency(OfAnyKind, "Typed.IContinuousSystem`3", "Typed.Core")]
    [DynamicDependency(OfAnyKind, "Typed.IDiscreteSystem`3", "Typed.Core")]
    [DynamicDependency(OfAnyKind, "Typed.StateSpace`3", "Typed.Core")]
    [DynamicDependency(OfAnyKind, "Typed.AttasiModel`3", "Typed.Core")]
    [DynamicDependency(OfAnyKind, "Typed.GridSystem`2", "Typed.Core")]
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "The dependencies above keep the methods.")]
    private static MethodInfo? OfBaseType(Type type) =>
        type.GetMethod(OfAnyKind, BindingFlags.Static | BindingFlags.NonPublic | BindingFlags.DeclaredOnly);
}
