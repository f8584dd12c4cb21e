using System.Text.Json;

namespace Typed.Benchmarks.Growth;

/// <summary>Nonlinear and sparse systems, and files.</summary>
internal static class OtherMembers
{
    public static void Run(GrowthSweep sweep)
    {
        var nonlinear = sweep.On("nonlinear", Radiating);
        nonlinear.Time((x, m) => x.Linearize(m.State, m.Input, m.Token));
        nonlinear.Time((x, m) => x.FindEquilibrium(m.State, m.Input, cancellationToken: m.Token));
        nonlinear.Time((x, m) => x.Discretize(Models.Step)(m.State, m.Input));
        nonlinear.Time(
            (x, m) =>
                x.Simulate(
                    (time, _, _) => m.InputAt(time),
                    m.State,
                    Models.Step,
                    1,
                    initialInput: m.Input,
                    cancellationToken: m.Token
                )
        );
        var sparse = sweep.On("sparse", Sparse);
        sparse.Time((_, m) => Sparse(m), "Create");
        sparse.Time((x, _) => x.Transfer(new(0.3, 1.1)));
        sparse.Time((x, m) => x.TransferAtFrequencies(m.Frequencies, cancellationToken: m.Token));
        sparse.Time((x, m) => x.Reduce(0.01, 10, 1e-4, cancellationToken: m.Token));
        sparse.Time((x, m) => x.ReduceToOrder(0.01, 10, m.States / 5, cancellationToken: m.Token));
        sparse.Time((x, m) => x.ReachabilityGramianFactor(cancellationToken: m.Token));
        sparse.Time((x, m) => x.ObservabilityGramianFactor(cancellationToken: m.Token));
        sparse.Time((x, m) => x.HankelSingularValues(cancellationToken: m.Token));
        var files = sweep.On("files", m => m.Structure());
        files.Time((x, _) => SavedAndLoaded(x), "MatFile");
        files.Time((x, _) => JsonSerializer.Deserialize<AnyContinuous>(JsonSerializer.Serialize(x)), "Json");
    }

    /// <summary>The rod, with a loss that grows as the fourth power of each temperature.</summary>
    private static NonlinearSystem<Dynamic, Dynamic, Dynamic> Radiating(Models m) =>
        NonlinearSystem.Create<Dynamic, Dynamic, Dynamic>(
            (state, input) =>
                (m.Heat * state)
                + (m.Taps * input)
                - Dynamic.FromSpan([.. state.AsSpan().ToArray().Select(value => 0.01 * Math.Pow(value, 4))]),
            (state, _) => m.Sensors * state
        );

    private static SparseSystem<Dynamic, Dynamic> Sparse(Models m)
    {
        SparseMatrix Band(AnyMatrix matrix) =>
            SparseMatrix.FromEntries(
                m.States,
                m.States,
                from i in Enumerable.Range(0, m.States)
                from j in Enumerable.Range(i - 1, 3)
                where j >= 0 && j < m.States
                select (i, j, matrix[i, j])
            );
        return SparseSystem.Create(Band(m.Identity), Band(m.Heat), m.Taps, m.Taps.Transpose());
    }

    private static AnyContinuous SavedAndLoaded(AnyContinuous system)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.mat");
        try
        {
            MatFile.Save(path, system);
            return ContinuousStateSpace.Load(path);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
