// Times the analyzers as an editor runs them: on a fresh compilation, in a warm process, on one thread.
using System.Collections.Immutable;
using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Analyzers;
using Typed.EditorBenchmarks;

const int Runs = 3,
    BindingRuns = 61;
ImmutableArray<DiagnosticAnalyzer> analyzers =
[
    new DeclarationAnalyzer(),
    new StackAnalyzer(),
    new OmissionAnalyzer(),
    new LiteralAnalyzer(),
    new ShapeAnalyzer(),
    new ContractAnalyzer(),
    new UnitAnalyzer(),
];
var options = new CompilationWithAnalyzersOptions(
    new([]),
    (fault, _, _) => throw fault,
    concurrentAnalysis: false,
    logAnalyzerExecutionTime: false
);
var empty = CSharpCompilation.Create(
    "Project",
    references:
    [
        .. Basic.Reference.Assemblies.Net110.References.All,
        MetadataReference.CreateFromFile(typeof(Typed.Dynamic).Assembly.Location),
    ],
    options: new(
        OutputKind.DynamicallyLinkedLibrary,
        concurrentBuild: false,
        nullableContextOptions: NullableContextOptions.Enable
    )
);

Console.WriteLine("code\tslowest member (s)\twhole file (s)");
foreach ((string name, string code) in Workloads.Members)
{
    double member = double.MaxValue,
        file = double.MaxValue;
    for (int run = 0; run < Runs; run++)
    {
        MethodDeclarationSyntax[] methods =
        [
            .. Parse(code).GetRoot().DescendantNodes().OfType<MethodDeclarationSyntax>(),
        ];
        member = Math.Min(
            member,
            methods.Where((_, k) => k < 2 || k % 16 == 0).Max(method => Analyze(method.SyntaxTree, method))
        );
        SyntaxTree whole = Parse(code);
        file = Math.Min(file, Analyze(whole, whole.GetRoot()));
    }

    Console.WriteLine($"{name}\t{member:F3}\t{file:F3}");
}

// The SDK's own analyzers make every project pay for the driver, so one that looks at nothing stands for them.
(double Bare, double Idle, double Checking)[] turns = [.. Enumerable.Range(0, BindingRuns).Select(Turn)];
Console.WriteLine("\nordinary code\tbinding (s)\tgain beside an idle analyzer\tgain over no analyzer");
Console.WriteLine(
    $"{Workloads.Ordinary.Count} files\t{Median(turns.Select(turn => turn.Idle)):F3}\t{Median(turns.Select(turn => turn.Checking / turn.Idle)) - 1:P1}\t{Median(turns.Select(turn => turn.Checking / turn.Bare)) - 1:P1}"
);

// A run's time depends on what ran before it, so the three take their places at random.
(double, double, double) Turn(int seed)
{
    ImmutableArray<DiagnosticAnalyzer>[] sets =
    [
        [],
        [new IdleAnalyzer()],
        [new IdleAnalyzer(), .. analyzers],
    ];
    int[] order = [0, 1, 2];
    new Random(seed).Shuffle(order);
    Dictionary<int, double> times = order.ToDictionary(k => k, k => Bind(sets[k]));
    return (times[0], times[1], times[2]);
}

static double Median(IEnumerable<double> values) => values.Order().ElementAt(BindingRuns / 2);

static SyntaxTree Parse(string code) =>
    CSharpSyntaxTree.ParseText(code, new CSharpParseOptions(LanguageVersion.CSharp15));

double Analyze(SyntaxTree tree, SyntaxNode part)
{
    CompilationWithAnalyzers project = empty.AddSyntaxTrees(tree).WithAnalyzers(analyzers, options);
    return Time(() =>
        project.GetAnalyzerSemanticDiagnosticsAsync(
            project.Compilation.GetSemanticModel(tree),
            part.Span,
            CancellationToken.None
        )
    );
}

double Bind(ImmutableArray<DiagnosticAnalyzer> chosen)
{
    Compilation project = empty.AddSyntaxTrees(Workloads.Ordinary.Select(Parse));
    return Time(() =>
        chosen.IsEmpty
            ? Task.FromResult(project.GetDiagnostics())
            : project.WithAnalyzers(chosen, options).GetAllDiagnosticsAsync()
    );
}

static double Time(Func<Task<ImmutableArray<Diagnostic>>> job)
{
    GC.Collect();
    long start = Stopwatch.GetTimestamp();
    return
        job()
            .GetAwaiter()
            .GetResult()
            .FirstOrDefault(found =>
                found.Severity == DiagnosticSeverity.Error && !found.Id.StartsWith("TYP", StringComparison.Ordinal)
            )
            is { } fault
        ? throw new InvalidOperationException(fault.ToString())
        : Stopwatch.GetElapsedTime(start).TotalSeconds;
}
