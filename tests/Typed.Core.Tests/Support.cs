using System.Numerics;
using CsCheck;

namespace Typed.Tests;

/// <summary>Random data, and comparisons that are relative to the data's scale.</summary>
internal static class Support
{
    /// <summary>
    /// Checks a property on random sources drawn from one fixed seed. TYPED_SAMPLES multiplies their number, for a
    /// longer hunt.
    /// </summary>
    public static void ForAll(int samples, Action<Random> property)
    {
        int factor = int.TryParse(Environment.GetEnvironmentVariable("TYPED_SAMPLES"), out int given) ? given : 1;
        var source = new PCG(1, 20_261_220);
        for (int k = 0; k < samples * factor; k++)
        {
            int seed = Gen.Int[0, int.MaxValue].Generate(source, null, out _);
            Gen.Const(seed).Sample(drawn => property(new Random(drawn)), iter: 1, threads: 1);
        }
    }

    public static double Between(this Random random, double least, double most) =>
        least + ((most - least) * random.NextDouble());

    public static AnyMatrix Matrix(this Random random, int rows, int columns) =>
        AnyMatrix.Create(rows, columns, (_, _) => random.Between(-1, 1));

    public static AnyMatrix Nonnegative(this Random random, int rows, int columns) =>
        AnyMatrix.Create(rows, columns, (_, _) => random.NextDouble());

    public static Dynamic Vector(this Random random, int length) => random.Matrix(length, 1).Column(0);

    public static AnyMatrix Orthogonal(this Random random, int n) =>
        AnyMatrix.FromMathNet(random.Matrix(n, n).ToMathNet().QR().Q);

    /// <summary>A matrix whose condition number is at most 10.</summary>
    public static AnyMatrix Invertible(this Random random, int n) =>
        random.Orthogonal(n) * Diagonal(n, _ => random.Between(0.3, 3)) * random.Orthogonal(n);

    public static AnyMatrix Hurwitz(this Random random, int n)
    {
        AnyMatrix a = random.Matrix(n, n);
        return a - ((a.Eigenvalues()[^1].Real + random.Between(0.05, 1)) * Identity(n));
    }

    public static AnyMatrix SchurStable(this Random random, int n)
    {
        AnyMatrix a = random.Matrix(n, n);
        return a * (random.Between(0.3, 0.95) / a.Eigenvalues().Max(value => value.Magnitude));
    }

    /// <summary>Units that differ by up to a number of bits to either side.</summary>
    public static AnyMatrix Units(this Random random, int n, int bits) =>
        Diagonal(n, _ => Math.ScaleB(random.Between(1, 2), random.Next(-bits, bits + 1)));

    public static AnyMatrix Identity(int n) => AnyMatrix.CreateIdentity(n);

    public static AnyMatrix Zeros(int rows, int columns) => AnyMatrix.CreateZero(rows, columns);

    public static AnyMatrix Diagonal(int n, Func<int, double> entry) =>
        AnyMatrix.Create(n, n, (i, j) => i == j ? entry(i) : 0);

    public static AnyMatrix Blocks(AnyMatrix first, AnyMatrix second) =>
        AnyMatrix.Create(first.RowCount + second.RowCount, first.ColumnCount + second.ColumnCount, (i, j) => i
            < first.RowCount
                ? (j < first.ColumnCount ? first[i, j] : 0)
            : j < first.ColumnCount ? 0
            : second[i - first.RowCount, j - first.ColumnCount]);

    /// <summary>A matrix in MATLAB's notation, which the analyzers cannot see into from here.</summary>
    public static AnyMatrix M(string text) => AnyMatrix.Parse($"[{text}]");

    /// <summary>Keeps a value from the analyzers, so that the run-time check is reached.</summary>
    public static T Hidden<T>(T value) => value;

    public static double[] Linspace(double start, double end, int count) =>
        [.. Enumerable.Range(0, count).Select(k => k == count - 1 ? end : start + ((end - start) * k / (count - 1)))];

    public static void Close(double expected, double actual, double tolerance, double scale = 0) =>
        Assert.True(
            Math.Abs(expected - actual) <= tolerance * Math.Max(Math.Abs(expected), scale),
            $"Expected {expected:R}, but got {actual:R}"
        );

    public static void Close(IMatrix expected, IMatrix actual, double tolerance, double scale = 0)
    {
        Assert.Equal((expected.RowCount, expected.ColumnCount), (actual.RowCount, actual.ColumnCount));
        Close(expected.AsSpan().ToArray(), actual.AsSpan().ToArray(), tolerance, scale);
    }

    public static void Close<TVector>(TVector expected, TVector actual, double tolerance, double scale = 0)
        where TVector : struct, IDimension<TVector> => Close(expected.ToArray(), actual.ToArray(), tolerance, scale);

    public static void Close(
        IReadOnlyList<double> expected,
        IReadOnlyList<double> actual,
        double tolerance,
        double scale = 0
    )
    {
        Assert.Equal(expected.Count, actual.Count);
        double size = expected.Select(Math.Abs).Append(scale).Max();
        double error = expected.Zip(actual, (x, y) => Math.Abs(x - y)).Aggregate(0.0, Math.Max);
        Assert.True(
            error <= tolerance * size,
            $"The relative error is {error / size:E2}, and {tolerance:E0} is allowed"
        );
    }

    public static void Close<TOutput, TInput>(
        TransferMatrix<TOutput, TInput> expected,
        TransferMatrix<TOutput, TInput> actual,
        double tolerance
    )
        where TOutput : struct, IDimension<TOutput>
        where TInput : struct, IDimension<TInput> =>
        Assert.True(
            (expected - actual).Gain() <= tolerance * expected.Gain(),
            $"The relative error is {(expected - actual).Gain() / expected.Gain():E2}"
        );

    public static TypedException Refused(FailureReason reason, Func<object?> action, string? fragment = null) =>
        Refused(
            reason,
            () =>
            {
                _ = action();
            },
            fragment
        );

    public static TypedException Refused(FailureReason reason, Action action, string? fragment = null)
    {
        TypedException refusal = Assert.ThrowsAny<TypedException>(action);
        Assert.True(reason == refusal.Reason, $"Expected {reason}, but got {refusal.Reason}: {refusal.Message}");
        Assert.Contains(fragment ?? "", refusal.Message, StringComparison.Ordinal);
        return refusal;
    }

    /// <summary>C(zE − A)⁻¹B + D by Math.NET's complex LU.</summary>
    public static TransferMatrix<Dynamic, Dynamic> DirectTransfer(
        AnyMatrix e,
        AnyMatrix a,
        AnyMatrix b,
        AnyMatrix c,
        AnyMatrix d,
        Complex z
    )
    {
        static MathNet.Numerics.LinearAlgebra.Matrix<Complex> Lift(AnyMatrix real) =>
            real.ToMathNet().Map(value => new Complex(value, 0));
        MathNet.Numerics.LinearAlgebra.Matrix<Complex> value =
            (Lift(c) * ((Lift(e) * z) - Lift(a)).LU().Solve(Lift(b))) + Lift(d);
        return new(
            AnyMatrix.FromMathNet(value.Map(entry => entry.Real)),
            AnyMatrix.FromMathNet(value.Map(entry => entry.Imaginary))
        );
    }

    public static double Integrate(Func<double, double> function, double start, double end, int panels = 8) =>
        Enumerable
            .Range(0, panels)
            .Sum(k =>
                MathNet.Numerics.Integrate.GaussLegendre(
                    function,
                    start + ((end - start) * k / panels),
                    start + ((end - start) * (k + 1) / panels),
                    16
                )
            );

    /// <summary>The bytes that a warmed-up action allocates.</summary>
    public static long Allocated(Action action)
    {
        action();
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}

internal sealed class ProgressLog(Action<double>? onReport = null) : IProgress<double>
{
    public List<double> Values { get; } = [];

    public void Report(double value)
    {
        Values.Add(value);
        onReport?.Invoke(value);
    }
}
