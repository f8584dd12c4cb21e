using System.Runtime.Intrinsics;
using Typed.Arrays;
using Typed.Kernels;
using Typed.Matrices;

namespace Typed.Tests;

public class ProductTests
{
    private delegate void Kernel(
        Block result,
        ProductOperand left,
        ProductOperand right,
        double factor,
        bool accumulate
    );

    /// <summary>Widths that the processor lacks run in software, so every path is checked on every machine.</summary>
    [Fact]
    public void EveryVectorWidthComputesTheProduct() => ForAll(6, random =>
        {
            Kernel[] kernels =
            [
                (result, left, right, factor, accumulate) =>
                    DirectProduct.Compute(result, left, right, factor, accumulate),
                PackedProduct<double, Lanes1>.Compute,
                PackedProduct<Vector128<double>, Lanes2>.Compute,
                PackedProduct<Vector256<double>, Lanes4>.Compute,
                PackedProduct<Vector512<double>, Lanes8>.Compute,
            ];
            (int m, int depth, int n) = (random.Next(1, 110), random.Next(1, 300), random.Next(1, 40));
            AnyMatrix a = random.Matrix(m, depth),
                b = random.Matrix(depth, n),
                c = random.Matrix(m, n);
            var product = AnyMatrix.FromMathNet(a.ToMathNet() * b.ToMathNet());
            foreach (Kernel kernel in kernels)
            {
                Dense result = c.Dense.Clone();
                kernel(result, a.Transpose().Dense.Transposed, b.Dense, -2, accumulate: true);
                Close(c - (2 * product), result.As<Dynamic, Dynamic>(), 1e-14);
                kernel(result, a.Dense, b.Transpose().Dense.Transposed, 1, accumulate: false);
                Close(product, result.As<Dynamic, Dynamic>(), 1e-14);
            }
        });

    [Fact]
    public void AnyNumberOfThreadsGivesTheSameBits()
    {
        var random = new Random(3);
        AnyMatrix a = random.Matrix(261, 261) - (12 * Identity(261)),
            b = random.Matrix(261, 1100);
        AnyMatrix[] Run(int threads)
        {
            Parallelism.MaxThreads = threads;
            return
            [
                a * b,
                a.Exp(),
                MatrixEquations.SolveLyapunov(a, a + a.Transpose()),
                MatrixEquations.SolveLyapunovFactor(a, b),
                a.Inverse(),
            ];
        }

        int before = Parallelism.MaxThreads;
        try
        {
            AnyMatrix[] alone = Run(1);
            Assert.Equal(alone, Run(2));
            Assert.Equal(alone, Run(7));
            Close(AnyMatrix.FromMathNet(a.ToMathNet() * b.ToMathNet()), alone[0], 1e-14);
        }
        finally
        {
            Parallelism.MaxThreads = before;
        }
    }
}
