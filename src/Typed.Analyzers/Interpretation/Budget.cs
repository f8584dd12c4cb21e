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

    /// <summary>The most that a readonly member costs its reader, since its value is worked out once for all readers.</summary>
    public const int StepsPerDefinition = Steps / 8;

    public long Spent { get; private set; }

    /// <summary>
    /// Past half the steps, calls are not entered and loops are not unrolled, so that the rest of the member is still
    /// read.
    /// </summary>
    public bool IsShort => Spent > Steps / 2;

    public bool IsSpent => Spent > Steps;

    public void Spend(long steps) => Spent += steps;

    public void SpendOnEntries(long entries) => Spent += entries / EntriesPerStep;
}
