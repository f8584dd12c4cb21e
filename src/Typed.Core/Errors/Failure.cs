using System.Diagnostics;
using System.Numerics;
using Typed.Rules;

namespace Typed.Errors;

/// <summary>Builds the library's exceptions, so that each kind of fault is worded once.</summary>
internal static class Failure
{
    public static TypedException Invalid(string name, string requirement, double value) =>
        Invalid(name, $"'{name}' must be {requirement}, but it is {Wording.Number(value)}");

    public static TypedException Invalid(string name, string sentence) =>
        new(FailureReason.InvalidArgument, null, name, sentence);

    public static TypedException WrongLength(string name, string sentence) =>
        new(FailureReason.ShapeMismatch, DiagnosticIds.WrongLength, name, sentence);

    public static TypedException Shape(string name, string sentence) =>
        new(FailureReason.ShapeMismatch, DiagnosticIds.ShapeMismatch, name, sentence);

    public static TypedException Index(string name, int index, string dimension, int size) =>
        new(
            FailureReason.IndexOutOfRange,
            DiagnosticIds.IndexOutOfRange,
            name,
            Wording.IndexOutOfRange(index, dimension, size)
        );

    public static TypedException Component(string name, string component, Axis axis) =>
        new(
            FailureReason.IndexOutOfRange,
            DiagnosticIds.IndexOutOfRange,
            name,
            Wording.NoSuchComponent(component, axis)
        );

    public static TypedException NotFinite(string name, string entry, double value) =>
        new(FailureReason.NotFinite, DiagnosticIds.NotFinite, name, $"{Wording.NotFinite(value)}: {name}[{entry}]");

    public static TypedException TooLarge(string name, string sentence) =>
        new(FailureReason.TooLarge, null, name, sentence);

    public static TypedException Overflow(string what) =>
        new(FailureReason.Overflow, null, null, $"{what} overflows: an entry is too large for a double");

    public static TypedException NotConverged(string what) =>
        new(FailureReason.NotConverged, null, null, $"{what} did not converge within its iteration limit");

    public static TypedException Singular(string name, string sentence, params Complex[] eigenvalues) =>
        new(FailureReason.NoUniqueSolution, DiagnosticIds.Singular, name, sentence) { Eigenvalues = eigenvalues };

    public static TypedException NotStable(string name, string sentence, Complex eigenvalue) =>
        new(FailureReason.NotStable, DiagnosticIds.NotStable, name, $"{sentence}: {Describe(eigenvalue)}")
        {
            Eigenvalues = [eigenvalue],
        };

    /// <summary>For a sentence that names the pole itself.</summary>
    public static TypedException UnstableSystem(string name, string sentence, Complex pole) =>
        new(FailureReason.NotStable, DiagnosticIds.NotStable, name, sentence) { Eigenvalues = [pole] };

    public static TypedException NoEquilibrium(string name, string component, double rate) =>
        new(
            FailureReason.NotConverged,
            null,
            name,
            $"No equilibrium was found from this '{name}': the rate of component {component} stays at {Wording.Number(rate)}; try another guess, or free an input"
        );

    public static TypedException NoController(
        FailureReason reason,
        string name,
        string sentence,
        params Complex[] modes
    ) => new(reason, null, name, sentence) { Eigenvalues = modes };

    public static TypedException NoLogarithm(string name, Complex pole) =>
        new(
            FailureReason.NoLogarithm,
            null,
            name,
            $"No continuous system gives a real pole that is not positive, but '{name}' has one at {Describe(pole)}; use ToContinuousTustin"
        )
        {
            Eigenvalues = [pole],
        };

    public static TypedException From(Violation violation) =>
        new(ReasonFor(violation.Id), violation.Id, violation.Argument, violation.Sentence);

    /// <summary>The same, with the mode at fault, which the compiler does not compute.</summary>
    public static TypedException From(Violation violation, Complex mode, FailureReason? reason = null) =>
        new(
            reason ?? ReasonFor(violation.Id),
            violation.Id,
            violation.Argument,
            $"{violation.Sentence}: {Describe(mode)}"
        )
        {
            Eigenvalues = [mode],
        };

    public static string Describe(Complex value) => Wording.Number(value);

    private static FailureReason ReasonFor(string id) =>
        id switch
        {
            DiagnosticIds.NotCommuting => FailureReason.NotCommuting,
            DiagnosticIds.NotMetzler => FailureReason.NotMetzler,
            DiagnosticIds.NegativeEntry => FailureReason.NegativeEntry,
            DiagnosticIds.NotMonomial => FailureReason.NotMonomial,
            DiagnosticIds.NotDiagonal => FailureReason.NotDiagonal,
            DiagnosticIds.NotPositiveDefinite => FailureReason.NotPositiveDefinite,
            DiagnosticIds.NotRegular => FailureReason.NotRegular,
            DiagnosticIds.NotStable => FailureReason.NotStable,
            DiagnosticIds.NotNilpotent => FailureReason.NotNilpotent,
            DiagnosticIds.NotReachable => FailureReason.NotReachable,
            DiagnosticIds.NotStabilizable => FailureReason.NoStabilizingSolution,
            DiagnosticIds.NotPlaceable or DiagnosticIds.OutOfRange or DiagnosticIds.TimesDiffer =>
                FailureReason.InvalidArgument,
            DiagnosticIds.NotProper => FailureReason.NotProper,
            DiagnosticIds.WrongLength or DiagnosticIds.ShapeMismatch => FailureReason.ShapeMismatch,
            _ => throw new UnreachableException($"{id} has no reason"),
        };
}
