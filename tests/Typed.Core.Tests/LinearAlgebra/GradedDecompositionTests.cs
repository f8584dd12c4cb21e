namespace Typed.Tests;

/// <summary>Matrices whose entries span many decades, and those with clusters, zeros and exact values.</summary>
public class GradedDecompositionTests
{
    [Fact]
    public void AGradedBidiagonalKeepsTheDigitsOfEveryValue() => ForAll(60, random =>
        {
            int n = random.Next(2, 40);
            AnyMatrix a = random.Units(n, 30) * AnyMatrix.Create(n, n, (i, j) => j == i ? random.Between(1, 2)
                    : j == i + 1 ? random.Between(-1, 1)
                    : 0);
            Assert.Equal(Enumerable.Range(0, n).Sum(i => Math.Log(a[i, i])), a.SingularValues().Sum(Math.Log), 1e-12);
        });

    [Fact]
    public void ClustersAndZerosLeaveTheVectorsOrthonormal() => ForAll(300, random =>
        {
            (int m, int n) = (random.Next(1, 30), random.Next(1, 30));
            double[] pool = [0, 1, 1, 1, -1, 2, 1 + 1e-15, 1 + 1e-9, 1e-8, 1e-16, 1e-31, 1e-33, 1e-120, 1e-200, 1e-310];
            double[] kinds = random.GetItems(pool, 4);
            int band = random.Next(2) == 0 ? 1 : n;
            var a = AnyMatrix.Create(m, n, (i, j) => j >= i && j <= i + band ? kinds[random.Next(4)] : 0);
            a = a.Norm() < 1e-300 ? a * 1e100 : a;
            (AnyMatrix left, IReadOnlyList<double> values, AnyMatrix right) = a.Svd();
            Close(Identity(values.Count), left.Transpose() * left, 1e-14);
            Close(Identity(values.Count), right.Transpose() * right, 1e-14);
            Close(a, left * Diagonal(values.Count, i => values[i]) * right.Transpose(), 1e-14, a.Norm());

            var symmetric = AnyMatrix.Create(values.Count, values.Count, (i, j) => a[Math.Min(i, j), Math.Max(i, j)]);
            (IReadOnlyList<double> eigenvalues, AnyMatrix vectors) = symmetric.SymmetricEigenvectors();
            Close(Identity(values.Count), vectors.Transpose() * vectors, 1e-14);
            Close(symmetric * vectors, vectors * Diagonal(values.Count, i => eigenvalues[i]), 1e-14, a.Norm());
        });

    [Fact]
    public void ADiagonalKeepsItsValuesExactly()
    {
        double[] entries = [3, -1e-200, 0, 0.1, -7e40, 0.1];
        AnyMatrix a = Diagonal(entries.Length, i => entries[i]);
        Assert.Equal(entries.Select(Math.Abs).OrderDescending(), a.SingularValues());
        Assert.Equal(entries.Order(), a.SymmetricEigenvalues());
        Assert.Equal(0, M("1 1; 0 0").SingularValues()[1]);
    }

    [Fact]
    public void AChainOfSpringsHasItsKnownModes()
    {
        const int Masses = 150;
        const double Stiffness = 2.1e9;
        var chain = AnyMatrix.Create(Masses, Masses, (i, j) => i == j ? 2 * Stiffness
            : Math.Abs(i - j) == 1 ? -Stiffness
            : 0);
        (IReadOnlyList<double> values, AnyMatrix modes) = chain.SymmetricEigenvectors();
        double Angle(int k) => (k + 1) * Math.PI / (Masses + 1);
        Close(
            [.. Enumerable.Range(0, Masses).Select(k => 4 * Stiffness * Math.Pow(Math.Sin(Angle(k) / 2), 2))],
            values,
            1e-14
        );
        Close(
            AnyMatrix.Create(Masses, Masses, (i, k) =>
                Math.Sign(modes[0, k]) * Math.Sqrt(2.0 / (Masses + 1)) * Math.Sin((i + 1) * Angle(k))
            ),
            modes,
            1e-11
        );
    }

    [Fact]
    public void AGradedIndefiniteMatrixKeepsTheVectorsOfItsSmallValuesApart() => ForAll(20, random =>
        {
            int n = random.Next(4, 12);
            AnyMatrix units = Diagonal(n, i => Math.Pow(10, -i)),
                coupling = random.Matrix(n, n) * 0.05;
            AnyMatrix a = units * (Diagonal(n, i => i % 2 == 0 ? 1 : -1) + coupling + coupling.Transpose()) * units;
            (IReadOnlyList<double> values, AnyMatrix vectors) = a.SymmetricEigenvectors();
            AnyMatrix miss = (vectors.Transpose() * a * vectors) - Diagonal(n, i => values[i]);
            Close(
                Zeros(n, n),
                AnyMatrix.Create(n, n, (i, j) => miss[i, j] / Math.Max(Math.Abs(values[i]), Math.Abs(values[j]))),
                1e-11,
                1
            );
        });

    [Fact]
    public void ACovarianceInMixedUnitsHasItsKnownInverse() => ForAll(200, random =>
        {
            // The correlations of a first-order process have a tridiagonal inverse, and cancel exactly under elimination.
            const double Correlation = 0.9;
            int n = random.Next(3, 21);
            double[] deviations = [.. Enumerable.Range(0, n).Select(_ => Math.Pow(10, random.Next(-9, 10)))];
            AnyMatrix units = Diagonal(n, i => deviations[i]),
                covariance = AnyMatrix.Create(n, n, (i, j) =>
                    deviations[i] * deviations[j] * Math.Pow(Correlation, Math.Abs(i - j))
                );
            var known = AnyMatrix.Create(n, n, (i, j) => i == j
                    ? (i == 0 || i == n - 1 ? 1 : 1 + (Correlation * Correlation))
                : Math.Abs(i - j) == 1 ? -Correlation
                : 0);
            Close(known / (1 - (Correlation * Correlation)), units * covariance.Inverse() * units, 1e-10);
            Close(known / (1 - (Correlation * Correlation)), units * covariance.Solve(units), 1e-10);
        });

    [Fact]
    public void LargeProductsOfBandedAndThinFactorsMatchTheirSums() => ForAll(12, random =>
        {
            (int m, int depth, int n) = (
                random.GetItems([3, 16, 50, 131], 1)[0],
                random.Next(60, 300),
                random.Next(40, 90)
            );
            AnyMatrix Banded(int rows, int columns)
            {
                (int below, int above) = (random.Next(rows), random.Next(columns));
                return AnyMatrix.Create(rows, columns, (i, j) =>
                    j - i <= above && i - j <= below ? random.Next(-9, 10) : 0
                );
            }

            (AnyMatrix left, AnyMatrix right) = (Banded(m, depth), Banded(depth, n));
            Assert.Equal(
                AnyMatrix.Create(m, n, (i, j) => Enumerable.Range(0, depth).Sum(k => left[i, k] * right[k, j])),
                left * right
            );
        });

    [Fact]
    public void CholeskyFindsTheFactorOfALargeMatrixInAnyUnits() => ForAll(8, random =>
        {
            int n = random.Next(20, 110);
            AnyMatrix units = random.Units(n, 60),
                lower = AnyMatrix.Create(n, n, (i, j) => i == j ? random.Between(1, 2)
                    : j < i ? random.Between(-1, 1) / n
                    : 0);
            AnyMatrix square = lower * lower.Transpose(),
                a = AnyMatrix.Create(n, n, (i, j) => square[i, j] * (units[i, i] * units[j, j]));
            Close(lower, Diagonal(n, i => 1 / units[i, i]) * a.Cholesky().Lower, 1e-14);

            AnyMatrix indefinite = square - Diagonal(n, i => i == n - 1 ? 1.001 * lower[i, i] * lower[i, i] : 0);
            Refused(FailureReason.NotPositiveDefinite, () => indefinite.Cholesky());
        });
}
