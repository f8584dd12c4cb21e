using System.Text.Json;
using System.Text.Json.Serialization;
using AnySystem = Typed.ILinearSystem<Typed.Dynamic, Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

public sealed partial class BaseTypeJsonTests
{
    private static readonly AnyContinuous Plant = ContinuousStateSpace.FromTransferFunction([1], [1, 3, 2]);

    [Fact]
    public void AListOfStateSpaceSystemsKeepsEachKindAndSampleTime()
    {
        List<StateSpace<Dynamic, Dynamic, Dynamic>> systems = [Plant, Plant.Discretize(0.25)];
        var read = JsonSerializer.Deserialize<List<StateSpace<Dynamic, Dynamic, Dynamic>>>(
            JsonSerializer.Serialize(systems)
        )!;
        Assert.Equal(Plant.A, Assert.IsType<AnyContinuous>(read[0]).A);
        Assert.Equal(0.25, Assert.IsType<AnyDiscrete>(read[1]).SampleTime);
    }

    [Fact]
    public void TheInterfaceWritesWhatEachClassWrites()
    {
        var circuit = ContinuousDescriptorSystem.Create(M("1 0; 0 0"), M("-1 1; 1 -2"), M("0; 1"), M("1 0"));
        foreach (AnySystem system in (AnySystem[])[Plant, Plant.Discretize(0.25), circuit, circuit.Discretize(0.5)])
        {
            string json = JsonSerializer.Serialize(system, Context.Default.AnySystem);
            Assert.Equal(JsonSerializer.Serialize<object>(system), json);
            AnySystem read = JsonSerializer.Deserialize(json, Context.Default.AnySystem)!;
            Assert.Equal(system.GetType(), read.GetType());
            Assert.Equal(system.Damping(), read.Damping());
        }
    }

    [Fact]
    public void AKindThatTheBaseTypeLacksIsRefused()
    {
        var refusal = Assert.Throws<JsonException>(() =>
            JsonSerializer.Deserialize<IDiscreteSystem<Dynamic, Dynamic, Dynamic>>(JsonSerializer.Serialize(Plant))
        );
        Assert.Contains("must be \"discrete\" or \"descriptor\"", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ASystemThatHoldsFunctionsIsNotWritten()
    {
        AttasiModel<Dynamic, Dynamic, Dynamic> constant = AttasiSystem.Create(M("-1"), M("-2"), M("1"), M("1"));
        Assert.IsType<AttasiSystem<Dynamic, Dynamic, Dynamic>>(
            JsonSerializer.Deserialize<AttasiModel<Dynamic, Dynamic, Dynamic>>(JsonSerializer.Serialize(constant))
        );

        var varying = AttasiSystem.CreateVarying<Dynamic, Dynamic, Dynamic>(
            _ => M("-1"),
            _ => M("-2"),
            (_, _) => M("1"),
            (_, _) => M("1")
        );
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Serialize(varying));
        Assert.Throws<NotSupportedException>(() =>
            JsonSerializer.Serialize<AttasiModel<Dynamic, Dynamic, Dynamic>>(varying)
        );
    }

    [JsonSerializable(typeof(AnySystem), TypeInfoPropertyName = "AnySystem")]
    private sealed partial class Context : JsonSerializerContext;
}
