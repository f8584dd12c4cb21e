using System.Text.Json;
using Xunit.Abstractions;

namespace Typed.Conformance.Tests;

/// <summary>
/// Runs a file of physical models, with their reference values, through the public API. TYPED_MODELS names it.
/// </summary>
public class ModelTests(ITestOutputHelper output)
{
    private const double MostDoubts = 0.02;

    private static string? ModelFile => Locations.Named("TYPED_MODELS");

    [FactWithData("TYPED_MODELS")]
    public void NoResultIsWrongAndFewAreInDoubt()
    {
        (string Id, ModelJudge Judge)[] models =
        [
            .. JsonElement
                .Parse(File.ReadAllText(ModelFile!))
                .EnumerateArray()
                .Select(model =>
                    (Id: model.GetProperty("id").GetString()!, Judge: new ModelJudge(new CaseInput(model)))
                )
                .Select(model => (model.Id, model.Judge.Run())),
        ];
        string[] doubts =
        [
            .. models
                .Where(model => model.Judge.Doubts.Count > 0)
                .Select(model => $"{model.Id}: {model.Judge.Doubts[0]}"),
        ];
        output.WriteLine($"{models.Length} models, of which {doubts.Length} are in doubt");
        Assert.NotEmpty(models);
        Assert.Empty(models.SelectMany(model => model.Judge.Faults.Select(fault => $"{model.Id}: {fault}")));
        Assert.True(doubts.Length <= MostDoubts * models.Length, string.Join(Environment.NewLine, doubts));
    }
}
