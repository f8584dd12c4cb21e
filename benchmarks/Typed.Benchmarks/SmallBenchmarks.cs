using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Typed.Benchmarks;

/// <summary>Inline matrices under BenchmarkDotNet.</summary>
internal static class SmallBenchmarks
{
    public static void Run(string[] operations)
    {
        Job job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(10))
            .WithWarmupCount(40)
            .WithIterationCount(60)
            .WithEvaluateOverhead(false);
        static string Name(BenchmarkCase benchmark) => benchmark.Descriptor.WorkloadMethodDisplayInfo;
        bool Wanted(BenchmarkCase benchmark) =>
            (operations.Length == 0 || operations.Contains(Name(benchmark)))
            && (Name(benchmark) is not ("lyapunov" or "gramian") || Create(benchmark).Order is 3 or 6 or 12);
        IConfig config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .AddFilter(new SimpleFilter(Wanted))
            .WithArtifactsPath(Exchange.Folder)
            .WithOptions(ConfigOptions.DisableLogFile);
        Type[] types =
        [
            typeof(Order2),
            typeof(Order3),
            typeof(Order4),
            typeof(Order6),
            typeof(Order8),
            typeof(Order12),
            typeof(PaperGramian),
        ];
        foreach (BenchmarkReport report in BenchmarkRunner.Run(types, config).SelectMany(summary => summary.Reports))
        {
            IMeasured measured = Create(report.BenchmarkCase);
            long bytes = Allocated(report.BenchmarkCase.Descriptor.WorkloadMethod.CreateDelegate<Action>(measured));
            Exchange.Report(
                Name(report.BenchmarkCase),
                measured.Order,
                1e-9 * Best(report),
                measured.Result(Name(report.BenchmarkCase)),
                bytes
            );
        }
    }

    /// <summary>
    /// The best spell, with no overhead subtracted. On a shared machine it varies far less than the mean.
    /// </summary>
    private static double Best(BenchmarkReport report) =>
        report
            .AllMeasurements.Where(spell =>
                spell is { IterationMode: IterationMode.Workload, IterationStage: IterationStage.Actual }
            )
            .Min(spell => spell.Nanoseconds / spell.Operations);

    /// <summary>Counted on this thread. In process, BenchmarkDotNet's own count includes its harness.</summary>
    private static long Allocated(Action workload)
    {
        workload();
        long before = GC.GetAllocatedBytesForCurrentThread();
        workload();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static IMeasured Create(BenchmarkCase benchmark) =>
        (IMeasured)Activator.CreateInstance(benchmark.Descriptor.Type)!;
}

internal interface IMeasured
{
    int Order { get; }

    double[] Result(string operation);
}

/// <summary>The operations that only the concrete matrix types have.</summary>
public interface IOperations<TMatrix, TVector>
{
    static abstract TMatrix Multiply(in TMatrix left, in TMatrix right);

    static abstract TVector Apply(in TMatrix matrix, in TVector vector);

    static abstract TVector Solve(in TMatrix matrix, in TVector vector);

    static abstract TMatrix Inverse(in TMatrix matrix);

    static abstract TMatrix Exp(in TMatrix matrix);
}

/// <summary>
/// As in the Eigen program, each operation reads its operands from arrays that start on a cache line and writes its
/// result to one, in a loop long enough to hide the harness.
/// </summary>
public abstract unsafe class Inline<TOperations, TMatrix, TVector> : IMeasured
    where TOperations : struct, IOperations<TMatrix, TVector>
    where TMatrix : unmanaged, IMatrixValue<TMatrix>
    where TVector : unmanaged, IDimension<TVector>
{
    private const int Batch = 8;
    private const int Repeats = 16;

    private readonly TMatrix* _a = Aligned(Load("a")),
        _q = Aligned(Load("q")),
        _matrices = Aligned(default(TMatrix));
    private readonly TVector* _x = Aligned(TVector.FromSpan(Exchange.Read("x", TVector.Size))),
        _vectors = Aligned(default(TVector));

    public int Order => TVector.Size;

    public double[] Result(string operation) =>
        (operation is "apply" or "solve" ? _vectors[0].AsSpan() : _matrices[0].AsSpan()).ToArray();

    [Benchmark(Description = "product", OperationsPerInvoke = Batch * Repeats)]
    public void Product()
    {
        TMatrix* a = _a;
        TMatrix* q = _q;
        TMatrix* results = _matrices;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            for (nint i = 0; i < Batch; i++)
            {
                results[i] = TOperations.Multiply(in a[i], in q[i]);
            }
        }
    }

    [Benchmark(Description = "apply", OperationsPerInvoke = Batch * Repeats)]
    public void Apply()
    {
        TMatrix* a = _a;
        TVector* x = _x;
        TVector* results = _vectors;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            for (nint i = 0; i < Batch; i++)
            {
                results[i] = TOperations.Apply(in a[i], in x[i]);
            }
        }
    }

    [Benchmark(Description = "solve", OperationsPerInvoke = Batch * Repeats)]
    public void Solve()
    {
        TMatrix* a = _a;
        TVector* x = _x;
        TVector* results = _vectors;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            for (nint i = 0; i < Batch; i++)
            {
                results[i] = TOperations.Solve(in a[i], in x[i]);
            }
        }
    }

    [Benchmark(Description = "inverse", OperationsPerInvoke = Batch * Repeats)]
    public void Inverse()
    {
        TMatrix* a = _a;
        TMatrix* results = _matrices;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            for (nint i = 0; i < Batch; i++)
            {
                results[i] = TOperations.Inverse(in a[i]);
            }
        }
    }

    [Benchmark(Description = "exp")]
    public void Exp() => _matrices[0] = TOperations.Exp(in _a[0]);

    [Benchmark(Description = "lyapunov")]
    public void Lyapunov() => _matrices[0] = MatrixEquations.SolveLyapunov(in _a[0], in _q[0]);

    [Benchmark(Description = "gramian")]
    public void Gramian() => _matrices[0] = MatrixEquations.IntegrateGramian(in _a[0], in _q[0], 1);

    private static TMatrix Load(string name) =>
        TMatrix.FromSpan(TVector.Size, TVector.Size, Exchange.Read(name, TVector.Size));

    /// <summary>A batch of copies, which lasts as long as the process.</summary>
    private static T* Aligned<T>(T value)
        where T : unmanaged
    {
        var copies = (T*)NativeMemory.AlignedAlloc((nuint)(Batch * sizeof(T)), 64);
        new Span<T>(copies, Batch).Fill(value);
        return copies;
    }
}

/// <summary>From the paper's matrices to its controllability Gramian, the check of commutativity included.</summary>
public class PaperGramian : IMeasured
{
    private readonly Three.By<Three> _a1 =

        [
            [5, -4, -10],
            [-1, 2, 2],
            [1, -1, -1],
        ],
        _a2 =

        [
            [-9, 8, 20],
            [2, -3, -4],
            [-2, 2, 3],
        ];
    private readonly Three.By<One> _b =
    [
        [1],
        [1],
        [1],
    ];
    private Matrix<Three, Three> _result;

    public int Order => 3;

    public double[] Result(string operation) => _result.AsSpan().ToArray();

    [Benchmark(Description = "gramian2d")]
    public void Controllability() => _result = AttasiSystem.Create(_a1, _a2, _b).ControllabilityGramian(1, 1);
}
