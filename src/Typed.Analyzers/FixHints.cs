namespace Typed.Analyzers;

/// <summary>How an analyzer tells the code fixes what it has found would work.</summary>
internal static class FixHints
{
    /// <summary>The property that holds one of the hints below, with any detail after a colon.</summary>
    public const string Key = "Fix";

    public const string TransposeArgument = "TransposeArgument";
    public const string TransposeLiteral = "TransposeLiteral";

    /// <summary>The other argument is the first additional location.</summary>
    public const string SwapArguments = "SwapArguments";

    /// <summary>Followed by the number of entries that are missing.</summary>
    public const string PadRow = "PadRow";

    /// <summary>A list of numbers becomes a column, or a row.</summary>
    public const string WrapEntries = "WrapEntries";
    public const string WrapLiteral = "WrapLiteral";

    /// <summary>Followed by the type arguments for the method that is named at the first additional location.</summary>
    public const string TypeArguments = "TypeArguments";

    /// <summary>Followed by another name for the method that is named at the first additional location.</summary>
    public const string Rename = "Rename";

    /// <summary>Followed by the operation that converts a number to another unit, such as "/ 3600".</summary>
    public const string Convert = "Convert";

    public const string UseHeapMatrix = "UseHeapMatrix";

    /// <summary>Any additional location that is an entry of a literal or of a data file would do as well.</summary>
    public const string FlipSign = "FlipSign";
}
