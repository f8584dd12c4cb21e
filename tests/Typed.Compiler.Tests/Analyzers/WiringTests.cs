using Microsoft.CodeAnalysis;

namespace Typed.Compiler.Tests;

public class WiringTests
{
    private const string Blocks = """
        using static Typed.ContinuousStateSpace;
        var g = Create<Pair, Input, Y>([[0, 1], [-1, -1]], [[0], [1]], [[1, 0]]);
        var c = Pid<Y, Input>(1, 1);
        var wide = Create<Pair, Input, Pair>([[0, 1], [-1, -1]], [[0], [1]], Pair.By<Pair>.Identity);
        var circuit = ContinuousDescriptorSystem.Create<Pair, Input, Y>([[1, 0], [0, 0]], [[-1, 1], [0, -1]], [[0], [1]], [[1, 0]]);

        """;

    private static readonly (string Code, string Message)[] Cases =
    [
        (
            "Pid<Input, Y>(1, 1).Series(g).Feedback()",
            "TYP102: Series needs the first system's output to be the second's input, but 'Pid<Input, Y>(1, 1)' goes from Input to Y, and 'g' goes from Input to Y; write Pid<Y, Input>"
        ),
        (
            "g.Feedback()",
            "TYP102: Feedback() takes the output from the input, so both must have one dimension, but 'g' goes from Input to Y; put a controller from Y to Input in series, or pass one"
        ),
        (
            "c.Series(g.Discretize(0.1))",
            "TYP107: Series needs one kind of time, but 'c' is continuous and 'g.Discretize(0.1)' is discrete; sample 'c' with Discretize or DiscretizeTustin"
        ),
        (
            "g.Feedback(Pid<Y, Y>(2))",
            "TYP102: Feedback needs each system's output to be the other's input, but 'g' goes from Input to Y, and 'Pid<Y, Y>(2)' goes from Y to Y; write Pid<Y, Input>"
        ),
        (
            "g.Series(PadeDelay<Input>(1, 2))",
            "and 'PadeDelay<Input>(1, 2)' goes from Input to Input; write PadeDelay<Y>"
        ),
        ("Pid<Y, Y>(2).DiscretizeTustin(0.1).Series(g.Discretize(0.1))", "; write Pid<Y, Input>"),
        (
            "c.Series(FromTransferFunction<Y, Input>([1], [1, 1])).Series(g).Feedback()",
            "; write FromTransferFunction<Input, Input>"
        ),
        ("circuit.Parallel(Pid<Y, Y>(2))", "; write Pid<Input, Y>"),
        (
            "g * g",
            "TYP102: '*' needs the right system's output to be the left one's input, but 'g' goes from Input to Y, and 'g' goes from Input to Y"
        ),
        (
            "g.Beside(wide)",
            "TYP102: Beside needs both systems to have the same output, but 'g' goes from Input to Y, and 'wide' goes from Input to Pair"
        ),
        ("g.Sensitivities(g.WithInputDelay(1))", "and 'g.WithInputDelay(1)' goes from Input to Y"),
        ("g.DcGain().Inverse()", "TYP102: 'g.DcGain()' is Y by Input, so its inverse is Input by Y; write InverseMap"),
        ("ContinuousStateSpace.Series(g, circuit)", "but 'g' goes from Input to Y, and 'circuit' goes from Input to Y"),
        (
            "wide.Series(c.Series(g).Series(c).Series(g).Series(c))",
            "'wide' goes from Input to Pair, and the second system goes from Y to Input; they would fit in the other order"
        ),
        ("Pid<Pair, Pair>(1)", "TYP102: This block has one input and one output, but 'Pair' has 2 entries"),
    ];

    [Fact]
    public void EachMistakeNamesBothSystems()
    {
        var build = Build.WithCommon(
            Blocks + string.Concat(Cases.Select(item => $"_ = {item.Code};\n")) + "[Dimension(1)] partial struct Y;"
        );
        Diagnostic[] found = build.Analyze();
        Assert.True(Cases.Length == found.Length, string.Join('\n', found.Select(fault => fault.GetMessage())));
        Assert.All(found.Zip(Cases), pair =>
            Assert.EndsWith(
                pair.Second.Message,
                $"{pair.First.Id}: {pair.First.GetMessage()}",
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void ACallThatFailsForAnotherReasonIsLeftToCSharp() =>
        Assert.Empty(
            Build
                .WithCommon(
                    Blocks
                        + "c.Series(g, 1); c.Series(); c.Series(missing); c.Series<int>(g); g.Transfer(c); [Dimension(1)] partial struct Y;"
                )
                .Marks()
        );

    [Fact]
    public void ABlockWithNoStatedPortsFitsATypedOne()
    {
        var build = Build.WithCommon(
            Blocks
                + """
                _ = Pid(1).Series(PadeDelay(1, 2)).Series(g).Feedback();
                _ = g.Feedback(Pid(2)) + circuit - Pid(2);
                _ = 1 - (PadeDelay(1, 2) * g * c).Feedback();
                _ = (g.WithInputDelay(1) * Pid(2)).Feedback().PickOutputs(0);
                [Dimension(1)] partial struct Y;
                """
        );
        Assert.Empty(build.CompilerFaults());
        Assert.Empty(build.Marks());
    }
}
