using Microsoft.CodeAnalysis;

namespace Typed.Compiler.Tests;

public class HalfTypedCodeTests
{
    private const string Sample = """
        S.By<S> a = [[-1, Math.PI], [0, C.K]], z = default;
        var p = AttasiSystem.Create(a, a2: a * a.Transpose() + z, C.F, tolerance: 1e-4);
        p.ControllabilityGramian(1 / 0d, a[0, 2] + S.Parse("1 2").y);
        _ = MatrixEquations.SolveLyapunov(a.Exp(), new C(-a).M);
        [Dimension("x", "y")] partial struct S;
        partial class C([Metzler, CommutesWith(nameof(m))] S.By<S> m)
        {
            public static readonly double K = -2;
            [Hurwitz] public Matrix<S, S> M => S.By<S>.Diagonal([K, 1]);
            [MatrixFile("f.csv")] public static partial S.By<S> F { get; }
        }
        """;

    private static readonly int Declarations = Sample.IndexOf("[Dimension", StringComparison.Ordinal);

    /// <summary>
    /// Each prefix of the statements ends a file of its own, in one project with the whole declarations. The build
    /// helper fails if the generator or an analyzer throws.
    /// </summary>
    [Theory]
    [InlineData("")]
    [InlineData("class Body# { void Run() { ")]
    public void NoPrefixOfAStatementMakesAnythingThrow(string opening)
    {
        IEnumerable<string> files = Enumerable
            .Range(0, Declarations + 1)
            .Select(length => opening.Replace("#", $"{length}", StringComparison.Ordinal) + Sample[..length]);
        Diagnostic[] found = Analyze([.. files, Sample[Declarations..]]);
        Assert.True(found.Select(diagnostic => diagnostic.Location.SourceTree).Distinct().Count() > 20);
    }

    /// <summary>Each prefix of the declarations has its own namespace, after statements that use them.</summary>
    [Fact]
    public void NoPrefixOfADeclarationMakesAnythingThrow()
    {
        string File(int length) =>
            $"namespace Cut{length}; class Body {{ void Run() {{ {Sample[..Declarations]} }} }} {Sample[Declarations..length]}";
        IEnumerable<int> lengths = Enumerable.Range(Declarations, Sample.Length - Declarations + 1);
        Assert.NotEmpty(lengths.Chunk(24).SelectMany(batch => Analyze([.. batch.Select(File)])).ToArray());
    }

    [Theory]
    [InlineData("new double[,])")]
    [InlineData("new double[,")]
    [InlineData("new double[,}")]
    public void AnArrayWithoutSizesGetsNoDiagnostic(string array) =>
        Assert.Empty(
            new Build(
                $"class K {{ void F() {{ var a = S.By<S>.FromArray({array}; }} }}",
                "[Dimension(2)] public partial struct S;"
            ).AnalyzeAsBuild()
        );

    private static Diagnostic[] Analyze(string[] sources) =>
        new Build(sources) { Files = { ["f.csv"] = "1,2\n3,4" } }.AnalyzeAsBuild();
}
