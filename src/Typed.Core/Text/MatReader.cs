using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Typed.Parsing;

namespace Typed.Text;

/// <summary>
/// MATLAB's level 5 format, which versions 6 and 7 write (MathWorks, MAT-File Format, chapter 1). After a header, it is
/// a list of tagged elements, and an array is an element that holds its own.
/// </summary>
/// <param name="file">The whole file.</param>
/// <param name="isWanted">Whether a variable of that name is needed. Others are not inflated.</param>
internal sealed class MatReader(ArraySegment<byte> file, Func<string, bool> isWanted)
{
    public const int HeaderLength = 128;

    private const int TagLength = 8;
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;
    private const int PresetDictionaryFlag = 0x20;

    /// <summary>Enough of an array for its flags, dimensions and name.</summary>
    private const int PreviewLength = 512;

    private readonly bool _isBigEndian = file[HeaderLength - 2] == 'M';
    private readonly List<StoredVariable> _variables = [];
    private long _inflated;

    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderLength
        && start[(HeaderLength - 4)..HeaderLength] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public List<StoredVariable> Read()
    {
        for (ArraySegment<byte> rest = file[HeaderLength..]; rest.Count > 0; )
        {
            (MatType type, ArraySegment<byte> data) = Next(ref rest);
            if (type == MatType.Compressed)
            {
                ReadCompressed(data);
            }
            else
            {
                ReadArray(type == MatType.Matrix ? data : throw Bytes.Corrupt("an element is not an array"), null, 0);
            }
        }

        return _variables;
    }

    private static string Text(ReadOnlySpan<byte> bytes) =>
        Encoding.Latin1.GetString(bytes.TrimEnd((byte)0)).Split('\0')[0];

    private static int Index(double value, double most) =>
        value >= 0 && value <= most && double.IsInteger(value)
            ? (int)value
            : throw Bytes.Corrupt("a size or an index is out of range");

    private uint Word(ReadOnlySpan<byte> bytes) =>
        bytes.Length < sizeof(uint) ? throw Bytes.Corrupt("it ends inside an element")
        : _isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes)
        : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>
    /// Takes one element. Up to four bytes may share its tag, and all but compressed data is padded to eight.
    /// </summary>
    private (MatType Type, ArraySegment<byte> Data) Next(ref ArraySegment<byte> rest)
    {
        uint first = Word(rest);
        bool isSmall = first >> 16 != 0;
        var type = (MatType)(first & 0xFFFF);
        int start = isSmall ? sizeof(uint) : TagLength;
        long length = isSmall ? first >> 16 : Word(rest[sizeof(uint)..]);
        if (start + length > (isSmall ? Math.Min(rest.Count, TagLength) : rest.Count))
        {
            throw Bytes.Corrupt("it ends inside an element");
        }

        ArraySegment<byte> data = rest.Slice(start, (int)length);
        int end = start + data.Count;
        rest = rest[Math.Min(type == MatType.Compressed ? end : (end + 7) & ~7, rest.Count)..];
        return (type, data);
    }

    private StoredNumbers NextNumbers(ref ArraySegment<byte> rest)
    {
        (MatType type, ArraySegment<byte> data) = Next(ref rest);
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
        return new(data, kind, size, _isBigEndian);
    }

    private void ReadCompressed(ArraySegment<byte> data)
    {
        // A stream that asks for a preset dictionary would fail in another way than corrupt data does.
        if (data.Count < TagLength || (data[1] & PresetDictionaryFlag) != 0)
        {
            throw Bytes.Corrupt("its compressed data cannot be read");
        }

        ZLibStream Open() => new(Bytes.AsStream(data), CompressionMode.Decompress);
        byte[] preview = new byte[PreviewLength];
        using (ZLibStream start = Open())
        {
            start.ReadAtLeast(preview, preview.Length, throwOnEndOfStream: false);
        }

        long length =
            (MatType)Word(preview) == MatType.Matrix
                ? TagLength + (long)Word(preview.AsSpan(sizeof(uint)))
                : throw Bytes.Corrupt("an element is not an array");
        ArraySegment<byte> head = new ArraySegment<byte>(preview)[TagLength..],
            described = head;
        (uint flags, _, string name) = Describe(ref described);

        // What holds no matrix is not inflated either. Octave states a wrong length for an object.
        if ((MatClass)(flags & 0xFF) is not (MatClass.Struct or >= MatClass.Sparse and <= MatClass.UInt64))
        {
            ReadArray(head, null, 0);
            return;
        }

        if (!isWanted(name))
        {
            _variables.Add(StoredVariable.Unreadable(name, "was not asked for", isNumeric: false));
            return;
        }

        Bytes.CheckLength(_inflated += length);
        using ZLibStream stream = Open();
        byte[] element = Bytes.Exactly(stream, length, data.Count);
        Bytes.CheckAdler(element, BinaryPrimitives.ReadUInt32BigEndian(data[^sizeof(uint)..]));
        ReadArray(new ArraySegment<byte>(element)[TagLength..], null, 0);
    }

    /// <summary>Takes an array's first elements. An object of the newer kind has no dimensions.</summary>
    private (uint Flags, int[] Sizes, string Name) Describe(ref ArraySegment<byte> rest)
    {
        uint flags = Word(Next(ref rest).Data);
        int[] sizes = [1, 1];
        if ((MatClass)(flags & 0xFF) != MatClass.Opaque)
        {
            StoredNumbers stored = NextNumbers(ref rest);
            sizes = stored.Count is >= 2 and <= StoredVariable.MostDepth
                ? [.. Enumerable.Range(0, stored.Count).Select(k => Index(stored[k], int.MaxValue))]
                : throw Bytes.Corrupt("an array has no dimensions");
        }

        return (flags, sizes, Text(Next(ref rest).Data));
    }

    private void ReadArray(ArraySegment<byte> rest, string? path, int depth)
    {
        if (rest.Count == 0 && path is not null)
        {
            _variables.Add(new(path, () => StoredNumbers.NewTable(path, 0, 0)));
            return;
        }

        (uint flags, int[] sizes, string own) = Describe(ref rest);
        string name = path ?? own;
        var kind = (MatClass)(flags & 0xFF);
        if (kind == MatClass.Struct && sizes.All(size => size == 1))
        {
            ReadFields(rest, name, depth);
            return;
        }

        // MATLAB keeps the contents of its objects in a last array that has no name.
        if (name.Length > 0)
        {
            StoredVariable Refused(string cause, bool isNumeric = true) =>
                StoredVariable.Unreadable(name, cause, isNumeric);
            _variables.Add(
                kind switch
                {
                    MatClass.Opaque when ClassName(rest) == "string" => Refused(
                        "is a text, and not a matrix",
                        isNumeric: false
                    ),
                    MatClass.Object or MatClass.Opaque => Refused(StoredVariable.Object),
                    < MatClass.Sparse or > MatClass.UInt64 => Refused(
                        "is a text, a cell array, a struct array or a function, and not a matrix",
                        isNumeric: false
                    ),
                    _ when (flags & ComplexFlag) != 0 => Refused(StoredVariable.Complex),
                    _ when sizes.Skip(2).Any(size => size != 1) => Refused(
                        "has more than two dimensions; save each page apart"
                    ),
                    MatClass.Sparse => new(name, () =>
                        Sparse(rest, name, sizes[0], sizes[1], (flags & LogicalFlag) != 0)
                    ),
                    _ => new(name, () => Full(rest, name, sizes[0], sizes[1])),
                }
            );
        }
    }

    /// <summary>An object names its type system, and then its class.</summary>
    private string ClassName(ArraySegment<byte> rest)
    {
        Next(ref rest);
        return Text(Next(ref rest).Data);
    }

    private void ReadFields(ArraySegment<byte> rest, string name, int depth)
    {
        long width = Word(Next(ref rest).Data);
        ArraySegment<byte> names = Next(ref rest).Data;
        if (depth > StoredVariable.MostDepth || (names.Count > 0 && (width == 0 || names.Count % width != 0)))
        {
            throw Bytes.Corrupt($"the fields of '{name}' cannot be told");
        }

        for (int start = 0; start < names.Count; start += (int)width)
        {
            (MatType type, ArraySegment<byte> data) = Next(ref rest);
            ReadArray(
                type == MatType.Matrix ? data : throw Bytes.Corrupt("a field is not an array"),
                $"{name}.{Text(names.Slice(start, (int)width))}",
                depth + 1
            );
        }
    }

    private Table Full(ArraySegment<byte> rest, string name, int rows, int columns) =>
        NextNumbers(ref rest).ToTable(name, rows, columns, byColumns: true);

    /// <summary>
    /// Compressed columns: the row of each entry, where each column starts among them, and their values.
    /// </summary>
    private Table Sparse(ArraySegment<byte> rest, string name, int rows, int columns, bool isLogical)
    {
        StoredNumbers rowOf = NextNumbers(ref rest),
            starts = NextNumbers(ref rest),
            values = NextNumbers(ref rest);

        // MATLAB may tag the bytes of a logical matrix as doubles, and each stands for 1.
        int most = isLogical ? rowOf.Count : Math.Min(rowOf.Count, values.Count);
        Table table =
            starts.Count == columns + 1L && starts[0] == 0
                ? StoredNumbers.NewTable(name, rows, columns, MatrixMarketReader.MostSparseEntries)
                : throw Bytes.Corrupt($"the columns of '{name}' do not fit its size");
        for (int j = 0; j < columns; j++)
        {
            int end = Index(starts[j + 1], most);
            for (int k = Index(starts[j], end); k < end; k++)
            {
                table.Values[(Index(rowOf[k], rows - 1) * columns) + j] += isLogical ? 1 : values[k];
            }
        }

        return StoredNumbers.Finite(table, name);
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
    Struct = 2,
    Object = 3,
    Sparse = 5,
    Double = 6,
    UInt64 = 15,
    Opaque = 17,
}
