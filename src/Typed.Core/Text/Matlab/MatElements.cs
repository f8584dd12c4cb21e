using System.Buffers.Binary;
using System.Text;

namespace Typed.Text;

/// <summary>A cursor over tagged elements, of which MATLAB's level 5 format is made (MathWorks, MAT-File Format, chapter 1).</summary>
/// <param name="Rest">The bytes that are left.</param>
/// <param name="IsBigEndian">The file's order of bytes.</param>
internal record struct MatElements(ArraySegment<byte> Rest, bool IsBigEndian)
{
    public const int TagLength = 8;

    public readonly bool IsEmpty => Rest.Count == 0;

    public static string Text(ReadOnlySpan<byte> bytes) =>
        Encoding.Latin1.GetString(bytes.TrimEnd((byte)0)).Split('\0')[0];

    public static int Index(double value, double most) =>
        value >= 0 && value <= most && double.IsInteger(value)
            ? (int)value
            : throw Bytes.Corrupt("a size or an index is out of range");

    public readonly uint Word(ReadOnlySpan<byte> bytes) =>
        bytes.Length < sizeof(uint) ? throw Bytes.Corrupt("it ends inside an element")
        : IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes)
        : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>Takes one element. Up to four bytes may share its tag, and all but compressed data is padded to eight.</summary>
    public (MatType Type, ArraySegment<byte> Data) Next()
    {
        uint first = Word(Rest);
        bool isSmall = first >> 16 != 0;
        var type = (MatType)(first & 0xFFFF);
        int start = isSmall ? sizeof(uint) : TagLength;
        long length = isSmall ? first >> 16 : Word(Rest[sizeof(uint)..]);
        if (start + length > (isSmall ? Math.Min(Rest.Count, TagLength) : Rest.Count))
        {
            throw Bytes.Corrupt("it ends inside an element");
        }

        ArraySegment<byte> data = Rest.Slice(start, (int)length);
        int end = start + data.Count;
        Rest = Rest[Math.Min(type == MatType.Compressed ? end : (end + 7) & ~7, Rest.Count)..];
        return (type, data);
    }

    public string NextText() => Text(Next().Data);

    /// <summary>Takes an array, and returns a cursor over its own elements.</summary>
    public MatElements NextArray() =>
        Next() is (MatType.Matrix, var data)
            ? this with
            {
                Rest = data,
            }
            : throw Bytes.Corrupt("an element is not an array");

    public StoredNumbers NextNumbers()
    {
        (MatType type, ArraySegment<byte> data) = Next();
        (char kind, int size) = type switch
        {
            MatType.Int8 => ('i', 1),
            MatType.UInt8 => ('u', 1),
            MatType.Int16 => ('i', 2),
            MatType.UInt16 => ('u', 2),
            MatType.Int32 => ('i', 4),
            MatType.UInt32 => ('u', 4),
            MatType.Single => ('f', 4),
            MatType.Double => ('f', 8),
            MatType.Int64 => ('i', 8),
            MatType.UInt64 => ('u', 8),
            _ => throw Bytes.Corrupt("an element holds no numbers"),
        };
        return new(data, kind, size, IsBigEndian);
    }
}

/// <summary>The tag of an element of a MAT-file.</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
}

/// <summary>The class of an array. Those from <see cref="Sparse"/> to <see cref="UInt64"/> are numeric.</summary>
internal enum MatClass
{
    Cell = 1,
    Struct = 2,
    Object = 3,
    Text = 4,
    Sparse = 5,
    Double = 6,
    UInt32 = 13,
    UInt64 = 15,
    Opaque = 17,
}
