using System.Text.Json;
using Xunit.Abstractions;

namespace Typed.Conformance.Tests;

/// <summary>Runs a file of feedback loops, one to a line, with their exact figures. TYPED_LOOPS names it.</summary>
public class LoopTests(ITestOutputHelper output)
{
    private const double MostRefused = 0.01;

    private static string? LoopFile => Locations.Named("TYPED_LOOPS");

    [FactWithData("TYPED_LOOPS")]
    public void NoAnswerIsWrongAndFewLoopsAreRefused()
    {
        LoopJudge[] loops = [.. File.ReadLines(LoopFile!).Select(line => new LoopJudge(JsonElement.Parse(line)).Run())];
        string[] refused = [.. loops.Where(loop => loop.Refusals.Count > 0).Select(loop => loop.Refusals[0])];
        output.WriteLine($"{loops.Length} loops, of which {refused.Length} have a refusal");
        Assert.NotEmpty(loops);
        Assert.Empty(loops.SelectMany(loop => loop.Faults));
        Assert.True(refused.Length <= MostRefused * loops.Length, string.Join(Environment.NewLine, refused));
    }
}
