using Typed.Parsing;

namespace Typed.Text;

/// <summary>
/// The properties of a file's objects. MathWorks does not publish their layout; this follows the notes of the matio project, and
/// files that MATLAB wrote from 2013 to 2024. One array holds a column of cells: tables in the first, and the properties' values
/// from the third. The tables list names, classes, objects, and for each object the names and the cells of its properties.
/// </summary>
internal sealed class MatObjects
{
    private const uint ReferenceMark = 0xDD000000;
    private const int WordsBeforeNames = 10;
    private const int WordsPerClass = 4;
    private const int WordsPerObject = 6;
    private const int FirstValueCell = 2;

    /// <summary>The kind of a property whose value is in a cell.</summary>
    private const int InCell = 1;

    private readonly List<MatElements> _cells;
    private readonly StoredNumbers _words;
    private readonly List<Range> _names = [default];

    public MatObjects(MatArray subsystem)
    {
        // Its bytes are a small file of their own, with a header of eight and then one struct.
        ArraySegment<byte> bytes = subsystem.Numbers().Data;
        MatElements inner = subsystem.Body with { Rest = bytes[Math.Min(MatElements.TagLength, bytes.Count)..] };
        MatArray wrapper = MatArray.Of(inner.NextArray()).Fields().FirstOrDefault(field => field.Name == "MCOS").Value
            ?? throw Unreadable();
        _cells = MatArray.Of(wrapper.AsObject().Reference.NextArray()).Cells();
        ArraySegment<byte> tables = Cell(0).Numbers().Data;
        _words = new(tables, 'u', sizeof(uint), inner.IsBigEndian);
        if (Word(0) is not (2 or 3 or 4))
        {
            throw new TextFault(
                0,
                $"its objects are in a layout that is not known, version {Word(0)}; take a model's matrices with ssdata, and save those"
            );
        }

        for (int start = WordsBeforeNames * sizeof(uint), count = Word(1); _names.Count <= count; )
        {
            int end = tables.AsSpan(Math.Min(start, tables.Count)).IndexOf((byte)0) is > 0 and var length
                ? start + length
                : throw Unreadable();
            _names.Add(start..end);
            start = end + 1;
        }
    }

    private (int Start, int End) Classes => Region(0);

    private (int Start, int End) Instances => Region(2);

    private (int Start, int End) PropertyLists => Region(3);

    /// <summary>
    /// The object that an array refers to, or null if it refers to several or none. A reference holds a mark, the number of
    /// dimensions, the dimensions, a number for each object, and one for their class.
    /// </summary>
    public MatObject? Resolve(MatArray reference)
    {
        StoredNumbers words = reference.Class == MatClass.UInt32 ? reference.Numbers() : throw Unreadable();
        if (words.Count < 5 || words[0] != ReferenceMark)
        {
            throw Unreadable();
        }

        if (words.Count != 6 || (words[1], words[2], words[3]) != (2, 1, 1))
        {
            return null;
        }

        int entry = Entry(Instances, MatElements.Index(words[4], int.MaxValue), WordsPerObject),
            ofClass = Entry(Classes, Word(entry), WordsPerClass);
        return new(Name(Word(ofClass + 1)), Properties(Word(entry + 4)));
    }

    private static TextFault Unreadable() => Bytes.Corrupt("the contents of its objects cannot be read");

    private static int Entry((int Start, int End) table, int number, int width) =>
        number > 0 && table.Start + ((number + 1L) * width) <= table.End
            ? table.Start + (number * width)
            : throw Unreadable();

    /// <summary>Each list is a count and as many triples of a name, a kind and a value, padded to an even length.</summary>
    private Dictionary<string, Lazy<MatArray>> Properties(int list)
    {
        (int start, int end) = PropertyLists;
        for (int k = 0; k <= list; k++)
        {
            long next = start + ((2 + (3L * Word(start))) & ~1);
            start =
                next > end ? throw Unreadable()
                : k < list ? (int)next
                : start;
        }

        var properties = new Dictionary<string, Lazy<MatArray>>();
        for (int k = 0, count = Word(start); k < count; k++)
        {
            int triple = start + 1 + (3 * k);
            properties[Name(Word(triple))] = new(() =>
                Word(triple + 1) == InCell ? Cell(FirstValueCell + (long)Word(triple + 2)) : throw Unreadable()
            );
        }

        return properties;
    }

    private (int Start, int End) Region(int number) =>
        (Word(2 + number) / sizeof(uint), Word(3 + number) / sizeof(uint));

    private int Word(int index) =>
        index < _words.Count ? MatElements.Index(_words[index], int.MaxValue) : throw Unreadable();

    private string Name(int number) =>
        number < _names.Count && _words.Data.AsSpan()[_names[number]] is { Length: <= byte.MaxValue } name
            ? MatElements.Text(name)
            : throw Unreadable();

    private MatArray Cell(long index) => index < _cells.Count ? MatArray.Of(_cells[(int)index]) : throw Unreadable();
}

/// <summary>An object's class, without its package, and its properties. One that has its default may be absent.</summary>
internal sealed record MatObject(string Class, IReadOnlyDictionary<string, Lazy<MatArray>> Properties)
{
    public MatArray this[string name] => Find(name) ?? throw Bytes.Corrupt($"an object lacks its property '{name}'");

    public MatArray? Find(string name) => Properties.GetValueOrDefault(name)?.Value;
}
