namespace Typed.Tests;

/// <summary>
/// Values that differ only by rounding leave a shift nothing to tell apart, which can stall an iteration.
/// </summary>
public class ClusterTests
{
    [Fact]
    public void APairTwoRoundingsApartConverges() =>
        CheckRealForm(
            M(
                "-0.26927909304017517 0.4960546633397506 1.1943292529636043; -0.08577145825764021 0.039417320900096225 -0.22372724100628708"
            ),
            M(
                "0.5282430790186157 -0.00020068095669338246 -0.2670096446046046; -0.008987480490202315 -0.017297435545926415 0.1542568612632571"
            )
        );

    [Fact]
    public void DoubleSingularValuesConverge() => ForAll(20, random =>
        {
            for (int trial = 0; trial < 500; trial++)
            {
                int n = random.Next(1, 4);
                CheckRealForm(random.Matrix(2, n), random.Matrix(2, n));
            }
        });

    [Fact]
    public void NearlyEqualValuesConverge() => ForAll(20, random =>
        {
            for (int trial = 0; trial < 500; trial++)
            {
                int n = random.Next(2, 6);
                double size = random.Between(1, 2);
                AnyMatrix a = size * (Identity(n) + (random.Between(1e-16, 2e-15) * random.Matrix(n, n)));
                Assert.Equal(size, a.Norm(NormKind.Two), 1e-13);
                Assert.All(a.Eigenvalues(), value => Assert.True((value - size).Magnitude <= 1e-13));
            }
        });

    /// <summary>
    /// The real form of a complex matrix Z with two rows has each singular value twice. Their squares are the
    /// eigenvalues of ZZ*.
    /// </summary>
    private static void CheckRealForm(AnyMatrix real, AnyMatrix imaginary)
    {
        int n = real.ColumnCount;
        AnyMatrix form = AnyMatrix.Create(4, 2 * n, (i, j) =>
            (i < 2) == (j < n) ? real[i % 2, j % n] : (i < 2 ? -1 : 1) * imaginary[i % 2, j % n]
        );
        AnyMatrix gram = form * form.Transpose();
        double spread = double.Hypot(0.5 * (gram[0, 0] - gram[1, 1]), double.Hypot(gram[0, 1], gram[2, 1]));
        Assert.Equal(1, form.Norm(NormKind.Two) / Math.Sqrt((0.5 * (gram[0, 0] + gram[1, 1])) + spread), 1e-14);
    }
}
