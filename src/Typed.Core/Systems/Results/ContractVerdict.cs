using Typed.Printing;
using Typed.Rules;

namespace Typed;

/// <summary>Whether a system meets a set of conditions, with every one that it breaks.</summary>
/// <param name="Violations">The broken conditions, one for each entry at fault.</param>
public sealed record ContractVerdict(IReadOnlyList<ContractViolation> Violations)
{
    /// <summary><inheritdoc cref="ContractVerdict" path="/param[@name='Violations']/node()"/></summary>
    public IReadOnlyList<ContractViolation> Violations
    {
        get;
        init => field = value.ToValueList();
    } = Violations.ToValueList();

    /// <summary>Whether all conditions are met.</summary>
    public bool Holds => Violations.Count == 0;

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(ContractVerdict), (nameof(Holds), Holds), (nameof(Violations), Violations));

    internal static ContractVerdict Of(IEnumerable<Violation> violations) =>
        new([
            .. violations.Select(fault => new ContractViolation(
                fault.Id,
                fault.Argument,
                fault.Row < 0 ? null : fault.Row,
                fault.Column < 0 ? null : fault.Column,
                fault.Sentence
            )),
        ]);
}

/// <summary>One broken condition.</summary>
/// <param name="DiagnosticId">The id under which the compiler reports it.</param>
/// <param name="Argument">The name of the matrix at fault.</param>
/// <param name="Row">The row of the entry at fault, or null where no one entry is.</param>
/// <param name="Column">Its column, or null.</param>
/// <param name="Message">The sentence that the compiler gives.</param>
public sealed record ContractViolation(string DiagnosticId, string Argument, int? Row, int? Column, string Message)
{
    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(
            nameof(ContractViolation),
            (nameof(DiagnosticId), DiagnosticId),
            (nameof(Argument), Argument),
            (nameof(Row), Row),
            (nameof(Column), Column),
            (nameof(Message), Message)
        );
}
