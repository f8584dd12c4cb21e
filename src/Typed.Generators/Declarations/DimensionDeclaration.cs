using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Typed.Rules;

namespace Typed.Declarations;

/// <summary>
/// Reads a <c>[Dimension]</c> declaration and judges it. The generator and the analyzers share this, so that what the
/// one skips, the others report.
/// </summary>
/// <param name="Axis">
/// The size and names. For a faulty attribute, a stand-in that keeps the rest of the project compiling.
/// </param>
/// <param name="CanGenerate">Whether members can be added to the type at all.</param>
/// <param name="FaultId">The diagnostic id of the fault.</param>
/// <param name="Fault">The fault, or null.</param>
internal sealed record DimensionDeclaration(Axis Axis, bool CanGenerate, string FaultId, string? Fault)
{
    public const string AttributeName = "Typed.DimensionAttribute";

    /// <summary>
    /// The members of a generated vector, which neither a component nor the dimension may be named after.
    /// </summary>
    private static readonly ImmutableHashSet<string> Reserved =
    [
        "AsSpan",
        "By",
        "ComponentNames",
        "Dot",
        "Equals",
        "FromSpan",
        "GetEnumerator",
        "GetHashCode",
        "GetType",
        "IsApproximately",
        "Item",
        "MemberwiseClone",
        "Norm",
        "Outer",
        "Parse",
        "ReferenceEquals",
        "Size",
        "ToString",
        "TryParse",
        "Zero",
        "ByBuilder",
        "InlineEntries",
        "_entries",
    ];

    public static bool IsNamed(AttributeData attribute, string name, string containingNamespace = "Typed") =>
        attribute.AttributeClass is { } type
        && type.Name == name
        && type.ContainingNamespace?.ToDisplayString() == containingNamespace;

    public static AttributeData? FindAttribute(ITypeSymbol type) =>
        type.GetAttributes().FirstOrDefault(attribute => IsNamed(attribute, "DimensionAttribute"));

    /// <summary>The axis of a valid dimension or of <c>Dynamic</c>, or null for any other type.</summary>
    public static Axis? AxisOf(ITypeSymbol type) =>
        type is { Name: "Dynamic", ContainingNamespace: { Name: "Typed", ContainingNamespace.IsGlobalNamespace: true } }
            ? Axis.Dynamic
        : type is INamedTypeSymbol { Name: "Joined", Arity: 2 } joined && MatrixType.IsInTyped(type)
            ? (AxisOf(joined.TypeArguments[0]), AxisOf(joined.TypeArguments[1])) is ({ } leading, { } rest)
                    ? Axis.Join(leading, rest)
                : null
        : FindAttribute(type) is { } attribute && ReadAttribute(type.Name, attribute) is { Fault: null } declaration
            ? declaration.Axis
        : null;

    public static DimensionDeclaration Read(
        INamedTypeSymbol type,
        AttributeData attribute,
        CancellationToken cancellation
    )
    {
        DimensionDeclaration declaration = ReadAttribute(type.Name, attribute);
        if (ShapeFault(type, cancellation) is { } fault)
        {
            return declaration with
            {
                CanGenerate = false,
                FaultId = DiagnosticIds.InvalidDimension,
                Fault = $"'{type.Name}' cannot be a dimension: {fault}",
            };
        }

        string? clash = declaration.Axis.Components.FirstOrDefault(name => !type.GetMembers(name).All(IsGenerated));
        return clash is null
            ? declaration
            : Faulty(type.Name, declaration.Axis.Size, $"the component '{clash}' has the name of another member");
    }

    /// <summary>Why generated members cannot be placed in a type or those around it, or null.</summary>
    public static string? ContainerFault(INamedTypeSymbol? type, CancellationToken cancellation)
    {
        for (; type is not null; type = type.ContainingType)
        {
            if (type.IsFileLocal)
            {
                return $"'{type.Name}' is file-local; remove 'file'";
            }

            if (
                !Syntax(type, cancellation).All(syntax => syntax.Modifiers.Any(SyntaxKind.PartialKeyword))
                || !Syntax(type, cancellation).Any()
            )
            {
                return $"'{type.Name}' must be declared 'partial'";
            }
        }

        return null;
    }

    private static string? ShapeFault(INamedTypeSymbol type, CancellationToken cancellation) =>
        type.TypeKind != TypeKind.Struct || type.IsRecord || type.IsUnion || type.IsRefLikeType
            ? "it must be a plain 'partial struct'"
        : type.IsGenericType ? "it must not be generic, or be nested in a generic type"
        : Reserved.Contains(type.Name) ? "a generated member has that name; choose another"
        : type.GetMembers()
            .Any(member => member is IFieldSymbol or IEventSymbol && !member.IsStatic && member.Name != "_entries")
        || Syntax(type, cancellation).Any(syntax => syntax.ParameterList is not null)
            ? "it holds only its components, so it must declare no instance field, auto-property or primary constructor"
        : type.GetAttributes()
            .Any(attribute => attribute.AttributeClass?.Name is "StructLayoutAttribute" or "InlineArrayAttribute")
            ? "its layout is generated, so it must not set one"
        : ContainerFault(type, cancellation);

    private static DimensionDeclaration ReadAttribute(string name, AttributeData attribute)
    {
        TypedConstant argument = attribute.ConstructorArguments.FirstOrDefault();
        if (argument.Kind == TypedConstantKind.Primitive && argument.Value is int size)
        {
            return size < 1
                ? Faulty(name, 1, $"its size must be at least 1, but is {Wording.Number(size)}")
                : Sized(new Axis(name, size, []));
        }

        if (argument.Kind != TypedConstantKind.Array || argument.IsNull || argument.Values.IsEmpty)
        {
            return Faulty(name, 1, "give it a constant size, or a name for each component");
        }

        string[] components = [.. argument.Values.Select(value => value.Value as string ?? "")];
        var seen = new HashSet<string>(StringComparer.Ordinal);
        string? fault = components
            .Select(component =>
                !SyntaxFacts.IsValidIdentifier(component) ? $"the component name '{component}' is not a C# identifier"
                : !seen.Add(component) ? $"the component '{component}' is named twice"
                : component == name || Reserved.Contains(component)
                    ? $"the component name '{component}' is taken by the dimension or one of its members"
                : null
            )
            .FirstOrDefault(found => found is not null);
        return fault is null
            ? Sized(new Axis(name, components.Length, components))
            : Faulty(name, components.Length, fault);
    }

    private static DimensionDeclaration Sized(Axis axis) =>
        axis.Size <= Limits.Order
            ? new(axis, true, DiagnosticIds.InvalidDimension, null)
            : new(
                new Axis(axis.Name, 1, []),
                true,
                DiagnosticIds.TooLargeInline,
                $"'{axis.Name}' has {Wording.Number(axis.Size)} components, and a vector holds at most {Wording.Number(Limits.Order)} inline; use Dynamic"
            );

    private static DimensionDeclaration Faulty(string name, int size, string fault) =>
        new(
            new Axis(name, Math.Min(size, Limits.Order), []),
            true,
            DiagnosticIds.InvalidDimension,
            $"'{name}' is not a valid dimension: {fault}"
        );

    /// <summary>The analyzers see the type with its generated members, and the generator sees it without.</summary>
    private static bool IsGenerated(ISymbol member) =>
        member.GetAttributes().Any(attribute => IsNamed(attribute, "ComputesAttribute", "Typed.CompilerServices"));

    private static IEnumerable<TypeDeclarationSyntax> Syntax(INamedTypeSymbol type, CancellationToken cancellation) =>
        type
            .DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation))
            .OfType<TypeDeclarationSyntax>();
}
