using CsCheck;
using Microsoft.CodeAnalysis;

namespace Typed.Compiler.Tests;

public class UnitAgreementTests
{
    private const int Programs = 40;
    private const int SlipsEach = 3;

    [Fact]
    public void ARightProgramIsSilentAndOneSlipIsCaught()
    {
        var source = new PCG(11, 401);
        List<(string Code, bool HasSlip)> programs = [];
        for (int k = 0; k < Programs; k++)
        {
            int seed = Gen.Int.Generate(source, null, out Size _);
            var right = new UnitProgramWriter(seed, null);
            programs.Add((right.Write(), false));

            // The last chances are in the statements, and the first in the model.
            int[] slips =
            [
                right.Chances - 1,
                .. Gen.Int[0, right.Chances - 1].Array[SlipsEach - 1].Generate(source, null, out Size _),
            ];
            programs.AddRange(slips.Select(slip => (new UnitProgramWriter(seed, slip).Write(), true)));
        }

        // Products are generated for the dimensions of a whole project, so each has only a few.
        foreach ((string Code, bool HasSlip)[] batch in programs.Chunk(40))
        {
            Build build = Rig.With(batch.Select(program => program.Code));
            ILookup<string, Diagnostic> found = build
                .AnalyzeAsBuild()
                .Where(fault => fault.Id is "TYP401" or "TYP004")
                .ToLookup(fault => fault.Location.SourceTree!.FilePath);
            Assert.Empty(build.CompilerFaults());
            Assert.All(batch, (program, k) =>
                Assert.True(
                    found[$"/project/File{k}.cs"].Any() == program.HasSlip,
                    $"{string.Join('\n', found[$"/project/File{k}.cs"])}\n{program.Code}"
                )
            );
        }
    }
}
