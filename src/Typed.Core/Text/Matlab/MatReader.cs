using System.Buffers.Binary;
using System.IO.Compression;
using Typed.Parsing;

namespace Typed.Text;

/// <summary>MATLAB's level 5 format, which versions 6 and 7 write: a header, and then an array for each variable.</summary>
/// <param name="file">The whole file.</param>
/// <param name="isWanted">Whether a variable of that name is needed. Others are not inflated.</param>
internal sealed class MatReader(ArraySegment<byte> file, Func<string, bool> isWanted)
{
    public const int HeaderLength = 128;

    private const int TagLength = MatElements.TagLength;
    private const int PresetDictionaryFlag = 0x20;

    /// <summary>Enough of an array for its flags, dimensions and name, and for all of an object's reference.</summary>
    private const int PreviewLength = 512;

    private readonly MatElements _elements = new(file[HeaderLength..], IsBigEndian: file[HeaderLength - 2] == 'M');
    private readonly List<StoredVariable> _variables = [];
    private Func<MatArray>? _subsystem;
    private long _inflated;

    /// <summary>The contents of the file's objects, which are read only once one of them is.</summary>
    private MatObjects Objects =>
        field ??= new(_subsystem?.Invoke() ?? throw Bytes.Corrupt("the contents of its objects are missing"));

    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderLength
        && start[(HeaderLength - 4)..HeaderLength] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public List<StoredVariable> Read()
    {
        for (MatElements rest = _elements; !rest.IsEmpty; )
        {
            (MatType type, ArraySegment<byte> data) = rest.Next();
            MatArray head = type switch
            {
                MatType.Compressed => Preview(data),
                MatType.Matrix => MatArray.Of(_elements with { Rest = data }),
                _ => throw Bytes.Corrupt("an element is not an array"),
            };
            MatArray Whole() => type == MatType.Compressed ? Inflate(data) : head;

            // MATLAB keeps the contents of its objects in an array that has no name. What holds no numbers is not inflated,
            // and for its own objects Octave states a wrong length.
            if (head.Name.Length == 0)
            {
                _subsystem = Whole;
            }
            else if (!isWanted(head.Name) && (head.IsNumeric || head.IsOneStruct))
            {
                _variables.Add(
                    StoredVariable.Unreadable(head.Name, "was not asked for", isNumeric: false) with
                    {
                        Size = SizeOf(head),
                    }
                );
            }
            else
            {
                Add(head.IsNumeric || head.IsOneStruct || IsModel(head) ? Whole() : head, head.Name, 0);
            }
        }

        return _variables;
    }

    private static (long, long)? SizeOf(MatArray array) =>
        array is { IsNumeric: true, IsFlat: true } ? (array.Sizes[0], array.Sizes[1]) : null;

    private static bool IsModel(MatArray array) =>
        array.Class == MatClass.Opaque && array.AsObject().ClassName is "ss" or "tf" or "zpk";

    private static ZLibStream Open(ArraySegment<byte> data) =>
        // A stream that asks for a preset dictionary would fail in another way than corrupt data does.
        data.Count >= TagLength
        && (data[1] & PresetDictionaryFlag) == 0
            ? new(Bytes.AsStream(data), CompressionMode.Decompress)
            : throw Bytes.Corrupt("its compressed data cannot be read");

    private byte[] Start(ArraySegment<byte> data)
    {
        byte[] start = new byte[PreviewLength];
        using ZLibStream stream = Open(data);
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return (MatType)_elements.Word(start) == MatType.Matrix
            ? start
            : throw Bytes.Corrupt("an element is not an array");
    }

    private MatArray Preview(ArraySegment<byte> data) => Within(Start(data));

    private MatArray Inflate(ArraySegment<byte> data)
    {
        long length = TagLength + (long)_elements.Word(Start(data).AsSpan(sizeof(uint)));
        Bytes.CheckLength(_inflated += length);
        using ZLibStream stream = Open(data);
        byte[] element = Bytes.Exactly(stream, length, data.Count);
        Bytes.CheckAdler(element, BinaryPrimitives.ReadUInt32BigEndian(data[^sizeof(uint)..]));
        return Within(element);
    }

    private MatArray Within(ArraySegment<byte> element) => MatArray.Of(_elements with { Rest = element[TagLength..] });

    private void Add(MatArray array, string name, int depth)
    {
        if (!array.IsOneStruct)
        {
            _variables.Add(Describe(array, name));
            return;
        }

        foreach (
            (string field, MatArray value) in depth <= StoredVariable.MostDepth
                ? array.Fields()
                : throw Bytes.Corrupt("its structs nest too deep")
        )
        {
            Add(value, $"{name}.{field}", depth + 1);
        }
    }

    private StoredVariable Describe(MatArray array, string name)
    {
        StoredVariable Refused(string cause, bool isNumeric = true) =>
            StoredVariable.Unreadable(name, cause, isNumeric);
        return array switch
        {
            _ when IsModel(array) => new ModelVariable(name, array.AsObject().ClassName, () =>
                new MatModel(Objects, name).Read(array)
            ),
            { Class: MatClass.Opaque } when array.AsObject().ClassName == "string" => Refused(
                "is a text, and not a matrix",
                isNumeric: false
            ),
            { Class: MatClass.Object or MatClass.Opaque } => Refused(StoredVariable.Object) with
            {
                IsForeignModel =
                    array.Class == MatClass.Object
                    || array.AsObject().ClassName
                        is "idss"
                            or "idtf"
                            or "idproc"
                            or "uss"
                            or "genss"
                            or "frd"
                            or "sparss",
            },
            { IsNumeric: false } => Refused(
                "is a text, a cell array, a struct array or a function, and not a matrix",
                isNumeric: false
            ),
            { IsFlat: false, IsComplex: false } => Refused("has more than two dimensions; save each page apart"),
            _ => new(name, () => array.Matrix(name))
            {
                Size = SizeOf(array),
                IsLogical = array.IsLogical,
                ReadEntries = !array.IsComplex && array.IsSparse() ? () => array.Entries(name) : null,
            },
        };
    }
}
