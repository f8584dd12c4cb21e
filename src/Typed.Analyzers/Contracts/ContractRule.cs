using Microsoft.CodeAnalysis;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>What the compiler does for one contract attribute.</summary>
/// <param name="Name">The attribute's name, without its suffix.</param>
/// <param name="Descriptor">The diagnostic for a matrix that breaks it, with its id.</param>
/// <param name="Test">The shared rule, applied to what is known.</param>
internal sealed record ContractRule(string Name, DiagnosticDescriptor Descriptor, Func<Evidence, Verdict> Test)
{
    /// <summary>Whether it also applies to a matrix that is not square.</summary>
    public bool TakesAnyShape { get; init; }

    /// <summary>Whether a zero matrix meets it, whatever its size and whatever the others are.</summary>
    public bool HoldsForZero { get; init; }

    /// <summary>Whether any matrix meets it if one that the attribute names is zero.</summary>
    public bool HoldsBesideZero { get; init; }

    /// <summary>Whether it is only advice, which the run time does not enforce.</summary>
    public bool IsAdvice => Descriptor.DefaultSeverity == DiagnosticSeverity.Info;

    /// <param name="subject">The matrix that carries the attribute.</param>
    /// <param name="others">The matrices that the attribute names.</param>
    /// <param name="tolerance">The caller's tolerance, or NaN if it is not known.</param>
    public Verdict Judge(Subject? subject, Subject?[] others, double tolerance)
    {
        if (HoldsBesideZero && others.Prepend(subject).Any(matrix => matrix?.Value.IsZero == true))
        {
            return Verdict.Proven;
        }

        if (subject is null || !(TakesAnyShape || subject.IsSquare) || !(tolerance is >= 0 and < 1))
        {
            return Verdict.Open;
        }

        bool othersFit = others.All(other => other is { IsSquare: true } && other.Value.Rows == subject.Value.Rows);
        return othersFit ? Test(new(subject.Rules, [.. others.OfType<Subject>()], tolerance)) : Verdict.Open;
    }
}

/// <summary>What a rule is applied to.</summary>
/// <param name="Matrix">The matrix that carries the attribute.</param>
/// <param name="Others">The matrices that the attribute names, each square and of the same order.</param>
/// <param name="Tolerance">The caller's tolerance.</param>
internal sealed record Evidence(RuleMatrix Matrix, Subject[] Others, double Tolerance)
{
    public bool IsAllKnown => Matrix.IsKnown && Others.All(other => other.Rules.IsKnown);

    public bool IsSmall => Matrix.Rows <= Limits.InlineSide;

    public bool IsSurelyNonnegative(int i, int j) =>
        Matrix[i, j] - Matrix.Radius(i, j) >= -Matrix.Negligible(Tolerance);

    public bool IsSurelyZero(int i, int j) => Matrix.Most(i, j) <= Matrix.Negligible(Tolerance);

    public bool Everywhere(Func<int, int, bool> holds) =>
        Enumerable.Range(0, Matrix.Rows * Matrix.Columns).All(k => holds(k / Matrix.Columns, k % Matrix.Columns));

    public bool OffDiagonal(Func<int, int, bool> holds) => Everywhere((i, j) => i == j || holds(i, j));
}
