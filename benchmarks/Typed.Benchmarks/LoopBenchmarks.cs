namespace Typed.Benchmarks;

/// <summary>Classical analysis where it is hardest: a long delay, and many channels.</summary>
internal static class LoopBenchmarks
{
    public static void Run()
    {
        foreach (int samples in (int[])[100, 200, 400])
        {
            DelayMargins(samples);
        }

        WideBode(100);
    }

    /// <summary>The margins of 0.005/(z − 1) behind a delay, from the two factors.</summary>
    private static void DelayMargins(int samples)
    {
        StabilityMargins? margins = null;
        double seconds = Exchange.Time(() =>
            margins = DiscreteStateSpace
                .FromTransferFunction([0.005], [1, -1], sampleTime: 1)
                .Series(DiscreteStateSpace.Delay(samples))
                .Margins()
        );

        // The peer reports the least gain margin above 1. At 400 samples the nearest one is below 1.
        double upper = margins!.PhaseCrossovers.Select(crossover => crossover.GainMargin).First(margin => margin > 1);
        Exchange.Report("delay-margins", samples, seconds, [upper]);
    }

    /// <summary>
    /// One input and as many outputs as states, at 50 frequencies. A system keeps its zeros, so the first call and a later
    /// one are timed apart.
    /// </summary>
    private static void WideBode(int n)
    {
        AnyMatrix a = Exchange.Matrix("damped-a", n, n),
            b = Exchange.Matrix("damped-b", n, n) * AnyMatrix.FromSpan(3, 1, [1, 0, 0]),
            c = Exchange.Matrix("damped-q", n, n);
        double[] frequencies = [.. Enumerable.Range(1, 50).Select(k => k / 25.0)];
        var kept = ContinuousStateSpace.Create(a, b, c);
        Time("wide-bode", () => ContinuousStateSpace.Create(a, b, c).Bode(frequencies));
        Time("wide-bode-again", () => kept.Bode(frequencies));

        void Time(string name, Func<BodeResponse<Dynamic, Dynamic>> job)
        {
            BodeResponse<Dynamic, Dynamic>? bode = null;
            double seconds = Exchange.Time(() => bode = job());
            Exchange.Report(name, n, seconds, [.. bode!.Magnitudes.SelectMany(point => point.AsSpan().ToArray())]);
        }
    }
}
