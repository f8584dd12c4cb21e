using System.Text.Json;

namespace Typed.Tests;

public class JsonTests
{
    private static readonly JsonElement Stored = JsonElement.Parse(
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Text/data/version1.json"))
    );

    /// <summary>What users have stored must open in every later release, so this file never changes.</summary>
    [Fact]
    public void Version1OpensAndIsWrittenAgainUnchanged()
    {
        Assert.Equal<Two.By<Two>>(
            [
                [1, 0.1],
                [0, double.Epsilon],
            ],
            Reread<Two.By<Two>>("matrix")
        );
        Assert.Equal<Body>([1.5, -2], Reread<Body>("vector"));
        Assert.Equal(2, Reread<ContinuousStateSpace<One, One, Dynamic>>("continuous").B[0, 0]);
        Assert.Equal(16, Reread<DiscreteStateSpace<One, One, One>>("discrete").Transfer(1).Real[0, 0]);
        Assert.Equal(1e-5, Reread<AttasiSystem<Two, One, Dynamic>>("attasi").A1[0, 1]);
        Assert.Equal(5, Reread<ContinuousDiscreteSystem<Dynamic, Dynamic>>("hybrid").B1[0, 0]);
        Refused(FailureReason.NegativeEntry, () =>
            Reread<ContinuousDiscreteSystem<One, One>>("positive").MinimumEnergy([-1], 1)
        );
        Assert.Equal(-6, Reread<DescriptorSystem<One, One, One>>("descriptor").Transfer(2).Real[0, 0]);
        Assert.True(
            JsonElement.DeepEquals(
                Stored.GetProperty("continuous"),
                JsonSerializer.SerializeToElement(Reread<ContinuousStateSpace<One, One, Dynamic>>("continuous"))
            )
        );
    }

    [Fact]
    public void ComputedSystemsSurviveTheirOwnValidation() => ForAll(40, random =>
        {
            int b = random.Next(1, 6);
            var descriptor = DescriptorSystem
                .CreateFromParts(
                    random.SchurStable(3),
                    random.Matrix(3, 2),
                    random.Matrix(2, 3),
                    AnyMatrix.Create(b, b, (i, j) => j > i ? random.Between(0.5, 1) : 0),
                    random.Matrix(b, 2),
                    random.Matrix(2, b)
                )
                .Balance()
                .System;
            var read = Copy(descriptor);
            Assert.Equal(
                (descriptor.E, descriptor.A, descriptor.Form.Index, descriptor.Form.ForwardOrder),
                (read.E, read.A, read.Form.Index, read.Form.ForwardOrder)
            );
            AnyMatrix a = random.Hurwitz(4);
            var attasi = AttasiSystem.Create(a, a.Inverse(), random.Matrix(4, 2), random.Matrix(2, 4)).Balance().System;
            Assert.Equal(attasi.A2, Copy(attasi).A2);
        });

    [Theory]
    [InlineData("""{"version":2,"rows":1,"columns":1,"entries":[[1]]}""", "version 2")]
    [InlineData("""{"rows":1,"columns":1,"entries":[[1]]}""", "'version'")]
    [InlineData("""{"version":1,"rows":2000000000,"columns":1,"entries":[[1]]}""", "'rows'")]
    [InlineData("""{"version":1,"rows":1,"columns":1,"entries":[[1]],"scale":2}""", "'scale'")]
    [InlineData("[[1,2],[3]]", "Row 1")]
    [InlineData("[[1e999]]", "finite")]
    [InlineData("[[[1]]]", "finite number")]
    [InlineData("null", "version")]
    public void MalformedJsonIsNamed(string json, string cause) =>
        Assert.Contains(
            cause,
            Assert.ThrowsAny<JsonException>(() => JsonSerializer.Deserialize<AnyMatrix>(json)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void ASystemReadFromJsonIsValidated()
    {
        Refused(FailureReason.NotCommuting, () =>
            JsonSerializer.Deserialize<AttasiSystem<Two, One, One>>(
                """{"version":1,"kind":"attasi","a1":[[0,1],[0,0]],"a2":[[0,0],[1,0]]}"""
            )
        );
        Refused(FailureReason.NotMetzler, () =>
            JsonSerializer.Deserialize<ContinuousDiscreteSystem<Two, One>>(
                """{"version":1,"kind":"positive-continuous-discrete","a2":[[0,-1],[0,0]]}"""
            )
        );
        Refused(
            FailureReason.ShapeMismatch,
            () => Stored.GetProperty("discrete").Deserialize<DiscreteStateSpace<Two, One, One>>(),
            "'a'"
        );
        Assert.Throws<JsonException>(() =>
            Stored.GetProperty("discrete").Deserialize<ContinuousStateSpace<One, One, One>>()
        );
    }

    private static T Copy<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))!;

    private static T Reread<T>(string name) => Copy(Stored.GetProperty(name).Deserialize<T>()!);

    [Theory]
    [InlineData(
        """{"version":1,"kind":"descriptor","c":{"version":1,"rows":0,"columns":8192,"entries":[]}}""",
        "'e' is left out"
    )]
    [InlineData("""{"version":1,"kind":"descriptor","e":[[1]],"b":[[1],[2,3]]}""", "In 'b'")]
    [InlineData("""{"version":1,"kind":"descriptor","e":[[1]],"tolerance":"x"}""", "In 'tolerance'")]
    public void AMalformedSystemIsRefusedAtOnce(string json, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<JsonException>(() =>
                    JsonSerializer.Deserialize<DescriptorSystem<Dynamic, Dynamic, Dynamic>>(json)
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void AToleranceIsCheckedWhereItIsNotUsed() =>
        Assert.Throws<JsonException>(() =>
            JsonSerializer.Deserialize<AnyContinuous>("""{"version":1,"kind":"continuous","a":[[1]],"tolerance":"x"}""")
        );
}
