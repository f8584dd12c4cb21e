using System.Diagnostics;

namespace Typed.Benchmarks;

/// <summary>Large sparse systems: public models against Octave, and a generated plate.</summary>
internal static class SparseBenchmarks
{
    /// <summary>Creating a system orders its pencil, factors it at a real point, and checks a solve.</summary>
    public static void Run(string[] paths)
    {
        foreach (string path in paths)
        {
            bool isRail = Path.GetFileName(path).StartsWith("rail", StringComparison.Ordinal);
            (SparseMatrix e, SparseMatrix a) = (SparseMatrix.Load(path, "E"), SparseMatrix.Load(path, "A"));
            (AnyMatrix b, AnyMatrix c) = (
                AnyMatrix.Load(path, isRail ? "B" : "b"),
                AnyMatrix.Load(path, isRail ? "C" : "c")
            );
            SparseSystem<Dynamic, Dynamic> system = SparseSystem.Create(e, a, b, c);
            double[] value = [system.Transfer(1).Real.Norm()];
            Exchange.Report("sparse-factor", system.Order, Exchange.Time(() => SparseSystem.Create(e, a, b, c)), value);
            if (isRail)
            {
                Exchange.Report(
                    "sparse-reduce",
                    system.Order,
                    Exchange.Time(() => Describe(SparseSystem.Create(e, a, b, c).Reduce(1e-6, 100, 1e-4))),
                    value
                );
            }
        }
    }

    /// <summary>Creates and reduces a plate that is cooled along one edge, once, in a fresh process.</summary>
    public static void Plate(int side)
    {
        int n = side * side;
        static (int, int, double)[] Link(int i, int j) => [(i, i, -1), (j, j, -1), (i, j, 1), (j, i, 1)];
        IEnumerable<(int, int, double)> Flows(int i) =>
            [.. i % side == 0 ? [(i, i, -1)] : Link(i, i - 1), .. i < side ? [] : Link(i, i - side)];
        SparseMatrix e = SparseMatrix.FromEntries(n, n, Enumerable.Range(0, n).Select(i => (i, i, 1.0 / n))),
            a = SparseMatrix.FromEntries(n, n, Enumerable.Range(0, n).SelectMany(Flows));
        AnyMatrix b = AnyMatrix.Create(n, 1, (i, _) => i % side == side - 1 ? 1.0 / side : 0),
            c = AnyMatrix.Create(1, n, (_, j) => j == (side / 2 * side) + (side / 2) ? 1 : 0);
        var clock = Stopwatch.StartNew();
        SparseSystem<Dynamic, Dynamic> system = SparseSystem.Create(e, a, b, c);
        double creating = clock.Elapsed.TotalSeconds;
        Describe(system.Reduce(0.01, 1000, 1e-4));
        Console.WriteLine(
            FormattableString.Invariant(
                $"plate of {n}\tcreated in {creating:G3} s\treduced by {clock.Elapsed.TotalSeconds:G3} s"
            )
        );
    }

    private static void Describe(ReducedSparseModel<Dynamic, Dynamic> reduced) =>
        Console.Error.WriteLine(
            FormattableString.Invariant(
                $"order {reduced.System.Order}, error {reduced.RelativeError:E1}, peak memory {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB"
            )
        );
}
