namespace Typed.Compiler.Tests;

public class EverydayOperationTests
{
    private const string Rates = "Body.By<Body> a = [[-1, 0], [1, -2]];";

    [Theory]
    [InlineData("Require.Metzler(a.With(0, 1, -3));", "TYP202")]
    [InlineData("Require.Metzler(a.With(\"Gut\", \"Blood\", -3));", "TYP202")]
    [InlineData("Require.Metzler(a.With(value: -3, column: 1, row: 0));", "TYP202")]
    [InlineData("Require.Metzler(a.With(0, 1, -3).With(\"Gut\", 1, 3));", "")]
    [InlineData("Require.Metzler(a.With(0, 1, -3).With(0, args.Length, 3));", "")]
    [InlineData("Require.Metzler(a.With(0, 1, -3).With(0, 1, args.Length));", "")]
    [InlineData("Require.Hurwitz(a.With(1, 1, 2));", "TYP302")]
    [InlineData("Require.Nonnegative(Body.Zero.With(\"Blood\", -1));", "TYP203")]
    [InlineData("_ = a.With(\"Liver\", 0, 1);", "TYP103")]
    [InlineData("_ = a.With(0, 2, 1);", "TYP103")]
    [InlineData("_ = Body.Zero.With(2, 1);", "TYP103")]
    [InlineData("Require.Nonnegative(a.Slice(1.., ..^1));", "")]
    [InlineData("Require.Nonnegative(a.Slice(1.., ^1..));", "TYP203")]
    [InlineData("Require.Nonnegative(a.Slice(columns: ..1, rows: 1..));", "")]
    [InlineData("Require.Metzler(Body.By<Body>.Create((i, j) => i - j));", "TYP202")]
    [InlineData("Require.Metzler(Body.By<Body>.FromSpan([1, -2, 3, 4]));", "TYP202")]
    [InlineData("Require.Metzler(Body.By<Body>.FromSpan([-1, 2, 3, -4]));", "")]
    [InlineData("_ = a.Cholesky();", "TYP206")]
    [InlineData("_ = a.SymmetricEigenvalues();", "TYP206")]
    [InlineData("_ = Body.By<Body>.Identity.Cholesky().Solve(Body.By<State>.Zero);", "")]
    [InlineData("_ = Body.By<Body>.Identity.Cholesky().Solve(Pair.By<State>.Zero);", "TYP102")]
    [InlineData("_ = Body.By<State>.Zero.Power(2);", "TYP102")]
    [InlineData("StateSpace<Body, Dynamic, Dynamic> s = DiscreteStateSpace.Create(-0.25 * a); s.H2Norm();", "")]
    [InlineData("StateSpace<Body, Dynamic, Dynamic> s = DiscreteStateSpace.Create(a); s.H2Norm();", "TYP302")]
    public void TheCheckerFollowsThem(string code, string id)
    {
        var build = new Build(Rates + code) { Libraries = [Build.Common] };
        Assert.Empty(build.CompilerFaults());
        Assert.Equal(id, string.Join(' ', build.Analyze().Select(found => found.Id)));
    }
}
