using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Typed.Compiler.Tests;

/// <summary>
/// Compiles and runs whole programs. Each is the body of a class with a method Run, under a heading that gives the id
/// that it must get, "any" or "none". One that is marked "alone" is rejected by C# too. TYPED_PROGRAMS names another file of them.
/// </summary>
public partial class EverydayCodeTests
{
    private static readonly Build Dimensions = new(
        "[Dimension(2)] public partial struct S; [Dimension(1)] public partial struct I;"
    )
    {
        Name = "Dimensions",
    };

    private static readonly (string Name, string Id, string Code)[] Programs =
    [
        .. Heading()
            .Matches(
                File.ReadAllText(
                    Environment.GetEnvironmentVariable("TYPED_PROGRAMS") is { Length: > 0 } path
                        ? path
                        : Path.Combine(Build.Root, "tests/Typed.Compiler.Tests/Analyzers/programs.txt")
                )
            )
            .Select(entry => (entry.Groups["name"].Value, entry.Groups["id"].Value, entry.Groups["code"].Value)),
    ];

    /// <summary>All in one project, with a file each, which is far quicker than a project each.</summary>
    private static readonly Lazy<(ILookup<string, Diagnostic> Found, Assembly Compiled)> Project = new(() =>
    {
        Build build = BuildOf(Programs.Select(program => IsAlone(program.Id) ? "" : program.Code));
        return (
            build
                .Analyze()
                .Where(found => found.Severity >= DiagnosticSeverity.Warning)
                .ToLookup(found => found.Location.SourceTree!.FilePath),
            build.Load()
        );
    });

    public static TheoryData<string> Names => [.. Programs.Select(program => program.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheCompilerSaysWhatTheRunDoes(string name)
    {
        int index = Array.FindIndex(Programs, program => program.Name == name);
        if (IsAlone(Programs[index].Id))
        {
            Build alone = BuildOf([Programs[index].Code]);
            Assert.NotEmpty(alone.CompilerFaults());
            Assert.Matches(
                Programs[index].Id.Replace(" alone", "").Replace("any", "TYP"),
                Assert.Single(alone.Analyze(), found => found.Severity == DiagnosticSeverity.Error).Id
            );
            return;
        }

        Diagnostic[] found = [.. Project.Value.Found[$"/project/File{index}.cs"]];
        Exception? thrown = Record.Exception(() =>
            Project
                .Value.Compiled.GetType($"Program{index}")!
                .GetMethod("Run")!
                .Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null)
        );
        if (Programs[index].Id == "none")
        {
            Assert.Null(thrown);
            Assert.Empty(found.Select(diagnostic => diagnostic.ToString()));
            return;
        }

        if (Programs[index].Id == "TYP401")
        {
            // Units leave no trace at run time, and one slip may spoil several entries.
            Assert.Null(thrown);
            Assert.Equal(["TYP401"], found.Select(diagnostic => diagnostic.Id).Distinct());
            return;
        }

        string id = Assert.Single(found).Id;
        Assert.Contains(Programs[index].Id, (string[])[id, "any"]);
        Assert.StartsWith(id, thrown?.GetBaseException().Message, StringComparison.Ordinal);
    }

    private static bool IsAlone(string id) => id.EndsWith(" alone", StringComparison.Ordinal);

    private static Build BuildOf(IEnumerable<string> programs) =>
        new([
            .. programs.Select(
                (code, k) =>
                    $"using System.Threading.Tasks; using Xunit; public partial class Program{k} {{\n{code}\n}}"
            ),
        ])
        {
            Libraries = [Dimensions],
        };

    [GeneratedRegex(
        @"^=== (?<name>\S+): (?<id>\w+( alone)?)\r?\n(?<code>.*?)(?=^===|\z)",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex Heading();
}
