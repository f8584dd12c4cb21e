using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Typed.Compiler.Tests;

public class GeneratorTests
{
    [ModuleInitializer]
    internal static void Initialize()
    {
        VerifySourceGenerators.Initialize();
        DiffEngine.DiffRunner.Disabled = true;
    }

    [Fact]
    public Task NamedDimensionWithFile()
    {
        var build = new Build(
            """
            namespace Plant;

            /// <summary>A model.</summary>
            public partial record Model
            {
                /// <summary>The compartments.</summary>
                [Dimension("Gut", "Blood")] public partial struct Body;

                [MatrixFile("rates.csv")] internal static partial Body.By<Body> Rates { get; }
            }
            """
        )
        {
            Files = { ["rates.csv"] = "-0.1,0\n1.5,-2" },
        };
        Assert.Empty(build.CompilerFaults());
        return Verify(build.Driver.RunGenerators(build.Input)).UseDirectory("Snapshots");
    }

    [Fact]
    public Task DimensionsOfTwoLibraries()
    {
        var build = new Build("")
        {
            Libraries =
            [
                new("[Dimension(2)] public partial struct A;") { Name = "First" },
                new("[Dimension(3)] public partial struct B;") { Name = "Second" },
            ],
        };
        Assert.Empty(build.CompilerFaults());
        return Verify(build.Driver.RunGenerators(build.Input)).UseDirectory("Snapshots");
    }

    [Theory]
    [InlineData("[Dimension(2)] partial struct A; [Dimension(3)] public partial struct B;", "A", "B")]
    [InlineData(
        "namespace N.@class { [Dimension(2)] public readonly partial struct @int; [Dimension(\"event\", \"x\", \"X\")] internal partial struct @record; }",
        "N.@class.@int",
        "N.@class.@record"
    )]
    [InlineData(
        "[Dimension(2)] partial struct state; [Dimension(3)] partial struct State; [Dimension(1)] partial struct STATE;",
        "state",
        "State"
    )]
    [InlineData(
        "public static partial class C { public partial record R(int X) { [Dimension(2)] public partial struct A; } internal partial struct S { [Dimension(3)] public partial struct A; } }",
        "C.R.A",
        "C.S.A"
    )]
    [InlineData(
        "public partial record struct R { [Dimension(2)] internal partial struct TCols; } public partial interface I { [Dimension(3)] partial struct Row; }",
        "R.TCols",
        "I.Row"
    )]
    [InlineData(
        "public partial union U(int, string) { [Dimension(2)] public partial struct A; } public closed partial class C { [Dimension(3)] public partial struct B; }",
        "U.A",
        "C.B"
    )]
    [InlineData(
        "namespace M { class System; class Typed; [Dimension(2)] partial struct Matrix; [Dimension(\"Länge\", \"θ\", \"Length\")] partial struct Größe; }",
        "M.Matrix",
        "M.Größe"
    )]
    [InlineData(
        "[Obsolete, Dimension(2)] public partial struct A { public double Sum => this[0] + this[1]; static int s; } public partial struct B; [Dimension(size: 1 + 2)] partial struct B;",
        "A",
        "B"
    )]
    public void DimensionsWorkWhereverTheyAreDeclared(string declarations, string first, string second)
    {
        var build = new Build(EveryProduct(first, second), declarations);
        Assert.Empty(build.CompilerFaults());
        Assert.Empty(build.Marks());
        Assert.Equal(0, build.Run());
    }

    [Fact]
    public void PrivateAndProtectedDimensionsCompile()
    {
        var build = new Build(
            """
            [Dimension(1)] public partial struct Open;
            public partial class Outer
            {
                [Dimension(2)] partial struct Hidden;
                [Dimension(2)] protected partial struct Inherited;
                [Dimension(2)] private protected partial struct Narrow;
                [Dimension(2)] protected internal partial struct Wide;
                partial class Inner { [Dimension(2)] public partial struct Deep; [Dimension(2)] protected partial struct Deeper; }
                static Hidden.By<Open> Use(Hidden.By<Inherited> a, Inherited.By<Inner.Deep> b, Open.By<Inner.Deep> c) => a * b * c.Transpose();
            }
            public partial class Other { [Dimension(2)] protected partial struct Inherited; }
            """
        );
        Assert.Empty(build.CompilerFaults());
    }

    [Fact]
    public void ProductsAndTransposesCrossAssemblies()
    {
        Build first = new("[Dimension(2)] public partial struct A;") { Name = "First" },
            second = new("[Dimension(3)] public partial struct B;") { Name = "Second" };
        Build friend = new(
            """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("App")] [Dimension(3)] partial struct B;"""
        )
        {
            Name = "Friend",
            Libraries = [first],
        };
        Build[] apps =
        [
            new(EveryProduct("A", "B"), "[Dimension(3)] partial struct B;") { Libraries = [first] },
            new(EveryProduct("A", "B"), "[Dimension(3)] public partial struct B;") { Libraries = [first] },
            new(EveryProduct("A", "B")) { Libraries = [first, second] },
            new(EveryProduct("A", "B")) { Libraries = [first, friend] },
        ];
        Assert.All(apps, app => Assert.Empty(app.CompilerFaults()));
        Assert.All(apps, app => Assert.Equal(0, app.Run()));
    }

    [Fact]
    public void AFriendOfTwoLibrariesSeesEachOperationOnce()
    {
        Build first = new("[Dimension(2)] public partial struct A;") { Name = "First" },
            second = new("[Dimension(3)] public partial struct B;") { Name = "Second" };
        Build Friend(string name) =>
            new("""[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("App")]""")
            {
                Name = name,
                Libraries = [first, second],
            };
        var app = new Build(EveryProduct("A", "B")) { Libraries = [first, second, Friend("Left"), Friend("Right")] };
        Assert.Empty(app.CompilerFaults());
        Assert.Equal(0, app.Run());
    }

    [Theory]
    [InlineData("")]
    [InlineData("class M# { D#.By<D0> b; D0.By<D#> c; }")]
    [InlineData("class M# { D#.By<D@> link; }")]
    public void GeneratedCodeGrowsAboutLinearly(string use)
    {
        int Lines(int count) =>
            new Build(Many(count, use)).Output.SyntaxTrees.Skip(2).Sum(tree => tree.GetText().Lines.Count);
        Assert.InRange((double)Lines(120) / Lines(30), 1, 4.4);
    }

    [Fact]
    public void AmongManyDimensionsEveryProductStillCompiles()
    {
        const string Program = """
            D1.By<D2> a = [[1, 2], [3, 4]]; Alias.By<D3> b = [[1, 0], [0, 2]]; Matrix<D3, D4> c = [[0, 1], [1, 0]];
            D30 x = [1, 2]; D39 y = [3, 4];
            var chain = (a * b * c).Transpose() * a;
            var generic = Column(x).Transpose() * Column(x);
            Matrix<D39, D39> unnamed = x.Outer(y).Transpose() * x.Outer(y);
            static D20.By<T> Column<T>(T vector) where T : unmanaged, IDimension<T> => [vector, vector];
            return chain.GetType().Name == "By`1" && chain[0, 0] == 28 && generic.GetType().Name == "By`1" && generic[1, 1] == 8 && unnamed[1, 1] == 80 ? 0 : 1;
            """;
        var build = new Build("using Alias = D2; " + Program, Many(40, ""));
        Assert.Empty(build.CompilerFaults());
        Assert.Equal(0, build.Run());
    }

    [Fact]
    public void TwinNamesInTwoLibrariesBreakNothing() =>
        Assert.Empty(
            new Build("[Dimension(2)] partial struct Own;")
            {
                Libraries =
                [
                    new("[Dimension(2)] public partial struct A;") { Name = "First" },
                    new("[Dimension(3)] public partial struct A;") { Name = "Second" },
                ],
            }.CompilerFaults()
        );

    [Fact]
    public void AnUnrelatedEditRegeneratesNothing()
    {
        var build = new Build(
            "[Dimension(2)] partial struct A; partial class F { [MatrixFile(\"a.csv\")] static partial A.By<A> M { get; } }",
            "class Unrelated;"
        )
        {
            Libraries = [Build.Common],
            Files = { ["a.csv"] = "1,2\n3,4" },
        };
        CSharpCompilation input = build.Input;
        GeneratorDriver driver = build.Driver.RunGenerators(input);
        IEnumerable<IncrementalStepRunReason> After(int file, string addition)
        {
            SyntaxTree old = input.SyntaxTrees[file];
            GeneratorDriver again = driver.RunGenerators(
                input.ReplaceSyntaxTree(
                    old,
                    CSharpSyntaxTree.ParseText(addition + old, Build.ParseOptions, old.FilePath)
                )
            );
            return again
                .GetRunResult()
                .Results[0]
                .TrackedOutputSteps.SelectMany(step => step.Value)
                .SelectMany(step => step.Outputs)
                .Select(output => output.Reason);
        }

        Assert.Equal(Enumerable.Repeat(IncrementalStepRunReason.Cached, 3), After(1, "class More { int x; }"));
        Assert.Equal(Enumerable.Repeat(IncrementalStepRunReason.Cached, 3), After(0, "class Beside;\n"));
        Assert.Equal(
            2,
            After(1, "[Dimension(4)] partial struct B;").Count(reason => reason != IncrementalStepRunReason.Cached)
        );
    }

    [Fact]
    public void OutputIsTheSameInEveryCulture()
    {
        string Generate(CultureInfo culture)
        {
            CultureInfo before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            var build = new Build(
                "[Dimension(1234)] partial struct Iris; partial class F { [MatrixFile(\"a.csv\")] static partial Dynamic M { get; } }"
            )
            {
                Files = { ["a.csv"] = "-1234.5 1e-7" },
            };
            string text = string.Concat(build.Output.SyntaxTrees.Select(tree => tree.FilePath + tree));
            CultureInfo.CurrentCulture = before;
            return text;
        }

        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (
            odd.NumberFormat.NumberDecimalSeparator,
            odd.NumberFormat.NegativeSign,
            odd.NumberFormat.NumberGroupSeparator
        ) = (",", "\u2212", ".");
        Assert.Equal(Generate(CultureInfo.InvariantCulture), Generate(odd));
    }

    /// <summary>
    /// So many dimensions, each with a use in which # stands for its number and @ for the next one's.
    /// </summary>
    private static string Many(int count, string use) =>
        string.Concat(
            Enumerable
                .Range(0, count)
                .Select(k =>
                    $"[Dimension(2)] partial struct D{k}; {use.Replace("#", $"{k}", StringComparison.Ordinal).Replace("@", $"{(k + 1) % count}", StringComparison.Ordinal)}\n"
                )
        );

    /// <summary>
    /// A program that checks the static type and the value of each product, for dimensions of sizes 2 and 3.
    /// </summary>
    private static string EveryProduct(string a, string b) =>
        $$"""
            {{a}}.By<{{b}}> m = [[1, 2, 3], [4, 5, 6]];
            var t = m.Transpose();
            var small = m * t;
            var large = t * m;
            static bool Is<T>(object value, double corner) => value is T and IMatrix matrix && matrix[1, 1] == corner;
            return Is<{{b}}.By<{{a}}>>(t, 5) && Is<{{a}}.By<{{b}}>>(t.Transpose(), 5) && Is<{{a}}.By<{{a}}>>(small.Transpose(), 77) && Is<{{b}}.By<{{b}}>>(large.Transpose(), 29)
                && Is<{{a}}.By<{{b}}>>(small * m, 449) && Is<{{a}}.By<{{b}}>>(m * large, 449) && Is<{{b}}.By<{{a}}>>(t * small, 449) && Is<{{b}}.By<{{a}}>>(large * t, 449)
                && Is<{{a}}.By<{{a}}>>(small * small, 6953) && Is<{{b}}.By<{{b}}>>(large * large, 2621) ? 0 : 1;
            """;
}
