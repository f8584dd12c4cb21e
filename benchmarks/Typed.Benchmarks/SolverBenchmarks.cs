namespace Typed.Benchmarks;

/// <summary>
/// Whole jobs on a lightly damped system with three inputs and three outputs, from data to checked result.
/// </summary>
internal static class SolverBenchmarks
{
    public static void Run(string[] operations)
    {
        bool IsWanted(string name, int n) =>
            operations.Length == 0 || operations.Contains(name) || operations.Contains($"{name}-{n}");
        foreach (int n in (int[])[10, 30, 50, 100, 200, 400, 500])
        {
            foreach ((string name, Func<IEnumerable<double>> job) in Jobs(n).Where(job => IsWanted(job.Name, n)))
            {
                IEnumerable<double> result = [];
                double seconds = Exchange.Time(() => result = job(), Exchange.ShortSpell);
                Exchange.Report(name, n, seconds, [.. result]);
            }
        }

        if (IsWanted("load", 2000))
        {
            AnyMatrix table = default;
            double seconds = Exchange.Time(() => table = AnyMatrix.Load(Path.Combine(Exchange.Folder, "table.csv")));
            Exchange.Report("load", 2000, seconds, table.AsSpan());
        }
    }

    /// <summary>The entries are copied only when they are asked for, after the timing.</summary>
    private static IEnumerable<double> Entries(AnyMatrix matrix) =>
        Enumerable.Range(0, 1).SelectMany(_ => matrix.AsSpan().ToArray());

    private static (string Name, Func<IEnumerable<double>> Job)[] Jobs(int n)
    {
        AnyMatrix Read(string name, int rows) => Exchange.Matrix("damped-" + name, n, rows);
        AnyMatrix a = Read("a", n),
            sampled = Read("sampled", n),
            q = Read("q", n),
            b = Read("b", n),
            c = Read("c", 3),
            other = Read("other", n),
            definite = Read("definite", n);
        AnyMatrix identity = AnyMatrix.CreateIdentity(n),
            r = AnyMatrix.CreateIdentity(3);
        double[] frequencies = [.. Enumerable.Range(1, 200).Select(k => k / 100.0)],
            times = [.. Enumerable.Range(0, 1000).Select(k => k / 8.0)];
        Dynamic[] inputs = [.. times.Select(t => Dynamic.FromSpan([Math.Sin(t), 1 - Math.Cos(t), 0]))];
        ContinuousStateSpace<Dynamic, Dynamic, Dynamic> System() => ContinuousStateSpace.Create(a, b, c);
        return n is 50 or 200 or 500
            ?
            [
                ("care", () => Entries(MatrixEquations.SolveContinuousRiccati(a, b, identity, r))),
                ("dare", () => Entries(MatrixEquations.SolveDiscreteRiccati(sampled, b, identity, r))),
                ("hinf", () => [System().HInfinityNorm().Value]),
            ]
            :
            [
                ("minimal", () => [System().MinimalRealization().Order]),
                ("pivoted-qr", () => [Math.Abs(a.QR().R[0, 0])]),
                ("svd", () => a.Svd().Values),
                ("singular-values", () => a.SingularValues()),
                ("reduce", () => [System().Reduce(n / 5 * 2).System.Order]),
                ("hankel", () => System().HankelSingularValues()),
                ("eigenvalues", () => a.Eigenvalues().Select(value => value.Magnitude).Order()),
                ("schur", () => [a.Schur().T.Trace()]),
                ("heap-solve", () => Entries(a.Solve(b))),
                ("heap-inverse", () => Entries(a.Inverse())),
                ("damped-exp", () => Entries(a.Exp())),
                ("damped-lyapunov", () => Entries(MatrixEquations.SolveLyapunov(a, q))),
                ("stein", () => Entries(MatrixEquations.SolveStein(sampled, q))),
                ("sylvester", () => Entries(MatrixEquations.SolveSylvester(a, other, q))),
                ("discretize", () => Entries(System().Discretize(0.125).B)),
                ("frequency-response", () => System().FrequencyResponse(frequencies).Select(value => value.Real[0, 0])),
                ("simulate", () => System().Simulate(times, inputs).Outputs.Select(output => output[0])),
                ("symmetric-values", () => q.SymmetricEigenvalues()),
                ("symmetric-vectors", () => q.SymmetricEigenvectors().Values),
                ("heap-cholesky", () => Entries(definite.Cholesky().Lower)),
            ];
    }
}
