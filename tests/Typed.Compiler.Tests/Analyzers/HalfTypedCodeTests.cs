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

    public static TheoryData<int> Quarters => [0, 1, 2, 3];

    /// <summary>The build helper fails if the generator or an analyzer throws.</summary>
    [Theory]
    [MemberData(nameof(Quarters))]
    public void NoPrefixMakesAnythingThrow(int quarter)
    {
        // Each prefix stands once before the declarations, as when they are typed last, and the declarations are cut in
        // their turn.
        int split = Sample.IndexOf("[Dimension", StringComparison.Ordinal);
        int reported = 0;
        for (int length = quarter; length <= Sample.Length; length += 4)
        {
            string[] sources = length < split ? [Sample[..length], Sample[split..]] : [Sample[..length]];
            reported += new Build(sources) { Files = { ["f.csv"] = "1,2\n3,4" } }
                .AnalyzeAsBuild()
                .Length;
        }

        Assert.True(reported > 0);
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
}
