namespace Typed.Compiler.Tests;

public class DeclarationTests
{
    [Theory]
    [InlineData("[Dimension(0)] partial struct A;", "at least 1")]
    [InlineData("[Dimension(-2)] partial struct A;", "at least 1")]
    [InlineData("[Dimension] partial struct A;", "constant size")]
    [InlineData("[Dimension(null!)] partial struct A;", "constant size")]
    [InlineData("[Dimension(missing)] partial struct A;", "constant size")]
    [InlineData("[Dimension(\"x\", \"x\")] partial struct A;", "twice")]
    [InlineData("[Dimension(\"x dot\")] partial struct A;", "not a C# identifier")]
    [InlineData("[Dimension(\"x\", null!)] partial struct A;", "not a C# identifier")]
    [InlineData("[Dimension(\"Size\")] partial struct A;", "taken")]
    [InlineData("[Dimension(\"A\")] partial struct A;", "taken")]
    [InlineData("[Dimension(\"X\")] partial struct A { public int X => 1; }", "another member")]
    [InlineData("[Dimension(2)] struct A;", "'partial'")]
    [InlineData("class C { [Dimension(2)] partial struct A; }", "'C' must be declared 'partial'")]
    [InlineData("[Dimension(2)] partial class A;", "plain")]
    [InlineData("[Dimension(2)] partial record struct A;", "plain")]
    [InlineData("[Dimension(2)] partial union A(int, string);", "plain")]
    [InlineData("[Dimension(2)] ref partial struct A;", "plain")]
    [InlineData("[Dimension(2)] file partial struct A;", "file-local")]
    [InlineData("[Dimension(2)] partial struct A<T>;", "generic")]
    [InlineData("partial class C<T> { [Dimension(2)] partial struct A; }", "generic")]
    [InlineData("[Dimension(2)] partial struct A { int x; }", "instance field")]
    [InlineData("[Dimension(2)] partial struct A { public int X { get; } }", "instance field")]
    [InlineData("[Dimension(2)] partial struct A(int x);", "primary constructor")]
    [InlineData("[Dimension(2)] partial struct Zero;", "choose another")]
    public void EachFaultyDimensionIsReportedOnce(string source, string cause)
    {
        var build = new Build(source);
        Microsoft.CodeAnalysis.Diagnostic found = Assert.Single(build.Analyze());
        Assert.Equal("TYP001", found.Id);
        Assert.Contains(cause, found.GetMessage(), StringComparison.Ordinal);
        Assert.DoesNotContain(build.CompilerFaults(), fault => fault.Contains(".g.cs", StringComparison.Ordinal));
    }

    [Fact]
    public void OversizedInlineTypesAreReported()
    {
        Assert.Equal(["TYP002 Dimension(1_000_000)"], new Build("[Dimension(1_000_000)] partial struct A;").Marks());
        Assert.Equal(
            ["TYP002 Big.By<Big>", "TYP002 Big.By<Big>", "TYP002 x.Outer(x)"],
            Build
                .WithCommon(
                    "class C { Big.By<Big> a = Big.By<Big>.Zero; Matrix<Big, Big> b; Big.By<State> c; object F(Big x) => x.Outer(x); }"
                )
                .Marks()
        );
    }

    [Theory]
    [InlineData("record Model(M A, M Q, M R);", "new Model(m, m, m)", true)]
    [InlineData("record struct Two(M A, M Q); record Model(Two Both, M R);", "new Model(default, m)", true)]
    [InlineData("record Model(M A, M Q);", "new Model(m, m)", false)]
    [InlineData("record Model(in M A, in M Q, in M R);", "new Model(m, m, m)", false)]
    [InlineData(
        "record Model(Matrix<Wide, Wide> A, Matrix<Wide, Wide> Q, Matrix<Wide, Wide> R);",
        "new Model(m, m, m)",
        false
    )]
    public void ArgumentsTooLargeForTheStackAreReportedAndTheCuresRun(string declarations, string call, bool isReported)
    {
        var build = new Build(
            $"using M = Wide.By<Wide>; M m = default; _ = {call}; [Dimension(64)] partial struct Wide; {declarations}"
        );
        Assert.Equal(isReported ? [$"TYP003 {call}"] : [], build.Marks());
        if (!isReported)
        {
            build.Run();
        }
    }

    [Theory]
    [InlineData("1,2\n3,x", "TYP105 x", 2, 3)]
    [InlineData("1,2\r\n3,NaN", "TYP105 NaN", 2, 3)]
    [InlineData("title\n1,2,3\n4,5,6", "TYP101 1", 2, 1)]
    [InlineData(",Blood,Gut\nGut,-0.5,-1\nBlood,-2,3", "TYP202 -0.5", 2, 5)]
    public void AFaultInAFileIsShownInTheCodeAndMarkedInThatFile(string text, string mark, int line, int column)
    {
        Build build = Build.WithCommon(
            """partial class C { [MatrixFile("plant/a2.csv")] static partial Body.By<Body> A2 { get; } object F() => ContinuousDiscreteSystem.CreatePositive(a2: A2); }"""
        ) with
        {
            Files = new() { ["plant/a2.csv"] = text, ["other/plant/a2.csv.bak"] = "" },
        };
        Assert.Empty(build.CompilerFaults());
        Assert.Contains(
            $"line {line}, column {column}",
            Assert.Single(build.Analyze()).GetMessage(),
            StringComparison.Ordinal
        );
        Microsoft.CodeAnalysis.Diagnostic inFile = Assert.Single(build.AnalyzeAsBuild(), found =>
            !found.Location.IsInSource
        );
        Assert.Equal(mark, $"{inFile.Id} {build.TextAt(inFile.Location)}");
        Microsoft.CodeAnalysis.FileLinePositionSpan place = inFile.Location.GetLineSpan();
        Assert.Equal(
            ("/project/plant/a2.csv", line, column),
            (place.Path, place.StartLinePosition.Line + 1, place.StartLinePosition.Character + 1)
        );
    }

    [Theory]
    [InlineData(
        """[MatrixFile("none.csv")] static partial Matrix<Body, Body> A { get; }""",
        "TYP105",
        "AdditionalFiles"
    )]
    [InlineData("""[MatrixFile("a.csv")] static Body.By<Body> A { get; }""", "TYP105", "static partial")]
    [InlineData("""[MatrixFile("a.csv")] static partial double A { get; }""", "TYP105", "its type")]
    [InlineData(
        """[MatrixFile("a.csv"), Nonnegative] static partial Matrix<Dynamic, Dynamic> A { get; }""",
        "TYP203",
        "A[0, 1] is -2"
    )]
    [InlineData("""[MatrixFile("a.csv")] static partial State A { get; }""", "TYP101", "'State' has 3 entries")]
    public void MatrixFilePropertiesAreChecked(string member, string id, string cause)
    {
        Build build = Build.WithCommon($"partial class C {{ {member} }}") with { Files = new() { ["a.csv"] = "1,-2" } };
        Microsoft.CodeAnalysis.Diagnostic found = Assert.Single(build.Analyze());
        Assert.Equal(id, found.Id);
        Assert.Contains(cause, found.GetMessage(), StringComparison.Ordinal);
        Assert.Empty(build.CompilerFaults());
    }

    [Fact]
    public void AnEmbeddedFileIsSetBeforeAnyOtherInitializerReadsIt() =>
        Assert.Equal(
            4,
            (
                Build.WithCommon(
                    """return (int)C.Early[1]; partial class C { public static readonly Pair Early = 2 * X; [MatrixFile("x.csv")] static partial Pair X { get; } }"""
                ) with
                {
                    Files = new() { ["x.csv"] = "1\n2" },
                }
            ).Run()
        );
}
