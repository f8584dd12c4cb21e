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
        true,
        "A dimension is a partial struct with a size, or with distinct names for its components."
    );
    public static readonly DiagnosticDescriptor TooLargeInline = new(
        DiagnosticIds.TooLargeInline,
        "Too large to store inline",
        "{0}",
        Declarations,
        Error,
        true,
        "An inline matrix is copied on the stack. Use Matrix<TRows, TCols> for a larger one."
    );
    public static readonly DiagnosticDescriptor TooLargeArguments = new(
        DiagnosticIds.TooLargeArguments,
        "Too much is passed by value",
        "{0}",
        Declarations,
        DiagnosticSeverity.Warning,
        true,
        "The runtime limits the bytes that one call passes by value. Declare large inline parameters 'in'."
    );
    public static readonly DiagnosticDescriptor InvalidUnit = new(
        DiagnosticIds.InvalidUnit,
        "Invalid unit",
        "{0}",
        Declarations,
        Error,
        true,
        "A unit is a product of powers of known symbols. A number has one, and a dimension one for each component."
    );
    public static readonly DiagnosticDescriptor WrongLength = new(
        DiagnosticIds.WrongLength,
        "Wrong number of rows or entries",
        "{0}",
        Shapes,
        Error,
        true,
        "A literal, a text or a count must give as many rows and entries as the dimensions have."
    );
    public static readonly DiagnosticDescriptor ShapeMismatch = new(
        DiagnosticIds.ShapeMismatch,
        "Dimensions do not fit",
        "{0}",
        Shapes,
        Error,
        true,
        "Matrices combine, and systems connect, only where their dimensions are the same."
    );
    public static readonly DiagnosticDescriptor IndexOutOfRange = new(
        DiagnosticIds.IndexOutOfRange,
        "Index out of range",
        "{0}",
        Shapes,
        Error,
        true,
        "Indices count from 0, and a name must be one of the dimension's components."
    );
    public static readonly DiagnosticDescriptor NotFinite = new(
        DiagnosticIds.NotFinite,
        "Entry is NaN or infinite",
        "{0}",
        Shapes,
        Error,
        true,
        "Every entry must be finite. A division by zero is the usual cause."
    );
    public static readonly DiagnosticDescriptor Unreadable = new(
        DiagnosticIds.Unreadable,
        "Matrix text or file cannot be read",
        "{0}",
        Shapes,
        Error,
        true,
        "The compiler reads constant texts and [MatrixFile] data with the run time's own parser."
    );
    public static readonly DiagnosticDescriptor OutOfRange = new(
        DiagnosticIds.OutOfRange,
        "Number must be positive",
        "{0}",
        Shapes,
        Error,
        true,
        "A step, a sample time and a horizon must be positive. A quotient of integers is rounded toward 0."
    );
    public static readonly DiagnosticDescriptor TimesDiffer = new(
        DiagnosticIds.TimesDiffer,
        "Kinds of time, or sample times, differ",
        "{0}",
        Shapes,
        Error,
        true,
        "Connected systems must be in one kind of time, and sampled with one step."
    );
    public static readonly DiagnosticDescriptor OneSidedLabels = new(
        DiagnosticIds.OneSidedLabels,
        "Labels on one side only",
        "{0}",
        Shapes,
        DiagnosticSeverity.Info,
        true,
        "Parse puts the labelled side of a square matrix in order, and leaves the other as it stands. That changes its eigenvalues."
    );
    public static readonly DiagnosticDescriptor NotCommuting = new(
        DiagnosticIds.NotCommuting,
        "Matrices do not commute",
        "{0}",
        Contracts,
        Error,
        true,
        "The two drifts of an Attasi system must commute."
    );
    public static readonly DiagnosticDescriptor NotMetzler = new(
        DiagnosticIds.NotMetzler,
        "Matrix is not Metzler",
        "{0}",
        Contracts,
        Error,
        true,
        "A Metzler matrix has no negative entry off its diagonal."
    );
    public static readonly DiagnosticDescriptor NegativeEntry = new(
        DiagnosticIds.NegativeEntry,
        "Entry is negative",
        "{0}",
        Contracts,
        Error,
        true,
        "A positive system has no negative entry in this matrix."
    );
    public static readonly DiagnosticDescriptor NotMonomial = new(
        DiagnosticIds.NotMonomial,
        "Matrix is not monomial",
        "{0}",
        Contracts,
        Error,
        true,
        "A monomial matrix has one positive entry in each row and column, and zeros elsewhere."
    );
    public static readonly DiagnosticDescriptor NotDiagonal = new(
        DiagnosticIds.NotDiagonal,
        "Matrix is not diagonal",
        "{0}",
        Contracts,
        Error,
        true,
        "Every entry off the diagonal must be zero."
    );
    public static readonly DiagnosticDescriptor NotPositiveDefinite = new(
        DiagnosticIds.NotPositiveDefinite,
        "Matrix is not symmetric or not positive definite",
        "{0}",
        Contracts,
        Error,
        true,
        "Weights and covariances are symmetric, with no negative eigenvalue. Some must have no zero one either."
    );
    public static readonly DiagnosticDescriptor NotRegular = new(
        DiagnosticIds.NotRegular,
        "Pencil is not regular",
        "{0}",
        Contracts,
        Error,
        true,
        "If det(zE - A) is zero for every z, the equations do not fix the state."
    );
    public static readonly DiagnosticDescriptor NotStable = new(
        DiagnosticIds.NotStable,
        "Matrix is not stable",
        "{0}",
        Contracts,
        Error,
        true,
        "Norms, step metrics, infinite Gramians and reduction need every pole inside the stable region."
    );
    public static readonly DiagnosticDescriptor NotNilpotent = new(
        DiagnosticIds.NotNilpotent,
        "Matrix is not nilpotent",
        "{0}",
        Contracts,
        Error,
        true,
        "Some power of the backward part's matrix must be zero."
    );
    public static readonly DiagnosticDescriptor NotReachable = new(
        DiagnosticIds.NotReachable,
        "System is not reachable",
        "{0}",
        Contracts,
        DiagnosticSeverity.Info,
        true,
        "The inputs do not move every state. The system is valid, but not every target can be reached."
    );
    public static readonly DiagnosticDescriptor NotStabilizable = new(
        DiagnosticIds.NotStabilizable,
        "System is not stabilizable or not detectable",
        "{0}",
        Contracts,
        Error,
        true,
        "A design needs inputs that move, and outputs that see, each mode that is not stable, and weights that count each mode on the boundary."
    );
    public static readonly DiagnosticDescriptor NotPlaceable = new(
        DiagnosticIds.NotPlaceable,
        "Poles cannot be placed",
        "{0}",
        Contracts,
        Error,
        true,
        "There must be a pole for each mode that can be moved, with the complex ones in conjugate pairs."
    );
    public static readonly DiagnosticDescriptor NotProper = new(
        DiagnosticIds.NotProper,
        "Transfer function is not proper",
        "{0}",
        Contracts,
        Error,
        true,
        "A state-space system cannot have more zeros than poles."
    );
    public static readonly DiagnosticDescriptor LeftOutIsZero = new(
        DiagnosticIds.LeftOutIsZero,
        "A matrix that is left out is zero",
        "{0}",
        Contracts,
        DiagnosticSeverity.Info,
        true,
        "Other tools take an E that is left out for the identity. Here it is zero."
    );
    public static readonly DiagnosticDescriptor Singular = new(
        DiagnosticIds.Singular,
        "Singular matrix or loop",
        "{0}",
        Contracts,
        Error,
        true,
        "A singular matrix has no inverse, an algebraic loop of gain -1 no solution, and an integrator no DC gain."
    );
    public static readonly DiagnosticDescriptor UnitMismatch = new(
        DiagnosticIds.UnitMismatch,
        "Units do not fit",
        "{0}",
        "Typed.Units",
        DiagnosticSeverity.Warning,
        true,
        "What is added, compared, assigned or passed must have the unit, and the scale, that is needed there."
    );
    public static readonly DiagnosticDescriptor LeftToRunTime = new(
        DiagnosticIds.LeftToRunTime,
        "Contract is left to the run-time check",
        "{0}",
        "Typed.Proof",
        DiagnosticSeverity.Warning,
        false,
        "The compiler can neither prove nor refute this contract. The same rule is applied at run time."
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
