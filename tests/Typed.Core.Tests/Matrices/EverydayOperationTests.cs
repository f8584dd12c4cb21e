using System.Numerics;

namespace Typed.Tests;

public class EverydayOperationTests
{
    [Fact]
    public void WithChangesOneEntryOfACopy()
    {
        Body.By<Body> rates =
        [
            [-1, 0],
            [1, -2],
        ];
        Assert.Equal(
            [
                [-1, 0],
                [5, -2],
            ],
            rates.With("Blood", "Gut", 5)
        );
        Assert.Equal(rates.With(0, 1, 7), rates.With("Gut", 1, 7));
        Assert.Equal(rates.With(0, 1, 7), rates.With(0, "Blood", 7));
        Assert.Equal(
            [
                [-1, 0],
                [1, -2],
            ],
            rates
        );
        Body dose = [100, 0];
        Assert.Equal([100, 3], dose.With("Blood", 3));
        AnyMatrix heap = M("1 2; 3 4");
        Assert.Equal(M("1 9; 3 4"), heap.With(0, 1, 9));
        Assert.Equal(2, heap[0, 1]);
        Refused(FailureReason.IndexOutOfRange, () => dose.With("Liver", 1), "it has Gut, Blood");
        Refused(FailureReason.IndexOutOfRange, () => heap.With(2, 0, 1));
        Assert.Equal("value", Refused(FailureReason.InvalidArgument, () => dose.With(0, double.NaN)).ParamName);
    }

    [Fact]
    public void WhatAFilterNeedsAllocatesNothing()
    {
        Body.By<Body> covariance =
        [
            [4, 1],
            [1, 3],
        ];
        Body.By<Three> right =
        [
            [1, 2, 3],
            [4, 5, 6],
        ];
        Body vector = [1, 2];
        double sum = 0;
        Assert.Equal(
            0,
            Allocated(() =>
            {
                CholeskyDecomposition<Body.By<Body>> cholesky = covariance.With("Gut", "Gut", 5).Cholesky();
                sum +=
                    cholesky.Solve(right)[0, 0]
                    + cholesky.Solve(vector.With("Blood", 3))[0]
                    + covariance.Power(-3)[0, 0];
            })
        );
        Assert.NotEqual(0, sum);
    }

    [Fact]
    public void CholeskySolvesInAnyUnits() => ForAll(60, random =>
        {
            int n = random.Next(1, 40);
            AnyMatrix root = random.Invertible(n),
                units = random.Units(n, 40),
                x = random.Matrix(n, 3);
            AnyMatrix plain = root * root.Transpose();
            CholeskyDecomposition<AnyMatrix> cholesky = (units * plain * units).Cholesky();
            AnyMatrix lower = units.Solve(cholesky.Lower);
            Close(plain, lower * lower.Transpose(), 1e-13);
            Close(x, units * cholesky.Solve(units * plain * x), 1e-11);
            Close(x.Column(0), units * cholesky.Solve(units * plain * x.Column(0)), 1e-11);
        });

    [Theory]
    [InlineData("1 2; 2 1")]
    [InlineData("1 1; 1 1")]
    [InlineData("2 1; 0 2")]
    public void CholeskyRefusesWhatIsNotPositiveDefinite(string text) =>
        Refused(FailureReason.NotPositiveDefinite, () => M(text).Cholesky());

    [Fact]
    public void LeastSquaresRecoversAPolynomialInMicroseconds()
    {
        double[] coefficients = [2, -3e6, 5e12, 7e18];
        AnyMatrix powers = AnyMatrix.Create(50, 4, (i, j) => Math.Pow(i * 1e-7, j));
        Dynamic fitted = powers.SolveLeastSquares(powers * Dynamic.FromSpan(coefficients));
        Assert.All(Enumerable.Range(0, 4), j => Close(coefficients[j], fitted[j], 1e-11));
    }

    [Fact]
    public void LeastSquaresMeetsItsDefiningEquations() => ForAll(60, random =>
        {
            int n = random.Next(1, 8),
                m = n + random.Next(1, 20);
            AnyMatrix tall = random.Matrix(m, n),
                wide = tall.Transpose(),
                b = random.Matrix(m, 2),
                c = random.Matrix(n, 2);
            Close(wide * b, wide * tall * tall.SolveLeastSquares(b), 1e-11, scale: 1);
            Close(tall * (wide * tall).Solve(c), wide.SolveLeastSquares(c), 1e-9);
        });

    [Fact]
    public void AHeavyEquationDoesNotDrownTheOthers() =>
        Close([1.5, 0.5], M("1 0; 0 1; 1e12 1e12").SolveLeastSquares([2, 1, 2e12]).ToArray(), 1e-14);

    [Fact]
    public void LeastSquaresRefusesDependentColumns() =>
        Refused(FailureReason.NoUniqueSolution, () => M("1 2; 2 4; 3 6").SolveLeastSquares(M("1; 2; 3")), "columns");

    [Fact]
    public void AChainOfMassesHasItsKnownModes()
    {
        const int Count = 30;
        AnyMatrix stiffness = AnyMatrix.Create(Count, Count, (i, j) => i == j ? 2e9
            : Math.Abs(i - j) == 1 ? -1e9
            : 0);
        (IReadOnlyList<double> values, AnyMatrix vectors) = stiffness.SymmetricEigenvectors();
        double[] exact =
        [
            .. Enumerable.Range(1, Count).Select(k => 4e9 * Math.Pow(Math.Sin(k * Math.PI / (2 * (Count + 1))), 2)),
        ];
        Close(exact, values, 1e-14);
        Close(exact, stiffness.SymmetricEigenvalues(), 1e-14);
        Close(Identity(Count), vectors.Transpose() * vectors, 1e-13);
        Close(stiffness * vectors, vectors * Diagonal(Count, k => values[k]), 1e-13);
        Refused(FailureReason.NotPositiveDefinite, () => M("1 2; 3 4").SymmetricEigenvectors(), "symmetric");
    }

    [Fact]
    public void EigenvectorsMeetTheirEquationInAnyUnits() => ForAll(100, random =>
        {
            int n = random.Next(1, 25);
            AnyMatrix units = random.Units(n, 20);
            AssertEigenvectors(units * random.Matrix(n, n) * units.Inverse());
        });

    [Theory]
    [InlineData("0 1; 0 0")]
    [InlineData("0 0; 0 0")]
    [InlineData("0 1; -1 0")]
    [InlineData("0 1 0; 0 0 1; -1e9 -3e6 -3e3")]
    [InlineData("0 1 1 0; -1 0 0 1; 0 0 0 1; 0 0 -1 0")]
    [InlineData("1 1 0 0; 0 2 1 0; 0 0 3 1; 1e-32 0 0 4")]
    public void StructuredMatricesHaveEigenvectors(string text) => AssertEigenvectors(M(text));

    [Fact]
    public void ARepeatedEigenvalueKeepsItsIndependentVectors() => ForAll(100, random =>
        {
            AnyMatrix basis = random.Orthogonal(6);
            EigenDecomposition<Dynamic> eigen = (basis * Diagonal(6, k => k / 3) * basis.Transpose()).Eigenvectors();
            Assert.Equal(6, eigen.Real.Beside(eigen.Imaginary).Rank(1e-6));
        });

    [Fact]
    public void PowersGiveFibonacciNumbers()
    {
        Two.By<Two> step =
        [
            [1, 1],
            [1, 0],
        ];
        Assert.Equal(12586269025, step.Power(50)[0, 1]);
        Assert.Equal(Two.By<Two>.Identity, step.Power(0));
        Assert.Equal(
            [
                [-3, 5],
                [5, -8],
            ],
            step.Power(-5)
        );
        Assert.Equal(Identity(2), M("0 1; 1 0").Power(int.MinValue));
        Refused(FailureReason.Overflow, () => step.Power(5000));
        Refused(FailureReason.NoUniqueSolution, () => M("1 1; 1 1").Power(-1));
    }

    [Fact]
    public void SlicesAndKroneckerProductsHaveTheirEntries()
    {
        AnyMatrix product = M("1 2; 3 4").Kronecker(M("1 10"));
        Assert.Equal(M("1 10 2 20; 3 30 4 40"), product);
        Assert.Equal(M("30 4"), product.Slice(1.., 1..^1));
        Assert.Equal([10, 2], product.Row(0).Slice(1..3));
        Refused(FailureReason.InvalidArgument, () => product.Slice(..3, ..), "within 0..2");
    }

    [Fact]
    public void DeclaredSizesNeedNoCounts()
    {
        Two.By<Three> expected =
        [
            [0, 1, 2],
            [3, 4, 5],
        ];
        Assert.Equal(expected, Two.By<Three>.Create((i, j) => (3 * i) + j));
        Assert.Equal(expected, Two.By<Three>.FromSpan([0, 1, 2, 3, 4, 5]));
        Close(expected, Matrix<Two, Three>.Create((i, j) => (3 * i) + j), 0);
        Refused(FailureReason.ShapeMismatch, () => Two.By<Three>.FromSpan([0, 1]));
        Refused(FailureReason.InvalidArgument, () => AnyMatrix.Create((_, _) => 0), "no size of its own");
    }

    [Fact]
    public void ShapeAndReachabilityHaveGuards()
    {
        AnyMatrix a = M("0 1; 0 0"),
            b = M("1; 0");
        Require.Shape(b, 2, 1);
        Require.Reachable(M("0; 1e-20"), a);
        Require.Reachable(b, a, a.Transpose());
        Assert.Equal("b", Refused(FailureReason.ShapeMismatch, () => Require.Shape(b, 1, 2)).ParamName);
        Assert.Equal(
            "TYP304",
            Refused(FailureReason.NotReachable, () => Require.Reachable(b, a), "1 of 2").DiagnosticId
        );
    }

    private static void AssertEigenvectors(AnyMatrix a)
    {
        (IReadOnlyList<Complex> values, AnyMatrix real, AnyMatrix imaginary) = a.Eigenvectors();
        AnyMatrix alpha = Diagonal(a.RowCount, k => values[k].Real),
            beta = Diagonal(a.RowCount, k => values[k].Imaginary);
        Close(a * real, (real * alpha) - (imaginary * beta), 1e-12, a.Norm());
        Close(a * imaginary, (imaginary * alpha) + (real * beta), 1e-12, a.Norm());
        Assert.All(Enumerable.Range(0, a.RowCount), k =>
            Close(1, double.Hypot(real.Column(k).Norm(), imaginary.Column(k).Norm()), 1e-14)
        );
    }
}
