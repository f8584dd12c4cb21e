namespace Typed.Rules;

/// <summary>The sizes past which work is refused, or a check is left to run time.</summary>
internal static class Limits
{
    /// <summary>The largest declared dimension, and the largest order that a solver accepts.</summary>
    public const int Order = 8192;

    /// <summary>The most entries in any one matrix or grid of results (1 GiB).</summary>
    public const long Entries = 1L << 27;

    /// <summary>The most rows or columns of a sparse matrix.</summary>
    public const int SparseOrder = 1 << 24;

    /// <summary>The most entries that one is made from.</summary>
    public const int SparseEntries = 1 << 26;

    /// <summary>The most entries in an inline matrix (32 KiB), which is copied on the stack.</summary>
    public const int InlineEntries = 4096;

    /// <summary>
    /// On x64 Linux, the runtime cannot compile a call in which an argument starts this many bytes into the stack.
    /// </summary>
    public const int ArgumentBytes = 1 << 16;

    /// <summary>
    /// The longest side of a square inline matrix, and of any matrix whose numbers the analyzer multiplies.
    /// </summary>
    public const int InlineSide = 64;

    /// <summary>The largest order at which spectral facts are decided in exact arithmetic.</summary>
    public const int ExactOrder = 12;

    /// <summary>The budget of an exact decision: the order times the bits that the entries span.</summary>
    public const int ExactBits = 3072;
}
