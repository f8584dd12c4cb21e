using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using System.Security.Cryptography;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Typed.Analyzers;
using Typed.Generators;

namespace Typed.Compiler.Tests;

/// <summary>A user's project, compiled in memory with the generator and the analyzers.</summary>
internal sealed record Build(params string[] Sources)
{
    public const string Usings =
        "global using System; global using System.IO; global using System.Linq; global using System.Collections.Generic; global using Typed;";

    public static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp15, DocumentationMode.Diagnose);

    public static readonly ImmutableArray<MetadataReference> Framework =
    [
        .. Basic.Reference.Assemblies.Net110.References.All,
        MetadataReference.CreateFromFile(typeof(Dynamic).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(Plots.Charts).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(ScottPlot.Plot).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(Assert).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(MathNet.Numerics.Integrate).Assembly.Location),
    ];

    public static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers =
    [
        new DeclarationAnalyzer(),
        new StackAnalyzer(),
        new OmissionAnalyzer(),
        new LiteralAnalyzer(),
        new ShapeAnalyzer(),
        new ContractAnalyzer(),
        new UnitAnalyzer(),
    ];

    /// <summary>The dimensions that most tests use, compiled once as a library.</summary>
    public static readonly Build Common = new(
        """
        [Dimension(3)] public partial struct State;
        [Dimension(1)] public partial struct Input;
        [Dimension(2)] public partial struct Pair;
        [Dimension(200)] public partial struct Big;
        [Dimension("Gut", "Blood")] public partial struct Body;
        public static class Library { public static double K = 1; public static void Take([Metzler] Pair.By<Pair> rates) { } }
        """
    )
    {
        Name = "Common",
    };

    /// <summary>Compilations that grow from the same empty one share its symbols, and read the references once.</summary>
    private static readonly ConcurrentDictionary<(string Name, string Libraries), CSharpCompilation> Empty = [];

    private (CSharpCompilation Compilation, ImmutableArray<Diagnostic> Diagnostics)? _generated;
    private byte[]? _image;

    public static string Root { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../.."));

    public string Name { get; init; } = "App";

    private string Identity => Convert.ToHexString(SHA256.HashData(Image));

    public Build[] Libraries { get; init; } = [];

    public Dictionary<string, string> Files { get; init; } = [];

    public Dictionary<string, ReportDiagnostic> Severities { get; init; } = [];

    public CSharpCompilation Input
    {
        get
        {
            SyntaxTree[] trees =
            [
                .. Sources
                    .Append(Usings)
                    .Select((source, k) => CSharpSyntaxTree.ParseText(source, ParseOptions, $"/project/File{k}.cs")),
            ];
            bool isProgram = trees.Any(tree =>
                tree.GetCompilationUnitRoot().Members.Any(member => member.IsKind(SyntaxKind.GlobalStatement))
            );
            var options = new CSharpCompilationOptions(
                isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
                nullableContextOptions: NullableContextOptions.Enable,
                warningLevel: 9999,
                specificDiagnosticOptions: Severities
            );
            CSharpCompilation empty = Empty.GetOrAdd(
                (Name, string.Join(" ", Libraries.Select(library => library.Identity))),
                _ =>
                    CSharpCompilation.Create(
                        Name,
                        [],
                        [
                            .. Framework,
                            .. Libraries.Select(library => MetadataReference.CreateFromImage(library.Image)),
                        ],
                        options
                    )
            );
            return empty.WithOptions(options).AddSyntaxTrees(trees);
        }
    }

    public ImmutableArray<AdditionalText> AdditionalTexts =>
        [.. Files.Select(file => new TextFile($"/project/{file.Key}", file.Value))];

    public GeneratorDriver Driver =>
        CSharpGeneratorDriver.Create(
            [new TypedGenerator().AsSourceGenerator()],
            AdditionalTexts,
            ParseOptions,
            driverOptions: new(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true)
        );

    public CSharpCompilation Output => Generated.Compilation;

    public byte[] Image
    {
        get
        {
            if (_image is null)
            {
                using var stream = new MemoryStream();
                Assert.Empty(
                    Output
                        .Emit(stream)
                        .Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                        .Select(diagnostic => diagnostic.ToString())
                );
                _image = stream.ToArray();
            }

            return _image;
        }
    }

    private (CSharpCompilation Compilation, ImmutableArray<Diagnostic> Diagnostics) Generated
    {
        get
        {
            if (_generated is null)
            {
                Driver.RunGeneratorsAndUpdateCompilation(
                    Input,
                    out Compilation output,
                    out ImmutableArray<Diagnostic> diagnostics
                );
                Assert.DoesNotContain(diagnostics, diagnostic => diagnostic.Id == "CS8785");
                _generated = ((CSharpCompilation)output, diagnostics);
            }

            return _generated.Value;
        }
    }

    public static Build WithCommon(params string[] sources) => new(sources) { Libraries = [Common] };

    /// <summary>
    /// The diagnostics that an editor shows, which analyzes one file at a time, in source order. A build must give them
    /// all too, and no other but the marks on entries that they point to.
    /// </summary>
    public Diagnostic[] Analyze()
    {
        Diagnostic[] local = Sorted(async analysis =>
        {
            var found = new List<Diagnostic>();
            foreach (SyntaxTree tree in Output.SyntaxTrees.Take(Sources.Length))
            {
                found.AddRange(
                    await analysis.GetAnalyzerSemanticDiagnosticsAsync(Output.GetSemanticModel(tree), null, default)
                );
            }

            return [.. found];
        });
        Diagnostic[] built = AnalyzeAsBuild();
        Assert.Empty(local.Select(Describe).Except(built.Select(Describe)));
        Assert.All(built.ExceptBy(local.Select(Describe), Describe), extra =>
            Assert.Contains(local, shown =>
                shown.Id == extra.Id
                && (
                    shown.AdditionalLocations.Contains(extra.Location)
                    || extra.AdditionalLocations.Contains(shown.Location)
                )
            )
        );
        return local;

        static string Describe(Diagnostic diagnostic) => diagnostic.ToString();
    }

    /// <summary>The diagnostics of a whole build, in source order.</summary>
    public Diagnostic[] AnalyzeAsBuild() => Sorted(analysis => analysis.GetAnalyzerDiagnosticsAsync());

    /// <summary>Each diagnostic as its id and the text under its squiggle.</summary>
    public string[] Marks() => [.. Analyze().Select(diagnostic => $"{diagnostic.Id} {TextAt(diagnostic.Location)}")];

    public string TextAt(Location location) =>
        (location.SourceTree?.ToString() ?? Files[location.GetLineSpan().Path["/project/".Length..]]).Substring(
            location.SourceSpan.Start,
            location.SourceSpan.Length
        );

    /// <summary>C#'s own errors, and its warnings in generated code.</summary>
    public string[] CompilerFaults() =>
        [
            .. Output
                .GetDiagnostics()
                .Where(diagnostic =>
                    diagnostic.Severity == DiagnosticSeverity.Error
                    || (
                        diagnostic.Severity == DiagnosticSeverity.Warning
                        && diagnostic.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) == true
                    )
                )
                .Select(diagnostic => diagnostic.ToString()),
        ];

    public Assembly Load()
    {
        // A collectible context could start to unload while its program still has libraries to resolve.
        var context = new AssemblyLoadContext(null);
        context.Resolving += (_, name) =>
            context.LoadFromStream(new MemoryStream(Libraries.Single(library => library.Name == name.Name).Image));
        return context.LoadFromStream(new MemoryStream(Image));
    }

    /// <summary>Runs the program, and returns its exit code.</summary>
    public object? Run() =>
        Load().EntryPoint!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);

    /// <summary>An analyzer that throws fails the test.</summary>
    private Diagnostic[] Sorted(Func<CompilationWithAnalyzers, Task<ImmutableArray<Diagnostic>>> analyze)
    {
        var faults = new List<Exception>();
        var options = new CompilationWithAnalyzersOptions(
            new AnalyzerOptions(AdditionalTexts),
            (fault, _, _) => faults.Add(fault),
            concurrentAnalysis: false,
            logAnalyzerExecutionTime: false
        );
        ImmutableArray<Diagnostic> found = Task.Run(() => analyze(Output.WithAnalyzers(Analyzers, options)))
            .GetAwaiter()
            .GetResult();
        Assert.Empty(faults.Select(fault => fault.ToString()));
        return
        [
            .. found
                .OrderBy(diagnostic => diagnostic.Location.GetLineSpan().Path, StringComparer.Ordinal)
                .ThenBy(diagnostic => diagnostic.Location.SourceSpan.Start)
                .ThenBy(diagnostic => diagnostic.Id, StringComparer.Ordinal),
        ];
    }

    private sealed class TextFile(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }
}
