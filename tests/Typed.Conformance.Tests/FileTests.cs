using System.Numerics;
using System.Text.Json;
using AnyMatrix = Typed.Matrix<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Conformance.Tests;

/// <summary>Reads folders of files that other programs wrote. Each has an expected.json.</summary>
public partial class FileTests
{
    private const double Accuracy = 1e-9;

    [FactWithData("TYPED_TABLES")]
    public void EachTableIsReadRightlyOrRefused() => Assert.All(Expected("TYPED_TABLES").EnumerateObject(), file =>
        {
            string path = Path.Combine(Locations.Named("TYPED_TABLES")!, file.Name);
            double[] Read() =>
                [
                    .. (
                        file.Value.TryGetProperty("componentNames", out _)
                            ? Named.By<Named>.Load(path).ToArray()
                            : AnyMatrix.Load(path).ToArray()
                    ).Cast<double>(),
                ];
            JsonElement expected = file.Value.GetProperty("expected");
            if (expected.ValueKind == JsonValueKind.String)
            {
                Assert.Throws<MatrixFormatException>(Read);
            }
            else if (
                !file.Value.TryGetProperty("refusalAlsoRight", out _)
                || Record.Exception(Read) is not MatrixFormatException
            )
            {
                Assert.Equal(expected.Deserialize<double[][]>()!.SelectMany(row => row), Read(), (x, y) =>
                    Math.Abs(x - y) <= 1e-15 * Math.Abs(x)
                );
            }
        });

    [FactWithData("TYPED_OBJECTS")]
    public void EachModelObjectHasItsTransferFunction() =>
        Assert.All(
            from file in Expected("TYPED_OBJECTS").GetProperty("files").EnumerateArray()
            from variable in file.GetProperty("variables").EnumerateObject()
            select (
                Path.Combine(Locations.Named("TYPED_OBJECTS")!, file.GetProperty("file").GetString()!),
                variable.Name,
                variable.Value
            ),
            model => Check(model.Item1, model.Name, model.Value)
        );

    private static JsonElement Expected(string variable) =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(Locations.Named(variable)!, "expected.json")));

    private static void Check(string path, string variable, JsonElement expected)
    {
        if (expected.TryGetProperty("refuse", out JsonElement cause))
        {
            Assert.Contains(
                cause.GetString()!,
                Assert.Throws<MatrixFormatException>(() => ContinuousStateSpace.Load(path, variable)).Message,
                StringComparison.Ordinal
            );
            Assert.NotEmpty(DelaySystem.Load(path, variable).Delays);
            return;
        }

        StateSpace<Dynamic, Dynamic, Dynamic> system =
            expected.GetProperty("time").GetString() == "discrete"
                ? DiscreteStateSpace.Load(path, variable)
                : ContinuousStateSpace.Load(path, variable);
        Assert.Equal(
            expected.GetProperty("sampleTime").Deserialize<double?>(),
            (system as DiscreteStateSpace<Dynamic, Dynamic, Dynamic>)?.SampleTime
        );
        foreach ((int k, double[] point) in expected.GetProperty("points").Deserialize<double[][]>()!.Index())
        {
            IEnumerable<double> Part(string name) =>
                expected.GetProperty(name)[k].Deserialize<double[][]>()!.SelectMany(row => row);
            Complex[] right = [.. Part("real").Zip(Part("imaginary"), (x, y) => new Complex(x, y))];
            var value = system.Transfer(new(point[0], point[1]));
            int inputs = system.D.ColumnCount;
            Assert.Equal(right.Length, system.D.RowCount * inputs);
            Assert.InRange(
                right.Select((entry, j) => (entry - value[j / inputs, j % inputs]).Magnitude).Max(),
                0,
                Accuracy * right.Max(entry => entry.Magnitude)
            );
        }
    }

    [Dimension("X1", "X2")]
    internal partial struct Named;
}
