namespace Typed.Rules;

/// <summary>A broken rule, in the words that both the compiler and the run time use.</summary>
/// <param name="Id">The diagnostic id.</param>
/// <param name="Argument">The argument at fault.</param>
/// <param name="Sentence">The message.</param>
/// <param name="Row">The row of the entry at fault, or −1 where no one entry is.</param>
/// <param name="Column">Its column, or −1.</param>
/// <param name="Alternative">Another entry that could be the one at fault.</param>
internal sealed record Violation(
    string Id,
    string Argument,
    string Sentence,
    int Row = -1,
    int Column = -1,
    Violation? Alternative = null
);
