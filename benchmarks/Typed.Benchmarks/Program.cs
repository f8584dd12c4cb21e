using Typed;
using Typed.Benchmarks;

switch (args)
{
    case ["small", string folder, .. var operations]:
        Exchange.Folder = folder;
        SmallBenchmarks.Run(operations);
        return 0;
    case ["large", string folder, .. var operations]:
        Exchange.Folder = folder;
        Parallelism.MaxThreads = 1;
        LargeBenchmarks.Run(operations);
        return 0;
    case ["steps", string folder]:
        Exchange.Folder = folder;
        StepBenchmarks.Run();
        return 0;
    case ["running", string folder]:
        Exchange.Folder = folder;
        RunningBenchmarks.Run();
        return 0;
    case ["solvers", string folder, .. var operations]:
        Exchange.Folder = folder;
        Parallelism.MaxThreads = 1;
        SolverBenchmarks.Run(operations);
        return 0;
    case ["descriptors", string folder]:
        Exchange.Folder = folder;
        Parallelism.MaxThreads = 1;
        DescriptorBenchmarks.Run();
        return 0;
    case ["synthesis", string folder]:
        Exchange.Folder = folder;
        Parallelism.MaxThreads = 1;
        SynthesisBenchmarks.Run();
        return 0;
    case ["loops", string folder]:
        Exchange.Folder = folder;
        Parallelism.MaxThreads = 1;
        LoopBenchmarks.Run();
        return 0;
    case ["sparse", string folder, .. var paths]:
        Exchange.Folder = folder;
        Parallelism.MaxThreads = 1;
        SparseBenchmarks.Run(paths);
        return 0;
    case ["plate", string side]:
        Parallelism.MaxThreads = 1;
        SparseBenchmarks.Plate(int.Parse(side));
        return 0;
    case ["growth", .. { Length: <= 2 } options]:
        Parallelism.MaxThreads = 1;
        Typed.Benchmarks.Growth.GrowthSweep.Run(options);
        return 0;
    case ["systems"]:
        SystemBenchmarks.Run();
        return 0;
    case ["memory", string order]:
        SystemBenchmarks.PeakMemory(int.Parse(order));
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: systems | growth [SECONDS [PATTERN]] | memory ORDER | plate SIDE | sparse FOLDER FILE... | (steps | running | descriptors | synthesis | loops) FOLDER | (small | large | solvers) FOLDER [OPERATION...]"
        );
        return 2;
}
