using System.Globalization;
using System.Reflection;
using CsCheck;
using Microsoft.CodeAnalysis;

namespace Typed.Compiler.Tests;

/// <summary>Writes programs whose matrices lie near each rule's boundary, then both compiles and runs them.</summary>
public class AgreementTests
{
    private const int CasesPerRule = 120;

    [Theory]
    [InlineData("Metzler", true)]
    [InlineData("Nonnegative", true)]
    [InlineData("Monomial", true)]
    [InlineData("Diagonal", true)]
    [InlineData("Symmetric", true)]
    [InlineData("CommutesWith", true)]
    [InlineData("NonnegativePlusProduct", true)]
    [InlineData("PositiveDefinite", false)]
    [InlineData("Nilpotent", false)]
    [InlineData("Hurwitz", false)]
    [InlineData("SchurStable", false)]
    [InlineData("RegularPencil", false)]
    public void TheCompilerRejectsOnlyWhatTheRunTimeWould(string rule, bool isStructural)
    {
        var source = new PCG(7, (ulong)rule.Sum(c => c));
        (string Code, bool IsLiteral)[] cases =
        [
            .. Enumerable
                .Range(0, CasesPerRule)
                .Select(_ => Case(rule, new Random(Gen.Int.Generate(source, null, out Size _)))),
        ];
        var build = Build.WithCommon(
            $"public static class Cases {{\n{string.Join("\n", cases.Select((item, k) => $"public static void Case{k}() {{ {item.Code} }}"))} }}"
        );
        ILookup<int, Diagnostic> reported = build
            .Analyze()
            .ToLookup(found => found.Location.GetLineSpan().StartLinePosition.Line - 1);
        Type compiled = build.Load().GetType("Cases")!;
        for (int k = 0; k < cases.Length; k++)
        {
            Exception? refusal = Record.Exception(() =>
                compiled.GetMethod($"Case{k}")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null)
            );
            Assert.True(refusal is null or TypedException, $"{cases[k].Code}\n{refusal}");
            Assert.All(reported[k], found =>
                Assert.True(
                    found.Id == (refusal as TypedException)?.DiagnosticId,
                    $"A false {found.GetMessage()}: {cases[k].Code}"
                )
            );
            if (cases[k].IsLiteral && refusal is not null && (isStructural || reported[k].Any()))
            {
                Assert.True(
                    reported[k]
                        .Any(found =>
                            refusal.Message.StartsWith($"{found.Id}: {found.GetMessage()}", StringComparison.Ordinal)
                        ),
                    $"Missed {refusal.Message}: {cases[k].Code}"
                );
            }
        }

        // Both sides of the boundary must be well represented, or the test shows nothing.
        Assert.InRange(reported.Count, CasesPerRule / 12, CasesPerRule * 11 / 12);
    }

    /// <summary>
    /// A program that is rejected must throw for some outside input. One that the analyzer follows throughout is
    /// rejected just when it throws.
    /// </summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void WholeProgramsAreRejectedOnlyIfTheyThrow(bool isFollowed)
    {
        int count =
            250 * (int.TryParse(Environment.GetEnvironmentVariable("TYPED_SAMPLES"), out int factor) ? factor : 1);
        var source = new PCG(11, isFollowed ? 1UL : 2UL);
        string[] programs =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    new ProgramWriter(new Random(Gen.Int.Generate(source, null, out Size _)), isFollowed).Write()
                ),
        ];
        var build = Build.WithCommon(
            $"public static class Cases {{\n{string.Join("\n", programs.Select((code, k) => $"public static void Case{k}(bool outside) {{ {code} }}"))}\n{ProgramWriter.Helpers} }}"
        );
        ILookup<int, Diagnostic> reported = build
            .Analyze()
            .ToLookup(found => found.Location.GetLineSpan().StartLinePosition.Line - 1);
        Type compiled = build.Load().GetType("Cases")!;
        for (int k = 0; k < count; k++)
        {
            bool Throws(bool outside) =>
                Record.Exception(() =>
                    compiled
                        .GetMethod($"Case{k}")!
                        .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [outside], null)
                ) is TypedException;
            bool throws = Throws(false) || Throws(true);
            Assert.True(throws || !reported[k].Any(), $"A false {reported[k].FirstOrDefault()}: {programs[k]}");
            Assert.True(!isFollowed || !throws || reported[k].Any(), $"Missed a fault: {programs[k]}");
        }

        Assert.All(reported, line => Assert.InRange(line.Key, 0, count - 1));
        Assert.InRange(reported.Count, count / 20, count * 4 / 5);
    }

    private static (string Code, bool IsLiteral) Case(string rule, Random random)
    {
        double scale =
            rule == "SchurStable" ? 1
            : random.Next(2) == 0 ? Math.Pow(10, random.Next(-12, 13))
            : Math.ScaleB(1, random.Next(-40, 41));
        Matrix<Dynamic, Dynamic> Make(Func<int, int, double> entry) => Matrix<Dynamic, Dynamic>.Create(3, 3, entry);
        Matrix<Dynamic, Dynamic> whole = Make((_, _) => random.Next(-4, 5)),
            other = Make((_, _) => random.Next(-4, 5)),
            sparse = Make((_, _) => random.Next(2) * random.NextDouble());
        Matrix<Dynamic, Dynamic> shear = Make(
                (i, j) =>
                    i == j ? 1
                    : i > j ? random.Next(-2, 3)
                    : 0
            ),
            thin = whole * Make((i, j) => i == j && i > 0 ? 1 : 0);
        Matrix<Dynamic, Dynamic> Similar(params double[] diagonal) =>
            shear
            * Make(
                (i, j) =>
                    i == j ? diagonal[i]
                    : i < j ? whole[i, j]
                    : 0
            )
            * shear.Inverse();
        int turn = random.Next(3);
        Matrix<Dynamic, Dynamic>[] matrices = rule switch
        {
            "Metzler" or "Nonnegative" => [Make((i, j) => i == j ? sparse[i, j] + 1 : 0)],
            "Monomial" or "Diagonal" =>
            [
                Make((i, j) => j == (i + (rule == "Monomial" ? turn : 0)) % 3 ? 1 + random.NextDouble() : 0),
            ],
            "Symmetric" => [sparse + sparse.Transpose()],
            "CommutesWith" => [sparse + whole, ((sparse + whole) * (sparse + whole) / 3) + sparse + whole],
            "NonnegativePlusProduct" => [-(sparse * other), sparse, other / scale],
            "PositiveDefinite" => [thin * thin.Transpose()],
            "Nilpotent" => [Similar(0, 0, 0)],
            "Hurwitz" => [Similar(-1, 0, -2)],
            "SchurStable" => [Similar(0.5, turn == 0 ? -1 : 1, -0.25)],
            _ => [thin * shear, other * thin * shear],
        };

        // One entry moves off the boundary by anything from nothing to a tenth.
        (int row, int column) = (random.Next(3), random.Next(3));
        double nudge =
            random.Next(4) == 0 ? 0 : ((2 * random.Next(2)) - 1) * Math.Pow(10, -1 - (17 * random.NextDouble()));
        matrices[0] += Make(
            (i, j) => (i, j) == (row, column) || (rule == "PositiveDefinite" && (j, i) == (row, column)) ? nudge : 0
        );

        int style = random.Next(5);
        string Entry(double value) =>
            style switch
            {
                0 when random.Next(6) == 0 => $"Library.K * {Number(value)}",
                1 => $"{Number(value)} * Math.Exp(Math.Log(3)) / 3",
                _ => Number(value),
            };
        string Literal(Matrix<Dynamic, Dynamic> matrix) =>
            $"[{string.Join(", ", Enumerable.Range(0, 3).Select(i => $"[{string.Join(", ", matrix.Row(i).ToArray().Select(value => Entry(scale * value)))}]"))}]";
        string detour = style == 2 && random.Next(2) == 0 ? " * turn * turn.Transpose()" : "";
        string tolerance =
            rule is not ("Hurwitz" or "SchurStable") && random.Next(3) == 0
                ? $", tolerance: 1e-{random.Next(3, 13)}"
                : "";
        string code =
            (detour.Length > 0 ? "State.By<State> turn = [[0.6, 0.8, 0], [-0.8, 0.6, 0], [0, 0, 1]];" : "")
            + string.Concat(matrices.Select((matrix, k) => $" State.By<State> m{k} = {Literal(matrix)};"))
            + $" Require.{rule}({string.Join(", ", matrices.Select((_, k) => $"m{k}{detour}"))}{tolerance});";
        return (code, style > 1 && detour.Length == 0);
    }

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture) + "d";
}
