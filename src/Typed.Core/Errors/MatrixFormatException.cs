namespace Typed;

/// <summary>A text or file is not a matrix of the required shape.</summary>
public sealed class MatrixFormatException : FormatException
{
    internal MatrixFormatException(string diagnosticId, string sentence, int line, int column)
        : base($"{diagnosticId}: {sentence}")
    {
        DiagnosticId = diagnosticId;
        Line = line;
        Column = column;
    }

    /// <summary>TYP101 for a wrong shape, and TYP105 for anything else.</summary>
    public string DiagnosticId { get; }

    /// <summary>The line of the fault, counted from 1. It is 1 for a binary file.</summary>
    public int Line { get; }

    /// <summary>The column of the fault, in characters, counted from 1.</summary>
    public int Column { get; }
}
