using System.Text;

namespace Typed.Tests;

/// <summary>Writes level 5 files as MATLAB does, with structs and model objects, which no free program writes.</summary>
internal sealed class MatBuilder
{
    private readonly List<string> _names = [];
    private readonly List<int> _classes = [0, 0, 0, 0],
        _objects = [0, 0, 0, 0, 0, 0],
        _properties = [0, 0];
    private readonly List<MatValue> _values = [];

    public static MatValue Matrix(string text) => Matrix(M(text));

    public static MatValue Matrix(AnyMatrix matrix) =>
        new(6, [matrix.RowCount, matrix.ColumnCount], Doubles(matrix.Transpose().ToArray().Cast<double>()));

    public static MatValue Empty() => new(6, [0, 0], Doubles([]));

    public static MatValue Roots(params System.Numerics.Complex[] roots) =>
        new(
            6 | 0x800,
            [roots.Length, 1],
            [.. Doubles(roots.Select(root => root.Real)), .. Doubles(roots.Select(root => root.Imaginary))]
        );

    public static MatValue True() => new(9 | 0x200, [1, 1], Element(2, [1]));

    public static MatValue Word(string text) => new(4, [1, text.Length], Element(4, Encoding.Unicode.GetBytes(text)));

    public static MatValue Cells(int rows, int columns, params MatValue[] cells) =>
        new(1, [rows, columns], [.. cells.SelectMany(cell => Array(cell))]);

    public static MatValue Struct(params (string Name, MatValue Value)[] fields) =>
        new(
            2,
            [1, 1],
            [
                .. Element(5, Words([32])),
                .. Letters(string.Concat(fields.Select(field => field.Name.PadRight(32, '\0')))),
                .. fields.SelectMany(field => Array(field.Value)),
            ]
        );

    /// <summary>An ss, tf or zpk object. Of properties with one name, the last counts.</summary>
    public MatValue Model(
        string kind,
        string ports,
        string step,
        (string Name, MatValue Value)[] data,
        params (string Name, MatValue Value)[] others
    )
    {
        MatValue contents = Object(
            $"{kind}data",
            [("Ts", Matrix(step)), ("Delay", Struct(("Input", Matrix("0")), ("Internal", Empty()))), .. data]
        );
        return Opaque(
            kind,
            Object(kind, [("Data_", contents), ("IOSize_", Matrix(ports)), ("TimeUnit_", Empty()), .. others])
        );
    }

    public byte[] File(params (string Name, MatValue Value)[] variables)
    {
        byte[] body = [.. variables.SelectMany(variable => Array(variable.Value, variable.Name))];
        return
        [
            .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(116)),
            .. BitConverter.GetBytes(_values.Count == 0 ? 0 : 128L + body.Length),
            0,
            1,
            .. "IM"u8,
            .. body,
            .. _values.Count == 0 ? [] : Subsystem(),
        ];
    }

    private static byte[] Words(IEnumerable<int> words) => [.. words.SelectMany(BitConverter.GetBytes)];

    private static byte[] Element(int type, byte[] data) =>
        [.. Words([type, data.Length]), .. data, .. new byte[-data.Length & 7]];

    private static byte[] Doubles(IEnumerable<double> values) =>
        Element(9, [.. values.SelectMany(BitConverter.GetBytes)]);

    private static byte[] Letters(string text) => Element(1, Encoding.ASCII.GetBytes(text));

    private static MatValue Octets(byte[] bytes) => new(9, [bytes.Length, 1], Element(2, bytes));

    private static MatValue Opaque(string kind, MatValue contents) =>
        new(17, [], [.. Letters("MCOS"), .. Letters(kind), .. Array(contents)]);

    private static byte[] Array(MatValue value, string name = "") =>
        Element(
            14,
            [
                .. Element(6, Words([value.Flags, 0])),
                .. value.Sizes.Length == 0 ? [] : Element(5, Words(value.Sizes)),
                .. Letters(name),
                .. value.Body,
            ]
        );

    private int Name(string name)
    {
        _names.Add(name);
        return _names.Count;
    }

    private MatValue Object(string kind, (string Name, MatValue Value)[] properties)
    {
        int number = _objects.Count / 6;
        _classes.AddRange([0, Name(kind), 0, 0]);
        _objects.AddRange([number, 0, 0, 0, number, 0]);
        _properties.Add(properties.Length);
        foreach ((string name, MatValue value) in properties)
        {
            _properties.AddRange([Name(name), 1, _values.Count]);
            _values.Add(value);
        }

        _properties.AddRange(new int[_properties.Count % 2]);
        return new(13, [6, 1], Element(6, Words([unchecked((int)0xDD000000), 2, 1, 1, number, number])));
    }

    private byte[] Subsystem()
    {
        byte[] names = Letters(string.Concat(_names.Select(name => name + '\0')))[8..];
        int classes = 40 + names.Length,
            objects = classes + (4 * _classes.Count),
            properties = objects + (4 * _objects.Count),
            end = properties + (4 * _properties.Count);
        byte[] tables =
        [
            .. Words([4, _names.Count, classes, objects, objects, properties, end, end, 0, 0]),
            .. names,
            .. Words([.. _classes, .. _objects, .. _properties]),
        ];
        MatValue cells = Cells(_values.Count + 2, 1, [Octets(tables), Empty(), .. _values]);
        return Array(Octets([0, 1, .. "IM"u8, 0, 0, 0, 0, .. Array(Struct(("MCOS", Opaque("FileWrapper__", cells))))]));
    }
}

internal sealed record MatValue(int Flags, int[] Sizes, byte[] Body);
