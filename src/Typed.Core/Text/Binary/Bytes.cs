using System.Buffers.Binary;
using System.IO.Compression;
using Typed.Parsing;
using Typed.Rules;

namespace Typed.Text;

/// <summary>Bounded reading and decompression, which refuse data that is cut short or corrupt.</summary>
internal static class Bytes
{
    /// <summary>
    /// The most that a file may hold or inflate to: a matrix of the largest order, and a little more.
    /// </summary>
    public const int Most = (8 * Limits.Order * Limits.Order) + (1 << 20);

    /// <summary>Deflate cannot shrink data by more than this, so a greater claim is false.</summary>
    private const int MostCompression = 1040;

    private static readonly uint[] CrcTable =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(start =>
                Enumerable.Range(0, 8).Aggregate((uint)start, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320))
            ),
    ];

    public static TextFault Corrupt(string detail) => new(0, $"the file is cut short or corrupt: {detail}");

    public static void CheckLength(long length)
    {
        if (length > Most)
        {
            throw new TextFault(0, "it holds more than the limit of 513 MiB");
        }
    }

    /// <summary>The rest of a stream, in memory.</summary>
    public static ArraySegment<byte> Rest(Stream stream)
    {
        if (stream.CanSeek)
        {
            return Exactly(stream, Math.Max(stream.Length - stream.Position, 0), long.MaxValue / MostCompression);
        }

        using var bytes = new MemoryStream();
        Span<byte> buffer = new byte[1 << 14];
        for (int count; (count = stream.Read(buffer)) > 0; )
        {
            CheckLength(bytes.Length + count);
            bytes.Write(buffer[..count]);
        }

        return new(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    /// <summary>All of a stream that claims a length, and was made from so many compressed bytes.</summary>
    public static byte[] Exactly(Stream stream, long length, long compressed)
    {
        if (length < 0 || length > MostCompression * compressed)
        {
            throw Corrupt("its compressed data cannot hold what it claims");
        }

        CheckLength(length);
        byte[] bytes = new byte[length];
        return stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == length && stream.ReadByte() < 0
            ? bytes
            : throw Corrupt("its data does not have the length that it claims");
    }

    /// <summary>
    /// The stream tests each member that it finishes, but does not notice a missing end. So the file's last trailer is tested
    /// here, against the end of what it gave.
    /// </summary>
    public static ArraySegment<byte> Gunzip(ArraySegment<byte> file)
    {
        ReadOnlySpan<byte> trailer = file.Count >= 18 ? file[^8..] : throw Corrupt("it has no trailer");
        using var stream = new GZipStream(AsStream(file), CompressionMode.Decompress);
        ArraySegment<byte> bytes = Rest(stream);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(trailer[4..]);

        // Any eight zeros would pass for the trailer of an empty member, so that must have its empty block too.
        if (
            length > bytes.Count
            || (length == 0 && file.AsSpan()[..^8] is not ([.., 3, 0] or [.., 1, 0, 0, 0xFF, 0xFF]))
        )
        {
            throw Corrupt("its data does not have the length that it claims");
        }

        CheckCrc(bytes[^(int)length..], BinaryPrimitives.ReadUInt32LittleEndian(trailer));
        return bytes;
    }

    public static void CheckCrc(ReadOnlySpan<byte> bytes, uint expected)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = CrcTable[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        CheckSum(~crc, expected);
    }

    /// <summary>Adler's checksum, which ends a zlib stream.</summary>
    public static void CheckAdler(ReadOnlySpan<byte> bytes, uint expected)
    {
        const ulong Modulus = 65521;
        const int Run = 1 << 20;
        ulong low = 1,
            high = 0;
        for (int start = 0; start < bytes.Length; start += Run)
        {
            foreach (byte next in bytes.Slice(start, Math.Min(Run, bytes.Length - start)))
            {
                low += next;
                high += low;
            }

            (low, high) = (low % Modulus, high % Modulus);
        }

        CheckSum((uint)((high << 16) | low), expected);
    }

    public static MemoryStream AsStream(ArraySegment<byte> bytes) =>
        new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);

    private static void CheckSum(uint actual, uint expected)
    {
        if (actual != expected)
        {
            throw Corrupt("a checksum does not match");
        }
    }
}
