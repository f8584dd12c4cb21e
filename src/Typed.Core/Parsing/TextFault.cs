using Typed.Rules;

namespace Typed.Parsing;

/// <summary>What is wrong with a text, and where.</summary>
internal sealed class TextFault(int offset, string cause, string id = DiagnosticIds.Unreadable) : Exception(cause)
{
    public int Offset => offset;

    public string Id => id;

    /// <summary>The line and column of the fault, counted from 1.</summary>
    public (int Line, int Column) Position(string text)
    {
        int line = 1,
            lineStart = text.Length > 0 && text[0] == '\uFEFF' ? 1 : 0;
        for (int i = 0; i < offset && i < text.Length; i++)
        {
            if (Cell.IsLineEnd(text[i]) && !(text[i] == '\r' && i + 1 < text.Length && text[i + 1] == '\n'))
            {
                (line, lineStart) = (line + 1, i + 1);
            }
        }

        return (line, Math.Max(offset - lineStart, 0) + 1);
    }

    public string Sentence(string text, string? path)
    {
        (int line, int column) = Position(text);
        return $"Cannot read {(path is null ? "the text" : $"'{path}'")} at line {Wording.Number(line)}, column {Wording.Number(column)}: {Message}";
    }
}
