using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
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
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IJsonConvertible).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    /// <remarks>
    /// Asking a blank instance needs no generic type to be built at run time, which Native AOT could not do.
    /// </remarks>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2067",
        Justification = "No constructor runs, and the serializer's metadata keeps the type."
    )]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        ((IJsonConvertible)RuntimeHelpers.GetUninitializedObject(typeToConvert)).CreateConverter();
}
