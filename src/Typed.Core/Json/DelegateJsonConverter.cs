using System.Text.Json;
using System.Text.Json.Serialization;

namespace Typed.Json;

/// <summary>A converter made of one function for each direction.</summary>
internal sealed class DelegateJsonConverter<T>(Func<JsonElement, T> read, Action<Utf8JsonWriter, T> write)
    : JsonConverter<T>
{
    public T Read(JsonElement element) => read(element);

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        return read(document.RootElement);
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(writer, value);

    public void Write(Utf8JsonWriter writer, T value) => write(writer, value);
}
