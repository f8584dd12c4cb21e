using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Typed.Benchmarks;

/// <summary>
/// The folder through which <c>benchmarks/compare</c> hands out inputs and collects results, as raw doubles by rows.
/// </summary>
internal static class Exchange
{
    /// <summary>The seconds for each of the many solvers, in one round.</summary>
    public const double ShortSpell = 0.7;

    public static string Folder { get; set; } = "";

    public static double[] Read(string name, int n) =>
        MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Path.Combine(Folder, $"{name}-{n}"))).ToArray();

    public static AnyMatrix Matrix(string name, int n, int rows)
    {
        double[] entries = Read(name, n);
        return AnyMatrix.FromSpan(rows, entries.Length / rows, entries);
    }

    public static void Report(string operation, int n, double seconds, ReadOnlySpan<double> result, long? bytes = null)
    {
        File.WriteAllBytes(Path.Combine(Folder, $"Typed-{operation}-{n}"), MemoryMarshal.AsBytes(result));
        Console.WriteLine(FormattableString.Invariant($"{operation}\t{n}\t{seconds}\t{bytes}"));
    }

    /// <summary>
    /// The least time of at least three runs over some seconds, which lets the JIT compiler finish. The peers are timed
    /// the same way.
    /// </summary>
    public static double Time(Action action, double seconds = 2)
    {
        double best = double.PositiveInfinity;
        var total = Stopwatch.StartNew();
        for (int run = 0; run < 3 || total.Elapsed.TotalSeconds < seconds; run++)
        {
            long start = Stopwatch.GetTimestamp();
            action();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return best;
    }
}
