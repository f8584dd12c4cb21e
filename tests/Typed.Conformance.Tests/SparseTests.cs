using System.Numerics;
using System.Text.Json;
using AnyMatrix = Typed.Matrix<Typed.Dynamic, Typed.Dynamic>;
using AnySparse = Typed.SparseSystem<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Conformance.Tests;

/// <summary>Public sparse models, in a folder with an expected.json.</summary>
public class SparseTests
{
    private const string Variable = "TYPED_SPARSE";

    /// <summary>The order that a reduction may have, beside that of a reference implementation.</summary>
    private const double Allowance = 1.15;

    private static readonly (string Name, double Tolerance, int Order)[] Models =
    [
        ("rail_1357", 1e-4, 41),
        ("rail_5177", 1e-4, 45),
        ("bips98_606", 1e-4, 71),
        ("bips98_606_shift", 1e-4, 71),
        ("stokes_20", 1e-6, 35),
        ("g600", 1e-6, 13),
        ("mna1", 1e-3, 89),
        ("mna5", 1e-3, 86),
    ];

    [FactWithData(Variable)]
    public void EachModelIsSolvedAndReduced() => Assert.All(Models, model =>
        {
            string folder = Locations.Named(Variable)!;
            JsonElement expected = JsonElement
                .Parse(File.ReadAllText(Path.Combine(folder, "expected.json")))
                .GetProperty(model.Name);
            T Read<T>(string name) => expected.GetProperty(name).Deserialize<T>()!;
            AnySparse system = Load(model.Name, Path.Combine(folder, Read<string>("file")));

            double[] frequencies = Read<double[]>("frequencies"),
                band = Read<double[]>("band");
            var values = system.TransferAtFrequencies(frequencies);
            (double[][][] real, double[][][] imaginary) = (Read<double[][][]>("real"), Read<double[][][]>("imaginary"));
            (Complex Truth, Complex Own)[] pairs =
            [
                .. real.SelectMany(
                    (block, k) =>
                        block.SelectMany(
                            (row, i) =>
                                row.Select((entry, j) => (new Complex(entry, imaginary[k][i][j]), values[k][i, j]))
                        )
                ),
            ];
            Assert.InRange(
                pairs.Max(pair => (pair.Truth - pair.Own).Magnitude),
                0,
                1e-8 * pairs.Max(pair => pair.Truth.Magnitude)
            );
            if (model.Name.StartsWith("rail", StringComparison.Ordinal))
            {
                Assert.All(Read<double[]>("hankel").Zip(system.HankelSingularValues()), pair =>
                    Assert.Equal(1, pair.Second / pair.First, 1e-6)
                );
            }

            double highest = model.Name == "mna5" ? 1 : band[1];
            var reduced = system.Reduce(band[0], highest, model.Tolerance);
            Assert.InRange(reduced.System.Order, 1, Allowance * model.Order);
            Assert.Equal(model.Name == "bips98_606" ? 1 : 0, reduced.System.Poles().Count(pole => pole.Real >= 0));

            double[] grid = [.. Enumerable.Range(0, 41).Select(k => band[0] * Math.Pow(highest / band[0], k / 40.0))];
            var truth = system.TransferAtFrequencies(grid).Select(Lifted).ToArray();
            double peak = truth.Max(value => value.L2Norm());
            Assert.All(grid.Zip(truth), point =>
                Assert.InRange(
                    (Lifted(reduced.System.Transfer(new(0, point.First))) - point.Second).L2Norm(),
                    0,
                    model.Tolerance * (reduced.Measure == ErrorMeasure.AtEachPoint ? point.Second.L2Norm() : peak)
                )
            );
        });

    private static MathNet.Numerics.LinearAlgebra.Matrix<Complex> Lifted(TransferMatrix<Dynamic, Dynamic> value) =>
        value.Real.ToMathNet().MapIndexed((i, j, _) => value[i, j], MathNet.Numerics.LinearAlgebra.Zeros.Include);

    private static AnySparse Load(string name, string path)
    {
        bool Is(string prefix) => name.StartsWith(prefix, StringComparison.Ordinal);
        (SparseMatrix e, SparseMatrix a) = (SparseMatrix.Load(path, "E"), SparseMatrix.Load(path, "A"));
        AnyMatrix b = AnyMatrix.Load(path, Is("bips") ? "b" : "B");
        return SparseSystem.Create(
            e,
            Is("bips98_606_shift") ? a - (0.05 * e) : a,
            b,
            Is("mna") ? b.Transpose() : AnyMatrix.Load(path, Is("bips") ? "c" : "C")
        );
    }
}
