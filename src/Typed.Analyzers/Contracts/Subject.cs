using Microsoft.CodeAnalysis;
using Typed.Analyzers.Evaluation;
using Typed.Declarations;
using Typed.Rules;

namespace Typed.Analyzers.Contracts;

/// <summary>A matrix that a contract speaks of.</summary>
/// <param name="Value">What is known of it.</param>
/// <param name="Rules">The same, as the shared rules take it.</param>
internal sealed record Subject(KnownMatrix Value, RuleMatrix Rules)
{
    public bool IsSquare => Value.Rows == Value.Columns;

    public static Subject? Of(string name, KnownMatrix? value, ITypeSymbol? type)
    {
        static Axis AxisOf(ITypeSymbol? dimension) =>
            (dimension is null ? null : DimensionDeclaration.AxisOf(dimension)) ?? Axis.Dynamic;
        var shape = MatrixType.Of(type);
        return value is null
            ? null
            : new(
                value,
                value.ForRules(
                    name,
                    AxisOf(shape?.Rows),
                    shape is { Columns: null } ? Axis.None : AxisOf(shape?.Columns)
                )
            );
    }
}

/// <summary>What the compiler can say of one contract.</summary>
/// <param name="Violation">The fault, where there surely is one.</param>
/// <param name="IsProven">Whether there surely is none.</param>
internal readonly record struct Verdict(Violation? Violation, bool IsProven)
{
    public static Verdict Open => default;

    public static Verdict Proven => new(null, true);

    /// <summary>The verdict of an exact test, which may have been past its budget.</summary>
    public static Verdict Of(bool? holds, Violation fault) =>
        holds == false ? new(fault, false) : new(null, holds == true);
}
