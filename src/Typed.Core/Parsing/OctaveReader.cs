using Typed.Rules;

namespace Typed.Parsing;

/// <summary>
/// Octave's own text format, which <c>save</c> writes by default. Each variable has lines such as <c># rows: 2</c>, and
/// then its numbers, or the variables that it holds.
/// </summary>
internal sealed class OctaveReader(List<Cell> lines)
{
    private readonly List<StoredVariable> _variables = [];
    private int _next = lines.FindIndex(line => Value(line, "name") is not null);

    public static bool Recognizes(List<Cell> lines) =>
        lines.TakeWhile(Comments.IsComment).ToList() is var head
        && head.Any(line => Value(line, "type") is not null)
        && head.Any(line =>
            Value(line, "name") is not null
            || Value(line, "rows") is not null
            || Value(line, "type")?.Span.EndsWith("matrix".AsSpan()) == true
        );

    public List<StoredVariable> Read()
    {
        if (_next < 0)
        {
            throw lines[0]
                .Fault("the '# name:' line of Octave's text format is missing; save it again, or use save -ascii");
        }

        while (_next < lines.Count)
        {
            ReadVariable("", 0);
        }

        return _variables;
    }

    private static Cell? Value(Cell line, string key) =>
        line.Length > key.Length + 2 && line[0] is '#' or '%' && line.Slice(1).StartsWith(key + ":")
            ? line.Slice(line.IndexOf(':') + 1).Trim()
            : null;

    private static Table Numeric(Cell type, Dictionary<string, Cell> facts, List<Cell> data)
    {
        (int rows, int columns) = Shape(type, facts, data);
        bool isSparse = type.StartsWith("sparse"),
            isDiagonal = type.Span.IndexOf("diagonal".AsSpan()) >= 0;
        long limit = isSparse || isDiagonal ? MatrixMarketReader.MostSparseEntries : Limits.Entries;
        if ((long)rows * columns > limit)
        {
            throw type.Fault(
                $"the declared size, {Wording.Shape(rows, columns)}, is past the limit of {Wording.Number((int)limit)} entries"
            );
        }

        List<Cell> items = isSparse
            ? data
            : [.. data.Skip(facts.ContainsKey("ndims") ? 1 : 0).SelectMany(line => line.Split(' '))];
        int declared =
            isSparse ? Count(type, facts, "nnz")
            : isDiagonal ? Math.Min(rows, columns)
            : rows * columns;
        if (items.Count != declared)
        {
            throw type.Fault(
                $"the declared size calls for {Wording.Entries(declared)}, but there are {Wording.Number(items.Count)}"
            );
        }

        // With a line of dimensions, the entries run down the columns.
        IEnumerable<(int, int, Cell)> entries =
            isSparse ? MatrixMarketReader.Coordinates(items, rows, columns, isPattern: false)
            : isDiagonal ? items.Select((cell, k) => (k, k, cell))
            : facts.ContainsKey("ndims") ? items.Select((cell, k) => (k % rows, k / rows, cell))
            : items.Select((cell, k) => (k / columns, k % columns, cell));
        return MatrixMarketReader.Fill(Table.Zeros(rows, columns, type.Start), entries, mirror: 0, isPattern: false);
    }

    /// <summary>
    /// The base, the limit and the increment; with an increment of 0, the length stands for the limit. The last entry may pass
    /// the limit by rounding, and is then the limit.
    /// </summary>
    private static Table Range(Cell type, List<Cell> data)
    {
        const double Rounding = 3.0 / (1L << 52);
        List<Cell> parts =
            data.Count == 1 && data[0].Split(' ') is { Count: 3 } three
                ? three
                : throw type.Fault("a range needs its base, limit and increment");
        (double first, double limit, double step) = (
            Numbers.Read(parts[0]),
            Numbers.Read(parts[1]),
            Numbers.Read(parts[2])
        );
        bool IsLimit(double steps) =>
            first + (steps * step) is var entry
            && Math.Abs(entry - limit) <= Rounding * Math.Max(Math.Abs(entry), Math.Abs(limit));
        double steps = Math.Floor((limit - first) / step * (1 + Rounding)),
            count = step == 0 ? MatrixMarketReader.Whole(parts[1], 0, Limits.Entries)
            : steps < 0 ? 0
            : !IsLimit(steps) && IsLimit(steps + 1) ? steps + 2
            : steps + 1;
        Table table =
            count <= MatrixMarketReader.MostSparseEntries
                ? Table.Zeros(1, (int)count, type.Start)
                : throw parts[2].Fault("this increment gives too many entries");
        for (int k = 0; k < table.Columns; k++)
        {
            table.Values[k] =
                step == 0 ? first
                : step > 0 ? Math.Min(first + (k * step), limit)
                : Math.Max(first + (k * step), limit);
        }

        return table;
    }

    /// <summary>The size that a variable declares, or null if it declares none that can be used.</summary>
    private static (long, long)? DeclaredSize(Cell type, Dictionary<string, Cell> facts, List<Cell> data)
    {
        try
        {
            return Shape(type, facts, data);
        }
        catch (TextFault)
        {
            return null;
        }
    }

    private static (int Rows, int Columns) Shape(Cell type, Dictionary<string, Cell> facts, List<Cell> data)
    {
        if (!facts.ContainsKey("ndims"))
        {
            return type.Span.EndsWith("matrix".AsSpan()) || type.Is("cell")
                ? (Count(type, facts, "rows"), Count(type, facts, "columns"))
                : (1, 1);
        }

        return data.Count > 0 && data[0].Split(' ') is { Count: 2 } sizes
            ? (
                MatrixMarketReader.Whole(sizes[0], 0, Limits.Entries),
                MatrixMarketReader.Whole(sizes[1], 0, Limits.Entries)
            )
            : throw type.Fault("only an array with two dimensions is a matrix; save each page apart");
    }

    private static int Count(Cell type, Dictionary<string, Cell> facts, string key) =>
        facts.TryGetValue(key, out Cell value)
            ? MatrixMarketReader.Whole(value, 0, Limits.Entries)
            : throw type.Fault($"the '# {key}:' line is missing");

    /// <summary>
    /// Reads one variable with all that it holds. Without a prefix, it is inside something that cannot be read.
    /// </summary>
    private void ReadVariable(string? prefix, int depth, string? alias = null)
    {
        Cell at = lines[Math.Min(_next, lines.Count - 1)];
        if (
            _next + 1 >= lines.Count
            || Value(at, "name") is not { } own
            || Value(lines[_next + 1], "type") is not { } type
        )
        {
            throw at.Fault("the file ends early, or a '# type:' line is missing");
        }

        if (depth > StoredVariable.MostDepth)
        {
            throw at.Fault("the structs nest too deep");
        }

        type = type.StartsWith("global ") ? type.Slice("global ".Length) : type;
        (Dictionary<string, Cell> facts, List<Cell> data) = ReadBody();
        string name = prefix + (alias ?? own.ToString());
        if (type.Is("lazy_index"))
        {
            // The result of find is written as one more variable, within this one.
            ReadVariable(prefix, depth + 1, own.ToString());
            return;
        }

        bool isStruct = type.Is("scalar struct");
        if (prefix is not null && !isStruct)
        {
            _variables.Add(Describe(name, type, facts, data));
        }

        long children =
            type.Is("cell") && facts.ContainsKey("ndims") && data.Count > 0
                ? data[0]
                    .Split(' ')
                    .Aggregate(1L, (count, size) =>
                        Math.Min(count * MatrixMarketReader.Whole(size, 0, Limits.Entries), Limits.Entries)
                    )
            : type.Is("cell") ? (long)Count(type, facts, "rows") * Count(type, facts, "columns")
            : facts.ContainsKey("length") && !type.Span.EndsWith("string".AsSpan()) ? Count(type, facts, "length")
            : 0;
        for (long k = 0; k < children; k++)
        {
            ReadVariable(isStruct && prefix is not null ? name + "." : null, depth + 1);
        }
    }

    private (Dictionary<string, Cell> Facts, List<Cell> Data) ReadBody()
    {
        Dictionary<string, Cell> facts = [];
        List<Cell> data = [];
        for (_next += 2; _next < lines.Count && Value(lines[_next], "name") is null; _next++)
        {
            Cell line = lines[_next];
            if (!Comments.IsComment(line))
            {
                data.Add(line);
            }
            else if (line.IndexOf(':') is > 0 and var colon)
            {
                facts[line.Slice(1, colon - 1).Trim().ToString()] = line.Slice(colon + 1).Trim();
            }
        }

        return (facts, data);
    }

    private static StoredVariable Describe(string name, Cell type, Dictionary<string, Cell> facts, List<Cell> data)
    {
        bool Has(string word) => type.Span.IndexOf(word.AsSpan()) >= 0;
        return Has("complex") ? StoredVariable.Unreadable(name, StoredVariable.Complex, isNumeric: true, type.Start)
            : Has("class") || Has("object")
                ? StoredVariable.Unreadable(name, StoredVariable.Object, isNumeric: true, type.Start) with
                {
                    IsForeignModel = Has("class"),
                }
            : Has("range") ? new(name, () => Range(type, data))
            : Has("permutation")
                ? StoredVariable.Unreadable(
                    name,
                    $"is stored as a {type}; save full({name}) in its place",
                    isNumeric: true,
                    type.Start
                )
            : Has("matrix") || Has("scalar") || type.Is("bool")
                ? new(name, () => Numeric(type, facts, data))
                {
                    IsLogical = Has("bool"),
                    Size = DeclaredSize(type, facts, data),
                }
            : StoredVariable.Unreadable(name, $"is a {type}, and not a matrix", isNumeric: false, type.Start);
    }
}
