using System.Text.Json;
using System.Text.Json.Serialization;
using Typed.CompilerServices;

namespace Typed.Tests;

/// <summary>The serializer's generator sees only the declared part of a dimension.</summary>
public sealed partial class JsonContextTests
{
    [Fact]
    public void AContextWithTheConverterKeepsVectors()
    {
        Two x = [1, 2];
        Assert.Equal(
            x,
            JsonSerializer.Deserialize(
                JsonSerializer.Serialize(x, WithConverter.Default.Two),
                WithConverter.Default.Two
            )
        );
    }

    [Fact]
    public void AContextWithoutItNeverReadsZeros()
    {
        var refusal = Assert.Throws<NotSupportedException>(() =>
            JsonSerializer.Deserialize("""{"version":1,"entries":[1,2]}""", WithoutConverter.Default.Two)
        );
        Assert.Contains(nameof(TypedJsonConverterFactory), refusal.Message, StringComparison.Ordinal);
    }

    [JsonSourceGenerationOptions(Converters = [typeof(TypedJsonConverterFactory)])]
    [JsonSerializable(typeof(Two))]
    private sealed partial class WithConverter : JsonSerializerContext;

    [JsonSerializable(typeof(Two))]
    private sealed partial class WithoutConverter : JsonSerializerContext;
}
