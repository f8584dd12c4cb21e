namespace Typed.Analyzers.Interpretation;

/// <summary>
/// The work that one member's analysis may take. What lies beyond it is unknown, and is left to the run time.
/// </summary>
internal sealed class Budget
{
    /// <summary>A step is one operation, or sixteen entries of a matrix.</summary>
    public const int Steps = 40_000;

    public const int EntriesPerStep = 16;

    /// <summary>The turns of a loop that are followed one by one.</summary>
    public const int Turns = 64;

    public const int CallDepth = 16;

    /// <summary>How many readonly fields, each defined by the next, are followed.</summary>
    public const int DefinitionDepth = 24;

    public const int ArrayLength = 4096;

    private long _spent;

    /// <summary>
    /// Past half the steps, calls are not entered and loops are not unrolled, so that the rest of the member is still
    /// read.
    /// </summary>
    public bool IsShort => _spent > Steps / 2;

    public bool IsSpent => _spent > Steps;

    public void Spend(long steps) => _spent += steps;

    public void SpendOnEntries(long entries) => _spent += entries / EntriesPerStep;
}
