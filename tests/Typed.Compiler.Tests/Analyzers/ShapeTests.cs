namespace Typed.Compiler.Tests;

public class ShapeTests
{
    private const string Matrices =
        "State.By<State> a = default; State.By<Input> b = default; Input.By<State> c = default; Pair.By<Pair> p = default; Body.By<Body> q = default; State x = default;";

    [Theory]
    [InlineData("State v = [1, 2];", "TYP101 [1, 2]")]
    [InlineData("Pair.By<Pair> m = [[1, 2], [3, 4, 5]];", "TYP101 [3, 4, 5]")]
    [InlineData("Matrix<Pair, Pair> m = [[1, 2]];", "TYP101 [[1, 2]]")]
    [InlineData("State.By<Input> m = [[1, 2, 3]];", "TYP101 [[1, 2, 3]]")]
    [InlineData("State.By<Input> m = [];", "TYP101 []")]
    [InlineData("Matrix<Dynamic, Dynamic> m = [[1, 2], [3]];", "TYP101 [3]")]
    [InlineData(
        "_ = AttasiSystem.CreateVarying<Pair, Input>(t => [[t, 0], [0]], t => p, (s, t) => [[1], [t]]);",
        "TYP101 [0]"
    )]
    [InlineData("_ = Pair.Parse(\"1 2 3\");", "TYP101 \"1 2 3\"")]
    [InlineData("const string T = \"[1 2; 3\"; _ = Pair.By<Pair>.Parse(T);", "TYP105 T")]
    [InlineData("_ = b[0, 1];", "TYP103 1")]
    [InlineData("_ = b[column: 0, row: 3];", "TYP103 3")]
    [InlineData("_ = x[-1];", "TYP103 -1")]
    [InlineData("_ = ((Matrix<State, Input>)b).Column(2);", "TYP103 2")]
    [InlineData("Pair v = [1, double.NaN];", "TYP104 double.NaN")]
    [InlineData("double zero = 0; Pair.By<Input> m = [[1], [1 / zero]];", "TYP104 1 / zero")]
    [InlineData("Dynamic v = [Math.Sqrt(-1)];", "TYP104 Math.Sqrt(-1)")]
    [InlineData("_ = b.Inverse();", "TYP102 b")]
    [InlineData("_ = Pair.By<Body>.Identity;", "TYP102 Pair.By<Body>.Identity")]
    [InlineData("_ = MatrixEquations.SolveLyapunov(p, q);", "TYP102 q")]
    [InlineData("_ = MatrixEquations.IntegrateGramian(a, c, 1);", "TYP102 c")]
    public void FaultsThatCSharpAcceptsAreMarked(string statement, string mark)
    {
        var build = Build.WithCommon(Matrices + statement);
        Assert.Empty(build.CompilerFaults());
        Assert.Equal([mark], build.Marks());
    }

    [Theory]
    [InlineData(
        "AttasiSystem.Create(a, a, c)",
        "'b' is Input by State (1 by 3), but its rows must be State to fit 'a1', which is State by State (3 by 3); the transpose of 'b' would fit"
    )]
    [InlineData("DiscreteStateSpace.Create(a, c, b)", "'b' and 'c' would fit the other way round")]
    [InlineData(
        "AttasiSystem.Create(a2: q, a1: p)",
        "'a2' is Body by Body (2 by 2), but its rows must be Pair to fit 'a1', which is Pair by Pair (2 by 2)"
    )]
    [InlineData("AttasiSystem.Create(b, a, b)", "'a1' is State by Input (3 by 1), but must be square")]
    [InlineData("AttasiSystem.Create(a, a, x)", "'b' is a vector of State, but must be a matrix")]
    [InlineData(
        "ContinuousDiscreteSystem.Create(a2: a, b0: b).MinimumEnergy(x, 1, weight: p)",
        "'weight' is Pair by Pair (2 by 2), but its rows must be Input"
    )]
    [InlineData("a * c", "the transpose of 'c' would fit")]
    [InlineData("b * x", "the transpose of 'b' would fit")]
    [InlineData("p + q", "'q' is Body by Body (2 by 2), but its rows must be Pair")]
    [InlineData(
        "ContinuousStateSpace.Create(a, [[0], [1], [0]])",
        "dimensions of 'b' from a literal; declare it first, as State.By<Input>, or name them in the call: Create<State, Input>"
    )]
    [InlineData(
        "ContinuousStateSpace.Create(a, b, c: [[0, 1, 0]])",
        "dimensions of 'c' from a literal; declare it first, as Output.By<State>, or name them in the call: Create<State, Input, Output>"
    )]
    [InlineData("AttasiSystem.Create([[1]], [[2]])", "dimensions of 'a1' from a literal")]
    [InlineData("x.Transpose() * a * x", "'x' is a vector of State, which has no transpose; write x.Dot(y)")]
    public void WhereCSharpFailsTheShapesAreNamed(string expression, string message)
    {
        var build = Build.WithCommon($"{Matrices} _ = {expression};");
        Assert.NotEmpty(build.CompilerFaults());
        Assert.Contains(
            message,
            Assert.Single(build.Analyze(), found => found.Id == "TYP102").GetMessage(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("double[] more = [2, 3]; State v = [1, .. more];")]
    [InlineData("Dynamic v = []; _ = v[5];")]
    [InlineData("_ = State.Size > 3 ? x[3] : 0;")]
    [InlineData("Matrix<Dynamic, Dynamic> d = default; _ = MatrixEquations.SolveLyapunov(a, d);")]
    [InlineData(
        "static double F<T, U>(Matrix<T, U> m) where T : struct, IDimension<T> where U : struct, IDimension<U> => m.Trace() + m[7, 7];"
    )]
    [InlineData("_ = AttasiSystem.Create(a, a, b, tolerance: \"wide\");")]
    [InlineData(
        "static object F(ContinuousStateSpace<Input, Input, Input> g) => g.Lqg([[1]], 1, [[1]], [[1]], [[1]]);"
    )]
    [InlineData("double[][] plain = [[1, double.NaN], [2]]; _ = plain[0][5];")]
    public void WhatMayBeRightIsLeftAlone(string statement) =>
        Assert.Empty(Build.WithCommon(Matrices + statement).Marks());
}
