using System.Numerics;

namespace Typed.Tests;

public class DecompositionTests
{
    public static IEnumerable<object[]> HardMatrices =>
        from kind in new[]
        {
            "random",
            "cyclic",
            "ones",
            "jordan",
            "companion",
            "symmetric",
            "skew",
            "graded",
            "repeated",
            "grcar",
            "coupled",
            "zero",
        }
        from n in new[] { 2, 5, 24, 131, 220 }
        select new object[] { kind, n };

    [Theory]
    [MemberData(nameof(HardMatrices))]
    public void SchurFormAndSvdReproduceTheMatrix(string kind, int n)
    {
        AnyMatrix a = Hard(kind, n);
        (AnyMatrix u, AnyMatrix t, _) = a.Schur();
        Close(Identity(n), u.Transpose() * u, 1e-13);
        Close(a, u * t * u.Transpose(), 1e-14, a.Norm());
        AssertQuasiTriangular(t);

        (AnyMatrix left, IReadOnlyList<double> values, AnyMatrix right) = a.Svd();
        Close(Identity(n), left.Transpose() * left, 1e-13);
        Close(Identity(n), right.Transpose() * right, 1e-13);
        Close(a, left * Diagonal(n, i => values[i]) * right.Transpose(), 1e-14, a.Norm());
        Assert.Equal(values.OrderDescending(), values);
        Assert.Equal(values, a.SingularValues());
    }

    [Theory]
    [MemberData(nameof(HardMatrices))]
    public void PivotedQRAndSymmetricEigenvectorsReproduceTheMatrix(string kind, int n)
    {
        AnyMatrix a = Hard(kind, n);
        (AnyMatrix q, AnyMatrix r, IReadOnlyList<int> order) = a.QR();
        Close(Identity(n), q.Transpose() * q, 1e-13);
        Close(AnyMatrix.Create(n, n, (i, j) => a[i, order[j]]), q * r, 1e-14, a.Norm());
        Assert.All(Enumerable.Range(1, n - 1), i =>
            Assert.True(Math.Abs(r[i, i]) <= (1 + 1e-12) * Math.Abs(r[i - 1, i - 1]))
        );

        AnyMatrix symmetric = a + a.Transpose();
        (IReadOnlyList<double> values, AnyMatrix vectors) = symmetric.SymmetricEigenvectors();
        Close(Identity(n), vectors.Transpose() * vectors, 1e-13);
        Close(symmetric * vectors, vectors * Diagonal(n, i => values[i]), 1e-14, symmetric.Norm());
        Assert.Equal(values.Order(), values);
        Assert.Equal(values, symmetric.SymmetricEigenvalues());
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-4)]
    [InlineData(1e-13)]
    public void TheMatrixThatStallsPlainShiftsConverges(double h)
    {
        AnyMatrix a =
        [
            [0, 1, 0, 0],
            [1, 0, h, 0],
            [0, -h, 0, 1],
            [0, 0, 1, 0],
        ];
        double real = Math.Sqrt(1 - (h * h / 4));
        Close([-real, -real, real, real], [.. a.Eigenvalues().Select(value => value.Real)], 1e-14);
        Close([h / 2, h / 2, h / 2, h / 2], [.. a.Eigenvalues().Select(value => Math.Abs(value.Imaginary))], 1e-14, 1);
    }

    [Fact]
    public void ReorderingPutsThePickedEigenvaluesFirst() => ForAll(40, random =>
        {
            int n = random.Next(1, 25);
            AnyMatrix a = random.Matrix(n, n);
            (AnyMatrix u, AnyMatrix t, int count) = a.Schur(value => value.Real < 0);
            Assert.Equal(a.Eigenvalues().Count(value => value.Real < 0), count);
            Assert.All(Enumerable.Range(0, n), i => Assert.Equal(i < count, t[i, i] < 0));
            Close(a, u * t * u.Transpose(), 1e-14, a.Norm());
            AssertQuasiTriangular(t);
        });

    [Fact]
    public void EigenvaluesSurviveAnyUnitsAndScale() => ForAll(40, random =>
        {
            int n = random.Next(2, 12);
            AnyMatrix basis = random.Invertible(n),
                units = random.Units(n, 40);
            double scale = Math.Pow(10, random.Next(-200, 200));
            AnyMatrix a = units * (basis * Diagonal(n, i => i + 1) * basis.Inverse()) * units.Inverse() * scale;
            Close(
                [.. Enumerable.Range(1, n).Select(k => k * scale)],
                [.. a.Eigenvalues().Select(value => value.Real)],
                1e-12
            );
        });

    [Fact]
    public void ATriangularMatrixKeepsItsEigenvaluesExactly()
    {
        var chain = AnyMatrix.Create(30, 30, (i, j) => i == j ? -0.1
            : i == j + 1 ? 5
            : 0);
        Assert.All(chain.Eigenvalues(), value => Assert.Equal(new Complex(-0.1, 0), value));
    }

    [Fact]
    public void RankAndSingularValuesHoldAtAnyScale() => ForAll(60, random =>
        {
            (int m, int n) = (random.Next(1, 15), random.Next(1, 15));
            int rank = random.Next(1, Math.Min(m, n) + 1);
            double scale = Math.Pow(10, random.Next(-290, 290));
            AnyMatrix a =
                random.Orthogonal(m)
                * AnyMatrix.Create(m, n, (i, j) => i == j && i < rank ? rank - i : 0)
                * random.Orthogonal(n)
                * scale;
            Close(
                [.. Enumerable.Range(0, Math.Min(m, n)).Select(i => Math.Max(rank - i, 0) * scale)],
                a.SingularValues(),
                1e-14
            );
            Assert.Equal(rank, a.Rank(1e-13));

            (AnyMatrix q, AnyMatrix r, IReadOnlyList<int> order) = a.QR();
            Close(AnyMatrix.Create(m, n, (i, j) => a[i, order[j]]), q * r, 1e-14);
            Close(Identity(q.ColumnCount), q.Transpose() * q, 1e-14);
            Assert.Equal(rank, Enumerable.Range(0, r.RowCount).Count(i => Math.Abs(r[i, i]) > 1e-13 * scale));
        });

    [Fact]
    public void ExpMatchesClosedForms() => ForAll(60, random =>
        {
            int n = random.Next(1, 10);
            AnyMatrix basis = random.Invertible(n);
            double[] rates =
            [
                .. Enumerable.Range(0, n).Select(_ => random.Between(-1, 1) * Math.Pow(10, random.Between(-3, 1.5))),
            ];
            Close(
                basis * Diagonal(n, i => Math.Exp(rates[i])) * basis.Inverse(),
                (basis * Diagonal(n, i => rates[i]) * basis.Inverse()).Exp(),
                1e-12
            );

            // A slow mode beside a very fast one, and a coupling of any size.
            (double fast, double slow, double link) = (
                -Math.Pow(10, random.Between(1, 14)),
                -random.NextDouble(),
                Math.Pow(10, random.Between(-12, 12))
            );
            AnyMatrix stiff = Hidden<AnyMatrix>([
                    [fast, 0],
                    [link, slow],
                ])
                .Exp();
            Close(Math.Exp(slow), stiff[1, 1], 1e-13);
            Close(link * (Math.Exp(slow) - Math.Exp(fast)) / (slow - fast), stiff[1, 0], 1e-13);
        });

    [Fact]
    public void ExpOfAHugeStableMatrixVanishes() => Assert.Equal(Zeros(2, 2), M("-1e308 1e307; 1e307 -1e308").Exp());

    [Fact]
    public void LargeSystemsSolveAndBadlyScaledOnesAreNotCalledSingular() => ForAll(5, random =>
        {
            AnyMatrix a = random.Invertible(90),
                rows = random.Units(90, 3),
                columns = random.Units(90, 200),
                x = random.Matrix(90, 7);
            Close(x, columns * (rows * a * columns).Solve(rows * a * x), 1e-11);
            Assert.Equal(1e-100, Diagonal(4, i => i < 2 ? 1e200 : 1e-250).Determinant(), 1e-114);
        });

    private static AnyMatrix Hard(string kind, int n)
    {
        var random = new Random(n);
        AnyMatrix noise = random.Matrix(n, n),
            basis = random.Orthogonal(n);
        AnyMatrix Rotated(Func<int, int, double> entry) => basis * AnyMatrix.Create(n, n, entry) * basis.Transpose();
        return kind switch
        {
            "cyclic" => AnyMatrix.Create(n, n, (i, j) => i == (j + 1) % n ? 1 : 0),
            "ones" => AnyMatrix.Create(n, n, (_, _) => 1),
            "jordan" => Rotated((i, j) => j == i + 1 ? 1 : 0),
            "companion" => AnyMatrix.Create(n, n, (i, j) => i == 0 ? noise[0, j]
                : i == j + 1 ? 1
                : 0),
            "symmetric" => noise + noise.Transpose(),
            "skew" => noise - noise.Transpose(),
            "graded" => AnyMatrix.Create(n, n, (i, j) => noise[i, j] * Math.Pow(10, -(i + j) * 150.0 / n)),
            "repeated" => Rotated((i, j) => i == j ? 1 + (i % 2) : 0),
            "grcar" => AnyMatrix.Create(n, n, (i, j) => i == j + 1 ? -1
                : j >= i && j <= i + 3 ? 1
                : 0),
            "coupled" => AnyMatrix.Create(n, n, (i, j) => (i ^ 1) == j ? 1
                : i % 2 == 0 && (j + 1) % n == i ? 1e-9
                : 0),
            "zero" => Zeros(n, n),
            _ => noise,
        };
    }

    private static void AssertQuasiTriangular(AnyMatrix t)
    {
        for (int i = 1; i < t.RowCount; i++)
        {
            Assert.False(t.Row(i).AsSpan()[..(i - 1)].ContainsAnyExcept(0));
            Assert.True(
                t[i, i - 1] == 0
                    || (
                        t[i, i] == t[i - 1, i - 1]
                        && Math.Sign(t[i, i - 1]) == -Math.Sign(t[i - 1, i])
                        && (i < 2 || t[i - 1, i - 2] == 0)
                    )
            );
        }
    }
}
