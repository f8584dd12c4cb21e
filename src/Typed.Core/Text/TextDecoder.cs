using System.Text;
using System.Text.Unicode;

namespace Typed.Text;

/// <summary>Turns a file's bytes into text, whichever encoding saved it.</summary>
internal static class TextDecoder
{
    public static string Decode(ReadOnlySpan<byte> bytes) => Detect(bytes).GetString(bytes);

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
