using System.Numerics;
using System.Text.Json;
using AnyGrid = Typed.GridSystem<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Tests;

public class GridTests
{
    private const int First = 6;
    private const int Second = 5;

    [Fact]
    public void EachModelObeysItsOwnEquation() => ForAll(20, random =>
        {
            (int n, int m, int p) = (random.Next(1, 4), random.Next(1, 3), random.Next(1, 3));
            (AnyMatrix a1, AnyMatrix b1, AnyMatrix b2, AnyMatrix c, AnyMatrix d) = (
                random.Matrix(n, n),
                random.Matrix(n, m),
                random.Matrix(n, m),
                random.Matrix(p, n),
                random.Matrix(p, m)
            );
            (AnyMatrix a2, AnyMatrix b0, AnyMatrix d0) = (
                (0.5 * a1 * a1) - a1,
                random.Matrix(n, p),
                random.Matrix(p, p)
            );
            (AnyMatrix inputs, AnyMatrix bottom, AnyMatrix left, AnyMatrix profile) = (
                random.Matrix(First * Second, m),
                random.Matrix(First, n),
                random.Matrix(Second, n),
                random.Matrix(First, p)
            );
            Dynamic U(int i, int j) => inputs.Row((i * Second) + j);
            (Grid<Dynamic> x, Grid<Dynamic> y) = FornasiniMarchesiniSystem
                .Create(a1, a2, b1, b2, c, d)
                .Simulate(First, Second, U, bottom.Row, left.Row);
            (Grid<Dynamic> z, _) = DiscreteAttasiSystem
                .Create(a1, a2, b1, c, d)
                .Simulate(First, Second, U, bottom.Row, left.Row);
            (Grid<Dynamic> w, Grid<Dynamic> v) = DiscreteRepetitiveProcess
                .Create(a1, b1, b0, c, d, d0)
                .Simulate(First, Second - 1, U, profile.Row, left.Row);
            foreach ((int i, int j) in Points())
            {
                Dynamic? edge =
                    j == 0 ? bottom.Row(i)
                    : i == 0 ? left.Row(j)
                    : null;
                Close(
                    edge ?? ((a1 * x[i - 1, j]) + (a2 * x[i, j - 1]) + (b1 * U(i - 1, j)) + (b2 * U(i, j - 1))),
                    x[i, j],
                    1e-12,
                    1
                );
                Close((c * x[i, j]) + (d * U(i, j)), y[i, j], 1e-12, 1);
                Close(
                    edge
                        ?? (
                            (a1 * z[i - 1, j])
                            + (a2 * z[i, j - 1])
                            - (a1 * a2 * z[i - 1, j - 1])
                            + (b1 * U(i - 1, j - 1))
                        ),
                    z[i, j],
                    1e-11,
                    1
                );
                Close(
                    j == 0
                        ? 0 * left.Row(0)
                        : edge ?? ((a1 * w[i - 1, j]) + (b1 * U(i - 1, j)) + (b0 * v[i - 1, j - 1])),
                    w[i, j],
                    1e-12,
                    1
                );
                Close(j == 0 ? profile.Row(i) : (c * w[i, j]) + (d * U(i, j)) + (d0 * v[i, j - 1]), v[i, j], 1e-12, 1);
            }
        });

    [Fact]
    public void AFilterHasItsCoefficientsThroughEveryConversion() => ForAll(30, random =>
        {
            AnyMatrix b = random.Matrix(random.Next(1, 4), random.Next(1, 4)),
                a = random.Matrix(random.Next(1, 4), random.Next(1, 4)).With(0, 0, 2);
            var filter = RoesserSystem.FromFilter(b, a);
            (Complex z1, Complex z2) = (new(random.Between(1, 2), 0.3), new(-1.1, random.Between(1, 2)));
            Complex At(AnyMatrix terms) =>
                Points()
                    .Where(k => k.I < terms.RowCount && k.J < terms.ColumnCount)
                    .Aggregate(Complex.Zero, (sum, k) =>
                        sum + (terms[k.I, k.J] / Complex.Pow(z1, k.I) / Complex.Pow(z2, k.J))
                    );
            AnyGrid[] forms = [filter, filter.ToFornasiniMarchesini(), filter.ToFornasiniMarchesini().ToRoesser()];
            Assert.All(forms, form =>
                Assert.InRange(((form.Transfer(z1, z2)[0, 0] * At(a) / At(b)) - 1).Magnitude, 0, 1e-11)
            );
            Assert.Single(forms.Select(form => form.IsStable()).Distinct());
        });

    [Fact]
    public void AVerdictAgreesWithAFineSweepInAnyUnits() => ForAll(40, random =>
        {
            (int h, int v) = (random.Next(1, 4), random.Next(1, 4));
            (AnyMatrix a11, AnyMatrix a12, AnyMatrix a21) = (
                random.SchurStable(h),
                random.Matrix(h, v),
                random.Matrix(v, h)
            );
            AnyDiscrete sweep = DiscreteStateSpace.Create(a11, a12, a21, random.Matrix(v, v));
            double Radius(double frequency) =>
                sweep.Transfer(Complex.FromPolarCoordinates(1, frequency)) is var (real, imaginary)
                    ? real.Beside(-imaginary).Above(imaginary.Beside(real)).Eigenvalues().Max(value => value.Magnitude)
                    : 0;
            double peak = Linspace(0, Math.PI, 400).Max(Radius);
            (AnyMatrix s, AnyMatrix t) = (random.Units(h, 20), random.Units(v, 20));
            GridStabilityVerdict At(double radius) =>
                RoesserSystem
                    .Create(
                        s * a11 * s.Inverse(),
                        s * a12 * t.Inverse(),
                        radius / peak * t * a21 * s.Inverse(),
                        radius / peak * t * sweep.D * t.Inverse()
                    )
                    .Stability();
            Assert.True(At(0.98).Holds);
            GridStabilityVerdict failed = At(1.001);
            Assert.False(failed.Holds);
            Assert.True(
                failed.FailedCondition == GridCondition.SecondDirection
                    || 1.001 * Radius(failed.Frequency!.Value) >= peak * (1 - 1e-9)
            );
        });

    [Fact]
    public void AVerdictNamesTheMatrixAtFault()
    {
        GridStabilityVerdict verdict = DiscreteRepetitiveProcess
            .Create(a: M("0.5"), b0: M("1"), c: M("0.1"), d0: M("-1"))
            .Stability();
        Assert.Equal(GridCondition.SecondDirection, verdict.FailedCondition);
        Assert.Contains("'d0'", verdict.Message, StringComparison.Ordinal);
        Assert.Equal(
            GridCondition.FirstDirection,
            DiscreteAttasiSystem.Create(M("1"), M("0.5")).Stability().FailedCondition
        );
        Assert.Equal(Math.PI, FornasiniMarchesiniSystem.Create(M("-0.6"), M("0.4")).Stability().Frequency);
        Assert.Equal(
            "a2",
            Assert.Single(FornasiniMarchesiniSystem.Create(M("0.6"), M("-0.4")).Positivity().Violations).Argument
        );
        Refused(
            FailureReason.NegativeEntry,
            () => RoesserSystem.CreatePositive<Dynamic, Dynamic, Dynamic, Dynamic>(a21: M("-1")),
            "a21"
        );
        Refused(FailureReason.NotCommuting, () => DiscreteAttasiSystem.Create(M("0 1; 0 0"), M("0 0; 1 0")));
        Refused(FailureReason.InvalidArgument, () => RoesserSystem.FromFilter(M("1"), M("0 1")), "denominator");
        Refused(FailureReason.Overflow, () =>
            RoesserSystem.FromFilter(M("1"), M("1 -1e9")).Simulate(2, 99, (_, _) => [1])
        );
    }

    [Fact]
    public void LocalReachabilityIsTheSpanOfTheImpulseResponse() => ForAll(60, random =>
        {
            int n = random.Next(2, 6);
            AnyMatrix Sparse(int columns) =>
                AnyMatrix.Create(n, columns, (_, _) => random.Next(4) == 0 ? random.Next(-2, 3) : 0);
            (AnyMatrix a1, AnyMatrix a2, AnyMatrix b1, AnyMatrix b2, AnyMatrix s) = (
                Sparse(n),
                Sparse(n),
                Sparse(1),
                Sparse(1),
                random.Units(n, 15)
            );
            Grid<Dynamic> x = FornasiniMarchesiniSystem
                .Create<Dynamic, Dynamic, Dynamic>(a1, a2, b1, b2)
                .Simulate(n + 3, n + 3, (i, j) => [i == 1 && j == 1 ? 1 : 0])
                .States;
            int rank = AnyMatrix
                .Create((n + 3) * (n + 3), n, (k, state) => x[k / (n + 3), k % (n + 3)][state])
                .ToMathNet()
                .Rank();
            Assert.Equal(
                rank,
                FornasiniMarchesiniSystem
                    .Create<Dynamic, Dynamic, Dynamic>(s * a1 * s.Inverse(), s * a2 * s.Inverse(), s * b1, s * b2)
                    .LocalReachability()
                    .Dimension
            );
        });

    [Fact]
    public void TwoPathsToOnePointReachOnlyTheirSum()
    {
        // A₁B₂ and A₂B₁ are independent, but arrive together.
        AnyMatrix a1 = M("0 0 0 0; 0 0 0 0; 0 1 0 0; 0 0 0 0"),
            a2 = M("0 0 0 0; 0 0 0 0; 0 0 0 0; 1 0 0 0");
        var system = FornasiniMarchesiniSystem.Create<Dynamic, Dynamic, Dynamic>(
            a1,
            a2,
            M("1; 0; 0; 0"),
            M("0; 1; 0; 0")
        );
        Assert.Equal(3, system.LocalReachability().Dimension);
        Assert.Equal(3, system.ToRoesser().LocalReachability().Dimension);
    }

    [Fact]
    public void ASampledAttasiSystemMeetsTheContinuousOne() => ForAll(10, random =>
        {
            AnyMatrix s = random.Units(3, 10),
                a1 = s * random.Hurwitz(3) * s.Inverse(),
                a2 = (0.3 * a1) - Identity(3);
            var plate = AttasiSystem.Create(a1, a2, s * random.Matrix(3, 1), random.Matrix(1, 3) * s.Inverse());
            var sampled = plate.Discretize(0.3, 0.2);
            Close(
                plate.Simulate(Linspace(0, 1.2, 5), Linspace(0, 0.6, 4), (_, _) => [1]).Outputs.Component(0),
                sampled.Simulate(5, 4, (_, _) => [1]).Outputs.Component(0),
                1e-9
            );
            AnyMatrix inner =
                sampled.ReachabilityGramian() - (sampled.A1 * sampled.ReachabilityGramian() * sampled.A1.Transpose());
            Close(
                s.Inverse() * sampled.B * sampled.B.Transpose() * s.Inverse(),
                s.Inverse() * (inner - (sampled.A2 * inner * sampled.A2.Transpose())) * s.Inverse(),
                1e-9
            );
            Close(
                (sampled.C * sampled.ReachabilityGramian() * sampled.C.Transpose())[0, 0],
                (sampled.B.Transpose() * sampled.ObservabilityGramian() * sampled.B)[0, 0],
                1e-9
            );
        });

    [Fact]
    public void ASampledProcessApproachesTheContinuousOne()
    {
        var process = RepetitiveProcess.Create(M("0 1; -4 -1"), M("0; 2"), M("0; 1"), M("1 0"), M("0.5"), M("0.3"));
        Grid<Dynamic> exact = process.Simulate([0, 2], 3, (_, _) => [1], _ => [2]).Outputs;
        Close(
            exact[1, 3],
            process.Discretize(1e-4).Simulate(20_001, 3, (_, _) => [1], _ => [2]).Outputs[20_000, 3],
            1e-4
        );
        Assert.Equal(process.IsStable(), process.Discretize(1e-6).IsStable());
    }

    [Fact]
    public void EachKindIsStoredAndPrinted()
    {
        AnyGrid[] systems =
        [
            RoesserSystem.FromFilter(M("1 2; 3 4"), M("1 0.1; 0.2 0.3")),
            FornasiniMarchesiniSystem.Create(M("0.1"), M("0.2"), M("3"), M("4"), M("5"), M("6")),
            DiscreteAttasiSystem.Create(M("0.1"), M("0.2"), M("3"), M("4"), M("5")),
            DiscreteRepetitiveProcess.Create(M("0.1"), M("2"), M("3"), M("4"), M("5"), M("0.6")),
        ];
        Assert.Equal(
            systems.Select(system => system.ToString()),
            JsonSerializer
                .Deserialize<AnyGrid[]>(JsonSerializer.Serialize(systems))!
                .Select(system => system.ToString())
        );
        const string Stored = """{"version":1,"kind":"fornasini-marchesini","a1":[[0.1]],"b2":[[4]],"c":[[5]]}""";
        Assert.Equal(
            "FornasiniMarchesiniSystem with 1 state, 1 input, 1 output { A1 = 0.1, A2 = 0, B1 = 0, B2 = 4, C = 5, D = 0 }",
            JsonSerializer.Deserialize<FornasiniMarchesiniSystem<One, One, One>>(Stored)!.ToString()
        );
        Assert.Equal(2, RoesserSystem.FromFilter(M("1 2; 3 4"), M("1 0.1")).Simulate(2, 2).States[1, 1].Second.Size);
    }

    private static IEnumerable<(int I, int J)> Points() =>
        Enumerable.Range(0, First * Second).Select(k => (k / Second, k % Second));
}
