using System.Numerics;
using Typed.Parsing;

namespace Typed.Text;

/// <summary>One array of a level 5 file. Its contents are read when they are asked for.</summary>
/// <param name="Flags">Its class, and its marks.</param>
/// <param name="Sizes">Its dimensions.</param>
/// <param name="Name">Its name, which is empty within another array.</param>
/// <param name="Body">The elements after the name.</param>
internal sealed record MatArray(uint Flags, int[] Sizes, string Name, MatElements Body)
{
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;

    public MatClass Class => (MatClass)(Flags & 0xFF);

    public bool IsNumeric => Class is >= MatClass.Sparse and <= MatClass.UInt64;

    public bool IsComplex => (Flags & ComplexFlag) != 0;

    public bool IsLogical => (Flags & LogicalFlag) != 0;

    public bool IsEmpty => Sizes.Contains(0);

    public bool IsOneStruct => Class == MatClass.Struct && Sizes.All(size => size == 1);

    public bool IsFlat => Sizes.Skip(2).All(size => size == 1);

    /// <summary>An object of the newer kind has no dimensions, and an empty matrix may have no elements at all.</summary>
    public static MatArray Of(MatElements elements)
    {
        if (elements.IsEmpty)
        {
            return new((uint)MatClass.Double, [0, 0], "", elements);
        }

        uint flags = elements.Word(elements.Next().Data);
        int[] sizes = [1, 1];
        if ((MatClass)(flags & 0xFF) != MatClass.Opaque)
        {
            StoredNumbers stored = elements.NextNumbers();
            sizes = stored.Count is >= 2 and <= StoredVariable.MostDepth
                ? [.. Enumerable.Range(0, stored.Count).Select(k => MatElements.Index(stored[k], int.MaxValue))]
                : throw Bytes.Corrupt("an array has no dimensions");
        }

        string name = elements.NextText();
        return new(flags, sizes, name, elements);
    }

    /// <summary>An object names its type system and its class, and then holds an array that refers to its contents.</summary>
    public (string ClassName, MatElements Reference) AsObject()
    {
        MatElements rest = Body;
        rest.Next();
        string name = rest.NextText();
        return (name, rest);
    }

    /// <summary>The fields of one struct.</summary>
    public IEnumerable<(string Name, MatArray Value)> Fields()
    {
        MatElements rest = IsOneStruct ? Body : throw Bytes.Corrupt("an array is not the struct that it should be");
        long width = rest.Word(rest.Next().Data);
        ArraySegment<byte> names = rest.Next().Data;
        if (names.Count > 0 && (width == 0 || names.Count % width != 0))
        {
            throw Bytes.Corrupt("the fields of a struct cannot be told");
        }

        for (int start = 0; start < names.Count; start += (int)width)
        {
            yield return (MatElements.Text(names.Slice(start, (int)width)), Of(rest.NextArray()));
        }
    }

    /// <summary>The cells, column by column, each still unread.</summary>
    public List<MatElements> Cells()
    {
        MatElements rest =
            Class == MatClass.Cell ? Body : throw Bytes.Corrupt("an array is not the cell array that it should be");
        var cells = new List<MatElements>();
        for (double count = Sizes.Aggregate(1.0, (product, size) => product * size); cells.Count < count; )
        {
            cells.Add(rest.NextArray());
        }

        return cells;
    }

    /// <summary>The numbers of a full array as they are stored, by columns.</summary>
    public StoredNumbers Numbers() =>
        Body is var rest && rest.IsEmpty ? new(rest.Rest, 'f', sizeof(double), false) : rest.NextNumbers();

    public Table Matrix(string name) =>
        IsComplex ? throw new TextFault(0, $"'{name}' {StoredVariable.Complex}")
        : !IsNumeric || !IsFlat ? throw Bytes.Corrupt($"'{name}' is not a matrix")
        : IsSparse() ? StoredNumbers.Densified(name, (Sizes[0], Sizes[1]), Entries(name))
        : Numbers().ToTable(name, Sizes[0], Sizes[1], byColumns: true);

    public Complex[] ComplexNumbers(string name)
    {
        double[] real = (this with { Flags = Flags & ~(uint)ComplexFlag }).Matrix(name).Values;
        if (!IsComplex || IsEmpty)
        {
            return [.. real];
        }

        MatElements rest = Body;
        rest.Next();
        return
        [
            .. real.Zip(rest.NextNumbers().ToTable(name, Sizes[0], Sizes[1], byColumns: true).Values, (x, y) =>
                new Complex(x, y)
            ),
        ];
    }

    /// <summary>Octave gives a sparse logical matrix the class of a full one, and only its further elements tell.</summary>
    public bool IsSparse() =>
        Class == MatClass.Sparse
        || (IsLogical && Body is { IsEmpty: false } rest && rest.Next().Type == MatType.Int32 && !rest.IsEmpty);

    /// <summary>Compressed columns: the row of each entry, where each column starts among them, and their values.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Entries(string name)
    {
        (int rows, int columns) = (Sizes[0], Sizes[1]);
        MatElements rest = Body;
        StoredNumbers rowOf = rest.NextNumbers(),
            starts = rest.NextNumbers(),
            values = rest.NextNumbers();
        if (starts.Count != columns + 1L || starts[0] != 0)
        {
            throw Bytes.Corrupt($"the columns of '{name}' do not fit its size");
        }

        // MATLAB may tag the bytes of a logical matrix as doubles, and each stands for 1.
        int most = IsLogical ? rowOf.Count : Math.Min(rowOf.Count, values.Count);
        for (int j = 0; j < columns; j++)
        {
            int end = MatElements.Index(starts[j + 1], most);
            for (int k = MatElements.Index(starts[j], end); k < end; k++)
            {
                yield return (MatElements.Index(rowOf[k], rows - 1), j, IsLogical ? 1 : values[k]);
            }
        }
    }
}
