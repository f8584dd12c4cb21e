using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Typed.Compiler.Tests;

/// <summary>
/// Holds the library to the layers that docs/architecture.md lists. It reads the source, since the public types of all
/// layers share one namespace, and a constant leaves no trace in the assembly.
/// </summary>
public partial class LayerTests
{
    private static readonly string Core = Path.Combine(Build.Root, "src", "Typed.Core");

    private static readonly Dictionary<string, int> Layers = LayerRow()
        .Matches(File.ReadAllText(Path.Combine(Build.Root, "docs", "architecture.md")))
        .ToDictionary(row => row.Groups["folder"].Value, row => int.Parse(row.Groups["layer"].Value));

    private static readonly SyntaxTree[] Files =
    [
        .. Directory
            .GetFiles(Core, "*.cs", SearchOption.AllDirectories)
            .Where(path => FolderOf(path).Split('/')[0] is not ("." or "bin" or "obj"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), Build.ParseOptions, path)),
    ];

    [Fact]
    public void EveryFolderHasALayer() =>
        Assert.Equal(Layers.Keys.Order(), Files.Select(file => FolderOf(file.FilePath)).Distinct().Order());

    [Fact]
    public void AFolderUsesOnlyLowerLayers()
    {
        const string ImplicitUsings = "global using System.Threading; global using System.Threading.Tasks;";
        var library = CSharpCompilation.Create(
            "Layers",
            [.. Files, CSharpSyntaxTree.ParseText(Build.Usings + ImplicitUsings, Build.ParseOptions)],
            Build.Framework.Where(reference => reference.Display != typeof(Dynamic).Assembly.Location),
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
        (string File, string User, string Used, string Name)[] uses =
        [
            .. Files.AsParallel().SelectMany(file => UsesOfOtherFolders(library.GetSemanticModel(file))),
        ];

        Assert.Contains(uses, use => use is { User: "Equations", Used: "Kernels", Name: "Block" });
        string[] upward =
        [
            .. uses.Where(use => Layers[use.Used] >= Layers[use.User])
                .Select(use => $"{use.User}/{use.File} uses {use.Used}: {use.Name}")
                .Distinct(),
        ];
        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

    [Fact]
    public void AnInternalTypeHasTheNamespaceOfItsFolder()
    {
        IEnumerable<string> misplaced =
            from file in Files
            let space = file.GetRoot().DescendantNodes().OfType<FileScopedNamespaceDeclarationSyntax>().Single()
            where !space.Members.Any(type => type.Modifiers.Any(SyntaxKind.PublicKeyword))
            where
                !space
                    .Name.ToString()
                    .StartsWith($"Typed.{FolderOf(file.FilePath).Split('/')[0]}", StringComparison.Ordinal)
            select file.FilePath;
        Assert.Empty(misplaced);
    }

    private static IEnumerable<(string File, string User, string Used, string Name)> UsesOfOtherFolders(
        SemanticModel model
    ) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = model.GetSymbolInfo(name).Symbol
        where symbol is not (null or INamespaceSymbol) && !name.IsVar
        let homes = symbol.DeclaringSyntaxReferences.Select(declaration => FolderOf(declaration.SyntaxTree.FilePath))
        let user = FolderOf(model.SyntaxTree.FilePath)
        // A partial type belongs to its lowest part. Its members belong to their own.
        from used in homes.OrderBy(home => Layers[home]).Take(1).Where(home => home != user)
        select (Path.GetFileName(model.SyntaxTree.FilePath), user, used, symbol.Name);

    private static string FolderOf(string path) =>
        Path.GetRelativePath(Core, Path.GetDirectoryName(path)!).Replace('\\', '/');

    [GeneratedRegex(@"^\| (?<layer>\d+) \| `(?<folder>[\w/]+)` \|", RegexOptions.Multiline)]
    private static partial Regex LayerRow();
}
