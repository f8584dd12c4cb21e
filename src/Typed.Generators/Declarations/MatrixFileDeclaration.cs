using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Typed.Parsing;

namespace Typed.Declarations;

/// <summary>What the generator and the analyzers both need to know about a <c>[MatrixFile]</c> property.</summary>
internal static class MatrixFileDeclaration
{
    public const string AttributeName = "Typed.MatrixFileAttribute";

    public static AttributeData? FindAttribute(IPropertySymbol property) =>
        property
            .GetAttributes()
            .FirstOrDefault(attribute => DimensionDeclaration.IsNamed(attribute, "MatrixFileAttribute"));

    public static string PathOf(AttributeData attribute) =>
        attribute.ConstructorArguments.FirstOrDefault() is { Kind: TypedConstantKind.Primitive, Value: string path }
            ? path
            : "";

    public static TextOptions OptionsOf(AttributeData attribute)
    {
        object? Stated(string name) =>
            attribute.NamedArguments.FirstOrDefault(named => named.Key == name).Value
                is { Kind: TypedConstantKind.Primitive } constant
                ? constant.Value
                : null;
        return new(
            Stated("Variable") as string,
            Stated("Header") as bool?,
            Stated("Labels") as bool?,
            Stated("Separator") as char?,
            Stated("DecimalMark") as char?
        )
        {
            Columns = attribute.NamedArguments.FirstOrDefault(named => named.Key == "Columns").Value
                is { Kind: TypedConstantKind.Array, IsNull: false } names
                ? string.Join(
                    "\n",
                    names.Values.Select(name => name.Kind == TypedConstantKind.Primitive ? name.Value : null)
                )
                : null,
        };
    }

    /// <summary>Why no implementation can be generated, or null.</summary>
    public static string? Fault(IPropertySymbol property, CancellationToken cancellation)
    {
        bool isWellFormed =
            property is { IsStatic: true, SetMethod: null, RefKind: RefKind.None }
            && (property.IsPartialDefinition || property.PartialDefinitionPart is not null);
        string? cause = isWellFormed
            ? DimensionDeclaration.ContainerFault(property.ContainingType, cancellation)
            : "it must be declared 'static partial', with only a getter";
        return cause is null ? null : CannotHold(property, cause);
    }

    public static string CannotHold(IPropertySymbol property, string cause) =>
        $"'{property.Name}' cannot hold a matrix file: {cause}";

    public static string? ProjectFolder(AnalyzerConfigOptionsProvider options) =>
        options.GlobalOptions.TryGetValue("build_property.ProjectDir", out string? folder) && folder.Length > 0
            ? folder
            : null;

    /// <summary>
    /// The listed file that a path means: the one at that path from the project's folder, or else the only one whose
    /// path ends that way.
    /// </summary>
    public static AdditionalText? Find(IEnumerable<AdditionalText> files, string path, string? projectFolder)
    {
        string wanted = Normalize(path);
        string rooted = Normalize($"{projectFolder}/{path}");
        AdditionalText[] endings =
        [
            .. files.Where(file =>
                wanted.Length > 0 && Normalize(file.Path).EndsWith(wanted, StringComparison.Ordinal)
            ),
        ];
        return files.FirstOrDefault(file => Normalize(file.Path) == rooted)
            ?? (endings.Length == 1 ? endings[0] : null);
    }

    private static string Normalize(string path)
    {
        var parts = new List<string>();
        foreach (string part in path.Split('/', '\\').Where(part => part is not ("" or ".")))
        {
            if (part != "..")
            {
                parts.Add(part);
            }
            else if (parts.Count > 0)
            {
                parts.RemoveAt(parts.Count - 1);
            }
        }

        return string.Concat(parts.Select(part => "/" + part));
    }
}
