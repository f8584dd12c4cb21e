using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using Typed.CodeFixes;

namespace Typed.Compiler.Tests;

public class FixTests
{
    private const string Matrices =
        "using Typed;\nState.By<State> a = default; State.By<Input> b = default; Input.By<State> c = default;\n";

    private static readonly CodeFixProvider[] Providers =
    [
        new LiteralFix(),
        new ShapeFix(),
        new InlineSizeFix(),
        new SignFix(),
        new UnitFix(),
    ];

    [Theory]
    [InlineData("State.By<Input> m = [[1, 2 * 3, -4]];", "State.By<Input> m = [[1], [2 * 3], [-4]];")]
    [InlineData("State.By<Input> m = [0, 1, -2.5];", "State.By<Input> m = [[0], [1], [-2.5]];")]
    [InlineData("State.By<Input> m = [with(), [with(), 1, 2, 3]];", "State.By<Input> m = [[1], [2], [3]];")]
    [InlineData("Input.By<State> m = [0, 1, 2];", "Input.By<State> m = [[0, 1, 2]];")]
    [InlineData(
        "State.By<State> m = [[5, -4, 10], [-1, 2, 2], [1, -1, -1]]; AttasiSystem.Create(m, [[-9, 8, 20], [2, -3, -4], [-2, 2, 3]]);",
        "State.By<State> m = [[5, -4, -10], [-1, 2, 2], [1, -1, -1]]; AttasiSystem.Create(m, [[-9, 8, 20], [2, -3, -4], [-2, 2, 3]]);"
    )]
    [InlineData(
        "Pair.By<State> m = [[1, 2, 3], [4 /* last */]];",
        "Pair.By<State> m = [[1, 2, 3], [4, 0, 0 /* last */]];"
    )]
    [InlineData("AttasiSystem.Create(a, a, b: c);", "AttasiSystem.Create(a, a, b: c.Transpose());")]
    [InlineData("AttasiSystem.Create(a, a, 2 * c);", "AttasiSystem.Create(a, a, (2 * c).Transpose());")]
    [InlineData("AttasiSystem.Create(a, a, b.Transpose());", "AttasiSystem.Create(a, a, b);")]
    [InlineData(
        "MatrixEquations.IntegrateGramian(a, in c, 1);",
        "MatrixEquations.IntegrateGramian(a, c.Transpose(), 1);"
    )]
    [InlineData(
        "ContinuousStateSpace.Pid<Y, Y>(1, 2).Series(ContinuousStateSpace.Create<Input, Input, Input>([[-1]], [[1]], [[1]])).Feedback(1); [Dimension(1)] partial struct Y;",
        "ContinuousStateSpace.Pid<Input, Input>(1, 2).Series(ContinuousStateSpace.Create<Input, Input, Input>([[-1]], [[1]], [[1]])).Feedback(1); [Dimension(1)] partial struct Y;"
    )]
    [InlineData(
        "var late = ContinuousStateSpace.PadeDelay<Y>(1, 2); ContinuousStateSpace.Create<Input, Input, Input>([[-1]], [[1]], [[1]]).Series(late); [Dimension(1)] partial struct Y;",
        "var late = ContinuousStateSpace.PadeDelay<Input>(1, 2); ContinuousStateSpace.Create<Input, Input, Input>([[-1]], [[1]], [[1]]).Series(late); [Dimension(1)] partial struct Y;"
    )]
    [InlineData(
        "Matrix<Y, Input> gain = [[2]]; gain.Solve([1]); [Dimension(1)] partial struct Y;",
        "Matrix<Y, Input> gain = [[2]]; gain.SolveMap([1]); [Dimension(1)] partial struct Y;"
    )]
    [InlineData(
        "double t = 9; /* [Unit(\"deg\")] */ Math.Sin(t + t);",
        "double t = 9; /* [Unit(\"deg\")] */ Math.Sin((t + t) * double.Pi / 180);"
    )]
    [InlineData(
        "int s = 9, h = 1; /* [Unit(\"s\", \"h\")] */ _ = h - s;",
        "int s = 9, h = 1; /* [Unit(\"s\", \"h\")] */ _ = h - s / 3600.0;"
    )]
    [InlineData(
        "double s = 9, h = 1; /* [Unit(\"s\", \"h\")] */ _ = s % h;",
        "double s = 9, h = 1; /* [Unit(\"s\", \"h\")] */ _ = s % (h * 3600);"
    )]
    [InlineData(
        "double w = 9, n = 1; /* [Unit(\"rad/s\", \"rpm\")] */ _ = n < w;",
        "double w = 9, n = 1; /* [Unit(\"rad/s\", \"rpm\")] */ _ = n < w * 30 / double.Pi;"
    )]
    [InlineData(
        "var f = (DiscreteStateSpace<X, X, X> d) => d.ReachabilityGramian() * d.A; [Dimension(2), Unit(\"m\", \"m/s\")] partial struct X;",
        "var f = (DiscreteStateSpace<X, X, X> d) => d.ReachabilityGramian() * d.A.Transpose(); [Dimension(2), Unit(\"m\", \"m/s\")] partial struct X;"
    )]
    [InlineData("_ = a * c;", "_ = a * c.Transpose();")]
    [InlineData("DiscreteStateSpace.Create(a, c, -b);", "DiscreteStateSpace.Create(a, -b, c);")]
    [InlineData("Big.By<Big> m = default;", "Matrix<Big, Big> m = default;")]
    [InlineData(
        "AttasiSystem.Create<State>([[5, -4, 10], [-1, 2, 2], [1, -1, -1]], [[-9, 8, 20], [2, -3, -4], [-2, 2, 3]]);",
        "AttasiSystem.Create<State>([[5, -4, -10], [-1, 2, 2], [1, -1, -1]], [[-9, 8, 20], [2, -3, -4], [-2, 2, 3]]);"
    )]
    public async Task EachFixLeavesAProgramWithoutErrors(string before, string after)
    {
        using var workspace = new AdhocWorkspace();
        (Document document, Diagnostic[] found) = Open(workspace, before);
        (_, CodeAction action) = await FirstActionAsync(document, Assert.Single(found));
        Assert.Equal(Matrices + after, await ApplyAsync(action, document));
        var mended = Build.WithCommon(Matrices + after);
        Assert.Empty(mended.CompilerFaults());
        Assert.DoesNotContain(mended.Analyze(), diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
    }

    [Theory]
    [InlineData("State.By<State> m = [[1], [], [1, 2]];", "State.By<State> m = [[1, 0, 0], [0, 0, 0], [1, 2, 0]];")]
    [InlineData("Big.By<Big> m = Big.By<Big>.Identity;", "Matrix<Big, Big> m = Matrix<Big, Big>.Identity;")]
    [InlineData("_ = a * c; _ = b * a;", "_ = a * c.Transpose(); _ = b.Transpose() * a;")]
    public async Task FixAllMendsTheWholeDocument(string before, string after)
    {
        using var workspace = new AdhocWorkspace();
        (Document document, Diagnostic[] found) = Open(workspace, before);
        (CodeFixProvider provider, CodeAction first) = await FirstActionAsync(document, found[0]);
        SyntaxTree tree = (await document.GetSyntaxTreeAsync())!;
        found =
        [
            .. found.Select(diagnostic =>
                Diagnostic.Create(
                    diagnostic.Descriptor,
                    Location.Create(tree, diagnostic.Location.SourceSpan),
                    diagnostic.Properties,
                    ""
                )
            ),
        ];
        var context = new FixAllContext(
            document,
            provider,
            FixAllScope.Document,
            first.EquivalenceKey,
            provider.FixableDiagnosticIds,
            new Found(found),
            default
        );
        Assert.Equal(
            Matrices + after,
            await ApplyAsync((await provider.GetFixAllProvider()!.GetFixAsync(context))!, document)
        );
    }

    [Theory]
    [InlineData(
        "static readonly State.By<State> A1 = [[5, -4, 10], [-1, 2, 2], [1, -1, -1]];",
        "File1.cs",
        "[[5, -4, -10],"
    )]
    [InlineData("[MatrixFile(\"a1.csv\")] static partial State.By<State> A1 { get; }", "a1.csv", "5,-4,-10\n")]
    public async Task ASignInAnotherFileIsMendedFromTheOpenOne(string member, string file, string mended)
    {
        const string Use =
                "partial class C { object F() => AttasiSystem.Create(A1, [[-9, 8, 20], [2, -3, -4], [-2, 2, 3]]); }",
            Data = "5,-4,10\n-1,2,2\n1,-1,-1";
        Build build = Build.WithCommon(Use, $"partial class C {{ {member} }}") with
        {
            Files = new() { ["a1.csv"] = Data },
        };
        using var workspace = new AdhocWorkspace();
        Document open = workspace
            .AddProject("App", LanguageNames.CSharp)
            .AddAdditionalDocument("a1.csv", Data, filePath: "/project/a1.csv")
            .Project.AddDocument("File1.cs", build.Sources[1], filePath: "/project/File1.cs")
            .Project.AddDocument("File0.cs", Use, filePath: "/project/File0.cs");
        (_, CodeAction action) = await FirstActionAsync(open, Assert.Single(build.Analyze()));
        Project changed = (await action.GetOperationsAsync(default))
            .OfType<ApplyChangesOperation>()
            .Single()
            .ChangedSolution.Projects.Single();
        Assert.Equal($"Change 10 to -10 in {file}", action.Title);
        Assert.Contains(
            mended,
            (
                await changed
                    .Documents.Concat(changed.AdditionalDocuments)
                    .Single(document => document.Name == file)
                    .GetTextAsync()
            ).ToString(),
            StringComparison.Ordinal
        );
    }

    private static (Document Document, Diagnostic[] Found) Open(AdhocWorkspace workspace, string statements) =>
        (
            workspace
                .AddProject("App", LanguageNames.CSharp)
                .AddDocument("File0.cs", SourceText.From(Matrices + statements), filePath: "/project/File0.cs"),
            Build.WithCommon(Matrices + statements).Analyze()
        );

    private static async Task<(CodeFixProvider Provider, CodeAction Action)> FirstActionAsync(
        Document document,
        Diagnostic diagnostic
    )
    {
        CodeFixProvider provider = Providers.Single(candidate =>
            candidate.FixableDiagnosticIds.Contains(diagnostic.Id)
        );
        var actions = new List<CodeAction>();
        await provider.RegisterCodeFixesAsync(
            new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default)
        );
        return (provider, actions[0]);
    }

    private static async Task<string> ApplyAsync(CodeAction action, Document document) =>
        (
            await (await action.GetOperationsAsync(default))
                .OfType<ApplyChangesOperation>()
                .Single()
                .ChangedSolution.GetDocument(document.Id)!
                .GetTextAsync()
        ).ToString();

    private sealed class Found(Diagnostic[] diagnostics) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(
            Document document,
            CancellationToken cancellationToken
        ) => Task.FromResult<IEnumerable<Diagnostic>>(diagnostics);

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(
            Project project,
            CancellationToken cancellationToken
        ) => Task.FromResult<IEnumerable<Diagnostic>>([]);

        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(
            Project project,
            CancellationToken cancellationToken
        ) => Task.FromResult<IEnumerable<Diagnostic>>(diagnostics);
    }
}
