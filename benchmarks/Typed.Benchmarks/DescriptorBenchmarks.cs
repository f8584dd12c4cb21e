namespace Typed.Benchmarks;

/// <summary>Creating a descriptor system and taking its poles, for each pencil that the folder holds.</summary>
internal static class DescriptorBenchmarks
{
    /// <summary>The peer loses the digits of fast poles, so only so many of the slowest are compared.</summary>
    private const int Compared = 10;

    public static void Run()
    {
        foreach (string file in Directory.GetFiles(Exchange.Folder, "pencil-*-e-*").Order(StringComparer.Ordinal))
        {
            string[] words = Path.GetFileName(file).Split('-');
            (string name, int n) = ($"pencil-{words[1]}", int.Parse(words[^1]));
            AnyMatrix e = Exchange.Matrix($"{name}-e", n, n),
                a = Exchange.Matrix($"{name}-a", n, n),
                b = Exchange.Matrix($"{name}-b", n, n),
                c = b.Transpose();
            IReadOnlyList<System.Numerics.Complex> poles = [];
            double seconds = Exchange.Time(() => poles = ContinuousDescriptorSystem.Create(e, a, b, c).Poles());
            Exchange.Report(name, n, seconds, [.. poles.Select(pole => pole.Magnitude).Order().Take(Compared)]);
        }
    }
}
