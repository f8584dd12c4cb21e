using Both = Typed.Joined<Typed.Dynamic, Typed.Dynamic>;

namespace Typed.Benchmarks;

/// <summary>H∞ synthesis to within 1%, from the matrices to a controller and the norm of its loop.</summary>
internal static class SynthesisBenchmarks
{
    /// <summary>The plant has twice as many disturbances as controls, and twice as many errors as sensors.</summary>
    private const int Controls = 2;

    public static void Run()
    {
        const int Outer = 2 * Controls;
        foreach (int n in (int[])[20, 100])
        {
            static Matrix<Dynamic, Both> Split(AnyMatrix matrix) =>
                MatrixBlocks.Beside<Dynamic, Dynamic, Dynamic>(matrix.Slice(.., ..Outer), matrix.Slice(.., Outer..));
            AnyMatrix a = Exchange.Matrix("plant-a", n, n),
                c = Exchange.Matrix("plant-c", n, Outer + Controls),
                d = Exchange.Matrix("plant-d", n, Outer + Controls);
            Matrix<Dynamic, Both> b = Split(Exchange.Matrix("plant-b", n, n));
            Matrix<Both, Dynamic> outputs = MatrixBlocks.Above<Dynamic, Dynamic, Dynamic>(
                c.Slice(..Outer, ..),
                c.Slice(Outer.., ..)
            );
            Matrix<Both, Both> direct = MatrixBlocks.Above<Dynamic, Dynamic, Both>(
                Split(d.Slice(..Outer, ..)),
                Split(d.Slice(Outer.., ..))
            );
            double norm = 0;
            double seconds = Exchange.Time(() =>
                norm = ContinuousStateSpace.Create(a, b, outputs, direct).HInfinityController().Norm
            );
            Exchange.Report("hinf-synthesis", n, seconds, [norm]);
        }
    }
}
