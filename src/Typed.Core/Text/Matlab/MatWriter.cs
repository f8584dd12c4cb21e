using System.Text;
using Typed.Arrays;
using Typed.Errors;

namespace Typed.Text;

/// <summary>Writes full matrices of doubles in MATLAB's level 5 format, uncompressed.</summary>
internal static class MatWriter
{
    public const string Signature = "MATLAB 5.0 MAT-file, written by Typed";

    private const int LongestName = 63;

    /// <summary>Nothing is written unless every variable can be.</summary>
    public static void Write(string path, IReadOnlyList<(string Name, Dense Value)> variables)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var names = new HashSet<string>();
        foreach ((string name, Dense value) in variables)
        {
            if (
                name is not { Length: > 0 and <= LongestName }
                || !char.IsAsciiLetter(name[0])
                || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
                || !names.Add(name)
            )
            {
                throw Failure.Invalid(
                    nameof(variables),
                    $"'{name}' must be a name of its own that MATLAB allows: a letter, and then up to 62 letters, digits or underscores"
                );
            }

            Guard.Finite(value, name);
        }

        WholeFile.Replace(path, stream => Write(stream, variables));
    }

    private static void Write(Stream stream, IReadOnlyList<(string Name, Dense Value)> variables)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(Encoding.ASCII.GetBytes(Signature.PadRight(MatReader.HeaderLength - 12)));
        writer.Write(0L);
        writer.Write((ReadOnlySpan<byte>)[0, 1, (byte)'I', (byte)'M']);
        foreach ((string name, Dense value) in variables)
        {
            WriteArray(writer, name, value);
        }
    }

    private static void WriteArray(BinaryWriter writer, string name, Dense value)
    {
        void Words(params ReadOnlySpan<int> words)
        {
            foreach (int word in words)
            {
                writer.Write(word);
            }
        }

        // Four tags, the flags and the dimensions take six times eight bytes.
        int padded = (name.Length + 7) & ~7,
            data = sizeof(double) * value.Entries.Length;
        Words((int)MatType.Matrix, (6 * 8) + padded + data);
        Words((int)MatType.UInt32, 8, (int)MatClass.Double, 0);
        Words((int)MatType.Int32, 8, value.Rows, value.Columns);
        Words((int)MatType.Int8, name.Length);
        writer.Write(Encoding.ASCII.GetBytes(name.PadRight(padded, '\0')));
        Words((int)MatType.Double, data);
        foreach (double entry in value.Transpose().Entries)
        {
            writer.Write(entry);
        }
    }
}
