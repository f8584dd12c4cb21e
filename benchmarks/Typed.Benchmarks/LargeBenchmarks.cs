namespace Typed.Benchmarks;

/// <summary>Heap matrices, from data to result, with nothing kept between runs.</summary>
internal static class LargeBenchmarks
{
    public static void Run(string[] operations)
    {
        foreach (int n in (int[])[50, 200, 500, 1000])
        {
            AnyMatrix a = Exchange.Matrix("a", n, n),
                q = Exchange.Matrix("q", n, n),
                b = Exchange.Matrix("b", n, n),
                c = Exchange.Matrix("c", n, 2);
            (string Name, Func<AnyMatrix> Compute)[] cases =
            [
                ("heap-product", () => a * q),
                ("heap-lyapunov", () => MatrixEquations.SolveLyapunov(a, q)),
                ("heap-factor", () => MatrixEquations.SolveLyapunovFactor(a, b)),
                ("heap-exp", () => a.Exp()),
                ("heap-hankel", () =>
                    AnyMatrix.FromSpan(1, n, [.. ContinuousStateSpace.Create(a, b, c).HankelSingularValues()])
                ),
            ];
            foreach (
                (string name, Func<AnyMatrix> compute) in cases.Where(item =>
                    (operations.Length == 0 || operations.Contains(item.Name)) && (item.Name, n) != ("heap-product", 50)
                )
            )
            {
                AnyMatrix result = default;
                double seconds = Exchange.Time(() => result = compute());
                Exchange.Report(name, n, seconds, result.AsSpan());
            }
        }
    }
}
