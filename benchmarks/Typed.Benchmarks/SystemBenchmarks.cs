using System.Diagnostics;

namespace Typed.Benchmarks;

/// <summary>Work that no peer offers, the gain from threads, and memory.</summary>
internal static class SystemBenchmarks
{
    public static void Run()
    {
        Three.By<Three> a1 =

            [
                [5, -4, -10],
                [-1, 2, 2],
                [1, -1, -1],
            ],
            a2 =

            [
                [-9, 8, 20],
                [2, -3, -4],
                [-2, 2, 3],
            ];
        Three.By<One> b =
        [
            [1],
            [1],
            [1],
        ];
        var attasi = AttasiSystem.Create(a1, a2, b);
        foreach (int points in (int[])[300, 1000])
        {
            double[] times = [.. Enumerable.Range(0, points).Select(k => k / (points - 1.0))];
            var samples = new One[points, points];
            Print($"Attasi grid of {points} by {points}, input as a function", () =>
                attasi.Simulate(times, times, (t1, t2) => [Math.Sin((5 * t1) + (3 * t2))])
            );
            Print($"Attasi grid of {points} by {points}, input as samples", () =>
                attasi.Simulate(times, times, samples)
            );
        }

        Three.By<Three> stiff =
        [
            [-1e-3, 0, 0],
            [1e-3, -1, 0],
            [0, 1, -1e4],
        ];
        var passes = ContinuousDiscreteSystem.CreatePositive(a0: 0.5 * Three.By<Three>.Identity, a2: stiff, b0: b);
        foreach (int count in (int[])[100, 1000])
        {
            Print($"Stiff simulation of {count} passes", () =>
                passes.SimulateAt(2, count, (t, pass) => [1 + Math.Sin(t + pass)])
            );
            Print($"Minimum energy over {count} passes", () => passes.MinimumEnergy([1, 1, 1], 2, count));
        }

        foreach (int n in (int[])[11, 12, 13, 14])
        {
            (AnyMatrix drift, AnyMatrix port, AnyMatrix mass) = (
                Stable(n),
                Random(n, 2),
                Random(n, n - 2) * Random(n - 2, n)
            );
            Print($"IsStable, n = {n}", () => ContinuousStateSpace.Create(drift).IsStable(), Exchange.ShortSpell);
            Print(
                $"Descriptor split, n = {n}",
                () => DescriptorSystem.Create(mass, drift, port, port.Transpose()),
                Exchange.ShortSpell
            );
        }

        foreach (int n in (int[])[10, 20, 40])
        {
            Print($"Stability along the pass, n = {n}", () =>
                ContinuousDiscreteSystem
                    .Create(0.2 * Random(n, n).Transpose(), 0.3 * Random(n, n), Stable(n))
                    .IsStable()
            );
        }

        (AnyMatrix slow, AnyMatrix into, AnyMatrix seen) = (Stable(120), Random(120, 1), 1e-3 * Random(1, 120));
        Print("Stability along the pass of a scalar profile, n = 120", () =>
            RepetitiveProcess.Create(a: slow, b0: into, c: seen).IsStable()
        );
        Print("The H∞ norm of the same", () => ContinuousStateSpace.Create(slow, into, seen).HInfinityNorm());

        AnyMatrix block = 0.2 * Random(2, 2);
        var roesser = RoesserSystem.Create(
            block,
            block,
            block,
            block,
            Random(2, 1),
            Random(2, 1),
            Random(1, 2),
            Random(1, 2)
        );
        foreach (int points in (int[])[500, 1000, 2000])
        {
            Dynamic one = [1];
            long before = GC.GetAllocatedBytesForCurrentThread();
            roesser.Simulate(points, points, (_, _) => one);
            Print(
                $"Roesser grid of {points} by {points} with 4 states, {(GC.GetAllocatedBytesForCurrentThread() - before) / 1e6:F0} MB",
                () => roesser.Simulate(points, points, (_, _) => one)
            );
        }

        AnyMatrix a = Stable(1000);
        foreach (int threads in (int[])[1, Environment.ProcessorCount])
        {
            Parallelism.MaxThreads = threads;
            Print($"Product, n = 1000, {threads} threads", () => _ = a * a);
            Print($"Exp, n = 1000, {threads} threads", () => a.Exp());
            Print($"Lyapunov, n = 1000, {threads} threads", () => MatrixEquations.SolveLyapunov(a, a + a.Transpose()));
        }
    }

    /// <summary>The growth of the process's peak working set over one Lyapunov solve, with its residual.</summary>
    public static void PeakMemory(int n)
    {
        MatrixEquations.SolveLyapunov(Stable(100), AnyMatrix.CreateIdentity(100));
        AnyMatrix a = Stable(n),
            q = AnyMatrix.CreateIdentity(n);
        long before = Process.GetCurrentProcess().PeakWorkingSet64;
        var clock = Stopwatch.StartNew();
        AnyMatrix x = MatrixEquations.SolveLyapunov(a, q);
        double seconds = clock.Elapsed.TotalSeconds;
        long grown = Process.GetCurrentProcess().PeakWorkingSet64 - before;
        double residual = ((a * x) + (x * a.Transpose()) + q).Norm() / (a.Norm() * x.Norm());
        Console.WriteLine(
            FormattableString.Invariant(
                $"Lyapunov, n = {n}\t{grown / 1e6:F1} MB\t{grown / (8.0 * n * n):F1} matrices\t{seconds:G3} s\tresidual {residual:E1}"
            )
        );
    }

    private static void Print(string name, Action action, double seconds = 2) =>
        Console.WriteLine(FormattableString.Invariant($"{name}\t{Exchange.Time(action, seconds):G3} s"));

    private static AnyMatrix Random(int rows, int columns)
    {
        var random = new Random(rows + (2 * columns));
        return AnyMatrix.Create(rows, columns, (_, _) => ((2 * random.NextDouble()) - 1) * Math.Sqrt(3.0 / rows));
    }

    private static AnyMatrix Stable(int n) => Random(n, n) - (1.5 * AnyMatrix.CreateIdentity(n));
}
