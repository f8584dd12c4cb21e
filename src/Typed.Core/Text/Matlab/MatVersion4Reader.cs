using Typed.Parsing;

namespace Typed.Text;

/// <summary>
/// MATLAB's version 4 format (MathWorks, MAT-File Format, chapter 2). Each variable has five words: a code, its rows, its
/// columns, whether it is complex, and the length of its name. The name and the numbers follow.
/// </summary>
internal static class MatVersion4Reader
{
    private const int HeaderLength = 20;
    private const int LongestName = 64;

    private static readonly (char Kind, int Size)[] Storage =
    [
        ('f', 8),
        ('f', 4),
        ('i', 4),
        ('i', 2),
        ('u', 2),
        ('u', 1),
    ];

    private enum Form
    {
        Full,
        Text,
        Sparse,
    }

    public static bool Recognizes(byte[] start) => HeaderOf(start) is not null;

    public static List<StoredVariable> Read(ArraySegment<byte> rest)
    {
        var variables = new List<StoredVariable>();
        while (rest.Count > 0)
        {
            Header header = HeaderOf(rest) ?? throw Bytes.Corrupt("a variable has no header");
            double length = (double)header.Rows * header.Columns * header.Numbers.Size,
                end = header.Length + (header.IsComplex ? 2 * length : length);
            StoredNumbers numbers =
                end <= rest.Count
                    ? header.Numbers with
                    {
                        Data = rest.Slice(header.Length, (int)length),
                    }
                    : throw Bytes.Corrupt($"it ends inside '{header.Name}'");
            variables.Add(Describe(header, numbers));
            rest = rest[(int)end..];
        }

        return variables;
    }

    /// <summary>The code's decimal digits are the order of bytes, a zero, the storage and the form.</summary>
    private static Header? HeaderOf(ArraySegment<byte> bytes)
    {
        if (bytes.Count < HeaderLength)
        {
            return null;
        }

        bool isBigEndian = bytes[3] != 0;
        var words = new StoredNumbers(bytes[..HeaderLength], 'i', sizeof(int), isBigEndian);
        (double code, double nameLength) = (words[0] - (isBigEndian ? 1000 : 0), words[4]);
        if (
            code is not (>= 0 and < 60)
            || code % 10 > (int)Form.Sparse
            || words[1] < 0
            || words[2] < 0
            || words[3] is not (0 or 1)
            || nameLength is not (> 1 and <= LongestName)
            || HeaderLength + nameLength > bytes.Count
        )
        {
            return null;
        }

        ArraySegment<byte> name = bytes.Slice(HeaderLength, (int)nameLength);
        (char kind, int size) = Storage[(int)code / 10];
        return name[^1] == 0 && name[0] is > (byte)' ' and < 0x7F
            ? new(
                MatElements.Text(name),
                (Form)(code % 10),
                (int)words[1],
                (int)words[2],
                words[3] == 1,
                new(default, kind, size, isBigEndian),
                HeaderLength + name.Count
            )
            : null;
    }

    private static StoredVariable Describe(Header header, StoredNumbers numbers)
    {
        string name = header.Name;
        Table Stored() => numbers.ToTable(name, header.Rows, header.Columns, byColumns: true);
        return header switch
        {
            { Form: Form.Text } => StoredVariable.Unreadable(name, "is a text, and not a matrix", isNumeric: false),
            { IsComplex: true } or { Form: Form.Sparse, Columns: 4 } => StoredVariable.Unreadable(
                name,
                StoredVariable.Complex,
                isNumeric: true
            ),
            { Form: Form.Full } => new(name, Stored) { Size = (header.Rows, header.Columns) },
            { Rows: > 0, Columns: 3 }
                when (
                    MatElements.Index(numbers[header.Rows - 1], int.MaxValue),
                    MatElements.Index(numbers[(2 * header.Rows) - 1], int.MaxValue)
                )
                    is var size => new(name, () => StoredNumbers.Densified(name, size, Entries(Stored().Values, size)))
            {
                Size = size,
                ReadEntries = () => Entries(Stored().Values, size),
            },
            _ => throw Bytes.Corrupt($"'{name}' is not the sparse matrix that it claims to be"),
        };
    }

    /// <summary>Each row holds an entry's row and column, counted from 1, and its value. The last holds the size.</summary>
    private static IEnumerable<(int Row, int Column, double Value)> Entries(
        double[] triples,
        (int Rows, int Columns) size
    ) =>
        triples
            .Chunk(3)
            .SkipLast(1)
            .Select(entry =>
                (
                    MatElements.Index(entry[0] - 1, size.Rows - 1),
                    MatElements.Index(entry[1] - 1, size.Columns - 1),
                    entry[2]
                )
            );

    private sealed record Header(
        string Name,
        Form Form,
        int Rows,
        int Columns,
        bool IsComplex,
        StoredNumbers Numbers,
        int Length
    );
}
