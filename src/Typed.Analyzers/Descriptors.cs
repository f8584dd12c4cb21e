using Microsoft.CodeAnalysis;
using Typed.Rules;

namespace Typed.Analyzers;

/// <summary>Every diagnostic. The sentences come from the rules that the run time shares.</summary>
internal static class Descriptors
{
    private const string Declarations = "Typed.Declarations";
    private const string Shapes = "Typed.Shapes";
    private const string Contracts = "Typed.Contracts";
    private const DiagnosticSeverity Error = DiagnosticSeverity.Error;

    public static readonly DiagnosticDescriptor InvalidDimension = new(
        DiagnosticIds.InvalidDimension,
        "Invalid dimension declaration",
        "{0}",
        Declarations,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor TooLargeInline = new(
        DiagnosticIds.TooLargeInline,
        "Too large to store inline",
        "{0}",
        Declarations,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor TooLargeArguments = new(
        DiagnosticIds.TooLargeArguments,
        "Too much is passed by value",
        "{0}",
        Declarations,
        DiagnosticSeverity.Warning,
        true
    );
    public static readonly DiagnosticDescriptor WrongLength = new(
        DiagnosticIds.WrongLength,
        "Wrong number of rows or entries",
        "{0}",
        Shapes,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor ShapeMismatch = new(
        DiagnosticIds.ShapeMismatch,
        "Dimensions do not fit",
        "{0}",
        Shapes,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor IndexOutOfRange = new(
        DiagnosticIds.IndexOutOfRange,
        "Index out of range",
        "{0}",
        Shapes,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotFinite = new(
        DiagnosticIds.NotFinite,
        "Entry is NaN or infinite",
        "{0}",
        Shapes,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor Unreadable = new(
        DiagnosticIds.Unreadable,
        "Matrix text or file cannot be read",
        "{0}",
        Shapes,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotCommuting = new(
        DiagnosticIds.NotCommuting,
        "Matrices do not commute",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotMetzler = new(
        DiagnosticIds.NotMetzler,
        "Matrix is not Metzler",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NegativeEntry = new(
        DiagnosticIds.NegativeEntry,
        "Entry is negative",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotMonomial = new(
        DiagnosticIds.NotMonomial,
        "Matrix is not monomial",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotDiagonal = new(
        DiagnosticIds.NotDiagonal,
        "Matrix is not diagonal",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotPositiveDefinite = new(
        DiagnosticIds.NotPositiveDefinite,
        "Matrix is not symmetric or not positive definite",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotRegular = new(
        DiagnosticIds.NotRegular,
        "Pencil is not regular",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotStable = new(
        DiagnosticIds.NotStable,
        "Matrix is not stable",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotNilpotent = new(
        DiagnosticIds.NotNilpotent,
        "Matrix is not nilpotent",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotReachable = new(
        DiagnosticIds.NotReachable,
        "System is not reachable",
        "{0}",
        Contracts,
        DiagnosticSeverity.Info,
        true
    );
    public static readonly DiagnosticDescriptor NotStabilizable = new(
        DiagnosticIds.NotStabilizable,
        "System is not stabilizable or not detectable",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotPlaceable = new(
        DiagnosticIds.NotPlaceable,
        "Poles cannot be placed",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor NotProper = new(
        DiagnosticIds.NotProper,
        "Transfer function is not proper",
        "{0}",
        Contracts,
        Error,
        true
    );
    public static readonly DiagnosticDescriptor LeftOutIsZero = new(
        DiagnosticIds.LeftOutIsZero,
        "A matrix that is left out is zero",
        "{0}",
        Contracts,
        DiagnosticSeverity.Info,
        true
    );
    public static readonly DiagnosticDescriptor LeftToRunTime = new(
        DiagnosticIds.LeftToRunTime,
        "Contract is left to the run-time check",
        "{0}",
        "Typed.Proof",
        DiagnosticSeverity.Warning,
        false
    );

    private static readonly Dictionary<string, DiagnosticDescriptor> ById = typeof(Descriptors)
        .GetFields()
        .Select(field => field.GetValue(null))
        .OfType<DiagnosticDescriptor>()
        .ToDictionary(descriptor => descriptor.Id);

    public static DiagnosticDescriptor For(string id) => ById[id];

    /// <summary>A diagnostic with further locations, and a hint that names the fix which applies.</summary>
    public static Diagnostic At(
        this DiagnosticDescriptor descriptor,
        Location location,
        string sentence,
        string? fix = null,
        params Location[] others
    ) =>
        Diagnostic.Create(
            descriptor,
            location,
            others,
            fix is null
                ? null
                : System.Collections.Immutable.ImmutableDictionary<string, string?>.Empty.Add(FixHints.Key, fix),
            sentence
        );
}
