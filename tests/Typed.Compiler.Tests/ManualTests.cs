using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Typed.Compiler.Tests;

/// <summary>
/// Compiles each C# block of the manual. One with a comment such as "error TYP201: …" must earn just that diagnostic.
/// Any other must earn none, run, and print exactly the lines that its "prints" comments give.
/// </summary>
public partial class ManualTests
{
    public static TheoryData<string, int> Examples => Listed(Current);

    /// <summary>The examples of each released manual, but for those that today's still has word for word.</summary>
    public static TheoryData<string, int> ReleasedExamples =>
        Listed(
            ExamplesOf(Pages("tests/Typed.Compiler.Tests/Released"))
                .ExceptBy(Current.Select(example => example.Code), example => example.Code)
        );

    private static IEnumerable<(string Page, int Index, string Code)> Current =>
        ExamplesOf(Pages("docs").Append("README.md"));

    [Theory]
    [MemberData(nameof(Examples))]
    public void EachExampleDoesWhatItSays(string page, int index)
    {
        string code = Blocks(page, "csharp")[index].Groups["text"].Value;
        Match expected = ExpectedDiagnostic().Match(code);
        Build build = Compile(page, code, expected.Groups["id"].Value);
        Diagnostic[] found = build.Analyze();
        if (expected.Success)
        {
            string told = $"{Assert.Single(found).Id}: {found[0].GetMessage()}";
            Assert.True(told == $"{expected.Groups["id"]}: {expected.Groups["sentence"]}", $"The compiler says {told}");
            return;
        }

        Assert.Empty(build.CompilerFaults());
        Assert.Empty(found.Select(diagnostic => diagnostic.ToString()));
        Assert.Equal(Promised(code), Output(build).TrimEnd('\n').Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>The words of a message may change, and information may be added. Nothing else may.</summary>
    [Theory]
    [MemberData(nameof(ReleasedExamples))]
    public void EachReleasedExampleStillWorks(string page, int index)
    {
        string code = Blocks(page, "csharp")[index].Groups["text"].Value,
            id = ExpectedDiagnostic().Match(code).Groups["id"].Value;
        Build build = Compile(page, code, id);
        Diagnostic[] found = build.AnalyzeAsBuild();
        Assert.Equal(
            id.Length == 0 ? [] : [id],
            found.Where(one => one.Id == id || one.Severity > DiagnosticSeverity.Info).Select(one => one.Id).Distinct()
        );
        if (id.Length == 0)
        {
            string output = Output(build);
            Assert.All(Promised(code), line => Assert.Contains(line, output, StringComparison.Ordinal));
        }
    }

    [Fact]
    public void EveryIdHasAFailingAndAMendedExampleAndAPlaceInTheGallery()
    {
        string[] ids =
        [
            .. Build
                .Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics)
                .Select(descriptor => descriptor.Id)
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        IEnumerable<string> examples = Blocks("docs/diagnostics.md", "csharp")
            .TakeLast(2 * ids.Length)
            .Select(block => ExpectedDiagnostic().Match(block.Value).Groups["id"].Value);
        Assert.Equal(ids.SelectMany(id => new[] { id, "" }), examples);

        string gallery = File.ReadAllText(Path.Combine(Build.Root, "samples/Gallery/Mistakes.cs"));
        Build build = Compile("README.md", gallery, "TYP901");
        Assert.Empty(build.CompilerFaults());
        Assert.Equal(ids, build.Analyze().Select(found => found.Id));
        Assert.All(build.Analyze(), found =>
            Assert.EndsWith(
                found.Id,
                gallery.Split('\n')[found.Location.GetLineSpan().StartLinePosition.Line],
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void TheQuickStartIsTheReadmesFirstExampleMended()
    {
        string sample = File.ReadAllText(Path.Combine(Build.Root, "samples/Quickstart/Program.cs")),
            mended = Blocks("README.md", "csharp")[0]
                .Groups["text"]
                .Value.Replace("proportional: 30", "proportional: 3");
        Assert.All(mended.Split('\n'), line => Assert.Contains(line.Split("//")[0].Trim(), sample));
        Assert.StartsWith("The angle overshoots by 16%", Output(new(sample)), StringComparison.Ordinal);
    }

    [Fact]
    public void EveryLinkLeadsSomewhereAndTheReadmeListsEveryPage()
    {
        string[] broken =
        [
            .. from page in Pages("docs").Append("README.md")
            from link in Link().Matches(Prose(page))
            let file = link.Groups["file"].Value
            let target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file)
            where
                !File.Exists(Path.Combine(Build.Root, target))
                || (link.Groups["anchor"] is { Success: true } anchor && !Anchors(target).Contains(anchor.Value))
            select $"{page}: {link}",
        ];
        Assert.Empty(broken);

        // The package's own page is shown with the package.
        Assert.All(Pages("docs").Except(["docs/package.md"]), page => Assert.Contains($"({page})", Prose("README.md")));
    }

    private static string Prose(string page) => Block().Replace(File.ReadAllText(Path.Combine(Build.Root, page)), "");

    private static IEnumerable<string> Anchors(string page) =>
        from line in Prose(page).ToLowerInvariant().Split('\n')
        where line.StartsWith('#')
        let words = line.TrimStart('#').Trim().Replace(' ', '-')
        select string.Concat(words.Where(letter => letter == '-' || char.IsLetterOrDigit(letter)));

    private static string[] Promised(string code) =>
        [.. ExpectedOutput().Matches(code).Select(line => line.Groups[1].Value)];

    private static string Output(Build build)
    {
        using var output = new StringWriter();
        TextWriter console = Console.Out;
        System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
        Console.SetOut(output);
        try
        {
            build.Run();
        }
        finally
        {
            Console.SetOut(console);
        }

        return output.ToString().ReplaceLineEndings("\n");
    }

    private static IEnumerable<string> Pages(string folder) =>
        Directory
            .GetFiles(Path.Combine(Build.Root, folder), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Build.Root, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    private static IEnumerable<(string Page, int Index, string Code)> ExamplesOf(IEnumerable<string> pages) =>
        pages.SelectMany(page =>
            Blocks(page, "csharp").Select((block, index) => (page, index, block.Groups["text"].Value))
        );

    private static TheoryData<string, int> Listed(IEnumerable<(string Page, int Index, string Code)> examples)
    {
        var data = new TheoryData<string, int>();
        examples.ToList().ForEach(example => data.Add(example.Page, example.Index));
        return data;
    }

    /// <summary>The examples of the diagnostics page share the dimensions that it names at its top.</summary>
    private static Build Compile(string page, string code, string expectedId) =>
        new(
            code,
            page.EndsWith("/diagnostics.md", StringComparison.Ordinal)
                ? "[Dimension(2)] partial struct State; [Dimension(1)] partial struct Input;"
                : "global using System.Threading;"
        )
        {
            Files = Blocks(page, "csv")
                .ToDictionary(block => block.Groups["name"].Value, block => block.Groups["text"].Value),
            Severities =
                expectedId == "TYP901" || code.Contains("// proven", StringComparison.Ordinal)
                    ? new() { ["TYP901"] = ReportDiagnostic.Warn }
                    : [],
        };

    private static Match[] Blocks(string page, string language) =>
        [
            .. Block()
                .Matches(File.ReadAllText(Path.Combine(Build.Root, page)))
                .Where(block => block.Groups["language"].Value == language),
        ];

    [GeneratedRegex(
        @"^```(?<language>\w+) ?(?<name>\S*)\n(?<text>.*?)^```",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex Block();

    [GeneratedRegex(@"// (?:error|warning|info) (?<id>TYP\d+): (?<sentence>.*)")]
    private static partial Regex ExpectedDiagnostic();

    [GeneratedRegex(@"\]\((?<file>[\w./-]*)(?:#(?<anchor>[\w-]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("// prints (.*)")]
    private static partial Regex ExpectedOutput();
}
