using Microsoft.CodeAnalysis;

namespace Typed.Analyzers.Interpretation;

/// <summary>What a check has to say about one call or assignment.</summary>
/// <param name="Id">The diagnostic id.</param>
/// <param name="Sentence">The run time's message.</param>
/// <param name="Argument">The argument at fault.</param>
/// <param name="Entries">Where the entry at fault is written, and another that could be it.</param>
/// <param name="Fix">The hint for a code fix.</param>
internal sealed record Fault(
    string Id,
    string Sentence,
    SyntaxNode Argument,
    IReadOnlyList<Location> Entries,
    string? Fix = null
);

/// <summary>A fault that a run has reached, with no handler around it and no doubtful test before it.</summary>
/// <param name="Fault">The fault.</param>
/// <param name="Site">The call or assignment that fails.</param>
/// <param name="Entry">
/// The call in the analyzed member that led to it, or null if it is in that member's own code.
/// </param>
/// <param name="Helpers">The other members that the run passed through on the way.</param>
internal sealed record Finding(Fault Fault, SyntaxNode Site, SyntaxNode? Entry, IReadOnlyList<Body> Helpers)
{
    public bool IsSameFault(Finding other) => Site == other.Site && Fault.Id == other.Fault.Id;
}

/// <summary>The result of running one member.</summary>
/// <param name="Findings">Its faults.</param>
/// <param name="LeftToRunTime">Its contracts that were neither proven nor surely broken.</param>
/// <param name="Unfollowed">
/// The project's methods that it surely calls or subscribes, without data of its own, but that were not entered.
/// </param>
internal sealed record Outcome(
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<Fault> LeftToRunTime,
    IReadOnlyCollection<ISymbol> Unfollowed
);
