using System.Text;
using System.Text.Unicode;
using Typed.Rules;

namespace Typed.Text;

/// <summary>Turns a file's bytes into text, whichever encoding saved it.</summary>
internal static class TextDecoder
{
    private const int MostBytes = 1 << 29;

    public static string Read(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        using FileStream stream = File.OpenRead(path);
        return Read(stream);
    }

    public static string Read(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        CheckLength(stream.CanSeek ? stream.Length - stream.Position : 0);
        using var bytes = new MemoryStream();
        Span<byte> buffer = new byte[1 << 14];
        for (int count; (count = stream.Read(buffer)) > 0; )
        {
            CheckLength(bytes.Length + count);
            bytes.Write(buffer[..count]);
        }

        ReadOnlySpan<byte> content = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        return Detect(content).GetString(content);
    }

    private static void CheckLength(long length)
    {
        if (length > MostBytes)
        {
            throw new MatrixFormatException(
                DiagnosticIds.Unreadable,
                "Cannot read the text: it is longer than the limit of 512 MiB",
                1,
                1
            );
        }
    }

    /// <summary>
    /// Numbers and separators are ASCII, so UTF-16 without a byte-order mark shows itself by its zero bytes.
    /// </summary>
    private static Encoding Detect(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ when bytes.Length % 2 == 0 && 8 * bytes.Count((byte)0) > bytes.Length => bytes.IndexOf((byte)0) % 2 == 1
                ? Encoding.Unicode
                : Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
}
